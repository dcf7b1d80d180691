"""What seeding shows: Mills' figures, judged by their statistical bounds."""

import math
from collections.abc import Iterator
from dataclasses import replace

from domain.core.contract import Arguments, Condition, Context
from domain.core.digits import number
from domain.core.errors import InputError
from domain.core.plots import Mark, Plot
from domain.core.result import Result
from domain.core.value import RangeKind, Value
from domain.methods.mills.analysis import (
    COUNTS,
    corners_of,
    defects,
    missed_between,
    most_defects,
    remaining,
)
from domain.numerics.bisection import least_count
from domain.presenting.formulas.estimate import Estimate
from domain.presenting.formulas.values import range_text
from domain.presenting.numbers import counted, sure
from domain.presenting.presenter import Presenter
from domain.presenting.sentences import bracketed


class MillsPresenter(Presenter):
    def __init__(self, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.seeded, self.found = arguments["seeded"], arguments["seeded_found"]
        if self.found.centre > self.seeded.centre:
            raise InputError(f"cannot be more than the {self.seeded} seeded", "seeded_found")
        inputs = [(name, arguments[name]) for name in COUNTS]
        self.estimate = Estimate(defects, inputs, kind=RangeKind.ESTIMATE)
        self.corners = corners_of(self.estimate.box)
        self.level: float = arguments["confidence"]

    def result(self) -> Result:
        return self.estimate.explained(super().result(), self.figures["defects"], self.context)

    def values(self) -> Iterator[Value]:
        total = self.estimate.value("defects", "Own defects", headline=True)
        left = replace(self.estimate, formula=remaining).value(
            "remaining", "Remaining", headline=True
        )
        if self.corners is None:
            yield replace(left, says=f"About {range_text(left)} own defects are left.")
            yield total
            return
        best, worst = self.corners
        least, most = missed_between(best, worst, self.level)
        says = "These counts cannot say how many defects are left."
        if most < math.inf:
            bound = number(most, rounding="up")
            says = f"At most {bound} own defects are left {bracketed(sure(self.level))}."
        yield replace(self._upper_bound("most_remaining", "Most remaining", most), says=says)
        yield self._checked(left, least, most)
        yield self._checked(total, best.own_found + least, worst.own_found + most)
        yield self._upper_bound("upper_bound", "Most own defects", worst.own_found + most)

    def summary(self) -> tuple[str, str]:
        if self.corners is None:
            return self.figures["remaining"].says, "The counts are too large for a bound."
        most = self.figures["most_remaining"]
        left, total = range_text(self.figures["remaining"]), range_text(self.figures["defects"])
        if most.value == math.inf:
            lack = "a bound takes at least one seeded defect found"
            return most.says, f"Mills' ratio gives {left}, but {lack}."
        return most.says, f"Mills' estimate is {left} left, of {total} in all."

    def warnings(self) -> Iterator[str]:
        if self.found.hi > self.seeded.lo:
            yield (
                "The least total is too low. The ranges allow more seeded defects to be found "
                "than were seeded."
            )

    def notes(self) -> Iterator[str]:
        yield "Requirements are judged on the bound, which allows for luck in what was found."

    def plots(self) -> Iterator[Plot]:
        axes = "seeded defects found", "own defects"
        start, end = float(self.found.lo) / 2, float(self.seeded.hi)
        plot = self.estimate.plot("Defects", axes, COUNTS.index("seeded_found"), start, end)
        yield replace(plot, marks=(Mark("so far", "x", float(self.found.centre)),))

    def remedy(self, condition: Condition) -> str:
        if self.corners is None or not condition.at_most or condition.limit is None:
            return ""
        _, (own, seeded, found) = self.corners
        limit = condition.limit
        if condition.name not in ("defects", "upper_bound"):  # it is on those that are left
            limit += own

        def will_do(seeded: int, found: int) -> bool:
            most = most_defects(own, seeded, found, self.level)
            return most < limit or most == limit == own

        more = least_count(lambda n: will_do(seeded, found + n), seeded - found)
        if more:
            return f"Finding {counted(more, 'more seeded defect')} and no other would settle it."
        if limit < own:
            return ""
        more = least_count(lambda n: will_do(seeded + n, seeded + n))
        if not more:
            return ""
        return (
            f"Seeding {more} more, and finding every seeded defect and no other, would settle it."
        )

    def _checked(self, value: Value, low: float, high: float) -> Value:
        check = Value(
            value.name,
            "allowing for luck",
            min(max(value.value or 0, low), high),
            low,
            high,
            RangeKind.CONFIDENCE,
            self.level,
            one_sided=True,
        )
        return replace(value, cross_checks=(check,))

    def _upper_bound(self, name: str, label: str, bound: float) -> Value:
        kind = RangeKind.CONFIDENCE
        return Value(name, label, bound, kind=kind, level=self.level, rounding="up", headline=True)
