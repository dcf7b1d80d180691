"""Where a log ends. A filter leaves failures out, and does not move that end."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from operator import not_

from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.cells.cell_kinds import is_date, parse_label
from sessions.importing.cells.date_spelling import DAY, to_date
from sessions.importing.cells.number_spelling import any_number
from sessions.importing.columns.date_columns import read_timestamps
from sessions.importing.columns.monotonic import is_newest_first, never_falls
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.columns.row_checks import untriaged_rows
from sessions.importing.formats.grid import cell_of
from sessions.importing.outcomes import ReadError
from sessions.importing.quiet_end import LONG_WEEKEND, credible_end
from sessions.importing.read_job import Job, plain
from sessions.importing.remarks import Advice
from sessions.importing.shapes.stacked_logs import names_logs
from sessions.importing.tables.filters import conditions
from sessions.importing.tables.table import FileTable


def newest_date(
    table: FileTable, plan: ColumnPlan, found: Sequence[float], order: str, job: Job
) -> float:
    """Of the whole export. `found` are the dates of the failures, in order."""
    if table.unfiltered is None:
        _check_quiet(found, found, job, is_dated=True)
        return found[-1]
    others, seconds = _dated(table.left_out(), plan, order, job)
    newest = max(max(seconds, default=0.0), found[-1])
    _check_filtered_quiet(others, seconds, found, job, is_dated=True)
    return newest


def _dated(
    table: FileTable, plan: ColumnPlan, order: str, job: Job
) -> tuple[FileTable, list[float]]:
    """Those of the rows that have a date, and their dates. They need not be sound otherwise."""
    assert plan.time is not None
    scratch = job.scratch(order)
    if job.trial:
        scratch = replace(scratch, trial=True, memo=job.memo)
    for _ in range(2):
        try:
            return table, read_timestamps(table, plan.time, scratch, plan.clock).seconds
        except ReadError as error:
            fault = job.fault(error)
            table = table.keep(list(map(is_date, table.cells(plan.time))))
            if not table.rows:
                break
    job.caution(f"The rows that were left out do not tell when the log ends: {fault}.")
    return table.part(slice(0)), []


def last_time(table: FileTable, plan: ColumnPlan, times: Sequence[float], job: Job) -> float:
    """Of the whole log, whose times are numbers. `times` are those of the rows that were kept."""
    whole = table.unfiltered
    assert plan.time is not None
    if whole is None or _picks_a_log(whole, job):
        return times[-1]
    every = [time for time in map(any_number, whole.cells(plan.time)) if time is not None]
    if is_newest_first(every):
        every.reverse()
    if not every or not (sorts_failures(whole, job) or never_falls(every)):
        return times[-1]  # several logs, one under the other
    return with_quiet_checked(sorted([*every, times[-1]]), times, job)


def with_quiet_checked(every: Sequence[float], times: Sequence[float], job: Job) -> float:
    """The last of every time in a log, of which a filter kept these."""
    _check_quiet(every, times, job, is_dated=False)
    return every[-1]


def with_last_period(table: FileTable, plan: ColumnPlan, job: Job) -> FileTable:
    """With a row of no failures for the newest period, where a filter left only others in it."""
    whole, time, count = table.unfiltered, plan.time, plan.count
    if whole is None or time is None or count is None or plan.cumulative or plan.lengths:
        return table
    # A log that writes its zeros has ended where its rows end.
    if plan.cross_check or _picks_a_log(whole, job) or "0" in table.cells(count):
        return table
    is_dated = ColumnProfile(whole, time).holds == "dates"
    if is_dated:
        whole, every = _dated(whole, plan, "", job)
    else:
        every = list(map(_period_number, whole.cells(time)))
    kept = set(table.numbers)
    own = sorted(at for at, number in zip(every, whole.numbers, strict=True) if number in kept)
    if not own or own[-1] == max(every) or not (is_dated or never_falls(every)):
        return table
    _check_filtered_quiet(whole, every, own, job, is_dated)
    at = every.index(max(every))
    row = ["0"] * len(table.columns)
    row[time.index] = cell_of(whole.rows[at], time.index)
    job.explain("The log runs to the newest period of the rows that were left out.")
    rows = [*table.rows, tuple(row)]
    return replace(table, rows=rows, numbers=[*table.numbers, whole.numbers[at]])


def _period_number(cell: str) -> float:
    number = any_number(cell)
    if number:
        return number
    label = parse_label(cell)
    if label:
        return label[1]
    return 0


def sorts_failures(table: FileTable, job: Job) -> bool:
    """Whether the filters go by what kind each failure is, and so cannot be picking a log."""
    kinds = ("severity", "priority", "type", "labels", "resolved")
    return all(column.heading.has(*kinds) for column, _ in conditions(table, job))


def _picks_a_log(table: FileTable, job: Job) -> bool:
    """The log of one system or release may end before that of another."""
    columns = (column for column, _ in conditions(table, job))
    return any(names_logs(column) or column.heading.has("release", "stage") for column in columns)


def _check_filtered_quiet(
    others: FileTable, times: Sequence[float], failures: Sequence[float], job: Job, is_dated: bool
) -> None:
    """A row that nobody has triaged yet does not show that no failure came."""
    if not job.trial:
        untriaged = untriaged_rows(others, job, or_bugs=True)
        records = [*failures, *compress(times, map(not_, untriaged)), max(times, default=0.0)]
        _check_quiet(sorted(records), failures, job, is_dated)


def _check_quiet(
    records: Sequence[float], failures: Sequence[float], job: Job, is_dated: bool
) -> None:
    if job.trial or job.options.end:
        return
    ordinary = LONG_WEEKEND if is_dated else 0.0
    end = credible_end(records, failures, ordinary)
    if end < records[-1]:
        if is_dated:
            stop, last = str(to_date(end / DAY)), str(to_date(records[-1] / DAY))
        else:
            stop, last = plain(end), plain(records[-1])
        job.warn(
            f"The quiet from {stop} to {last} rests on rows that are stray, wrongly dated or not "
            "yet sorted, so it may not be real.",
            [Advice("end", stop)],
        )
