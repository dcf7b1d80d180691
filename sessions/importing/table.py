"""Cells as text, each row with the number under which the user will find it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from operator import itemgetter

from domain.errors import suggestion
from sessions.importing.headers import Header, words_of
from sessions.importing.job import listed, quoted
from sessions.importing.reading import Preview, ReadError

Row = tuple[str, ...]

PREVIEW_ROWS = 50
_PREVIEW_WIDTH = 100
_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class Grid:
    """Every row of a file or sheet, before anything is known about them."""

    rows: list[Row]
    numbers: Sequence[int]
    delimiter: str = ""  # of a text file with more than one column
    typed: bool = False  # numbers were stored as numbers, so their point is a decimal point
    names: Row | None = None  # where the format itself names the columns
    end: str = ""  # the end of observation, where the format states it

    def preview(self) -> Preview:
        """For an error that comes before the columns are known."""
        rows = [row[:_PREVIEW_WIDTH] for row in self.rows[:PREVIEW_ROWS]]
        width = max(map(len, rows), default=0)
        names = tuple(f"column {number}" for number in range(1, width + 1))
        return Preview((), names, tuple(row + ("",) * (width - len(row)) for row in rows))


@dataclass(frozen=True)
class Sheet:
    name: str
    grid: Grid  # empty when another sheet was asked for
    visible: bool = True


@dataclass(frozen=True)
class Column:
    index: int
    name: str  # unique in its table
    title: str  # as written; several columns may share it
    header: Header

    def __str__(self) -> str:
        return f"column {quoted(self.name)}" if self.title else self.name


@dataclass(frozen=True)
class Table:
    """The data rows of a grid, under their column names."""

    columns: tuple[Column, ...]
    rows: list[Row]
    numbers: Sequence[int]
    grid: Grid
    totals: list[tuple[int, Row]] = field(default_factory=list)  # rows labelled Total

    def cells(self, column: Column) -> list[str]:
        return _cells(self.rows, column.index)

    def sample(self, column: Column) -> list[str]:
        """The filled cells among a few that are spread over the column."""
        step = len(self.rows) // _SAMPLE_ROWS + 1
        return list(filter(None, _cells(self.rows[::step], column.index)))

    def is_numeric(self) -> bool:
        """Whether the rows begin with a digit, and so have no names of their own."""
        return all("".join(row).lstrip()[:1].isdigit() for row in self.rows[:PREVIEW_ROWS])

    def keep(self, wanted: Sequence[bool]) -> "Table":
        rows, numbers = compress(self.rows, wanted), compress(self.numbers, wanted)
        return replace(self, rows=list(rows), numbers=list(numbers))

    def part(self, which: slice) -> "Table":
        return replace(self, rows=self.rows[which], numbers=self.numbers[which])

    def find(self, name: str) -> Column:
        """The column of this name or position. A word will do if only one name holds it."""
        wanted, words = name.strip().casefold(), words_of(name)
        for matches in (
            lambda c: c.name == name,
            lambda c: c.name.casefold() == wanted,
            lambda c: wanted in (str(c.index + 1), f"column {c.index + 1}"),
            lambda c: words and words_of(c.title) == words,
            lambda c: words and words_of(c.title) in (("issue", *words), ("fields", *words)),
            lambda c: words and set(words) <= set(words_of(c.title)),
        ):
            found = list(filter(matches, self.columns))
            if len({column.title for column in found}) == 1:
                return found[0]
        names = [column.name for column in self.columns]
        raise ReadError(
            f"no column is named {quoted(name)}.{suggestion(name, names)} "
            f"The columns are {listed(names)}."
        )

    def preview(self) -> Preview:
        width = len(self.columns)
        rows = (
            tuple(cell.strip() for cell in row[:width]) + ("",) * (width - len(row))
            for row in self.rows[:PREVIEW_ROWS]
        )
        return Preview((), tuple(column.name for column in self.columns), tuple(rows))


def cell_of(row: Row, index: int) -> str:
    return row[index].strip() if index < len(row) else ""


def _cells(rows: list[Row], index: int) -> list[str]:
    try:
        return list(map(str.strip, map(itemgetter(index), rows)))
    except IndexError:  # short rows are not padded, which could take quadratic memory
        return [cell_of(row, index) for row in rows]
