"""The options `start` and `end`: the span in which failures were observed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

from sessions.importing.cells.date_spelling import (
    CLOCK,
    DAY,
    clock_in,
    day_in,
    timestamp_text,
)
from sessions.importing.cells.number_spelling import any_number, to_number
from sessions.importing.columns.date_columns import EARLIEST, LATEST
from sessions.importing.outcomes import ReadError, option_error
from sessions.importing.read_job import Job, plain, quoted
from sessions.importing.tables.table import FileTable


@dataclass(frozen=True)
class ObservedSpan:
    """As the user set it: on the file's scale, or in seconds since 1970."""

    start: float | None
    end: float | None


def span_of_times(last: float, job: Job) -> ObservedSpan:
    """For a log whose times are numbers, and that runs until `last`."""
    start, end = _time_in("start", job), _time_in("end", job)
    if end is not None and end <= (start or 0.0):
        raise option_error("end", " must come after the start of observation")
    if end is None and start and last <= start:
        raise option_error("start", " leaves nothing: the log must end after the start")
    return ObservedSpan(start, end)


def span_of_dates(order: str, job: Job) -> ObservedSpan:
    start, end = _date_in("start", order, job), _date_in("end", order, job)
    if start is not None and end is not None and end <= start:
        raise option_error("end", " must come after the start of observation")
    return ObservedSpan(start, end)


def observed_rows(
    table: FileTable, seconds: list[float], span: ObservedSpan, job: Job
) -> list[bool]:
    """Which dated rows lie in the span."""
    if span.start is None and span.end is None:
        return [True] * len(seconds)
    first = -math.inf if span.start is None else span.start
    last = math.inf if span.end is None else span.end
    if ":" not in job.options.end:
        last -= 1e-3  # an end day runs up to midnight, and that midnight belongs to the next day
    before = list(compress(table.numbers, (second < first for second in seconds)))
    after = list(compress(table.numbers, (second > last for second in seconds)))
    _leave_out(before, after, job)
    kept = [first <= second <= last for second in seconds]
    if not any(kept):
        raise ReadError(
            f"nothing is left between the start and the end that were set: the dates run from "
            f"{timestamp_text(min(seconds))} to {timestamp_text(max(seconds))}"
        )
    return kept


def observed_part(table: FileTable, rows: slice, span: ObservedSpan, job: Job) -> FileTable:
    """These rows of a log whose times are numbers. The others lie outside the span."""
    _leave_out(table.numbers[: rows.start], table.numbers[rows.stop :], job)
    if table.rows and not table.rows[rows]:
        job.warn("No row lies between the start and the end that were set.")
    if span.start:
        job.explain(f"Time is counted from {plain(span.start)}.")
    return table.part(rows)


def _leave_out(before: Sequence[int], after: Sequence[int], job: Job) -> None:
    job.leave_out(before, "before the start of observation", job.caution)
    job.leave_out(after, "after the end of observation", job.caution)


def shifted(times: Sequence[float], start: float) -> list[float]:
    if not start:
        return list(times)
    return [float(f"{time - start:.15g}") for time in times]


def _time_in(name: str, job: Job) -> float | None:
    text = getattr(job.options, name).strip()
    if not text:
        return None
    value = any_number(text)
    if value is None or value < 0:
        raise option_error(
            name, f": this log has no dates, so {quoted(text)} must be a time, as 120"
        )
    if to_number(text, ",") not in (None, value) and "," in text:
        raise option_error(name, f": {quoted(text)} is ambiguous; write it without the comma")
    return value


def _date_in(name: str, order: str, job: Job) -> float | None:
    """An end day is observed in full."""
    text = getattr(job.options, name).strip()
    if not text:
        return None
    day = day_in(text)
    clock = clock_in(text)
    if day is None or clock is None or day.span != "day":
        raise option_error(name, f": {quoted(text)} is not a date; write it as 2025-03-31")
    order = job.options.date_order or order
    if order:
        orders = [order]
    elif day.dotted:
        orders = ["dmy"]
    else:
        orders = ["dmy", "mdy"]
    days = {day.by_order[one] for one in orders if one in day.by_order}
    if len(days) != 1:
        raise option_error(name, f": {quoted(text)} is ambiguous; write it as 2025-03-31")
    seconds = days.pop() * DAY + clock[0]
    if name == "end" and not CLOCK.search(text):
        seconds += DAY
    if not EARLIEST <= seconds <= LATEST:
        raise option_error(name, f": {quoted(text)} is not a date between 1950 and 2200")
    return seconds
