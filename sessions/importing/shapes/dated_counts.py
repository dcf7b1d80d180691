"""Logs with a count beside each date."""

from bisect import bisect_left
from dataclasses import replace
from itertools import compress, pairwise
from statistics import median_low

from domain.core.data import FailureCounts
from domain.core.timescale import Calendar
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.cells.date_spelling import DAY, timestamp_text, to_date
from sessions.importing.columns.date_columns import Timestamps, as_datetime, read_timestamps
from sessions.importing.columns.monotonic import falls, never_falls
from sessions.importing.columns.period_details import read_period_details
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job
from sessions.importing.remarks import Advice
from sessions.importing.shapes.calendar_periods import check_not_finer, periods_of
from sessions.importing.shapes.observed_span import ObservedSpan, observed_rows, span_of_dates
from sessions.importing.shapes.row_counts import PeriodMap, counts_in, filled_in
from sessions.importing.shapes.stacked_logs import note_systems
from sessions.importing.tables.table import FileTable

_MONTHS = {"month": 1, "quarter": 3, "year": 12}


def read_dated_counts(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[FailureCounts, str]:
    assert plan.time is not None
    if plan.lengths:
        raise ReadError(f"{plan.time} holds dates, not the lengths of periods")
    timestamps = read_timestamps(table, plan.time, job)
    dated = dict(zip(table.numbers, timestamps.seconds, strict=True))
    table = filled_in(_in_order(table, timestamps.seconds, job), plan, job)
    timestamps = replace(timestamps, seconds=list(map(dated.__getitem__, table.numbers)))
    counts, missing = counts_in(table, plan, job)
    periods = _periods(table, timestamps, plan, job).merging_missing(missing, len(counts))
    return periods.as_counts(counts, read_period_details(table, plan.cumulative, job)), ""


def _in_order(table: FileTable, seconds: list[float], job: Job) -> FileTable:
    backwards = falls(seconds)
    if not backwards:
        return table
    if never_falls(seconds[::-1]):
        job.explain("The rows run from the newest to the oldest, and were read from the bottom up.")
        return table.part(slice(None, None, -1))
    note_systems(table, job, overlapping=True)
    place = f"{job.row_word} {table.numbers[backwards[0]]}"
    job.caution(f"The date goes backwards in {place}; the rows were sorted by date.")
    return table.reordered(sorted(range(len(seconds)), key=seconds.__getitem__))


def _periods(table: FileTable, timestamps: Timestamps, plan: ColumnPlan, job: Job) -> PeriodMap:
    assert plan.time is not None
    seconds = timestamps.seconds
    per = job.options.per
    days = sorted({int(second // DAY) for second in seconds})
    span = span_of_dates(timestamps.order, job)
    hourly = timestamps.timed and len(set(seconds)) == len(seconds) >= 2 * len(days)
    if hourly and not per and span == ObservedSpan(start=None, end=None):
        job.explain(f"Each time in {plan.time} closes a period; the first is of the usual length.")
        return _by_the_hour(seconds)
    kept = observed_rows(table, seconds, span, job)
    seen = list(compress(seconds, kept))
    if plan.cumulative and 2 * len(set(seconds)) <= len(seconds):
        job.warn("Each date has several running totals, as if of several logs. The last was used.")
    elif len(days) < len(seconds):
        job.explain("The counts of rows that share a date were added together.")
    job.explain(f"The periods are dated by {plan.time}.")
    period = timestamps.span if timestamps.span != "day" else _frequency(days)
    if per:
        check_not_finer(per, period or "day")
        periods = periods_of(seen, per, span, job)
    elif period:  # weekly rows may be dated by any weekday
        periods = periods_of(seen, period, span, job, anchor=days[0] * DAY)
        periods = _with_missing(periods, period, plan.cumulative, job)
    else:
        periods = _between_dates(seen, days, plan.time.heading.has("start"), span, job)
    places = iter(periods.index or ())
    index = [next(places) if is_kept else -1 for is_kept in kept]
    return replace(periods, index=index)


def _by_the_hour(seconds: list[float]) -> PeriodMap:
    origin = seconds[0] - median_low(after - before for before, after in pairwise(seconds))
    ends = [(second - origin) / 3600 for second in seconds]
    return PeriodMap(ends, calendar=Calendar(as_datetime(origin), "hours"))


def _with_missing(periods: PeriodMap, period: str, cumulative: bool, job: Job) -> PeriodMap:
    index = periods.index or []
    missing = set(range(index[0], index[-1])) - set(index)
    if missing and cumulative:
        job.explain("Where dates are missing, the stretch between two totals is one longer period.")
        return periods.without(missing)
    if missing:
        job.explain(f"{len(missing)} of the {period}s have no row, and count as free of failures.")
    return periods


def _frequency(days: list[int]) -> str:
    """The period that each of these dates stands for, or nothing if they keep to none."""
    steps = [after - before for before, after in pairwise(days)]
    if not steps or min(steps) == 1:
        return "day"
    if median_low(steps) == 7 and all(step % 7 == 0 for step in steps):
        return "week"
    dates = list(map(to_date, days))
    if len({day.day for day in dates}) > 1 and any(to_date(day + 1).day > 1 for day in days):
        return ""
    apart = [12 * (b.year - a.year) + b.month - a.month for a, b in pairwise(dates)]
    for period, months in _MONTHS.items():
        if median_low(apart) == months and not any(step % months for step in apart):
            return period
    return ""


def _between_dates(
    seen: list[float], all_days: list[int], opening: bool, span: ObservedSpan, job: Job
) -> PeriodMap:
    """Periods of unequal length, each closed by its date, or opened by it."""
    usual = median_low(after - before for before, after in pairwise(all_days)) * DAY
    if opening:
        starts = list(dict.fromkeys(seen))
        closes = [*starts[1:], span.end or seen[-1] + usual]
        closing = list(map(dict(zip(starts, closes, strict=True)).__getitem__, seen))
        origin = seen[0]
        verb, edge, option = "opens", "last", "end"
    else:
        closing = [second // DAY * DAY + DAY for second in seen]
        before = bisect_left(all_days, seen[0] // DAY)
        if before:
            origin = (all_days[before - 1] + 1) * DAY
        elif span.start is not None:
            origin = span.start
        else:
            origin = closing[0] - usual
        verb, edge, option = "closes", "first", "start"
    ends = sorted({*closing, max(closing[-1], span.end or closing[-1])})
    job.explain(f"Each date {verb} a period, and time is in days from {timestamp_text(origin)}.")
    if getattr(span, option) is None:
        given = f"The {edge} period is given the usual {usual // DAY} days; "
        job.explain(given, Advice(option), " sets it.")
    index = [bisect_left(ends, close) for close in closing]
    calendar = Calendar(as_datetime(origin), "days")
    return PeriodMap([(end - origin) / DAY for end in ends], index, calendar=calendar)
