"""Logs of failures counted in periods, pysrat's among them, and stages of pass/fail tests."""

from bisect import bisect_left, bisect_right
from itertools import compress
from operator import add, lt, sub

from domain.data import FailureCounts, FailureLog, Stages
from sessions.importing import ordering
from sessions.importing.failure_times import observe
from sessions.importing.job import Job, plain
from sessions.importing.numerals import any_number, bad_cell, read_counts, read_numbers
from sessions.importing.periods import note_missing, read_ends, set_origin
from sessions.importing.plan import Plan
from sessions.importing.reading import ReadError
from sessions.importing.table import Column, Table, cell_of


def read_periods(table: Table, plan: Plan, job: Job) -> tuple[FailureCounts, str]:
    assert plan.count is not None
    table = without_future(table, plan.count, job)
    table, ends, unit, numbered = read_ends(table, plan, job)
    counts = counts_in(table, plan, job)
    if not plan.lengths:
        note_missing(ends, table, job)
        ends = set_origin(ends, counts, numbered, table, job)
    return _observe(ends, counts, table, job), unit or plan.count.header.unit


def without_bare_total(table: Table, plan: Plan, job: Job) -> Table:
    """Drop a last row that has no time and holds the sum of the counts above it."""
    if not (plan.time and plan.count) or cell_of(table.rows[-1], plan.time.index):
        return table
    *above, last = map(any_number, table.cells(plan.count))
    if len(above) < 2 or last != sum(filter(None, above)):
        return table
    job.leave_out(table.numbers[-1:], "a total")
    return table.part(slice(-1))


def without_future(table: Table, count: Column, job: Job) -> Table:
    """Drop the periods at the bottom of a form that are not filled in yet."""
    last = len(table.rows)
    while last and not cell_of(table.rows[last - 1], count.index):
        last -= 1
    if last in (0, len(table.rows)):
        return table
    job.leave_out(table.numbers[last:], f"nothing is filled in under {count}", warn=True)
    return table.part(slice(last))


def counts_in(table: Table, plan: Plan, job: Job) -> list[int]:
    """The failures of each row, with the rows already in order."""
    column = plan.count
    assert column is not None
    values = read_counts(table, column, job)
    if plan.cumulative:
        job.explain(f"The failures are the running total in {column}.")
        _require_total(values, table, column)
    else:
        job.explain(f"The failures in each period are in {column}.")
    counts = list(map(sub, values, [0, *values])) if plan.cumulative else values
    if plan.twin and (other := ordering.read_twin(table, plan.twin, job, not plan.cumulative)):
        if not plan.cumulative:
            _require_total(other, table, plan.twin)
        steps, sums = (other, values) if plan.cumulative else (values, other)
        ordering.compare(steps, sums, table, column, plan.twin, job, "--count-column")
    _check_total_row(sum(counts), table, plan, column, job)
    return counts


def read_pysrat(table: Table, plan: Plan, job: Job) -> FailureLog:
    assert plan.time is not None
    times = read_numbers(table, plan.time, job)
    counts = read_counts(table, plan.count, job) if plan.count else [0] * len(times)
    if plan.count:
        _check_total_row(sum(counts), table, plan, plan.count, job)
    if not plan.indicator and all(map(lt, times, times[1:])):
        job.explain(
            'These are pysrat\'s columns; "time" always rises, so it is the end of a period.'
        )
        return _observe(set_origin(times, counts, False, table, job), counts, table, job)
    job.explain('These are pysrat\'s columns: "time" is the length of a period.')
    ends = ordering.running_sum(times, table, plan.time, job)
    marks = read_counts(table, plan.indicator, job) if plan.indicator else []
    if plan.indicator and max(marks) > 1:
        at = next(i for i, mark in enumerate(marks) if mark > 1)
        raise bad_cell(str(marks[at]), plan.indicator, table.numbers[at], "0 or 1")
    if plan.indicator and not any(counts):
        job.explain('An "indicator" of 1 is a failure at the end of its period.')
        numbers = list(compress(table.numbers, marks))
        return observe(list(compress(ends, marks)), ends[-1], numbers, job)
    if any(marks):
        job.warn(
            "The log mixes counts with exact failure times. "
            "Each exact failure was counted in the period that it ends."
        )
        counts = list(map(add, counts, marks))
    return _observe(ends, counts, table, job)


