"""What the dynamics answer for given ranges of F0 and A: amounts at a time, and times."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from domain.core.contract import Context
from domain.core.errors import InputError
from domain.core.value import Value
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.methods.dynamics import formulas
from domain.presenting.formulas.estimate import Estimate
from domain.presenting.formulas.values import guaranteed


@dataclass(frozen=True)
class Questions:
    f0: Interval
    a: Interval
    t: Interval
    step: Interval | None
    context: Context

    def estimate(self, formula: Formula) -> Estimate:
        return Estimate(formula, [("f0", self.f0), ("a", self.a), ("t", self.t)])

    def at_time(self) -> Iterator[Value]:
        yield self.estimate(formulas.remaining).value("remaining", "Defects left", headline=True)
        yield self.estimate(formulas.found).value("found", "Found, by the curve")
        if step := self.step:
            yield self._one_pass(
                "found_discrete",
                "Found, discrete",
                lambda f0, a, t: formulas.found_in_steps(f0, a, t, step),
            )
        rate = self.estimate(formulas.intensity)
        yield rate.value("intensity", "Failure rate", self.context.per_unit)

    def time_until(self, left: Interval) -> Value:
        ranged = formulas.time_until(self.f0, self.a, left)
        centres = (Interval(x.centre) for x in (self.f0, self.a, left))
        value = guaranteed(
            "time_until", f"Time until {left} are left", ranged, formulas.time_until(*centres)
        )
        return replace(value, unit=self.context.unit, headline=True)

    def kth_times(self, k: int) -> Iterator[Value]:
        whole = formulas.whole_total(self.f0)
        if k > whole.lo:
            raise InputError(f"there may be only {whole.lo} defects", "k")
        label, unit = f"Time of defect {k}", self.context.unit
        if k < self.f0.lo:
            value = self._one_pass("kth_time", label, lambda f0, a, _: formulas.kth_time(f0, a, k))
            yield replace(value, unit=unit)
        else:
            yield Value("kth_time", label, math.inf, text="may never come in the continuous form")
        value = self._one_pass(
            "kth_time_discrete",
            f"{label}, discrete",
            lambda f0, a, _: formulas.kth_time_by_count(formulas.whole_total(f0), a, k),
        )
        yield replace(value, unit=unit)

    def _one_pass(
        self, name: str, label: str, formula: Callable[[Interval, Interval, Interval], Interval]
    ) -> Value:
        """For formulas in which each range occurs once, so that one pass is already tight."""
        estimate = self.estimate(formula)
        return guaranteed(name, label, formula(*estimate.box), formula(*estimate.centres))
