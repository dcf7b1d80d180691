"""Cells as text, each row with the number under which the user will find it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from sessions.importing.cells.headings import Role, parse_heading
from sessions.importing.cells.number_spelling import is_number
from sessions.importing.outcomes import PREVIEW_ROWS, Preview

Row = tuple[str, ...]

_PREVIEW_WIDTH = 100


@dataclass(frozen=True)
class Grid:
    """Every row of a file or sheet, before anything is known about them."""

    rows: list[Row]
    numbers: Sequence[int]
    delimiter: str = ""  # of a text file with more than one column
    typed: bool = False  # numbers were stored as numbers, so their point is a decimal point
    names: Row | None = None  # where the format itself names the columns
    end: str = ""  # the end of observation, where the format states it
    release_dates: Mapping[str, str] = field(default_factory=dict)  # by release, as written
    pages: tuple[int, ...] = ()  # the size of each, of records that do not say if more follow

    def preview(self) -> Preview:
        """For an error that comes before the columns are known."""
        rows = [row[:_PREVIEW_WIDTH] for row in self.rows[:PREVIEW_ROWS]]
        width = max(map(len, rows), default=0)
        names = tuple(f"column {number}" for number in range(1, width + 1))
        padded = tuple(row + ("",) * (width - len(row)) for row in rows)
        return Preview(columns=names, rows=padded)


@dataclass(frozen=True)
class Sheet:
    name: str  # empty for a file that has no sheets
    grid: Grid  # empty when another sheet was asked for
    visible: bool = True


def cell_of(row: Row, index: int) -> str:
    if index < len(row):
        return row[index].strip()
    return ""


def filled(row: Row) -> list[str]:
    return [text for cell in row if (text := cell.strip())]


def put_cell(rows: list[Row], at: int, index: int, text: str) -> None:
    rows += [()] * (at + 1 - len(rows))
    row = rows[at] + ("",) * (index - len(rows[at]))
    rows[at] = (*row[:index], text, *row[index + 1 :])


def fill_down(rows: list[Row], spans: Iterable[tuple[int, int, int]]) -> None:
    """Repeat each cell that spans rows: (first row, column, last row)."""
    for first, index, last in sorted(spans):
        if first >= len(rows):
            continue
        text = cell_of(rows[first], index)
        if text and not (is_number(text) and _may_count(rows, first, index)):
            for at in range(first + 1, min(last + 1, len(rows))):
                put_cell(rows, at, index, text)


def _may_count(rows: list[Row], at: int, index: int) -> bool:
    """A count would be counted twice. Where no name tells, a row's first number is its period."""
    roles = {parse_heading(cell_of(row, index)).role for row in rows[: min(at, 5)]}
    if roles & {Role.COUNT, Role.FOUND, Role.PERIOD}:
        return Role.PERIOD not in roles
    return any(map(is_number, filled(rows[at][:index])))