def read_stages(table: Table, plan: Plan, job: Job) -> Stages:
    if job.options.start or job.options.end:
        raise ReadError("stages of tests have no times, so --start and --end do not apply")
    tests, failed, passed = (
        read_counts(table, column, job) if column else []
        for column in (plan.tests, plan.count, plan.twin)
    )
    tests = tests or list(map(add, failed, passed))
    failed = failed or list(map(sub, tests, passed))
    for number, run, lost in zip(table.numbers, tests, failed, strict=True):
        if not run:
            raise ReadError("a stage needs at least one test", number)
        if not 0 <= lost <= run:
            outcome = f"{lost} failures" if lost > 0 else f"{run - lost} passes"
            raise ReadError(f"{outcome} in only {run} tests", number)
    if wrong := [
        n for n, t, f, p in zip(table.numbers, tests, failed, passed, strict=False) if f + p != t
    ]:
        job.warn(
            f"The columns disagree in {job.name_rows(wrong)}: passed and failed tests do not add "
            f"up to {plan.tests}. The tests and the failures were used."
        )
    used = " and ".join(str(column) for column in (plan.tests, plan.count, plan.twin) if column)
    job.explain(f"Each row is a stage of pass/fail tests, the oldest first, from {used}.")
    if plan.count:
        _check_total_row(sum(failed), table, plan, plan.count, job)
    return Stages(tuple(tests), tuple(failed))


def _require_total(values: list[int] | list[float], table: Table, column: Column) -> None:
    if (at := ordering.first_fall(values)) is not None:
        raise ReadError(
            f"the running total in {column} falls, from {plain(values[at - 1])} to "
            f"{plain(values[at])}. If these are counts per period, use --shape counts.",
            table.numbers[at],
        )


def _check_total_row(failures: int, table: Table, plan: Plan, column: Column, job: Job) -> None:
    if len(table.totals) != 1 or plan.cumulative or job.options.where:
        return
    number, row = table.totals[0]
    cell = cell_of(row, column.index)
    digits = "".join(filter(str.isdecimal, cell))
    if any_number(cell) not in (None, failures) and digits != str(failures):
        job.warn(
            f"The total in {job.row_word} {number} is {cell}, but {column} adds up to {failures}: "
            "they disagree. The rows were used."
        )


def _observe(ends: list[float], counts: list[int], table: Table, job: Job) -> FailureCounts:
    """The periods between the options `start` and `end`, timed from the start."""
    start, stop = ordering.read_bound("start", job), ordering.read_bound("end", job)
    ordering.check_span(start, ends[-1] if stop is None and start else stop)
    low = bisect_right(ends, start) if start else 0
    high = len(ends) if stop is None else bisect_right(ends, stop)
    for name, at in (("start", start), ("end", stop)):
        inside = at and at < ends[-1] and ends[bisect_left(ends, at)] != at
        if at and inside and (name == "end" or at > ends[0]):
            raise ReadError(
                f"--{name} {plain(at)} falls inside a period, whose count cannot be split",
                table.numbers[bisect_left(ends, at)],
            )
    job.leave_out(table.numbers[:low], "before the start of observation", warn=True)
    job.leave_out(table.numbers[high:], "after the end of observation", warn=True)
    ends, counts = ends[low:high], counts[low:high]
    if not all(map(lt, [0.0, *ends], ends)):
        ends, counts = _without_empty_periods(ends, counts, list(table.numbers[low:high]), job)
    if stop is not None and (not ends or stop > ends[-1]):
        job.explain(f"A last period with no failures runs to {plain(stop)}, the end that was set.")
        ends, counts = [*ends, stop], [*counts, 0]
    if start:
        job.explain(f"Time is counted from {plain(start)}.")
    return FailureCounts(tuple(ordering.shifted(ends, start or 0.0)), tuple(counts))


def _without_empty_periods(
    ends: list[float], counts: list[int], numbers: list[int], job: Job
) -> tuple[list[float], list[int]]:
    """A row in which no time passes gives its failures to the period that ends at the same time."""
    if not ends[-1]:
        raise ReadError("no time passes in any period", numbers[-1])
    totals: dict[float, int] = {}
    origin = bisect_right(ends, 0.0)
    idle: list[int] = []
    merged: list[int] = []
    for end, count, number in zip(ends, counts, numbers, strict=True):
        if not end or end in totals:
            (merged if count else idle).append(number)
        if end:
            totals[end] = totals.get(end, 0) + count
    totals[ends[origin]] += sum(counts[:origin])
    job.leave_out(idle, "no time passes and nothing fails")
    if merged:
        job.warn(
            f"No time passes in {job.name_rows(merged)}, so the failures there were added to "
            "the neighbouring period."
        )
    return list(totals), list(totals.values())
