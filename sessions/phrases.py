"""Values and tables in words, the same on the screen, in the commands and in reports."""

import math

from domain.printing import (
    as_decimal,
    bounds,
    centre_radius,
    covering,
    digits_to_show,
    number,
    percent,
)
from domain.result import Cell, Column, RangeKind, Result, Table, Value

NO_RANGE = "an estimate with no range"

_TABLE_DIGITS = 6


def figure(value: Value, as_centre: bool = False) -> str:
    """The number or the range: "0.02513 .. 0.04732", "28.1 (10.6 .. 312)" or "accept"."""
    show = centre_radius if as_centre else bounds
    if value.low is None or value.high is None:
        return value.text or number(value.value, rounding=value.rounding)
    if value.interval:
        return show(value.interval.lo, value.interval.hi)
    span = show(value.low, value.high)
    if value.low == math.inf:
        return value.text or "unbounded"
    if value.high == math.inf and value.low > -math.inf:
        span = f"{number(value.low, rounding='down')} or more"
    if value.kind in (RangeKind.GUARANTEED, RangeKind.CONDITIONAL):
        return span
    return f"{value.text or number(value.value)} ({span})"


def with_unit(value: Value, as_centre: bool = False) -> str:
    worded = value.text and (value.low is None or value.low == math.inf)
    return f"{figure(value, as_centre)} {'' if worded else value.unit}".rstrip()


def range_name(value: Value) -> str:
    """What kind of range it is: "guaranteed range", "90% confidence interval"."""
    if value.value is None and value.low in (None, math.inf):
        return ""  # words alone, such as "does not apply"
    if value.kind in (RangeKind.NONE, RangeKind.ESTIMATE):
        return NO_RANGE if value.kind is RangeKind.ESTIMATE else ""
    if value.kind in (RangeKind.GUARANTEED, RangeKind.CONDITIONAL):
        return f"{value.kind} range"
    level = f"{percent(value.level, 12)} " if value.level else ""
    if value.low is None:
        return f"{level}{value.kind} bound"
    return f"{level}{value.kind} {'bounds, each one-sided' if value.one_sided else 'interval'}"


def range_tag(value: Value) -> str:
    """The kind of range in a word, for where there is room for no more."""
    if not range_name(value):
        return ""
    return percent(value.level, 12) if value.level else value.kind.value


def promise(value: Value) -> str:
    """The kind of range, with what qualifies it."""
    name = range_name(value)
    if not name:
        return value.remark
    if value.kind is RangeKind.GUARANTEED and value.interval and value.interval.is_thin:
        name = "exact for these inputs"
    elif value.kind is RangeKind.CONDITIONAL:
        name = "range, if its statistical inputs hold"
    elif value.kind is RangeKind.CONFIDENCE and "model" not in value.remark:
        name += ", if the model holds"
    return "; ".join(filter(None, (name, value.remark)))


def is_shown(value: Value) -> bool:
    """A value that is merely absent, such as a deviation where there are no data, is left out."""
    return value.headline or bool(value.text) or (value.value, value.low) != (None, None)


def headline(result: Result, as_centre: bool = False) -> str:
    """The result on one line."""
    return "; ".join(f"{v.label} {with_unit(v, as_centre)}" for v in result.headlines[:2])


def row_texts(table: Table, row: int) -> list[str]:
    """A row with a range gets the digits that show it, and a radius that still covers it."""
    cells = dict(enumerate(table.rows[row]))
    at = {column.key: index for index, column in enumerate(table.columns)}
    low, high = (cells.get(at.get(key, -1)) for key in ("low", "high"))
    digits = _TABLE_DIGITS
    if isinstance(low, float) and isinstance(high, float) and math.isfinite(high - low):
        digits = min(digits_to_show(as_decimal(low), as_decimal(high), digits), 15)
        if "centre" in at and "radius" in at:
            centre, radius = covering(low, high, _TABLE_DIGITS)
            cells |= {at["centre"]: centre, at["radius"]: number(radius, _TABLE_DIGITS, "up")}
    return [
        _cell_text(cell, column, digits if column.key in ("low", "high") else _TABLE_DIGITS)
        for cell, column in zip(cells.values(), table.columns, strict=True)
    ]


def _cell_text(cell: Cell, column: Column, digits: int) -> str:
    if cell is None or isinstance(cell, str | int):
        return "-" if cell is None else str(cell)
    return number(cell, digits, column.rounding)


def is_numeric(table: Table, column: int) -> bool:
    """Numbers are set flush right."""
    return any(isinstance(row[column], int | float) for row in table.rows[:50])
