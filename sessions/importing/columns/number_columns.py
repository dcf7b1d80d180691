"""A column as numbers, with the decimal mark that it uses. A wrong cell is refused with its row."""

import math
import unicodedata
from operator import ne
from typing import Literal

from domain.core.data.columns import MAX_COUNT
from sessions.importing.cells.headings import Role
from sessions.importing.cells.number_spelling import DURATION, OTHER_MARK, is_duration, to_number
from sessions.importing.columns.monotonic import never_falls
from sessions.importing.outcomes import Ambiguous, ReadError
from sessions.importing.read_job import Job, plain, quoted
from sessions.importing.remarks import Advice
from sessions.importing.tables.table import FileColumn, FileTable

Expect = Literal["any", "rising", "whole"]

_NAMES = {".": "point", ",": "comma"}
_NUMERIC_ROLES = (Role.FAILURE_TIME, Role.GAP, Role.TIME, Role.LENGTH, Role.COUNT, Role.TOTAL)


def read_signed(
    table: FileTable, column: FileColumn, job: Job, expect: Expect = "any"
) -> list[float]:
    """Every cell of the column as a finite number."""
    values = _plain_numbers(table.cells(column), table, job)
    if values is None:
        return _WrittenNumbers(table, column, job, expect).read()
    return values


def read_numbers(
    table: FileTable, column: FileColumn, job: Job, expect: Expect = "any"
) -> list[float]:
    """Every cell of the column as a finite number that is not negative."""
    values = read_signed(table, column, job, expect)
    if values and min(values) < 0:
        at = next(i for i, value in enumerate(values) if value < 0)
        reason = f"{column} cannot be negative, but holds {plain(values[at])}"
        raise ReadError(reason, table.numbers[at])
    return values


def read_counts(table: FileTable, column: FileColumn, job: Job) -> list[int]:
    values = read_numbers(table, column, job, "whole")
    if not all(map(float.is_integer, values)) or max(values, default=0) > MAX_COUNT:
        at = next(i for i, v in enumerate(values) if not v.is_integer() or v > MAX_COUNT)
        need = "a whole number" if values[at] < MAX_COUNT else "at most 1e15"
        raise ReadError(
            f"{column} holds {plain(values[at])}, but a count must be {need}", table.numbers[at]
        )
    return list(map(int, values))


def read_durations(
    table: FileTable, column: FileColumn, job: Job, expect: Expect
) -> tuple[list[float], str]:
    """Times and their unit. They may be written as on a stopwatch, 26:30:00."""
    sample = table.sample(column)
    if 2 * sum(map(is_duration, sample)) <= len(sample):
        return read_numbers(table, column, job, expect), column.heading.unit
    values: list[float] = []
    for chunk in job.chunks(table.cells(column), "Reading times"):
        for cell in chunk:
            match = DURATION.fullmatch(cell)
            if not match:
                raise table.bad_cell(column, len(values), "a time such as 1:30:00")
            hours, minutes, seconds = match.groups("0")
            values.append((int(hours) * 3600 + int(minutes) * 60 + float(seconds)) / 3600)
    job.explain(f"Times in {column} are taken as hours:minutes[:seconds].")
    return values, "hours"


def _plain_numbers(cells: list[str], table: FileTable, job: Job) -> list[float] | None:
    """The quick way, for a column that Python's own spelling reads beyond doubt."""
    values: list[float] = []
    try:
        for chunk in job.chunks(cells, "Reading numbers"):
            values.extend(map(float, chunk))
    except ValueError:
        return None
    text = "".join(cells)
    if "_" in text or not all(map(math.isfinite, values)):
        return None
    if "." in text and not table.grid.typed:
        if job.options.decimal == "comma":
            return None
        if not job.options.decimal and not any(_mark_shown(c) == "." for c in cells if "." in c):
            return None
    if "-" in text:
        return [value + 0.0 for value in values]  # no minus zero
    return values


