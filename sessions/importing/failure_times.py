"""Logs with one failure a row, at a time or after a gap."""

import re
from bisect import bisect_left, bisect_right
from itertools import compress

from domain.data import FailureTimes
from sessions.importing import ordering
from sessions.importing.headers import Role
from sessions.importing.job import Job, plain
from sessions.importing.numerals import any_number, bad_cell, read_durations
from sessions.importing.plan import Plan
from sessions.importing.table import Column, Table, cell_of

_END = re.compile(
    r"(?:end|tail|censored|stop(?:ped)?|no failures?|конец|окончание|кінець)"
    r"(?: of (?:the )?(?:test(?:ing)?|observations?)| (?:тест|наблюд|испыт|спостер|випроб)\w+)?"
    r"|(?:test(?:ing)?|observation) (?:end(?:ed|s)?|stop(?:ped)?)",
    re.IGNORECASE,
)
_FLAGS = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}


def read_times(whole: Table, table: Table, plan: Plan, job: Job) -> tuple[FailureTimes, str]:
    """`table` is what the filters left of `whole`."""
    column = plan.time
    assert column is not None
    filtered = len(table.rows) < len(whole.rows)
    if plan.lengths:
        table, times, unit = _from_gaps(whole, table, plan, column, job)
    else:
        times, unit = read_durations(table, column, job, "rising")
        job.explain(f"Each value in {column} is the time of a failure.")
        if ordering.is_newest_first(times):
            table, times = ordering.turn_over(table, job), times[::-1]
        hint = "If these are times between failures, use --shape gaps."
        ordering.require_rising(times, table, column, hint)
    if plan.twin and not filtered and plan.twin.header.unit in ("", unit or plan.twin.header.unit):
        _check_twin(times, table, plan, column, plan.twin, job)
    failed = _which_failed(table, plan, job)
    numbers = list(compress(table.numbers, failed))
    if plan.number and not filtered:
        _check_numbers(table.keep(failed), plan.number, job)
    return observe(list(compress(times, failed)), times[-1], numbers, job), unit


def observe(times: list[float], end: float, numbers: list[int], job: Job) -> FailureTimes:
    """The failures between the options `start` and `end`, timed from the start."""
    start, stop = ordering.read_bound("start", job), ordering.read_bound("end", job)
    ordering.check_span(start, end if stop is None and start else stop)
    low = bisect_left(times, start or 0.0)
    high = len(times) if stop is None else bisect_right(times, stop)
    job.leave_out(numbers[:low], "before the start of observation", warn=True)
    job.leave_out(numbers[high:], "after the end of observation", warn=True)
    if start:
        job.explain(f"Time is counted from {plain(start)}.")
    if stop is not None:
        job.explain(f"Observation ends at {plain(stop)}, as set.")
    elif times and end == times[-1]:
        job.explain("Observation ends at the last failure; --end adds failure-free time after it.")
    else:
        job.explain(f"Observation ends at {plain(end)}, after a failure-free tail.")
    *kept, end = ordering.shifted([*times[low:high], end if stop is None else stop], start or 0.0)
    if len(kept) > 4 and kept[0] > 10 * (kept[-1] - kept[0]) > 0:
        job.warn("The first failure is very late. If observation began after 0, set --start.")
    return FailureTimes(tuple(kept), end)


def _from_gaps(
    whole: Table, table: Table, plan: Plan, column: Column, job: Job
) -> tuple[Table, list[float], str]:
    job.explain(f"Each value in {column} is the time since the failure before.")
    first = whole.numbers.index(table.numbers[0])
    if list(whole.numbers[first : first + len(table.rows)]) != list(table.numbers):
        # The rows that a filter took from among the others still took their time.
        gaps, unit = read_durations(whole, column, job, "any")
        at = dict(zip(whole.numbers, ordering.running_sum(gaps, whole, column, job), strict=True))
        job.explain("The gaps of the rows that were filtered out still count as time.")
        return table, [at[number] for number in table.numbers], unit
    if len(table.rows) < len(whole.rows) and first:
        job.warn("The filtered rows are one block, and are timed from the start of that block.")
    if plan.number:
        top = [any_number(cell) for cell in table.part(slice(1000)).cells(plan.number)]
        if ordering.is_newest_first([number for number in top if number is not None]):
            table = ordering.turn_over(table, job)
    gaps, unit = read_durations(table, column, job, "any")
    return table, ordering.running_sum(gaps, table, column, job), unit


def _check_twin(
    times: list[float], table: Table, plan: Plan, column: Column, twin: Column, job: Job
) -> None:
    if any(":" in cell for cell in table.sample(twin)):
        return
    if (other := ordering.read_twin(table, twin, job, rising=plan.lengths)) is not None:
        steps, sums = (ordering.differences(times), other) if plan.lengths else (other, times)
        ordering.compare(steps, sums, table, column, twin, job, "--time-column")


def _which_failed(table: Table, plan: Plan, job: Job) -> list[bool]:
    """False for a row that only says how long observation went on."""
    if plan.indicator:
        cells = table.cells(plan.indicator)
        values = {cell: _FLAGS.get(cell.casefold(), any_number(cell)) for cell in set(cells)}
        if not set(values.values()) <= {0, 1}:
            at = next(i for i, cell in enumerate(cells) if values[cell] not in (0, 1))
            raise bad_cell(cells[at], plan.indicator, table.numbers[at], "0 or 1")
        failure = 0 if plan.indicator.header.role is Role.CENSORED else 1
        job.explain(f"A row is a failure where {plan.indicator} is {failure}.")
        return [values[cell] == failure for cell in cells]
    failed = [True] * len(table.rows)
    last, place = table.rows[-1], f"{job.row_word} {table.numbers[-1]}"
    if any(_END.fullmatch(cell.strip()) for cell in last):
        job.explain(f"The last row, {place}, is the end of observation and not a failure.")
        failed[-1] = False
    elif plan.number and len(failed) > 1:
        *before, number = table.part(slice(-4, None)).cells(plan.number)
        if all(before) and cell_of(last, plan.number.index) in ("", "-") and number != before[-1]:
            job.warn(
                f"The last row, {place}, has no number in {plan.number}, "
                "so it was read as the end of observation and not as a failure."
            )
            failed[-1] = False
    return failed


def _check_numbers(table: Table, column: Column, job: Job) -> None:
    """Failure numbers that skip or repeat mean a lost or a doubled row."""
    if not {"fn", "number"} & column.header.tags:
        return
    cells = table.cells(column)
    for at in (i for i, cell in enumerate(cells) if cell != str(i + 1)):
        if any_number(cells[at]) != at + 1:
            job.warn(
                f"In {job.row_word} {table.numbers[at]}, {column} should be {at + 1}: a row may be "
                "missing or repeated. Each row was counted as one failure."
            )
            return
