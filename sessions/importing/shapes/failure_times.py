"""Logs with one failure a row, at a time or after a gap."""

import re
from bisect import bisect_left, bisect_right
from itertools import compress, count
from operator import ne

from domain.core.data import FailureTimes
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.cells.cell_kinds import yes_or_no
from sessions.importing.cells.headings import Role
from sessions.importing.cells.number_spelling import any_number
from sessions.importing.columns.bug_details import BugDetails, read_bug_details
from sessions.importing.columns.monotonic import differences, is_newest_first
from sessions.importing.columns.number_columns import read_durations
from sessions.importing.columns.own_columns import is_own, stated_calendar, stated_releases
from sessions.importing.formats.grid import cell_of
from sessions.importing.read_job import Job, plain
from sessions.importing.remarks import Advice, Remark
from sessions.importing.shapes.log_end import last_time, sorts_failures, with_quiet_checked
from sessions.importing.shapes.observed_span import observed_part, shifted, span_of_times
from sessions.importing.shapes.series import (
    compare,
    read_cross_check,
    require_rising,
    reversed_rows,
    running_sum,
)
from sessions.importing.shapes.stacked_logs import ask_which_log
from sessions.importing.tables.table import FileColumn, FileTable

_END = re.compile(
    r"(?:end|tail|censored|stop(?:ped)?|no failures?|конец|окончание|кінець)"
    r"(?: of (?:the )?(?:test(?:ing)?|observations?)| (?:тест|наблюд|испыт|спостер|випроб)\w+)?"
    r"|(?:test(?:ing)?|observation) (?:end(?:ed|s)?|stop(?:ped)?)",
    re.IGNORECASE,
)


