"""Logs of failures counted in periods that have no dates, pysrat's among them."""

from bisect import bisect_left, bisect_right
from itertools import compress, pairwise
from operator import add, lt

from domain.core.data import FailureCounts, FailureLog
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.columns.number_columns import read_counts, read_numbers
from sessions.importing.columns.own_columns import stated_bugs, stated_calendar
from sessions.importing.columns.period_details import read_period_details
from sessions.importing.columns.rising import starts_again
from sessions.importing.outcomes import ReadError, option_error
from sessions.importing.read_job import Job, plain
from sessions.importing.shapes.failure_times import observe
from sessions.importing.shapes.observed_span import observed_part, shifted, span_of_times
from sessions.importing.shapes.period_ends import PeriodEnds, note_missing, read_ends, set_origin
from sessions.importing.shapes.row_counts import PeriodMap, check_total_row, counts_in, filled_in
from sessions.importing.shapes.series import running_sum
from sessions.importing.shapes.stacks import ask_which_log
from sessions.importing.tables.table import FileTable


def read_periods(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[FailureCounts, str]:
    assert plan.count is not None
    periods = read_ends(filled_in(table, plan, job), plan, job)
    table, ends = periods.table, periods.ends
    counts, holes = counts_in(table, plan, job)
    if not plan.lengths:
        note_missing(ends, table, job)
        ends = set_origin(periods, counts[0], job)
    details = read_period_details(table, plan.cumulative, job)
    seen = _observed(ends, counts, table, job).bridging(holes, len(counts))
    bugs = stated_bugs(table.part(seen.rows or slice(None)), seen.ends[-1], seen.calendar, job)
    return seen.as_counts(counts, details, bugs), periods.unit or plan.count.heading.unit


def read_pysrat(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[FailureLog, str]:
    assert plan.time is not None
    times = read_numbers(table, plan.time, job)
    counts = [0] * len(times)
    if plan.count:
        counts = read_counts(table, plan.count, job)
    check_total_row(sum(counts), table, plan, job)
    if not plan.indicator and all(map(lt, times, times[1:])):
        job.explain(
            'These are pysrat\'s columns; "time" always rises, so it is the end of a period.'
        )
        ends = set_origin(PeriodEnds(table, times), counts[0], job)
    else:
        if starts_again(times):
            ask_which_log(times, table, job)
        job.explain('These are pysrat\'s columns: "time" is the length of a period.')
        ends = running_sum(times, table, plan.time, job)
    marks = _marks(table, plan, job)
    if plan.indicator and not any(counts):
        job.explain('An "indicator" of 1 is a failure at the end of its period.')
        failures = table.keep(list(map(bool, marks)))
        return observe(list(compress(ends, marks)), ends[-1], failures, job), ""
    if any(marks):
        job.caution(
            "The log mixes counts with exact failure times. "
            "Each exact failure was counted in the period that it ends."
        )
        counts = list(map(add, counts, marks))
    periods = _observed(ends, counts, table, job)
    return periods.as_counts(counts, read_period_details(table, cumulative=False, job=job)), ""


def _marks(table: FileTable, plan: ColumnPlan, job: Job) -> list[int]:
    if not plan.indicator:
        return []
    marks = read_counts(table, plan.indicator, job)
    if max(marks) > 1:
        raise table.bad_cell(plan.indicator, [mark > 1 for mark in marks].index(True), "0 or 1")
    return marks


def _observed(ends: list[float], counts: list[int], table: FileTable, job: Job) -> PeriodMap:
    """The periods between the options `start` and `end`, timed from the start."""
    span = span_of_times(ends[-1], job)
    start, stop = span.start, span.end
    if start and start > ends[0]:
        _check_between_periods("start", start, ends, table)
    if stop:
        _check_between_periods("end", stop, ends, table)
    first = bisect_right(ends, start) if start else 0
    rows = slice(first, bisect_right(ends, stop or ends[-1]))
    seen = observed_part(table, rows, span, job)
    ends = ends[rows]
    index = None
    if not all(map(lt, [0.0, *ends], ends)):
        ends, index = _merged(ends, counts[rows], seen, job)
    if stop is not None and (not ends or stop > ends[-1]):
        job.explain(f"A last period with no failures runs to {plain(stop)}, the end that was set.")
        ends = [*ends, stop]
    start = start or 0.0
    calendar = stated_calendar(table, start, job)
    return PeriodMap(shifted(ends, start), index=index, rows=rows, calendar=calendar)


def _check_between_periods(option: str, at: float, ends: list[float], table: FileTable) -> None:
    place = bisect_left(ends, at)
    if at < ends[-1] and ends[place] != at:
        reason = f" {plain(at)} falls inside a period, whose count cannot be split"
        raise option_error(option, reason, table.numbers[place])


def _merged(
    ends: list[float], counts: list[int], table: FileTable, job: Job
) -> tuple[list[float], list[int]]:
    """A row in which no time passes gives its failures to the period that ends at the same time."""
    if not ends[-1]:
        raise ReadError("no time passes in any period", table.numbers[-1])
    places = {end: place for place, end in enumerate(dict.fromkeys(filter(None, ends)))}
    still = [i for i, (before, end) in enumerate(pairwise([0.0, *ends])) if before == end]
    job.leave_out(
        [table.numbers[i] for i in still if not counts[i]], "no time passes and nothing fails"
    )
    merged = [table.numbers[i] for i in still if counts[i]]
    if merged:
        job.warn(
            f"No time passes in {job.name_rows(merged)}, so the failures there were added to "
            "the neighbouring period."
        )
    return list(places), [places.get(end, 0) for end in ends]
