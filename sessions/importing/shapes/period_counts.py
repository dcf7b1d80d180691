"""Logs of failures counted in periods that have numbers or labels, pysrat's among them."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from itertools import compress, pairwise
from operator import add, lt
from statistics import median_low

from domain.core.data import FailureCounts, FailureLog
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.cells.cell_kinds import is_date, parse_label
from sessions.importing.cells.headings import Role, unit_of
from sessions.importing.cells.number_spelling import is_duration, is_number
from sessions.importing.columns.monotonic import is_newest_first, starts_again
from sessions.importing.columns.number_columns import read_counts, read_durations, read_numbers
from sessions.importing.columns.own_columns import stated_bugs, stated_calendar
from sessions.importing.columns.period_details import read_period_details
from sessions.importing.options import SHAPES
from sessions.importing.outcomes import Ambiguous, ReadError, option_error
from sessions.importing.read_job import Job, plain
from sessions.importing.remarks import Advice
from sessions.importing.shapes.failure_times import observe
from sessions.importing.shapes.observed_span import observed_part, shifted, span_of_times
from sessions.importing.shapes.row_counts import PeriodMap, check_total_row, counts_in, filled_in
from sessions.importing.shapes.series import require_rising, reversed_rows, running_sum
from sessions.importing.shapes.stacked_logs import ask_which_log
from sessions.importing.tables.table import FileColumn, FileTable

_YEAR_LENGTHS = {"weeks": (52, 53), "months": (12,), "quarters": (4,)}
_SHORT_WORDS = {"w": "weeks", "cw": "weeks", "d": "days", "m": "months", "q": "quarters"}


@dataclass(frozen=True)
class _PeriodEnds:
    table: FileTable  # with the oldest row first
    ends: list[float]
    unit: str = ""
    numbered: bool = False  # the ends are the numbers of weeks, sprints and so on


def read_periods(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[FailureCounts, str]:
    assert plan.count is not None
    periods = _read_ends(filled_in(table, plan, job), plan, job)
    table = periods.table
    ends = periods.ends
    counts, missing = counts_in(table, plan, job)
    if not plan.lengths:
        _note_missing(ends, table, job)
        ends = _set_origin(periods, counts[0], job)
    details = read_period_details(table, plan.cumulative, job)
    seen = _observed(ends, counts, table, job).merging_missing(missing, len(counts))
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
        ends = _set_origin(_PeriodEnds(table, times), counts[0], job)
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


def _read_ends(table: FileTable, plan: ColumnPlan, job: Job) -> _PeriodEnds:
    column = plan.time
    if column is None:
        one_each = "No column holds the time, so each row is one period, the oldest first."
        if table.is_numeric():
            job.explain(one_each)
        else:  # rows with names may be modules or severities, whose order means nothing
            job.warn(one_each)
        return _PeriodEnds(table, _one_a_row(table))
    if plan.lengths:
        lengths, unit = read_durations(table, column, job, "any")
        job.explain(f"Each value in {column} is the length of a period.")
        return _PeriodEnds(table, running_sum(lengths, table, column, job), unit)
    if _holds_no_times(table, column, job):
        return _PeriodEnds(table, _one_a_row(table), column.heading.unit)
    return _rising_ends(table, column, plan.cumulative, job)


def _holds_no_times(table: FileTable, column: FileColumn, job: Job) -> bool:
    sample = table.sample(column)
    role = column.heading.role
    if role is Role.STAGE or (role is Role.PERIOD and _only_names(sample)):
        job.warn(
            f"The names in {column} are not times, so the rows were read as periods of equal "
            "length, the oldest first."
        )
        return True
    if role is not Role.DATE or _are_labels(sample) or all(map(str.isdecimal, sample)):
        return False
    if any(is_number(cell) or is_date(cell) for cell in sample):
        at = next(i for i, cell in enumerate(table.cells(column)) if not cell.isdecimal())
        raise table.bad_cell(column, at, "a date with its year")
    job.warn(f"The dates in {column} lack a year, so each row is one period, in file order.")
    return True


def _rising_ends(table: FileTable, column: FileColumn, cumulative: bool, job: Job) -> _PeriodEnds:
    labelled = _are_labels(table.sample(column))
    numbered = labelled or column.heading.role is Role.PERIOD
    if labelled:
        ends, unit = _label_numbers(table, column, job)
    else:
        ends, unit = read_durations(table, column, job, "rising")
    meaning = "number" if numbered else "end"
    job.explain(f"Each value in {column} is the {meaning} of a period.")
    if is_newest_first(ends):
        table = reversed_rows(table, job)
        ends = ends[::-1]
    elif numbered and unit in _YEAR_LENGTHS:
        ask_which_log(ends, table, job)
        ends = _across_new_year(ends, _YEAR_LENGTHS[unit], job)
    require_rising(ends, table, column, job, "lengths")
    if not (numbered or job.options.shape) and 3 * len(set(ends)) <= 2 * len(ends):
        question = f"Are the repeated values in {column} lengths of periods? It is ambiguous."
        counts = "cumulative" if cumulative else "counts"
        raise Ambiguous(question, "shape", [(one, SHAPES[one]) for one in ("lengths", counts)])
    return _PeriodEnds(table, ends, unit, numbered)


def _are_labels(sample: list[str]) -> bool:
    return 2 * sum(bool(parse_label(cell)) for cell in sample) > len(sample)


def _set_origin(periods: _PeriodEnds, first_count: int, job: Job) -> list[float]:
    """Move time 0 to where the first period begins, if the file's 0 is elsewhere."""
    ends = periods.ends
    first = ends[0]
    steps = [after - before for before, after in pairwise(ends[:2000]) if after > before]
    step = median_low(steps or [1.0])
    if first == 0 and first_count:
        if not periods.numbered and max(steps, default=step) > 1.001 * min(steps, default=step):
            reason = f"{first_count} failures are counted at time 0, where no period has passed"
            raise ReadError(reason, periods.table.numbers[0])
        job.warn(
            "The first row has failures at time 0, so each time was read as the start of its "
            f"period, and the last period as {plain(step)} long."
        )
        return shifted(ends, -step)
    if job.options.start:
        return ends
    if periods.numbered and step == 1 and first > 1 and steps:
        job.caution(
            f"The periods are numbered from {plain(first)}, so time is counted from the start of "
            "that period.",
            [Advice("start", "0", meaning="with the periods before it")],
        )
        job.options = replace(job.options, start=repr(first - 1))
    elif len(steps) > 1 and first > 10 * max(steps):
        long = f"The first period, from 0 to {plain(first)}, is far longer than the others."
        job.warn(long, [Advice("start", plain(first - step), meaning="if observation began then")])
    return ends


