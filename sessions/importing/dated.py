"""Logs with dates: one failure a row as in an issue tracker, or a count beside each date."""

import math
from bisect import bisect_left
from calendar import monthrange
from collections import Counter
from dataclasses import dataclass, replace
from itertools import compress, pairwise
from statistics import median_low

from domain.data import FailureCounts, FailureLog, FailureTimes
from sessions.importing import ordering
from sessions.importing.counts import counts_in, without_future
from sessions.importing.dates import Dates, moment, read_bound, read_dates
from sessions.importing.job import Job
from sessions.importing.plan import Plan
from sessions.importing.reading import ReadError
from sessions.importing.spelling import DAY, to_date
from sessions.importing.table import Table

_MONDAY = 4 * DAY  # the first one of 1970
_ROUGH_DAYS = {"day": 1, "week": 7, "month": 30, "quarter": 91, "year": 365}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}


@dataclass(frozen=True)
class _Calendar:
    """A scale on which every period is 1 long and begins at a whole number."""

    period: str
    anchor: float = _MONDAY  # where some day or week begins

    def at(self, seconds: float) -> float:
        if self.period not in _MONTHS:
            return (seconds - self.anchor) / (_ROUGH_DAYS[self.period] * DAY)
        day = to_date(seconds / DAY)
        share = (day.day - 1 + seconds % DAY / DAY) / monthrange(day.year, day.month)[1]
        return (day.year * 12 + day.month - 1 + share) / _MONTHS[self.period]


def read_events(table: Table, plan: Plan, job: Job) -> tuple[FailureLog, str]:
    assert plan.time is not None
    if job.options.shape not in ("", "times", "counts"):
        raise ReadError(f"{plan.time} holds dates, so --shape must be times or counts")
    dates = read_dates(table, plan.time, job, plan.clock)
    beside = f" and {plan.clock}" if plan.clock else ""
    job.explain(f"Each row is one failure, dated by {plan.time}{beside}.")
    start, end = _bounds(dates, job)
    seconds = list(compress(dates.seconds, _observed(table, dates.seconds, start, end, job)))
    as_times = job.options.shape == "times" or (dates.timed and not job.options.shape)
    if job.options.per or not as_times:
        if not (job.options.per or dates.timed):
            job.explain("The dates have no time of day, so failures are counted; --per sets how.")
        period = job.options.per or dates.span
        _check_not_finer(period, dates.span)
        return _count(dict(Counter(seconds)), period, start, end, job), f"{period}s"
    if not dates.timed:
        job.explain("The dates have no time of day, so each failure is put at noon.")
        seconds = [second + DAY / 2 for second in seconds]
    seconds.sort()
    if start is None:
        # A failure on the stroke of midnight must not fall at time 0.
        start = (math.ceil(seconds[0] / DAY) - 1) * DAY
        job.explain(
            f"Time is in days from {moment(start)}, the midnight before the first failure; "
            "--start sets when testing began."
        )
    else:
        job.explain(f"Time is in days from {moment(start)}, as set.")
    if end is None:
        end = seconds[-1]
        job.explain(
            f"Observation ends at the last failure, {moment(end)}; --end adds failure-free time."
        )
    else:
        job.explain(f"Observation ends at {moment(end)}, as set.")
    _note_outlier(seconds, job)
    times = tuple([(second - start) / DAY for second in seconds])
    return FailureTimes(times, (max(end, seconds[-1]) - start) / DAY), "days"


