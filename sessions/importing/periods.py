"""Logs with one period a row: where each period ends, on a scale of numbers or labels."""

from dataclasses import replace
from itertools import pairwise
from statistics import median_low

from sessions.importing import ordering
from sessions.importing.headers import Role, unit_of
from sessions.importing.job import Job, plain
from sessions.importing.numerals import bad_cell, is_duration, is_number, read_durations
from sessions.importing.plan import Plan, ask_shape
from sessions.importing.reading import ReadError
from sessions.importing.spelling import is_date, parse_label
from sessions.importing.table import Column, Table

_YEAR_LENGTHS = {"weeks": (52, 53), "months": (12,), "quarters": (4,)}
_SHORT_WORDS = {"w": "weeks", "cw": "weeks", "d": "days", "m": "months", "q": "quarters"}


def read_ends(table: Table, plan: Plan, job: Job) -> tuple[Table, list[float], str, bool]:
    """The rows from the oldest, the end of each, the unit, and whether ends are period numbers."""
    column = plan.time
    if column is None:
        # Rows with names may be modules or severities, whose order means nothing.
        tell = job.explain if table.is_numeric() else job.warn
        tell("No column holds the time, so each row is one period, the oldest first.")
        return table, _one_a_row(table), "", False
    if plan.lengths:
        lengths, unit = read_durations(table, column, job, "any")
        job.explain(f"Each value in {column} is the length of a period.")
        return table, ordering.running_sum(lengths, table, column, job), unit, False
    sample = table.sample(column)
    numbered = column.header.role is Role.PERIOD
    if column.header.role is Role.STAGE or (numbered and _only_names(sample)):
        job.warn(
            f"The names in {column} are not times, so the rows were read as periods of equal "
            "length, the oldest first."
        )
        return table, _one_a_row(table), column.header.unit, False
    if 2 * sum(bool(parse_label(cell)) for cell in sample) > len(sample):
        ends, unit = _label_numbers(table, column, job)
        numbered = True
    elif column.header.role is Role.DATE and not all(cell.isdecimal() for cell in sample):
        if not any(is_number(cell) or is_date(cell) for cell in sample):
            job.warn(
                f"The dates in {column} lack a year, so each row is one period, in file order."
            )
            return table, _one_a_row(table), "", False
        cells = table.cells(column)
        at = next(i for i, cell in enumerate(cells) if not cell.isdecimal())
        raise bad_cell(cells[at], column, table.numbers[at], "a date with its year")
    else:
        ends, unit = read_durations(table, column, job, "rising")
    job.explain(f"Each value in {column} is the {'number' if numbered else 'end'} of a period.")
    if ordering.is_newest_first(ends):
        table, ends = ordering.turn_over(table, job), ends[::-1]
    elif numbered and unit in _YEAR_LENGTHS:
        ends = _across_new_year(ends, _YEAR_LENGTHS[unit], job)
    hint = "If these are the lengths of periods, use --shape lengths."
    ordering.require_rising(ends, table, column, hint)
    if not (numbered or job.options.shape) and 3 * len(set(ends)) <= 2 * len(ends):
        question = f"Are the repeated values in {column} lengths of periods? It is ambiguous."
        raise ask_shape(question, "lengths", "cumulative" if plan.cumulative else "counts")
    return table, ends, unit, numbered


def set_origin(
    ends: list[float], counts: list[int], numbered: bool, table: Table, job: Job
) -> list[float]:
    """Move time 0 to where the first period begins, if the file's 0 is elsewhere."""
    steps = [after - before for before, after in pairwise(ends[:2000]) if after > before]
    step = median_low(steps) if steps else 1.0
    first = ends[0]
    if first == 0 and counts[0]:
        if not numbered and max(steps, default=step) > 1.001 * min(steps, default=step):
            raise ReadError(
                f"{counts[0]} failures are counted at time 0, where no period has passed",
                table.numbers[0],
            )
        job.warn(
            "The first row has failures at time 0, so each time was read as the start of its "
            f"period, and the last period as {plain(step)} long."
        )
        return ordering.shifted(ends, -step)
    if job.options.start:
        return ends
    if numbered and step == 1 and first > 1 and steps:
        job.warn(
            f"The periods are numbered from {plain(first)}, so time is counted from the start of "
            "that period; --start 0 counts the periods before it too."
        )
        job.options = replace(job.options, start=repr(first - 1))
    elif len(steps) > 1 and first > 10 * max(steps):
        job.warn(
            f"The first period, from 0 to {plain(first)}, is far longer than the others. "
            "If observation began later, set --start."
        )
    return ends


def note_missing(ends: list[float], table: Table, job: Job) -> None:
    """Say where a regular series skips a period."""
    steps = [round(after - before, 9) for before, after in pairwise(ends[:5000])]
    step = median_low(steps) if steps else 0
    longer = [i for i, length in enumerate(steps, 1) if length > step]
    if step and longer and 3 * len(longer) <= len(steps) and min(steps) == step:
        rows = job.name_rows(table.numbers[i] for i in longer)
        job.explain(f"Periods are missing before {rows}; each such stretch is one longer period.")


def _one_a_row(table: Table) -> list[float]:
    return list(map(float, range(1, len(table.rows) + 1)))


def _only_names(sample: list[str]) -> bool:
    """Such as Mon, Tue or "1-7 March": no one numbering runs through them."""
    if any(is_number(cell) or is_duration(cell) or is_date(cell) for cell in sample):
        return False
    words = [label[0] for label in map(parse_label, sample) if label]
    return 2 * max(map(words.count, set(words)), default=0) <= len(sample)


def _label_numbers(table: Table, column: Column, job: Job) -> tuple[list[float], str]:
    numbers: list[float] = []
    word = ""
    for chunk in job.chunks(table.cells(column), "Reading periods"):
        for cell in chunk:
            label = parse_label(cell)
            if label is None or label[0] != (word := word or label[0]):
                raise bad_cell(
                    cell, column, table.numbers[len(numbers)], "a period like the others"
                )
            numbers.append(float(label[1]))
    unit = _SHORT_WORDS.get(word) or (unit_of(word) if len(word) > 1 else "")
    return numbers, unit or column.header.unit


def _across_new_year(numbers: list[float], lengths: tuple[int, ...], job: Job) -> list[float]:
    """Weeks 51, 52, 1, 2 as 51, 52, 53, 54."""
    counted, passed = numbers[:1], 0.0
    for before, number in pairwise(numbers):
        if number == 1 and before in lengths:
            passed += before
            job.explain("The numbering starts again with each new year.")
        counted.append(number + passed)
    return counted
