"""Days, weeks and months of the calendar as the periods of a log."""

import math
from collections.abc import Iterator, Sequence

from domain.core.timescale import Calendar
from sessions.importing.cells.date_spelling import DAY, timestamp_text, to_date
from sessions.importing.columns.date_columns import as_datetime
from sessions.importing.outcomes import option_error
from sessions.importing.read_job import Job
from sessions.importing.remarks import Advice
from sessions.importing.shapes.observed_span import ObservedSpan
from sessions.importing.shapes.row_counts import PeriodMap

_MONDAY = 4 * DAY  # the first one of 1970
_BY_LENGTH = ("day", "week", "month", "quarter", "year")


def check_not_finer(wanted: str, held: str) -> None:
    if _BY_LENGTH.index(wanted) < _BY_LENGTH.index(held):
        raise option_error("per", f" {wanted}: the rows are whole {held}s, which cannot be split")


def periods_of(
    seconds: Sequence[float],
    period: str,
    span: ObservedSpan,
    job: Job,
    anchor: float = _MONDAY,
    newest: float | None = None,
) -> PeriodMap:
    """Every period from the first moment to the last, or to the `newest` record of any kind.

    Weeks begin on the weekday of `anchor`.
    """
    if span.start is not None:
        anchor = span.start // DAY * DAY
    zero = anchor if period in ("day", "week") else 0
    # On this scale every period is 1 long and begins at a whole number.
    scale = Calendar(as_datetime(zero), f"{period}s")
    days = [second // DAY for second in seconds]
    every_day = set(days)
    if newest is not None:
        every_day.add(newest // DAY)
    numbers = {day: math.floor(scale.time(as_datetime(day * DAY))) for day in every_day}
    first, last = min(numbers), max(numbers)
    origin: float = numbers[first]
    begins = f"with the {period} of {to_date(first)}"
    if span.start is not None:
        origin = scale.time(as_datetime(span.start))
        begins = f"at {timestamp_text(span.start)}"
    stop: float = numbers[last] + 1
    closes = f"with the whole {period} of {to_date(last)}"
    if span.end is not None:
        stop = scale.time(as_datetime(span.end))
        closes = f"at {timestamp_text(span.end)}"
    if stop <= origin:
        raise option_error("end", " leaves no time to observe")
    base = math.floor(origin)
    ends = [float(end - origin) for end in (*range(base + 1, math.ceil(stop)), stop)]
    places = {day: min(number - base, len(ends) - 1) for day, number in numbers.items()}
    weekday = f", {to_date(anchor / DAY):%A} first" if period == "week" else ""
    counted = f"Failures are counted per {period}{weekday}, empty {period}s included. "
    observed = f"Observation begins {begins} and ends {closes}; "
    job.explain(counted, observed, Advice("start"), " and ", Advice("end"), " set them.")
    note_outlier(sorted(day * DAY for day in set(days)), job)
    start = scale.moment(origin) if span.start is None else as_datetime(span.start)
    index = list(map(places.__getitem__, days))
    return PeriodMap(ends, index, calendar=Calendar(start, scale.unit))


def outliers(seconds: Sequence[float]) -> Iterator[tuple[int, float]]:
    """The first or last of these, if it lies far from the rest, and by how many days."""
    if len(seconds) <= 4:
        return
    for lone, near, far in ((0, 1, -1), (-1, -2, 0)):
        apart = abs(seconds[lone] - seconds[near])
        if apart > max(300 * DAY, 3 * abs(seconds[near] - seconds[far])):
            yield lone, apart / DAY


def note_outlier(seconds: Sequence[float], job: Job) -> None:
    """A mistyped year stretches the log, and every rate with it."""
    for at, days in outliers(seconds):
        day = to_date(seconds[at] / DAY)
        job.warn(f"The date {day} lies {days:.0f} days from the rest; check its year.")