def read_dated_counts(table: Table, plan: Plan, job: Job) -> tuple[FailureCounts, str]:
    assert plan.time is not None and plan.count is not None
    if plan.lengths:
        raise ReadError(f"{plan.time} holds dates, not the lengths of periods")
    dates = read_dates(table, plan.time, job)
    table, seconds = _in_order(table, dates.seconds, job)
    table = without_future(table, plan.count, job)
    seconds = seconds[: len(table.rows)]
    counts = counts_in(table, plan, job)
    days = sorted({int(second // DAY) for second in seconds})
    start, end = _bounds(dates, job)
    hourly = dates.timed and len(set(seconds)) == len(seconds) >= 2 * len(days)
    if hourly and not job.options.per and start is None and end is None:
        step = median_low(after - before for before, after in pairwise(seconds))
        job.explain(f"Each time in {plan.time} closes a period; the first is of the usual length.")
        ends = tuple((second - seconds[0] + step) / 3600 for second in seconds)
        return FailureCounts(ends, tuple(counts)), "hours"
    by_day: Counter[float] = Counter()
    kept = _observed(table, seconds, start, end, job)
    for second, count in compress(zip(seconds, counts, strict=True), kept):
        by_day[second if dates.timed else second // DAY * DAY] += count
    if len(days) < len(seconds):
        job.explain("The counts of rows that share a date were added together.")
    period = dates.span if dates.span != "day" else _rhythm(days)
    job.explain(f"The periods are dated by {plan.time}.")
    if job.options.per:
        _check_not_finer(job.options.per, period or "day")
        return _count(by_day, job.options.per, start, end, job), f"{job.options.per}s"
    if not period:
        opening = "start" in plan.time.header.tags
        return _between_dates(by_day, days, opening, start, end, job), "days"
    # Weekly rows may be dated by any weekday.
    anchor = days[0] * DAY if period == "week" and start is None else None
    data = _count(by_day, period, start, end, job, anchor)
    calendar = _Calendar(period, anchor or start or _MONDAY)
    origin = calendar.at(min(by_day) if start is None else start)
    listed = {math.floor(calendar.at(second)) - math.floor(origin) for second in by_day}
    missing = set(range(min(listed), max(listed))) - listed
    if missing and plan.cumulative:
        job.explain("Where dates are missing, the stretch between two totals is one longer period.")
        wanted = [index not in missing for index in range(len(data.ends))]
        data = FailureCounts(
            tuple(compress(data.ends, wanted)), tuple(compress(data.counts, wanted))
        )
    elif missing:
        job.explain(f"{len(missing)} of the {period}s have no row, and count as free of failures.")
    return data, f"{period}s"


def _bounds(dates: Dates, job: Job) -> tuple[float | None, float | None]:
    start, end = read_bound("start", dates, job), read_bound("end", dates, job)
    if start is not None and end is not None and end <= start:
        raise ReadError("--end must come after --start")
    return start, end


def _observed(
    table: Table, seconds: list[float], start: float | None, end: float | None, job: Job
) -> list[bool]:
    if start is None and end is None:
        return [True] * len(seconds)
    # An end day runs up to midnight, and that midnight belongs to the next day.
    last = math.inf if end is None else end if ":" in job.options.end else end - 1e-3
    early = [start is not None and second < start for second in seconds]
    late = [second > last for second in seconds]
    job.leave_out(list(compress(table.numbers, early)), "before the start of observation", True)
    job.leave_out(list(compress(table.numbers, late)), "after the end of observation", True)
    kept = [not (a or b) for a, b in zip(early, late, strict=True)]
    if not any(kept):
        raise ReadError(
            f"nothing is left between --start and --end: the dates run from "
            f"{moment(min(seconds))} to {moment(max(seconds))}"
        )
    return kept


def _in_order(table: Table, seconds: list[float], job: Job) -> tuple[Table, list[float]]:
    at = ordering.first_fall(seconds)
    if at is None:
        return table, seconds
    if ordering.first_fall(seconds[::-1]) is None:
        job.explain("The rows run from the newest to the oldest, and were read from the bottom up.")
        return table.part(slice(None, None, -1)), seconds[::-1]
    job.warn(
        f"The date goes backwards in {job.row_word} {table.numbers[at]}; "
        "the rows were sorted by date."
    )
    order = sorted(range(len(seconds)), key=seconds.__getitem__)
    rows, numbers = [table.rows[i] for i in order], [table.numbers[i] for i in order]
    return replace(table, rows=rows, numbers=numbers), [seconds[i] for i in order]


def _rhythm(days: list[int]) -> str:
    """The period that each of these dates stands for, or "" if they keep to none."""
    steps = [after - before for before, after in pairwise(days)]
    if not steps or min(steps) == 1:
        return "day"
    if median_low(steps) == 7 and all(step % 7 == 0 for step in steps):
        return "week"
    dates = list(map(to_date, days))
    if len({day.day for day in dates}) == 1 or all(to_date(day + 1).day == 1 for day in days):
        months = [day.year * 12 + day.month for day in dates]
        apart = [after - before for before, after in pairwise(months)]
        for period, length in _MONTHS.items():
            if median_low(apart) == length and all(step % length == 0 for step in apart):
                return period
    return ""


def _check_not_finer(wanted: str, held: str) -> None:
    if _ROUGH_DAYS[wanted] < _ROUGH_DAYS[held]:
        raise ReadError(f"--per {wanted}: the rows are whole {held}s, which cannot be split")


def _count(
    failures: dict[float, int],
    period: str,
    start: float | None,
    end: float | None,
    job: Job,
    anchor: float | None = None,
) -> FailureCounts:
    """Failures by calendar period, from the number at each moment."""
    if anchor is None:
        anchor = start // DAY * DAY if start is not None else _MONDAY
    calendar = _Calendar(period, anchor)
    by_day: Counter[float] = Counter()
    for second, count in failures.items():
        by_day[second // DAY * DAY] += count
    first, last = min(by_day), max(by_day)
    origin = math.floor(calendar.at(first)) if start is None else calendar.at(start)
    stop = math.floor(calendar.at(last)) + 1 if end is None else calendar.at(end)
    if stop <= origin:
        raise ReadError("--end leaves no time to observe")
    base = math.floor(origin)
    ends = [*range(base + 1, math.ceil(stop)), stop]
    counts = [0] * len(ends)
    for day, count in by_day.items():
        counts[min(math.floor(calendar.at(day)) - base, len(ends) - 1)] += count
    weekday = f", {to_date(anchor / DAY):%A} first" if period == "week" else ""
    begins = (
        f"with the {period} of {to_date(first / DAY)}" if start is None else f"at {moment(start)}"
    )
    closes = (
        f"with the whole {period} of {to_date(last / DAY)}" if end is None else f"at {moment(end)}"
    )
    job.explain(
        f"Failures are counted per {period}{weekday}, empty {period}s included. "
        f"Observation begins {begins} and ends {closes}; --start and --end set them."
    )
    _note_outlier(sorted(by_day), job)
    return FailureCounts(tuple(float(at - origin) for at in ends), tuple(counts))


def _between_dates(
    failures: dict[float, int],
    all_days: list[int],
    opening: bool,
    start: float | None,
    end: float | None,
    job: Job,
) -> FailureCounts:
    """Periods of unequal length, each closed by its date, or opened by it."""
    days = sorted(failures)
    usual = median_low(after - before for before, after in pairwise(all_days)) * DAY
    if opening:
        origin, ends = days[0], [*days[1:], end or days[-1] + usual]
    else:
        ends = [day // DAY * DAY + DAY for day in days]
        before = bisect_left(all_days, days[0] // DAY)
        origin = (all_days[before - 1] + 1) * DAY if before else ends[0] - usual
        if start is not None and not before:
            origin = start
    totals: Counter[float] = Counter()
    for day, closes in zip(days, ends, strict=True):
        totals[closes] += failures[day]
    if end is not None and end > ends[-1]:
        totals[end] = 0
    edge, flag = ("last", "--end") if opening else ("first", "--start")
    job.explain(
        f"Each date {'opens' if opening else 'closes'} a period, and time is in days from "
        f"{moment(origin)}."
    )
    if (end if opening else start) is None:
        job.explain(f"The {edge} period is given the usual {usual // DAY} days; {flag} sets it.")
    return FailureCounts(tuple((at - origin) / DAY for at in totals), tuple(totals.values()))


def _note_outlier(seconds: list[float], job: Job) -> None:
    """A slip in a year stretches the log, and every rate with it."""
    if len(seconds) < 5:
        return
    for lone, near, far in ((0, 1, -1), (-1, -2, 0)):
        apart = abs(seconds[lone] - seconds[near])
        if apart > max(300 * DAY, 3 * abs(seconds[near] - seconds[far])):
            job.warn(
                f"The date {to_date(seconds[lone] / DAY)} lies {apart / DAY:.0f} days from "
                "the rest; check its year."
            )
