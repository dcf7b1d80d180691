"""The outlook's range of each figure that a curve gives. A requirement must hold in both."""

import math
from dataclasses import dataclass

import numpy as np

from domain.core.contract import TIMESCALE, Arguments, Context
from domain.core.value import Doubt, RangeKind, Value
from domain.numerics.arrays import Floats
from domain.numerics.sampling import central_interval
from domain.presenting.outlook import values
from domain.presenting.outlook.doubts import doubts
from domain.presenting.outlook.question import Question, question_of
from domain.presenting.outlook.second_opinion import as_cross_check

POOR_FIT = Doubt(
    "poor-fit",
    "the curve fits this log poorly",
    "Set the requirement on the outlook, which needs no curve.",
)
_AHEAD = np.append(0.0, np.geomspace(1e-4, 100, 49))  # times the length of the log


@dataclass(frozen=True, eq=False)
class OutlookChecks:
    """Waits count from the end of the log, and `start` is added to them."""

    question: Question

    @staticmethod
    def of(arguments: Arguments, context: Context, **asked: float | None) -> "OutlookChecks":
        """The outlook with the inputs that are `asked`, and the rest blank."""
        blanks = dict.fromkeys(("horizon", "until", "limit", "release", "released", "target_open"))
        given = {"data": arguments["data"], TIMESCALE: arguments[TIMESCALE], **asked}
        return OutlookChecks(question_of({**blanks, "target_intensity": None, **given}, context))

    def remaining(self) -> Value:
        return as_cross_check(values.remaining(self.question))

    def intensity(self, ahead: float = 0.0) -> Value:
        return self.ranged(self._rates(ahead), ahead, self.question.context.per_unit)

    def mttf(self) -> Value:
        return self.ranged(1 / self._rates(0.0), 0.0, self.question.context.unit)

    def expected(self, horizon: float) -> Value:
        return self.ranged(self.question.prospect.paths.expected(horizon), horizon)

    def reliability(self, mission: float) -> Value:
        return self.ranged(np.exp(-self.question.prospect.paths.expected(mission)), mission)

    def time_to_rate(self, target: float, start: float = 0.0) -> Value:
        waits = self.question.prospect.paths.time_to_rate(target)
        return self._wait(np.where(waits > _AHEAD[-1] * self._age, math.inf, waits), start)

    def time_to_count(self, more: Floats | float, start: float = 0.0) -> Value:
        """Until so many more failures have come. `more` may differ from future to future."""
        prospect, waits = self.question.prospect, _AHEAD * self._age
        counts = self.question.context.memo.get(
            ("failures ahead", prospect),
            lambda: np.array([prospect.paths.failures(wait) for wait in waits.tolist()]),
        )
        after, paths = (counts < more).sum(axis=0), np.arange(counts.shape[1])
        step = after.clip(1, len(waits) - 1)
        before, then = counts[step - 1, paths], counts[step, paths]
        # The failures of one step are taken as evenly spread over it.
        within = waits[step - 1] + np.diff(waits)[step - 1] * (more - before) / (then - before + 1)
        found = np.where(after == len(waits), math.inf, np.where(after == 0, 0.0, within))
        return self._wait(found, start)

    def ranged(self, draws: Floats, reach: float, unit: str = "") -> Value:
        """Of a figure for each future, which looks as far ahead as `reach`."""
        low, middle, high = central_interval(draws, self.question.level)
        finite = middle < math.inf
        return Value(
            "outlook",
            "the outlook",
            middle if finite else None,
            low,
            high,
            RangeKind.PREDICTION,
            self.question.level,
            unit=unit,
            text="" if finite else values.NO_END,
            doubts=doubts(self.question, reach),
            outcomes=tuple(draws.tolist()),
        )

    @property
    def _age(self) -> float:
        return self.question.history.age

    def _rates(self, ahead: float) -> Floats:
        return self.question.prospect.paths.rate(ahead)

    def _wait(self, waits: Floats, start: float) -> Value:
        longest = central_interval(waits, self.question.level)[2]
        reach = longest if longest < math.inf else 0.0
        return self.ranged(start + waits, reach, self.question.context.unit)
