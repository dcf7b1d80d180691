"""Whether 1,234 is a thousand or a little over one."""

import unicodedata
from typing import Literal

from sessions.importing.cells.headings import Role
from sessions.importing.cells.numerals import OTHER_MARK, to_number
from sessions.importing.columns.order import never_falls
from sessions.importing.job import Job, plain, quoted
from sessions.importing.reading import Ambiguous
from sessions.importing.remarks import Advice
from sessions.importing.tables.table import FileColumn, FileTable

Expect = Literal["any", "rising", "whole"]

_NAMES = {".": "point", ",": "comma"}
_NUMERIC_ROLES = (Role.FAILURE_TIME, Role.GAP, Role.TIME, Role.LENGTH, Role.COUNT, Role.TOTAL)


def both_ways(cell: str, typed: bool) -> tuple[float | None, float | None]:
    """The cell's value with a decimal point, and with a decimal comma."""
    whole, mark, rest = cell.partition(",")
    if whole.isdecimal() and len(cell) < 20:  # the common cells, without a regular expression
        if not mark:
            return float(cell), float(cell)
        if rest.isdecimal() and len(rest) != 3:
            return None, float(f"{whole}.{rest}")
    point = to_number(cell, ".")
    return point, point if typed and not mark else to_number(cell, ",")


def mark_shown(cell: str) -> str:
    """The decimal mark, if the cell is a number under only one."""
    point, comma = both_ways(cell, False)
    return "" if (point is None) == (comma is None) else "." if comma is None else ","


def choose_mark(
    ways: dict[str, list[float | None]],
    table: FileTable,
    column: FileColumn,
    job: Job,
    expect: Expect,
) -> list[float]:
    """The column's numbers, from what its cells are under each decimal mark."""
    shown = {mark for mark in ways if None in ways[OTHER_MARK[mark]]}
    if job.options.decimal:
        mark = "." if job.options.decimal == "point" else ","
        if OTHER_MARK[mark] in shown:
            wanted = f"a number with a decimal {_NAMES[mark]}"
            raise table.bad_cell(column, ways[mark].index(None), wanted)
    elif len(shown) == 1:
        mark = job.decimal_mark = shown.pop()
    else:
        readings = {sign: _filled(ways, sign) for sign in ways}
        if readings["."] == readings[","]:
            return readings["."]
        mark = job.decimal_mark = _settle(readings, bool(shown), table, column, job, expect)
    if ways["."] != ways[","]:
        job.explain(f"The decimal mark is the {_NAMES[mark]}.")
    return _filled(ways, mark)


def _filled(ways: dict[str, list[float | None]], mark: str) -> list[float]:
    """Where only one mark makes a number of a cell, both readings take that number."""
    pairs = zip(ways[mark], ways[OTHER_MARK[mark]], strict=True)
    return [(b if a is None else a) or 0.0 for a, b in pairs]


def _settle(
    readings: dict[str, list[float]],
    mixed: bool,
    table: FileTable,
    column: FileColumn,
    job: Job,
    expect: Expect,
) -> str:
    """The decimal mark of a column whose only marks are like that of 1,234."""
    cells = table.cells(column)
    at = next(i for i, value in enumerate(readings["."]) if value != readings[","][i])
    written = "," if "," in unicodedata.normalize("NFKC", cells[at]) else "."
    place = f"{quoted(cells[at])} in {column}"
    meanings = {mark: plain(values[at]) for mark, values in readings.items()}
    if not mixed:
        if mark := _by_evidence(readings, written, table, job, expect):
            return mark
        mark, sure = _by_custom(cells, written, table.grid.delimiter)
        if mark and not sure:
            job.warn(
                f"{place} ({job.row_word} {table.numbers[at]}) was read as {meanings[mark]}.",
                [Advice("decimal", _NAMES[OTHER_MARK[mark]], meaning=meanings[OTHER_MARK[mark]])],
            )
        if mark:
            return mark
    raise Ambiguous(
        f"Is {place} {meanings['.']} or {meanings[',']}? The decimal mark is ambiguous.",
        "decimal",
        [(name, meanings[mark]) for mark, name in _NAMES.items()],
        table.numbers[at],
    )


def _by_evidence(
    readings: dict[str, list[float]], written: str, table: FileTable, job: Job, expect: Expect
) -> str:
    """By the other numbers of the table, or by what the column must be."""
    numeric = [other for other in table.columns if other.heading.role in _NUMERIC_ROLES]
    beside = {mark_shown(cell) for other in numeric for cell in table.sample(other)}
    beside = (beside | {job.decimal_mark}) - {""}
    if len(beside) == 1:
        return beside.pop()
    if written == "." and table.grid.delimiter == ",":
        return "."
    fitting = [mark for mark, values in readings.items() if _fits(values, expect)]
    return fitting[0] if len(fitting) == 1 else ""


def _by_custom(cells: list[str], written: str, delimiter: str) -> tuple[str, bool]:
    """The mark that such a file usually has, if any, and whether that leaves no doubt."""
    in_every_cell = all(written in cell for cell in cells)
    if written == "." and delimiter != ";" and in_every_cell:
        return ".", True
    if not in_every_cell and any(written in cell and cell.endswith("0") for cell in cells):
        return OTHER_MARK[written], False  # nothing that writes 33 for 33.000 writes 1.200 for 1.2
    usual = "" if written == "." else {",": ".", ";": ","}.get(delimiter, "")
    return usual, usual == written and in_every_cell


def _fits(values: list[float], expect: Expect) -> bool:
    if expect == "rising":
        return never_falls(values) or (len(values) > 2 and never_falls(values[::-1]))
    return expect == "any" or all(map(float.is_integer, values))