def _note_missing(ends: list[float], table: FileTable, job: Job) -> None:
    """Say where a regular series skips a period."""
    steps = [round(after - before, 9) for before, after in pairwise(ends[:5000])]
    if not steps:
        return
    step = median_low(steps)
    longer = [i for i, length in enumerate(steps, 1) if length > step]
    if step and longer and 3 * len(longer) <= len(steps) and min(steps) == step:
        rows = job.name_rows(table.numbers[i] for i in longer)
        job.explain(f"Periods are missing before {rows}; each such stretch is one longer period.")


def _one_a_row(table: FileTable) -> list[float]:
    return list(map(float, range(1, len(table.rows) + 1)))


def _only_names(sample: list[str]) -> bool:
    """Such as Mon, Tue or "1-7 March": no one numbering runs through them."""
    if any(is_number(cell) or is_duration(cell) or is_date(cell) for cell in sample):
        return False
    words = [label[0] for label in map(parse_label, sample) if label]
    return 2 * max(map(words.count, set(words)), default=0) <= len(sample)


def _label_numbers(table: FileTable, column: FileColumn, job: Job) -> tuple[list[float], str]:
    numbers: list[float] = []
    word = ""
    for chunk in job.chunks(table.cells(column), "Reading periods"):
        for cell in chunk:
            label = parse_label(cell)
            if label and not word:
                word = label[0]
            if label is None or label[0] != word:
                raise table.bad_cell(column, len(numbers), "a period like the others")
            numbers.append(float(label[1]))
    unit = _SHORT_WORDS.get(word, "")
    if len(word) > 1 and not unit:
        unit = unit_of(word)
    return numbers, unit or column.heading.unit


def _across_new_year(numbers: list[float], lengths: tuple[int, ...], job: Job) -> list[float]:
    """Weeks 51, 52, 1, 2 as 51, 52, 53, 54."""
    counted = numbers[:1]
    passed = 0.0
    for before, number in pairwise(numbers):
        if number == 1 and before in lengths:
            passed += before
            job.explain("The numbering starts again with each new year.")
        counted.append(number + passed)
    return counted