class _WrittenNumbers:
    """A column whose cells may have either decimal mark: 1,234 is a thousand, or about one."""

    def __init__(self, table: FileTable, column: FileColumn, job: Job, expect: Expect) -> None:
        self.table = table
        self.column = column
        self.job = job
        self.expect = expect
        self.cells = table.cells(column)
        by_point: list[float | None] = []
        by_comma: list[float | None] = []
        for chunk in job.chunks(self.cells, "Reading numbers"):
            for cell in chunk:
                point, comma = _both_ways(cell, table.grid.typed)
                if point is None and comma is None:
                    raise table.bad_cell(column, len(by_point), "a number")
                by_point.append(point)
                by_comma.append(comma)
        self.ways = {".": by_point, ",": by_comma}

    def read(self) -> list[float]:
        job = self.job
        ways = self.ways
        shown = {mark for mark in ways if None in ways[OTHER_MARK[mark]]}
        if job.options.decimal:
            mark = "." if job.options.decimal == "point" else ","
            if OTHER_MARK[mark] in shown:
                wanted = f"a number with a decimal {_NAMES[mark]}"
                raise self.table.bad_cell(self.column, ways[mark].index(None), wanted)
        elif len(shown) == 1:
            mark = job.decimal_mark = shown.pop()
        elif self._under(".") == self._under(","):
            return self._under(".")
        else:
            mark = job.decimal_mark = self._settle(mixed=bool(shown))
        if ways["."] != ways[","]:
            job.explain(f"The decimal mark is the {_NAMES[mark]}.")
        return self._under(mark)

    def _under(self, mark: str) -> list[float]:
        """Where only one mark makes a number of a cell, both readings take that number."""
        pairs = zip(self.ways[mark], self.ways[OTHER_MARK[mark]], strict=True)
        values = [other if own is None else own for own, other in pairs]
        return [value or 0.0 for value in values]  # no minus zero

    def _settle(self, mixed: bool) -> str:
        """The decimal mark of a column whose only marks are like that of 1,234."""
        at = list(map(ne, self._under("."), self._under(","))).index(True)
        written = "," if "," in unicodedata.normalize("NFKC", self.cells[at]) else "."
        if not mixed:
            mark = self._by_evidence(written)
            if mark:
                return mark
        place = f"{quoted(self.cells[at])} in {self.column}"
        row = self.table.numbers[at]
        means = {mark: plain(self._under(mark)[at]) for mark in _NAMES}
        mark, sure = _by_convention(self.cells, written, self.table.grid.delimiter)
        if mixed or not mark:
            question = f"Is {place} {means['.']} or {means[',']}? The decimal mark is ambiguous."
            raise Ambiguous(question, "decimal", [(_NAMES[m], means[m]) for m in _NAMES], row)
        if not sure:
            other = Advice("decimal", _NAMES[OTHER_MARK[mark]], meaning=means[OTHER_MARK[mark]])
            self.job.warn(
                f"{place} ({self.job.row_word} {row}) was read as {means[mark]}.", [other]
            )
        return mark

    def _by_evidence(self, written: str) -> str:
        """By the other numbers of the table, or by what the column must be."""
        numeric = [other for other in self.table.columns if other.heading.role in _NUMERIC_ROLES]
        beside = {_mark_shown(cell) for other in numeric for cell in self.table.sample(other)}
        beside = (beside | {self.job.decimal_mark}) - {""}
        if len(beside) == 1:
            return beside.pop()
        if written == "." and self.table.grid.delimiter == ",":
            return "."
        fitting = [mark for mark in _NAMES if _fits(self._under(mark), self.expect)]
        if len(fitting) == 1:
            return fitting[0]
        return ""


def _both_ways(cell: str, typed: bool) -> tuple[float | None, float | None]:
    """The cell's value with a decimal point, and with a decimal comma."""
    whole, mark, rest = cell.partition(",")
    if whole.isdecimal() and len(cell) < 20:  # the common cells, without a regular expression
        if not mark:
            return float(cell), float(cell)
        if rest.isdecimal() and len(rest) != 3:
            return None, float(f"{whole}.{rest}")
    point = to_number(cell, ".")
    if typed and not mark:
        return point, point
    return point, to_number(cell, ",")


def _mark_shown(cell: str) -> str:
    """The decimal mark, if the cell is a number under only one."""
    point, comma = _both_ways(cell, typed=False)
    if point is not None and comma is None:
        return "."
    if comma is not None and point is None:
        return ","
    return ""


def _by_convention(cells: list[str], written: str, delimiter: str) -> tuple[str, bool]:
    """The mark that such a file usually has, if any, and whether that leaves no doubt."""
    in_every_cell = all(written in cell for cell in cells)
    if written == "." and delimiter != ";" and in_every_cell:
        return ".", True
    if not in_every_cell and any(written in cell and cell.endswith("0") for cell in cells):
        return OTHER_MARK[written], False  # nothing that writes 33 for 33.000 writes 1.200 for 1.2
    if written == ".":
        return "", False
    usual = {",": ".", ";": ","}.get(delimiter, "")
    return usual, usual == written and in_every_cell


def _fits(values: list[float], expect: Expect) -> bool:
    if expect == "rising":
        return never_falls(values) or (len(values) > 2 and never_falls(values[::-1]))
    return expect == "any" or all(map(float.is_integer, values))
