"""A table's cells in words, the same on the screen, in the commands and in reports."""

import math
from collections.abc import Sequence
from decimal import Decimal

from domain.core.digits import DIGITS, as_decimal, digits_to_show, number, rounded
from domain.core.result import Cell, Column, Table
from domain.presenting.numbers import covering

CHOSEN, MARKED = "►", "!"

_ROWS_MEASURED = 200
_MOST_PLACES = 7  # after the point; a smaller number has an exponent
_LARGEST_PLAIN = 1e9


class TableCells:
    """A column has one number of decimals. Set a numeric one flush right, and its points align.

    Long tables are measured on a sample of rows, and a row is only worded when it is asked for.
    """

    def __init__(self, table: Table) -> None:
        self._table = table
        count = len(table.rows)
        self._at = {column.key: index for index, column in enumerate(table.columns)}
        self.sample = sorted({*range(0, count, count // _ROWS_MEASURED + 1), *range(count)[-1:]})
        self.headers = [column.label for column in table.columns]
        columns = [[table.rows[row][i] for row in self.sample] for i in range(len(self.headers))]
        self.numeric = [any(isinstance(c, int | float) for c in cells) for cells in columns]
        self._brackets = {
            index: max((len(_bracket(cell)) for cell in columns[index]), default=0)
            for index, column in enumerate(table.columns)
            if column.is_range
        }
        for index in self._brackets:
            self.numeric[index] = True
        self._places = [_places(cells) for cells in columns]
        if "low" in self._at and "high" in self._at:
            self._show_ranges(columns, self._at["low"], self._at["high"])
        bare = [self._bare(row) for row in self.sample]
        self._tails = [
            max((_tail(texts[i]) or 0 for texts in bare), default=0) for i in range(len(columns))
        ]

    def row(self, index: int) -> list[str]:
        texts = self._bare(index)
        for column, text in enumerate(texts):
            tail = _tail(text)
            if column in self._brackets:
                texts[column] += " " * (self._brackets[column] - len(_bracket(text)))
            elif self.numeric[column] and tail is not None:
                texts[column] += " " * (self._tails[column] - tail)
        return texts

    def mark(self, index: int) -> str:
        """What goes before a row: nothing at all in a table with no chosen row. -1 is the head."""
        if self._table.chosen is None:
            return ""
        if index == self._table.chosen:
            return f"{CHOSEN} "
        return "  "

    def _show_ranges(self, columns: Sequence[Sequence[Cell]], low: int, high: int) -> None:
        """Both ends get the decimals that show the narrowest range."""
        places = max(self._places[low], self._places[high])
        for start, end in zip(columns[low], columns[high], strict=True):
            if isinstance(start, float) and isinstance(end, float) and 0 < end - start < math.inf:
                digits = min(digits_to_show(as_decimal(start), as_decimal(end), DIGITS), 15)
                if digits > DIGITS:
                    places = max(places, digits - 1 - as_decimal(end).adjusted())
        self._places[low] = self._places[high] = places

    def _bare(self, index: int) -> list[str]:
        cells = self._table.rows[index]
        columns = zip(cells, self._places, self._table.columns, strict=True)
        texts = [_text(cell, places, column) for cell, places, column in columns]
        if self._at.keys() >= {"low", "high", "centre", "radius"}:
            low, high = cells[self._at["low"]], cells[self._at["high"]]
            if isinstance(low, float) and isinstance(high, float) and math.isfinite(high - low):
                # The radius must cover the range about the centre as that is printed.
                texts[self._at["centre"]], radius = covering(low, high, DIGITS)
                texts[self._at["radius"]] = number(radius, DIGITS, "up")
        return texts


def _bracket(cell: Cell) -> str:
    """ " (4 to 25)" of "12 (4 to 25)"."""
    _, opening, rest = str(cell).partition(" (")
    return opening + rest


def _places(cells: Sequence[Cell]) -> int:
    """Enough for three digits of the middle number and of the spread, and two of a small one."""
    exact = sorted(as_decimal(c) for c in cells if isinstance(c, float) and math.isfinite(c) and c)
    if not exact:
        return 0
    sizes = sorted(map(abs, exact))
    middle = sizes[(len(sizes) - 1) // 2].adjusted()
    least = next(size.adjusted() for size in sizes if size.adjusted() >= middle - 3)
    places = max(1 - least, 2 - middle, 3 - sizes[-1].adjusted())
    if len(exact) > 1 and sizes[-1] < 10_000:  # scores such as AIC differ by little
        places = max(places, 1)
    spread = exact[-1] - exact[0]
    if spread > sizes[-1].scaleb(-9):
        places = max(places, 2 - spread.adjusted())
    if places > _MOST_PLACES and sizes[0].adjusted() < -4:
        if sizes[-1].adjusted() <= -5:  # all of them have exponents
            return 0
        places = min(3 - sizes[-1].adjusted(), _MOST_PLACES)
    return max(min(places, max(_decimals(rounded(x, 13)) for x in exact)), 0)


def _decimals(exact: Decimal) -> int:
    return len(exact.as_tuple().digits) - 1 - exact.adjusted()


def _text(cell: Cell, places: int, column: Column) -> str:
    if cell is None:
        return "-"
    if isinstance(cell, str | int):
        return column.shown.get(str(cell), str(cell))
    if math.isnan(cell):
        return "-"
    if math.isinf(cell):
        return "open"
    rounding = column.rounding
    if abs(cell) >= _LARGEST_PLAIN:
        return number(cell, 3, rounding)
    exact = as_decimal(cell)
    digits = exact.adjusted() + 1 + places
    if cell and digits < 2 and _decimals(rounded(exact, 13)) > places:  # too small for the column
        digits = 2 if places else 3
        return number(cell, digits, rounding)
    short = rounded(exact, max(digits, 1), rounding)
    if short == 1 and cell < 1 and rounding == "nearest":  # a reliability must not read as 1
        return number(cell)
    return f"{short + 0:.{places}f}"


def _tail(text: str) -> int | None:
    """The characters from the point on; `None` for words and exponents, which keep to the right."""
    whole, point, decimals = text.removeprefix("-").partition(".")
    if not (whole + decimals).isdecimal():
        return None
    return len(point + decimals)