def read_times(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[FailureTimes, str]:
    column = plan.time
    assert column is not None
    if plan.lengths:
        table, times, last, unit = _from_gaps(table, plan, column, job)
    else:
        times, unit = read_durations(table, column, job, "rising")
        job.explain(f"Each value in {column} is the time of a failure.")
        if is_newest_first(times):
            table = reversed_rows(table, job)
            times = times[::-1]
        require_rising(times, table, column, job, "gaps")
        last = last_time(table, plan, times, job)
    whole = table.unfiltered is None
    if whole and plan.cross_check and _is_comparable(table, plan.cross_check, unit):
        other = read_cross_check(table, plan.cross_check, job, rising=plan.lengths)
        if other and plan.lengths:
            compare(differences(times), other, table, plan, job)
        elif other:
            compare(other, times, table, plan, job)
    failed = _which_failed(table, plan, job)
    failures = table.keep(failed)
    if whole and plan.number:
        _check_numbers(failures, plan.number, job)
    return observe(list(compress(times, failed)), last, failures, job), unit


def observe(times: list[float], last: float, table: FileTable, job: Job) -> FailureTimes:
    """The failures between the options `start` and `end`, timed from the start."""
    span = span_of_times(last, job)
    start = span.start or 0.0
    low = bisect_left(times, start)
    high, stop = len(times), last
    if span.end is not None:
        high, stop = bisect_right(times, span.end), span.end
    seen = observed_part(table, slice(low, high), span, job)
    _explain_end(span.end, last, job, at_failure=times[-1:] == [last])
    *kept, end = shifted([*times[low:high], stop], start)
    if len(kept) > 4 and kept[0] > 10 * (kept[-1] - kept[0]) > 0:
        late = "The first failure is very late. If observation began after 0, set "
        job.warn(Remark(late, Advice("start"), "."))
    calendar = stated_calendar(table, start, job)
    released = stated_releases(table, start, job)
    details = read_bug_details(seen, job, end=span.end) if kept else BugDetails()
    closed = details.closed
    if closed:
        closed = shifted(closed, start)
        if not all(map(float.__ge__, closed, kept)):
            closed = None  # how long each fix took, perhaps, but not when it was done
            job.kept.pop("Closing dates")
    return FailureTimes(kept, end, calendar, closed, **details.texts, release_dates=released)


def _explain_end(stated: float | None, last: float, job: Job, at_failure: bool) -> None:
    if stated is not None:
        job.explain(f"Observation ends at {plain(stated)}, as set.")
    elif at_failure:
        ends = "Observation ends at the last failure; "
        job.explain(ends, Advice("end"), " adds failure-free time after it.")
    else:
        job.explain(f"Observation ends at {plain(last)}, after a failure-free tail.")


def _from_gaps(
    table: FileTable, plan: ColumnPlan, column: FileColumn, job: Job
) -> tuple[FileTable, list[float], float, str]:
    """The rows in order of time, their times, the end of the log, and the unit."""
    job.explain(f"Each value in {column} is the time since the failure before.")
    whole = table.unfiltered or table
    first = whole.numbers.index(table.numbers[0])
    is_block = whole.numbers[first + len(table.rows) - 1] == table.numbers[-1]
    if whole is not table and (sorts_failures(whole, job) or not is_block):
        # The rows that a filter took from among the others still took their time.
        gaps, unit = read_durations(whole, column, job, "any")
        at = dict(zip(whole.numbers, running_sum(gaps, whole, column, job), strict=True))
        job.explain("The gaps of the rows that were filtered out still count as time.")
        times = [at[number] for number in table.numbers]
        return table, times, with_quiet_checked(list(at.values()), times, job), unit
    if first and not (plan.number and cell_of(table.rows[0], plan.number.index) == "1"):
        job.warn("The filtered rows are one block, and are timed from the start of that block.")
    if plan.number:
        top = table.part(slice(20_000))
        numbers = [any_number(cell) for cell in top.cells(plan.number)]
        known = [number for number in numbers if number is not None]
        if is_newest_first(known):
            table = reversed_rows(table, job)
        else:
            ask_which_log(known, top.keep([number is not None for number in numbers]), job)
    gaps, unit = read_durations(table, column, job, "any")
    times = running_sum(gaps, table, column, job)
    return table, times, times[-1], unit


def _is_comparable(table: FileTable, cross_check: FileColumn, unit: str) -> bool:
    same_unit = not unit or cross_check.heading.unit in ("", unit)
    return same_unit and not any(":" in cell for cell in table.sample(cross_check))


def _which_failed(table: FileTable, plan: ColumnPlan, job: Job) -> list[bool]:
    """False for a row that only says how long observation went on."""
    if plan.indicator:
        cells = table.cells(plan.indicator)
        values = {cell: yes_or_no(cell) for cell in dict.fromkeys(cells)}
        wrong = [cell for cell, value in values.items() if value is None]
        if wrong:
            raise table.bad_cell(plan.indicator, cells.index(wrong[0]), "0 or 1")
        failure = 0 if plan.indicator.heading.role is Role.CENSORED else 1
        job.explain(f"A row is a failure where {plan.indicator} is {failure}.")
        return [values[cell] == failure for cell in cells]
    failed = [True] * len(table.rows)
    last = marks = table.rows[-1]
    place = f"{job.row_word} {table.numbers[-1]}"
    if is_own(table) and any(column.title == "Title" for column in table.columns):
        marks = last[:1]
    if any(_END.fullmatch(cell.strip()) for cell in marks):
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


def _check_numbers(table: FileTable, column: FileColumn, job: Job) -> None:
    """Failure numbers that skip or repeat mean a lost or a doubled row."""
    if not column.heading.has("fn", "number"):
        return
    cells = table.cells(column)
    for at in compress(count(), map(ne, cells, map(repr, count(1)))):
        if any_number(cells[at]) != at + 1:
            job.warn(
                f"In {job.row_word} {table.numbers[at]}, {column} should be {at + 1}: a row may be "
                "missing or repeated. Each row was counted as one failure."
            )
            return
