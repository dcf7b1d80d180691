"""Columns of numbers, whatever their decimal mark and thousands separator."""

import math
import re
import unicodedata
from collections.abc import Sequence
from itertools import islice
from operator import le
from typing import Literal

from domain.inputs.columns import MAX_COUNT
from sessions.importing.headers import Role
from sessions.importing.job import Job, plain, quoted
from sessions.importing.reading import Ambiguous, ReadError
from sessions.importing.table import Column, Table

Expect = Literal["any", "rising", "whole"]

_MARKS = {"point": ".", "comma": ","}
_OTHER = {".": ",", ",": "."}
_WRITTEN = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{_OTHER[mark]} '’]\d{{3}})+|\d+)"
        rf"(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark in _OTHER
}
_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_NUMERIC_ROLES = (Role.FAILURE_TIME, Role.GAP, Role.TIME, Role.LENGTH, Role.COUNT, Role.TOTAL)


def to_number(cell: str, mark: str) -> float | None:
    """The finite number that `cell` spells when `mark` is the decimal mark."""
    cell = cell.replace("\xa0", " ").replace("\u202f", " ")
    if not cell.isascii():
        # Not NFKC throughout, which would turn a footnote mark as in 12² into a digit.
        if any(unicodedata.category(c) == "No" for c in cell):
            return None
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if not _WRITTEN[mark].fullmatch(cell):
        return None
    digits = cell.replace(_OTHER[mark], "").replace(" ", "").replace("'", "").replace("’", "")
    value = float(digits.replace(",", "."))
    return value if math.isfinite(value) else None


def any_number(cell: str) -> float | None:
    value = to_number(cell, ".")
    return to_number(cell, ",") if value is None else value


def is_number(cell: str) -> bool:
    return any_number(cell) is not None


def is_duration(cell: str) -> bool:
    return bool(_DURATION.fullmatch(cell))


def never_falls(values: Sequence[float]) -> bool:
    return all(map(le, values, islice(values, 1, None)))


def read_numbers(table: Table, column: Column, job: Job, expect: Expect = "any") -> list[float]:
    """Every cell of the column as a finite number that is not negative."""
    cells = table.cells(column)
    values = _plain_numbers(cells, table, job)
    if values is None:
        values = _written_numbers(cells, table, column, job, expect)
    if values and min(values) < 0:
        at = next(i for i, value in enumerate(values) if value < 0)
        raise ReadError(f"{column} cannot be negative, but holds {cells[at]}", table.numbers[at])
    return values


def read_counts(table: Table, column: Column, job: Job) -> list[int]:
    values = read_numbers(table, column, job, "whole")
    if not all(map(float.is_integer, values)) or max(values, default=0) > MAX_COUNT:
        at = next(i for i, v in enumerate(values) if not v.is_integer() or v > MAX_COUNT)
        need = "a whole number" if values[at] < MAX_COUNT else "at most 1e15"
        raise ReadError(
            f"{column} holds {plain(values[at])}, but a count must be {need}", table.numbers[at]
        )
    return list(map(int, values))


def read_durations(
    table: Table, column: Column, job: Job, expect: Expect
) -> tuple[list[float], str]:
    """Times and their unit. They may be written as on a stopwatch, 26:30:00."""
    sample = table.sample(column)
    if 2 * sum(map(is_duration, sample)) <= len(sample):
        return read_numbers(table, column, job, expect), column.header.unit
    values: list[float] = []
    for chunk in job.chunks(table.cells(column), "Reading times"):
        for cell in chunk:
            if not (match := _DURATION.fullmatch(cell)):
                raise bad_cell(cell, column, table.numbers[len(values)], "a time such as 1:30:00")
            hours, minutes, seconds = match.groups("0")
            values.append((int(hours) * 3600 + int(minutes) * 60 + float(seconds)) / 3600)
    job.explain(f"Times in {column} are taken as hours:minutes[:seconds].")
    return values, "hours"


def bad_cell(cell: str, column: Column, row: int, wanted: str) -> ReadError:
    if not cell:
        return ReadError(f"{column} is empty, but needs {wanted}", row)
    return ReadError(f"{column} holds {quoted(cell)}, which is not {wanted}", row)


def _plain_numbers(cells: list[str], table: Table, job: Job) -> list[float] | None:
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
    return [value + 0.0 for value in values] if "-" in text else values  # no minus zero


