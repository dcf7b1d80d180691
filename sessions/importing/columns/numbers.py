"""A column as numbers. A wrong cell is refused with its row."""

import math

from domain.data.columns import MAX_COUNT
from sessions.importing.cells.numerals import DURATION, is_duration
from sessions.importing.columns.decimal_marks import Expect, both_ways, choose_mark, mark_shown
from sessions.importing.job import Job, plain
from sessions.importing.reading import ReadError
from sessions.importing.tables.table import FileColumn, FileTable


def read_signed(
    table: FileTable, column: FileColumn, job: Job, expect: Expect = "any"
) -> list[float]:
    """Every cell of the column as a finite number."""
    cells = table.cells(column)
    values = _plain_numbers(cells, table, job)
    return _written_numbers(cells, table, column, job, expect) if values is None else values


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
            if not (match := DURATION.fullmatch(cell)):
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
        if not job.options.decimal and not any(mark_shown(c) == "." for c in cells if "." in c):
            return None
    return [value + 0.0 for value in values] if "-" in text else values  # no minus zero


def _written_numbers(
    cells: list[str], table: FileTable, column: FileColumn, job: Job, expect: Expect
) -> list[float]:
    by_point: list[float | None] = []
    by_comma: list[float | None] = []
    for chunk in job.chunks(cells, "Reading numbers"):
        for cell in chunk:
            point, comma = both_ways(cell, table.grid.typed)
            if point is None and comma is None:
                raise table.bad_cell(column, len(by_point), "a number")
            by_point.append(point)
            by_comma.append(comma)
    return choose_mark({".": by_point, ",": by_comma}, table, column, job, expect)
