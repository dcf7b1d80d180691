"""A table's cells in words, the same on the screen, in the commands and in reports."""

import math

from domain.printing import as_decimal, covering, digits_to_show, number
from domain.result import Cell, Column, Table

_TABLE_DIGITS = 6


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
