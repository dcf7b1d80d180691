"""What given ranges of F0 and A show. Data, if any, test the curve and check it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from domain.core.contract import Arguments, Condition, Context
from domain.core.data import FailureLog
from domain.core.digits import as_decimal
from domain.core.result import Result, Tone
from domain.core.value import Covers, Doubt, Value
from domain.intervals.interval import Interval
from domain.intervals.search.budget import USUAL
from domain.intervals.search.crossing import FallingFormula
from domain.methods.dynamics import formulas
from domain.methods.dynamics.result import CurvePresenter
from domain.presenting.doubts import Caution
from domain.presenting.formulas.target import time_to_target
from domain.presenting.formulas.values import range_text
from domain.presenting.presenter import News
from domain.presenting.sentences import testing_needed

if TYPE_CHECKING:
    from domain.curves.goodness_of_fit import GoodnessOfFit

_MISFIT = Doubt(
    "poor-fit",
    "the curve fits the data poorly",
    "Leave Initial defects and Find rate blank to fit them, or use the outlook.",
)


class GivenPresenter(CurvePresenter):
    def __init__(self, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments["f0"], arguments["a"], arguments, context)

    def result(self) -> Result:
        result = super().result()
        remaining = self.estimate(formulas.remaining)
        return remaining.explained(result, self.figures["remaining"], self.context)

    def time_to_target(self, target: Interval) -> Value:
        f0, a = self.analysis.f0, self.analysis.a
        rate = FallingFormula(formulas.intensity, (f0, a), float((1 / a).centre), USUAL)
        return time_to_target(rate, target, self.context)

    def values(self) -> Iterator[Value]:
        values, log = map(self._with_sentence, super().values()), self.analysis.log
        if not (log and log.end):
            yield from values
            return
        # Only data need the outlook and the test of fit, which are slow to load.
        from domain.methods.dynamics.cross_checks import cross_checks, outlook_of, p_value

        outlook = outlook_of(log, self.arguments, self.context)
        for value in values:
            value = replace(value, cross_checks=cross_checks(outlook, self.arguments, value.name))
            if self._misfit and Covers.RECORD not in value.covers:
                value = value.doubted(_MISFIT)
            yield value
        yield p_value(self._test(log))

    def summary(self) -> list[str]:
        return [value.says for value in self.figures.values() if value.says]

    def warnings(self) -> Iterator[str]:
        if self._misfit:
            yield self._misfit
        yield from super().warnings()

    def news(self) -> News:
        if self._misfit:
            return News(Tone.UNSURE, "poor fit")
        return News()

    def defaults(self) -> dict[str, str]:
        time = "end of data" if self.analysis.log else "the start"
        return super().defaults() | {"t": time}

    def remedy(self, condition: Condition) -> str:
        """The time that brings the whole range of what is left, or of the rate, to the limit."""
        analysis, name, limit = self.analysis, condition.name, condition.limit or 0
        if name not in ("remaining", "intensity") or not (condition.at_most and 0 < limit < 1e300):
            return ""
        left = Interval(as_decimal(limit))
        if name == "intensity":
            left = left / analysis.a
        time = formulas.time_until(analysis.f0, analysis.a, left).hi
        if time <= analysis.t.lo:
            return ""
        proviso = "if the outlook then agrees" if analysis.log else ""
        return testing_needed(time, time - analysis.t.lo, self.context.unit, proviso)

    @cached_property
    def _misfit(self) -> str:
        """A warning, where the curve does not fit the data."""
        log = self.analysis.log
        if not (log and log.end):
            return ""
        if self.analysis.f0.hi < log.failures:
            found = f"{log.failures} defects are found"
            return f"The curve does not fit: {found}, more than it starts with."
        test = self._test(log)
        if test and test.is_poor:
            return Caution.of(_MISFIT).warning
        return ""

    def _test(self, log: FailureLog) -> "GoodnessOfFit | None":
        from domain.methods.dynamics.fit import goodness_of_given

        f0, a = self.analysis.f0, self.analysis.a
        return self.context.memo.get(("given", log, f0, a), lambda: goodness_of_given(log, f0, a))

    def _with_sentence(self, value: Value) -> Value:
        unit, time = self.context.unit, self.analysis.t
        match value.name:
            case "remaining":
                when = f"after {time} {unit}" if time.hi else "at the start"
                says = f"{range_text(value)} defects are left {when}."
            case "time_until":
                says = f"{self.arguments['left']} are left after {range_text(value)} {unit}."
            case "kth_time" if value.interval:
                says = f"Defect {self.arguments['k']} comes after {range_text(value)} {unit}."
            case "kth_time":
                says = f"Defect {self.arguments['k']} may never come."
            case _:
                return value
        return replace(value, says=says)
