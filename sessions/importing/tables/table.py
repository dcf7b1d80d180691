"""The rows of data in a grid, under their column names."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from operator import itemgetter

from domain.core.errors import suggestion
from sessions.importing.cells.headings import NameHint, words_of
from sessions.importing.formats.grid import Grid, Row, cell_of
from sessions.importing.outcomes import PREVIEW_ROWS, Preview, ReadError
from sessions.importing.read_job import quoted, quoted_list

_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class FileColumn:
    index: int
    name: str  # unique in its table
    title: str  # as written; several columns may share it
    heading: NameHint

    def __str__(self) -> str:
        if self.title:
            return f"column {quoted(self.name)}"
        return self.name


@dataclass(frozen=True)
class FileTable:
    """The data rows of a grid, under their column names."""

    columns: tuple[FileColumn, ...]
    rows: list[Row]
    numbers: Sequence[int]
    grid: Grid
    totals: list[tuple[int, Row]] = field(default_factory=list)  # rows labelled Total
    unfiltered: "FileTable | None" = None  # if the user's filters left rows out

    def cells(self, column: FileColumn) -> list[str]:
        return _cells(self.rows, column.index)

    def joined_cells(self, columns: list[FileColumn], separator: str) -> list[str]:
        """For each row, its cells in these columns as one."""
        if len(columns) == 1:
            return self.cells(columns[0])
        return list(map(separator.join, zip(*map(self.cells, columns), strict=True)))

    def sample(self, column: FileColumn) -> list[str]:
        """The filled cells among a few that are spread over the column."""
        step = len(self.rows) // _SAMPLE_ROWS + 1
        return list(filter(None, _cells(self.rows[::step], column.index)))

    def is_numeric(self) -> bool:
        """Whether the rows begin with a digit, and so have no names of their own."""
        return all("".join(row).lstrip()[:1].isdigit() for row in self.rows[:PREVIEW_ROWS])

    def keep(self, wanted: Sequence[bool]) -> "FileTable":
        if all(wanted):
            return self
        rows, numbers = compress(self.rows, wanted), compress(self.numbers, wanted)
        return replace(self, rows=list(rows), numbers=array("l", numbers))

    def left_out(self) -> "FileTable":
        """The rows that the user's filters did not keep."""
        whole = self.unfiltered or self
        kept = set(self.numbers)
        return whole.keep([number not in kept for number in whole.numbers])

    def part(self, which: slice) -> "FileTable":
        return replace(self, rows=self.rows[which], numbers=self.numbers[which])

    def reordered(self, order: Sequence[int]) -> "FileTable":
        rows, numbers = map(self.rows.__getitem__, order), map(self.numbers.__getitem__, order)
        return replace(self, rows=list(rows), numbers=list(numbers))

    def same_named(self, column: FileColumn) -> list[FileColumn]:
        """Jira gives each label, or version, a column of the same name."""
        first = column.name == column.title
        return [c for c in self.columns if c is column or (first and c.title == column.title)]

    def find(self, name: str) -> FileColumn:
        """The column of this name or position. A word will do if only one name holds it."""
        wanted = name.strip().casefold()
        words = words_of(name)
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
            f"The columns are {quoted_list(names)}."
        )

    def bad_cell(self, column: FileColumn, at: int, wanted: str) -> ReadError:
        """The error for the cell of this column in the row with index `at`."""
        cell = cell_of(self.rows[at], column.index)
        if cell:
            return ReadError(
                f"{column} holds {quoted(cell)}, which is not {wanted}", self.numbers[at]
            )
        return ReadError(f"{column} is empty, but needs {wanted}", self.numbers[at])

    def preview(self) -> Preview:
        width = len(self.columns)
        rows = (
            tuple(cell.strip() for cell in row[:width]) + ("",) * (width - len(row))
            for row in self.rows[:PREVIEW_ROWS]
        )
        return Preview(columns=tuple(column.name for column in self.columns), rows=tuple(rows))


def _cells(rows: list[Row], index: int) -> list[str]:
    try:
        return list(map(str.strip, map(itemgetter(index), rows)))
    except IndexError:  # short rows are not padded, which could take quadratic memory
        return [cell_of(row, index) for row in rows]
