"""Logs with one dated failure a row, as an issue tracker exports them."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import compress
from operator import ge
from typing import Any

from domain.core.data import FailureLog, FailureTimes
from domain.core.timescale import SECONDS, Calendar
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.cells.date_spelling import DAY, timestamp_text
from sessions.importing.columns.bug_details import BugDetails, read_bug_details
from sessions.importing.columns.date_columns import as_datetime, read_timestamps, seconds_of
from sessions.importing.columns.monotonic import never_falls
from sessions.importing.columns.own_columns import without_end_row
from sessions.importing.outcomes import option_error
from sessions.importing.read_job import Job
from sessions.importing.remarks import Advice
from sessions.importing.shapes.calendar_periods import check_not_finer, note_outlier, periods_of
from sessions.importing.shapes.log_end import newest_date
from sessions.importing.shapes.observed_span import ObservedSpan, observed_rows, span_of_dates
from sessions.importing.tables.table import FileTable


def read_bugs(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[FailureLog, str]:
    assert plan.time is not None
    shape = job.options.shape
    per = job.options.per
    if shape not in ("", "times", "counts"):
        raise option_error("shape", f" must be times or counts, since {plan.time} holds dates")
    failures = without_end_row(table)
    if failures is not table:  # that row still dates the end
        table = replace(failures, unfiltered=table.unfiltered or table)
    timestamps = read_timestamps(table, plan.time, job, plan.clock)
    dated_by = " and ".join(str(column) for column in (plan.time, plan.clock) if column)
    job.explain(f"Each row is one failure, dated by {dated_by}.")
    span = span_of_dates(timestamps.order, job)
    timed = timestamps.timed
    kept = observed_rows(table, timestamps.seconds, span, job)
    seconds = list(compress(timestamps.seconds, kept))
    found = seconds if timed else [second + DAY / 2 for second in seconds]
    details = read_bug_details(table.keep(kept), job, timestamps.order, span.end)
    newest = max(seconds)
    if span.end is None:
        newest = newest_date(table, plan, sorted(seconds), timestamps.order, job)
    if not per and (shape == "times" or (timed and not shape)):
        if not timed:
            job.explain("The dates have no time of day, so each failure is put at noon.")
            newest += DAY / 2
        return _as_times(found, newest, details, span, job), "days"
    if not (per or timed):
        counted = "The dates have no time of day, so failures are counted; "
        job.explain(counted, Advice("per"), " sets how.")
    period = per or timestamps.span
    check_not_finer(period, timestamps.span)
    periods = periods_of(seconds, period, span, job, newest=newest)
    assert periods.calendar is not None
    bugs = None
    if details.closed is not None or details.texts:
        bugs = _bugs(found, details, periods.calendar, periods.ends[-1], job)
    return periods.as_counts([1] * len(seconds), bugs=bugs), f"{period}s"


def _as_times(
    found: list[float], newest: float, details: BugDetails, span: ObservedSpan, job: Job
) -> FailureTimes:
    start, end = span.start, span.end
    last = max(found)
    if start is None:
        # A failure on the stroke of midnight must not fall at time 0.
        start = (math.ceil(min(found) / DAY) - 1) * DAY
        origin = (
            f"Time is in days from {timestamp_text(start)}, the midnight before the first failure; "
        )
        job.explain(origin, Advice("start"), " sets when testing began.")
    else:
        job.explain(f"Time is in days from {timestamp_text(start)}, as set.")
    if end is None:
        which = "last failure" if newest == last else f"newest {job.row_word} of all"
        ends = f"Observation ends at the {which}, {timestamp_text(newest)}; "
        job.explain(ends, Advice("end"), " adds failure-free time.")
    else:
        job.explain(f"Observation ends at {timestamp_text(end)}, as set.")
    note_outlier(sorted(found), job)
    observed = round(max(end or newest, last) - start, 3) / DAY
    return _bugs(found, details, Calendar(as_datetime(start), "days"), observed, job)


def _bugs(
    found: list[float], details: BugDetails, calendar: Calendar, end: float, job: Job
) -> FailureTimes:
    """The bugs in order of time, on the calendar's scale."""
    scale = partial(_on_scale, calendar=calendar)
    in_order = _sorter(found)
    times = scale(in_order(found))
    if times[-1] > end or times[0] < 0:  # noon, on a day that was observed only in part
        times = [min(max(time, 0.0), end) for time in times]
    closed = None
    if details.closed is not None:
        closed = scale(in_order(details.closed))
        closed = _not_before(closed, times, SECONDS[calendar.unit], job)
    texts = {name: tuple(in_order(details.texts.pop(name))) for name in list(details.texts)}
    dates = zip(details.release_dates, scale(list(details.release_dates.values())), strict=True)
    released = sorted(dates, key=lambda pair: pair[1])
    return FailureTimes(times, end, calendar, closed, **texts, release_dates=released)


def _sorter(found: list[float]) -> Callable[[list[Any]], list[Any]]:
    """Puts a column in the order of these times."""
    if never_falls(found):
        return lambda column: column
    order = sorted(range(len(found)), key=found.__getitem__)
    return lambda column: list(map(column.__getitem__, order))


def _not_before(closed: list[float], times: list[float], unit: int, job: Job) -> list[float]:
    if all(map(ge, closed, times)):
        return closed
    early = sum(at < time - DAY / unit for at, time in zip(closed, times, strict=True))
    if early:
        job.explain(f"Closed before they were created, and so taken as closed at once: {early}.")
    return list(map(max, closed, times))


def _on_scale(seconds: list[float], calendar: Calendar) -> list[float]:
    """From seconds since 1970 to the calendar's time, without a datetime for each if it can be."""
    start = seconds_of(calendar.start)
    unit = SECONDS[calendar.unit]
    if calendar.unit not in ("days", "weeks"):
        return [s if s == math.inf else calendar.time(as_datetime(s)) for s in seconds]
    if any(second % 1 > 0 for second in seconds[:: 1 + len(seconds) // 5000]):
        # A float since 1970 is too coarse to give milliseconds back as they were written.
        return [round(second - start, 3) / unit for second in seconds]
    return [(second - start) / unit for second in seconds]
