"""Guaranteed ranges as values, and beside them the published centre-radius ones."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from domain.core.digits import bounds, number, rounded
from domain.core.errors import UndefinedError
from domain.core.result import Cell, Column, Result, Table
from domain.core.value import RangeKind, Value
from domain.intervals.centre_radius import CentreRadius
from domain.intervals.expressions.literals import LARGEST
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.presenting.tables import HIGH, LOW

_PUBLISHED = "centre-radius"
_COLUMNS = (
    Column("method", "Method"),
    LOW,
    HIGH,
    Column("centre", "Centre"),
    Column("radius", "Radius", "up"),
    Column("percent", "Radius %", "up"),
)
_NOTE = (
    "The first row holds every value that the formula takes over your ranges. "
    "Centre-radius is the published method, for comparison. It works the formula once, step by "
    "step, so it is too wide where an input occurs twice."
)


def centres_of(box: Iterable[Interval]) -> list[Interval]:
    return [x if x.is_thin else Interval(x.centre) for x in box]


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
        remark="" if tight else "may be wide",
        loose=not tight,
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
        inverse = replace(inverse, value=min(max(centre, inverse.low), inverse.high))
    else:
        low = math.inf
        if hi:
            low, _ = (1 / Interval(max(hi, least))).floats()
        inverse = Value(name, label, centre, low, math.inf, RangeKind.GUARANTEED)
    return replace(inverse, remark=of.remark, loose=of.loose)


def range_text(value: Value, digits: int = 3) -> str:
    """A guaranteed range for a sentence: "21.1 to 39.8", or one number where it is exact."""
    assert value.interval is not None
    if value.interval.is_thin:
        return number(value.value)
    return bounds(value.interval.lo, value.interval.hi, digits, "to")


@dataclass(frozen=True)
class MethodsTable(Table):
    about: str = ""  # the name of the value
    beside: tuple[tuple[str, float, float], ...] = ()  # as `Value.beside`; empty if undefined


def methods_table(value: Value, formula: Formula, box: list[Interval]) -> MethodsTable:
    assert value.interval is not None
    ours = value.interval
    radius = Interval(ours.radius).floats()[1]
    # A figure that estimates something of the program is not to be called guaranteed.
    name = "guaranteed" if value.kind is RangeKind.GUARANTEED else "formula"
    own = (name, *_cells(*ours.floats(), float(ours.centre), radius))
    published: tuple[Cell, ...] = (None,) * 5
    beside: tuple[tuple[str, float, float], ...] = ()
    if figures := _one_pass(formula, box):
        published = _cells(*figures)
        beside = ((_PUBLISHED, figures[0], figures[1]),)
    rows = own, (_PUBLISHED, *published)
    title = f"{value.label}, beside the centre-radius method"
    return MethodsTable(
        "methods", title, _COLUMNS, rows, chosen=0, note=_NOTE, about=value.name, beside=beside
    )


def finished(result: Result) -> Result:
    """Give a value the published range of its `methods` table, and warn of loose ranges."""
    beside = {t.about: t.beside for t in result.tables if isinstance(t, MethodsTable)}
    values = (replace(one, beside=beside.get(one.name, one.beside)) for one in result.values)
    result = replace(result, values=tuple(values))
    if not all(beside.values()):
        note = "The centre-radius method gives no range here: one pass leaves its domain."
        result = replace(result, notes=(*result.notes, note))
    wide = [value.label for value in result.values if value.loose]
    if wide:
        return result.warning(
            f"The range of {' and '.join(wide)} holds, but may be wide. The search used up its "
            "work budget or met the limit of the arithmetic."
        )
    return result


def _one_pass(formula: Formula, box: list[Interval]) -> list[float]:
    """Low, high, centre and radius; nothing where a step leaves its domain."""
    try:
        found = formula(*map(CentreRadius.of, box))
        figures = found.lo, found.hi, found.centre, found.radius
        # Fourteen digits drop the binary noise that would print 4.4 as 4.401.
        return [float(rounded(Decimal(x), 14)) for x in figures]
    except (UndefinedError, OverflowError):
        return []


def _cells(low: float, high: float, centre: float, radius: float) -> tuple[Cell, ...]:
    share = 100 * (radius / abs(centre)) if centre else None
    return low, high, centre, radius, share
