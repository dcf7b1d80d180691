"""What seeding says of the program: Mills' figures, judged by their statistical bounds."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from domain.core.contract import Arguments, Condition, Context
from domain.core.data.columns import MAX_COUNT
from domain.core.digits import number
from domain.core.errors import InputError
from domain.core.plots import Mark, Plot
from domain.core.result import Result
from domain.core.value import RangeKind, Value
from domain.intervals.interval import Interval
from domain.intervals.number import N, maximum
from domain.methods.mills.analysis import least_missed, most_defects
from domain.numerics.bisection import least_count
from domain.presenting.formulas.estimate import Estimate
from domain.presenting.formulas.values import finished, span
from domain.presenting.numbers import counted, percent

_COUNTS = ("own_found", "seeded", "seeded_found")


class Finds(NamedTuple):
    own_found: int
    seeded: int
    seeded_found: int


def defects(own_found: N, seeded: N, seeded_found: N) -> N:
    return own_found * seeded / seeded_found


def remaining(own_found: N, seeded: N, seeded_found: N) -> N:
    return own_found * maximum(seeded / seeded_found - 1, 0)


def answer(arguments: Arguments, context: Context) -> Result:
    seeded, seeded_found = arguments["seeded"], arguments["seeded_found"]
    if seeded_found.centre > seeded.centre:
        raise InputError(f"cannot be more than the {seeded} seeded", "seeded_found")
    inputs = [(name, arguments[name]) for name in _COUNTS]
    estimate = Estimate(defects, inputs, kind=RangeKind.ESTIMATE)
    total = estimate.value("defects", "Own defects", headline=True)
    left = replace(estimate, formula=remaining).value("remaining", "Remaining", headline=True)
    values: tuple[Value, ...] = (left, total)
    if corners := _corners(estimate.box):
        (kindest, worst), level = corners, arguments["confidence"]
        least, most = _bounds(kindest, worst, level)
        left = _checked(left, least, most, level)
        total = _checked(total, kindest.own_found + least, worst.own_found + most, level)
        values = (
            _upper_end(left, "most_remaining", "Most remaining"),
            left,
            total,
            _upper_end(total, "upper_bound", "Most own defects"),
        )
    tables, bars = estimate.drivers(total) if context.tables else ((), ())
    summary = _summary(Result(values))
    return finished(
        Result(
            (replace(values[0], says=summary[0]), *values[1:]),
            summary,
            (*tables, estimate.methods(total)),
            (_plot(estimate), *bars) if context.plots else bars,
            tuple(_warnings(seeded, seeded_found)),
            ("Requirements are judged on the bound, which allows for luck in what was found.",),
        )
    )


def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    corners = _corners([arguments[name] for name in _COUNTS])
    if not (corners and condition.at_most) or condition.limit is None:
        return ""
    own, seeded, found = corners[1]
    counts_found = condition.name in ("defects", "upper_bound")
    limit = condition.limit + (0 if counts_found else own)

    def will_do(seeded: int, found: int) -> bool:
        most = most_defects(own, seeded, found, arguments["confidence"])
        return most < limit or most == limit == own

    if more := least_count(lambda n: will_do(seeded, found + n), seeded - found):
        return f"Finding {counted(more, 'more seeded defect')} and no other would settle it."
    if limit >= own and (more := least_count(lambda n: will_do(seeded + n, seeded + n))):
        return (
            f"Seeding {more} more, and finding every seeded defect and no other, would settle it."
        )
    return ""


def _corners(box: list[Interval]) -> tuple[Finds, Finds] | None:
    """The whole counts that leave the fewest defects, and the most. `None` if too large."""
    if any(x.hi > MAX_COUNT for x in box):
        return None
    (own_low, own_high), (seeded_low, seeded_high), (found_low, found_high) = (
        (math.floor(x.lo), math.ceil(x.hi)) for x in box
    )
    kindest = Finds(own_low, max(seeded_low, found_high), found_high)
    return kindest, Finds(own_high, seeded_high, found_low)


def _bounds(kindest: Finds, worst: Finds, confidence: float) -> tuple[float, float]:
    """Of the own defects still to find."""
    most = most_defects(*worst, confidence) - worst.own_found
    return min(least_missed(*kindest, confidence), most), most


def _checked(value: Value, low: float, high: float, level: float) -> Value:
    figures = min(max(value.value or 0, low), high), low, high
    bound = Value(value.name, "allowing for luck", *figures, RangeKind.CONFIDENCE, level, True)
    return replace(value, cross_checks=(bound,))


def _upper_end(value: Value, name: str, label: str) -> Value:
    (of,) = value.cross_checks
    return Value(name, label, of.high, kind=of.kind, level=of.level, rounding="up", headline=True)


def _summary(figures: Result) -> tuple[str, ...]:
    left, total = span(figures["remaining"]), span(figures["defects"])
    if "upper_bound" not in figures:
        return f"About {left} own defects are left.", "The counts are too large for a bound."
    most = figures["most_remaining"]
    if most.value == math.inf:
        return (
            "These counts cannot say how many defects are left.",
            f"Mills' ratio gives {left}, but a bound takes at least one seeded defect found.",
        )
    sure = f"{percent(most.level or 0)} sure"
    return (
        f"At most {number(most.value, rounding='up')} own defects are left ({sure}).",
        f"Mills' estimate is {left} left, of {total} in all.",
    )


def _warnings(seeded: Interval, seeded_found: Interval) -> Iterator[str]:
    if seeded_found.hi > seeded.lo:
        yield (
            "The least total is too low. The ranges allow more seeded defects to be found than "
            "were seeded."
        )


def _plot(estimate: Estimate) -> Plot:
    _, seeded, found = estimate.box
    axes = "seeded defects found", "own defects"
    plot = estimate.plot("Defects", axes, 2, float(found.lo) / 2, float(seeded.hi))
    return replace(plot, marks=(Mark("so far", "x", float(found.centre)),))
