"""Days, weeks and months of the calendar as the periods of a log."""

import math
from collections.abc import Sequence
from dataclasses import replace

from domain.timescale import Calendar
from sessions.importing.cells.days import DAY, moment, to_date
from sessions.importing.columns.moments import as_datetime
from sessions.importing.job import Job
from sessions.importing.reading import option_error
from sessions.importing.remarks import Advice, Remark
from sessions.importing.shapes.observed import ObservedSpan
from sessions.importing.shapes.row_counts import PeriodMap

_MONDAY = 4 * DAY  # the first one of 1970
_BY_LENGTH = ("day", "week", "month", "quarter", "year")


def check_not_finer(wanted: str, held: str) -> None:
    if _BY_LENGTH.index(wanted) < _BY_LENGTH.index(held):
        raise option_error("per", f" {wanted}: the rows are whole {held}s, which cannot be split")


def periods_of(
    seconds: Sequence[float], period: str, span: ObservedSpan, job: Job, anchor: float = _MONDAY
) -> PeriodMap:
    """Every period from the first moment to the last. Weeks begin on the weekday of `anchor`."""
    anchor = anchor if span.start is None else span.start // DAY * DAY
    # On this scale every period is 1 long and begins at a whole number.
    scale = Calendar(as_datetime(anchor if period in ("day", "week") else 0), f"{period}s")
    days = [second // DAY for second in seconds]
    numbers = {day: math.floor(scale.time(as_datetime(day * DAY))) for day in set(days)}
    first, last = min(numbers), max(numbers)
    origin = numbers[first] if span.start is None else scale.time(as_datetime(span.start))
    stop = numbers[last] + 1 if span.end is None else scale.time(as_datetime(span.end))
    if stop <= origin:
        raise option_error("end", " leaves no time to observe")
    base = math.floor(origin)
    ends = [float(end - origin) for end in (*range(base + 1, math.ceil(stop)), stop)]
    places = {day: min(number - base, len(ends) - 1) for day, number in numbers.items()}
    _explain(period, anchor, first, last, span, job)
    note_outlier(sorted(day * DAY for day in numbers), job)
    calendar = replace(
        scale, start=scale.moment(origin) if span.start is None else as_datetime(span.start)
    )
    return PeriodMap(ends, list(map(places.__getitem__, days)), None, calendar)


def _explain(
    period: str, anchor: float, first: float, last: float, span: ObservedSpan, job: Job
) -> None:
    weekday = f", {to_date(anchor / DAY):%A} first" if period == "week" else ""
    begins = (
        f"with the {period} of {to_date(first)}"
        if span.start is None
        else f"at {moment(span.start)}"
    )
    closes = (
        f"with the whole {period} of {to_date(last)}"
        if span.end is None
        else f"at {moment(span.end)}"
    )
    counted = (
        f"Failures are counted per {period}{weekday}, empty {period}s included. "
        f"Observation begins {begins} and ends {closes}; "
    )
    job.explain(Remark(counted, Advice("start"), " and ", Advice("end"), " set them."))


def note_outlier(seconds: Sequence[float], job: Job) -> None:
    """A slip in a year stretches the log, and every rate with it."""
    for lone, near, far in ((0, 1, -1), (-1, -2, 0)) if len(seconds) > 4 else ():
        apart = abs(seconds[lone] - seconds[near])
        if apart > max(300 * DAY, 3 * abs(seconds[near] - seconds[far])):
            job.warn(
                f"The date {to_date(seconds[lone] / DAY)} lies {apart / DAY:.0f} days from "
                "the rest; check its year."
            )
