"""The outlook's range of each figure that a curve gives. A requirement must hold in both."""

import math
from dataclasses import dataclass

import numpy as np

from domain.contract import TIMESCALE, Arguments, Context
from domain.growth.arrays import Array
from domain.outlook.enquiry import Enquiry, enquiry_of
from domain.outlook.predictor import span
from domain.outlook.report import values
from domain.outlook.report.doubts import doubts
from domain.outlook.second_opinion import as_cross_check
from domain.provenance import Doubt, RangeKind
from domain.result import Value

POOR_FIT = Doubt(
    "poor-fit",
    "the curve fits this log poorly",
    "Set the requirement on the outlook, which needs no curve.",
)
_AHEAD = np.append(0.0, np.geomspace(1e-4, 100, 49))  # times the length of the log


@dataclass(frozen=True, eq=False)
class OutlookChecks:
    """Waits count from the end of the log, and `start` is added to them."""

    enquiry: Enquiry

    @staticmethod
    def of(arguments: Arguments, context: Context, **asked: float | None) -> "OutlookChecks":
        """The outlook with the inputs that are `asked`, and the rest blank."""
        blanks = dict.fromkeys(("horizon", "until", "limit", "release", "released", "target_open"))
        given = {"data": arguments["data"], TIMESCALE: arguments[TIMESCALE], **asked}
        return OutlookChecks(enquiry_of({**blanks, "target_intensity": None, **given}, context))

    def remaining(self) -> Value:
        return as_cross_check(values.remaining(self.enquiry))

    def intensity(self, ahead: float = 0.0) -> Value:
        return self.ranged(self._rates(ahead), ahead, self.enquiry.context.per_unit)

    def mttf(self) -> Value:
        return self.ranged(1 / self._rates(0.0), 0.0, self.enquiry.context.unit)

    def expected(self, horizon: float) -> Value:
        return self.ranged(self.enquiry.prospect.futures.expected(horizon), horizon)

    def reliability(self, mission: float) -> Value:
        return self.ranged(np.exp(-self.enquiry.prospect.futures.expected(mission)), mission)

    def time_to_rate(self, target: float, start: float = 0.0) -> Value:
        waits = self.enquiry.prospect.futures.time_to_rate(target)
        return self._wait(np.where(waits > _AHEAD[-1] * self._age, math.inf, waits), start)

    def time_to_count(self, more: Array | float, start: float = 0.0) -> Value:
        """Until so many more failures have come. `more` may differ from future to future."""
        prospect, waits = self.enquiry.prospect, _AHEAD * self._age
        counts = self.enquiry.context.memo.get(
            ("failures ahead", prospect),
            lambda: np.array([prospect.futures.failures(wait) for wait in waits.tolist()]),
        )
        after, futures = (counts < more).sum(axis=0), np.arange(counts.shape[1])
        step = after.clip(1, len(waits) - 1)
        before, then = counts[step - 1, futures], counts[step, futures]
        # The failures of one step are taken as evenly spread over it.
        within = waits[step - 1] + np.diff(waits)[step - 1] * (more - before) / (then - before + 1)
        found = np.where(after == len(waits), math.inf, np.where(after == 0, 0.0, within))
        return self._wait(found, start)

    def ranged(self, draws: Array, reach: float, unit: str = "") -> Value:
        """Of a figure for each future, which looks as far ahead as `reach`."""
        low, middle, high = span(draws, self.enquiry.level)
        finite = middle < math.inf
        return Value(
            "outlook",
            "the outlook",
            middle if finite else None,
            low,
            high,
            RangeKind.PREDICTION,
            self.enquiry.level,
            unit=unit,
            text="" if finite else values.NO_END,
            doubts=doubts(self.enquiry, reach),
            outcomes=tuple(draws.tolist()),
        )

    @property
    def _age(self) -> float:
        return self.enquiry.subject.age

    def _rates(self, ahead: float) -> Array:
        return self.enquiry.prospect.futures.rate(ahead)

    def _wait(self, waits: Array, start: float) -> Value:
        longest = span(waits, self.enquiry.level)[2]
        reach = longest if longest < math.inf else 0.0
        return self.ranged(start + waits, reach, self.enquiry.context.unit)
