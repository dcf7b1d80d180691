"""The table that sets a formula's true range beside the published centre-radius one."""

from dataclasses import dataclass
from decimal import Decimal

from domain.core.digits import rounded
from domain.core.errors import UndefinedError
from domain.core.result import Cell, Column, Table
from domain.core.value import RangeKind, Value
from domain.intervals.centre_radius import CentreRadius
from domain.intervals.interval import Interval
from domain.intervals.number import Formula

_PUBLISHED = "centre-radius"
_COLUMNS = (
    Column("method", "Method"),
    Column("low", "Low", "down"),
    Column("high", "High", "up"),
    Column("centre", "Centre"),
    Column("radius", "Radius", "up"),
    Column("percent", "Radius %", "up"),
)
_NOTE = (
    "The first row holds every value that the formula takes over your ranges. "
    "Centre-radius is the published method, for comparison. It works the formula once, step by "
    "step, so it is too wide where an input occurs twice."
)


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
    published = _one_pass(formula, box)
    rows = (
        (name, *_row(*ours.floats(), float(ours.centre), radius)),
        (_PUBLISHED, *(_row(*published) if published else (None,) * 5)),
    )
    beside = ((_PUBLISHED, published[0], published[1]),) if published else ()
    title = f"{value.label}, beside the centre-radius method"
    return MethodsTable("methods", title, _COLUMNS, rows, 0, _NOTE, value.name, beside)


def _one_pass(formula: Formula, box: list[Interval]) -> list[float]:
    """Low, high, centre and radius; nothing where a step leaves its domain."""
    try:
        found = formula(*map(CentreRadius.of, box))
        figures = found.lo, found.hi, found.centre, found.radius
        # Fourteen digits drop the binary noise that would print 4.4 as 4.401.
        return [float(rounded(Decimal(x), 14)) for x in figures]
    except (UndefinedError, OverflowError):
        return []


def _row(low: float, high: float, centre: float, radius: float) -> tuple[Cell, ...]:
    return low, high, centre, radius, 100 * (radius / abs(centre)) if centre else None
