"""Guaranteed ranges as the values of a result."""

import math
from dataclasses import replace
from decimal import Decimal

from domain.errors import UndefinedError
from domain.intervals.centre_radius import CentreRadius
from domain.intervals.expressions.literals import LARGEST
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.printing import bounds, number, rounded
from domain.provenance import RangeKind
from domain.result import Cell, Column, Result, Table, Value

MAY_BE_WIDE = "may be wide"


def guaranteed(
    name: str, label: str, interval: Interval, at_centres: Interval, tight: bool = True
) -> Value:
    if abs(interval).hi > LARGEST:
        raise UndefinedError(f"overflow: {name} passes 1.8e308")
    low, high = interval.floats()
    # A result of exactly 0, such as 1/3 - 1/3, comes out as a sliver around it.
    value = 0.0 if 0 in at_centres else float(at_centres.centre)
    return Value(
        name,
        label,
        min(max(value, low), high),
        low,
        high,
        RangeKind.GUARANTEED,
        remark="" if tight else MAY_BE_WIDE,
        interval=interval,
    )


def reciprocal(of: Value, name: str, label: str) -> Value:
    """One over a value of 0 or more. It has no upper bound where the value reaches 0."""
    assert of.interval is not None and of.value is not None
    lo, hi = of.interval.lo, of.interval.hi
    centre = 1 / of.value if of.value else math.inf
    least = Decimal("1e-308")
    if lo > least:
        inverse = guaranteed(name, label, 1 / of.interval, Interval(0))
        assert inverse.low is not None and inverse.high is not None
        return replace(inverse, value=min(max(centre, inverse.low), inverse.high), remark=of.remark)
    low = (1 / Interval(max(hi, least))).floats()[0] if hi else math.inf
    return Value(name, label, centre, low, math.inf, RangeKind.GUARANTEED, remark=of.remark)


def span(value: Value) -> str:
    """A guaranteed range for a sentence: "21.1 to 39.8", or one number where it is exact."""
    assert value.interval is not None
    if value.interval.is_thin:
        return number(value.value)
    return bounds(value.interval.lo, value.interval.hi, 3).replace("..", "to")


def methods_table(value: Value, formula: Formula, box: list[Interval]) -> Table:
    """The guaranteed range beside the published one: one pass in the centre-radius system."""
    assert value.interval is not None
    exact = value.interval
    published: tuple[Cell, ...]
    try:
        one_pass = formula(*map(CentreRadius.of, box))
        figures = one_pass.lo, one_pass.hi, one_pass.centre, one_pass.radius
        # Fourteen digits drop the binary noise that would print 4.4 as 4.401.
        published = _row(*(float(rounded(Decimal(x), 14)) for x in figures))
    except (UndefinedError, OverflowError):
        published = (None,) * 5
    radius = Interval(exact.radius).floats()[1]
    return Table(
        "methods",
        "Guaranteed and centre-radius ranges",
        (
            Column("method", "Method"),
            Column("low", "Low", "down"),
            Column("high", "High", "up"),
            Column("centre", "Centre"),
            Column("radius", "Radius", "up"),
            Column("percent", "%", "up"),
        ),
        (
            ("guaranteed", *_row(*exact.floats(), float(exact.centre), radius)),
            ("centre-radius", *published),
        ),
    )


def finished(result: Result) -> Result:
    """Put the published range beside the guaranteed one, and warn of ranges that may be wide."""
    warnings, notes = list(result.warnings), list(result.notes)
    if wide := [value.name for value in result.values if value.remark == MAY_BE_WIDE]:
        warnings.append(
            f"The range of {' and '.join(wide)} is guaranteed, but may be wide: the search used "
            "up its work budget or met the limit of the arithmetic."
        )
    values = list(result.values)
    ours, (method, low, high, *_) = result.table("methods").rows
    if not (isinstance(low, float) and isinstance(high, float)):
        notes.append("The centre-radius method gives no range here: one pass leaves its domain.")
    else:
        index = next(i for i, v in enumerate(values) if (v.low, v.high) == ours[1:3])
        values[index] = replace(values[index], beside=((str(method), low, high),))
    return replace(result, values=tuple(values), warnings=tuple(warnings), notes=tuple(notes))


def _row(low: float, high: float, centre: float, radius: float) -> tuple[Cell, ...]:
    return low, high, centre, radius, 100 * (radius / abs(centre)) if centre else None