def _written_numbers(
    cells: list[str], table: Table, column: Column, job: Job, expect: Expect
) -> list[float]:
    by_point: list[float | None] = []
    by_comma: list[float | None] = []
    for chunk in job.chunks(cells, "Reading numbers"):
        for cell in chunk:
            point, comma = _both_ways(cell, table.grid.typed)
            if point is None and comma is None:
                raise bad_cell(cell, column, table.numbers[len(by_point)], "a number")
            by_point.append(point)
            by_comma.append(comma)
    shown = {mark for mark, other in ((".", by_comma), (",", by_point)) if None in other}
    # Where only one mark makes a number of a cell, both readings take that number.
    readings = {".": _filled(by_point, by_comma), ",": _filled(by_comma, by_point)}
    if job.options.decimal:
        mark = _MARKS[job.options.decimal]
        if _OTHER[mark] in shown:
            at = (by_point if mark == "." else by_comma).index(None)
            wanted = f"a number with a decimal {job.options.decimal}"
            raise bad_cell(cells[at], column, table.numbers[at], wanted)
    elif len(shown) == 1:
        mark = job.decimal_mark = shown.pop()
    elif readings["."] == readings[","]:
        return readings["."]
    else:
        at = next(i for i, value in enumerate(readings["."]) if value != readings[","][i])
        mark = "" if shown else _settle(cells, at, readings, table, column, job, expect)
        if not mark:
            raise Ambiguous(
                f"Is {quoted(cells[at])} in {column} {plain(readings['.'][at])} or "
                f"{plain(readings[','][at])}? The decimal mark is ambiguous.",
                "decimal",
                [(name, plain(readings[sign][at])) for name, sign in _MARKS.items()],
                table.numbers[at],
            )
        job.decimal_mark = mark
    if readings["."] != readings[","] or None in by_point:
        job.explain(f"The decimal mark is the {'point' if mark == '.' else 'comma'}.")
    return readings[mark]


def _both_ways(cell: str, typed: bool) -> tuple[float | None, float | None]:
    """The cell's value with a decimal point, and with a decimal comma."""
    whole, mark, rest = cell.partition(",")
    if whole.isdecimal() and len(cell) < 20:  # the common cells, without a regular expression
        if not mark:
            return float(cell), float(cell)
        if rest.isdecimal() and len(rest) != 3:
            return None, float(f"{whole}.{rest}")
    point = to_number(cell, ".")
    return point, point if typed and not mark else to_number(cell, ",")


def _filled(first: list[float | None], second: list[float | None]) -> list[float]:
    return [(b if a is None else a) or 0.0 for a, b in zip(first, second, strict=True)]


def _mark_shown(cell: str) -> str:
    """The decimal mark, if the cell is a number under only one."""
    point, comma = _both_ways(cell, False)
    return "" if (point is None) == (comma is None) else "." if comma is None else ","


def _settle(
    cells: list[str],
    at: int,
    readings: dict[str, list[float]],
    table: Table,
    column: Column,
    job: Job,
    expect: Expect,
) -> str:
    """The decimal mark of a column whose only marks are like that of 1,234; or "" to ask."""
    written = "," if "," in unicodedata.normalize("NFKC", cells[at]) else "."
    beside = {
        _mark_shown(cell)
        for other in table.columns
        if other.header.role in _NUMERIC_ROLES
        for cell in table.sample(other)
    }
    beside = (beside | {job.decimal_mark}) - {""}
    if len(beside) == 1:
        return beside.pop()
    if written == "." and table.grid.delimiter == ",":
        return "."
    if expect != "any":
        fitting = [mark for mark, values in readings.items() if _fits(values, expect)]
        if len(fitting) == 1:
            return fitting[0]
    in_every_cell = all(written in cell for cell in cells)
    if written == "." and table.grid.delimiter != ";" and in_every_cell:
        return "."
    usual = {",": ".", ";": ","}.get(table.grid.delimiter, "")
    if not in_every_cell and any(written in cell and cell.endswith("0") for cell in cells):
        usual = _OTHER[written]  # nothing that writes 33 for 33.000 writes 1.200 for 1.2
    elif written == "." or not usual:
        return ""
    if usual != written or not in_every_cell:
        job.warn(
            f"{quoted(cells[at])} in {column} ({job.row_word} {table.numbers[at]}) was read as "
            f"{plain(readings[usual][at])}; --decimal changes that."
        )
    return usual


def _fits(values: list[float], expect: Expect) -> bool:
    if expect == "whole":
        return all(map(float.is_integer, values))
    return never_falls(values) or (len(values) > 2 and never_falls(values[::-1]))
