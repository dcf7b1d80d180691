"""The steps in order: content, grid, table, the best reading of its columns, failure data."""

from collections.abc import Callable
from dataclasses import replace

from domain.core.data import FailureData
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.candidates.ranking import choose
from sessions.importing.candidates.sheets import choose_sheet
from sessions.importing.columns.issue_types import is_defect, type_column, with_types_from_labels
from sessions.importing.columns.non_bugs import without_non_bugs
from sessions.importing.columns.own_columns import without_end_row
from sessions.importing.columns.profiles import ColumnProfile, profiles_of
from sessions.importing.columns.row_checks import (
    check_filters,
    check_gh_listing,
    check_outcomes,
    check_repeats,
    check_truncation,
    check_types,
)
from sessions.importing.formats.detection import sheets_of
from sessions.importing.formats.grid import Grid, Sheet
from sessions.importing.options import ReadOptions
from sessions.importing.outcomes import (
    Ambiguous,
    NotALog,
    Preview,
    ReadError,
    Reading,
    option_error,
)
from sessions.importing.read_job import Job, quoted, quoted_list
from sessions.importing.shapes.bug_lists import read_bugs
from sessions.importing.shapes.dated_counts import read_dated_counts
from sessions.importing.shapes.failure_times import read_times
from sessions.importing.shapes.log_end import with_last_period
from sessions.importing.shapes.period_counts import read_periods, read_pysrat
from sessions.importing.shapes.row_counts import without_bare_total
from sessions.importing.shapes.stacked_logs import ask_if_totals_restart, note_systems
from sessions.importing.shapes.stages import read_results, read_stages
from sessions.importing.tables.filters import apply_filters, without_pull_requests
from sessions.importing.tables.layout import find_table
from sessions.importing.tables.table import FileTable
from sessions.importing.trials import AdviceTrials

_BUILDERS: dict[str, Callable[[FileTable, ColumnPlan, Job], tuple[FailureData, str]]] = {
    "times": read_times,
    "dates": read_bugs,
    "counts": read_periods,
    "pysrat": read_pysrat,
    "stages": read_stages,
    "results": read_results,
}


class Pipeline:
    """One read. It keeps the grids and tables, on which it then tries its advice."""

    def __init__(self, content: bytes | str, job: Job) -> None:
        self._content = content
        self._job = job
        self._options = job.options
        self._sheets: list[Sheet] = []
        self._tables: dict[int, FileTable] = {}

    def read(self) -> Reading:
        try:
            reading = self._attempt(self._job)
        except ReadError as error:
            return self._with_tried_advice(error)
        trials = self._trials()
        tried = {
            one: one.offering(trials.changing(one.advice, reading)) for one in reading.warnings
        }
        doubts = tuple(tried[doubt] for doubt in reading.doubts)
        return replace(reading, warnings=tuple(tried.values()), doubts=doubts)

    def _with_tried_advice(self, error: ReadError) -> Reading:
        tried = self._trials().of(error.advice)
        if isinstance(error, Ambiguous):
            if tried.all_alike(error):
                answered = tried.advice[0].applied_to(self._options)
                return Pipeline(self._content, Job(answered, self._job.report)).read()
            if tried.refusals and not tried.advice:  # what stops the first is the thing to fix
                refusal = tried.refusals[0][1]
                refusal.reason = refusal.reason.offering(())
                refusal.preview = error.preview
                raise refusal
            error.note_refusals(tried.refusals)
        error.reason = error.reason.offering(tried.advice)
        raise error

    def _trials(self) -> AdviceTrials:
        def read(options: ReadOptions) -> Reading:
            job = self._job
            trial = Job(options, job.report, row_word=job.row_word, trial=True, memo=job.memo)
            return self._attempt(trial)

        rows = max((len(sheet.grid.rows) for sheet in self._sheets), default=0)
        return AdviceTrials(read, self._options, rows)

    def _attempt(self, job: Job) -> Reading:
        sheets = self._sheets or sheets_of(self._content, job)
        if not job.trial:
            self._sheets = sheets
        names = tuple(sheet.name for sheet in sheets if sheet.name)
        preview = Preview()
        source = ""
        try:
            sheet = choose_sheet(sheets, job)
            preview = sheet.grid.preview()
            if sheet.name:
                source = f"sheet {quoted(sheet.name)}"
            table = self._table(sheet.grid, job)
            preview = Preview() if job.trial else _preview(table)
            data, unit = _read_table(table, job)
            return job.reading(data, unit, replace(preview, sheets=names))
        except ReadError as error:
            error.source = source
            error.preview = replace(preview, sheets=names)
            error.row_word = job.row_word
            raise

    def _table(self, grid: Grid, job: Job) -> FileTable:
        if grid.end and not job.options.end:
            job.options = replace(job.options, end=grid.end)
        if id(grid) not in self._tables or not self._sheets:
            table = without_pull_requests(find_table(grid, job), job)
            self._tables[id(grid)] = with_types_from_labels(table, job)
        return self._tables[id(grid)]


def _preview(table: FileTable) -> Preview:
    kinds = type_column(table)
    if not kinds:
        return table.preview()
    counts = tuple(pair for pair in kinds.counts(table)[:100] if pair[0] or not kinds.of_labels)
    defects = tuple(name for name, _ in counts if is_defect(name))
    return replace(
        table.preview(), type_column=kinds.column.name, type_counts=counts, defect_types=defects
    )


def _read_table(whole: FileTable, job: Job) -> tuple[FailureData, str]:
    if not whole.rows:
        raise NotALog(
            f"there are no rows of data under {quoted_list([c.name for c in whole.columns])}"
        )
    table = without_non_bugs(apply_filters(whole, job), job)
    plan = choose(table, job)
    job.used.update(plan.columns)
    if not job.trial:
        _check_rows(without_end_row(table), plan, job)
    build = _BUILDERS[plan.kind]
    if plan.kind == "counts":
        table = without_bare_total(table, plan, job)
        ask_if_totals_restart(table, plan, job)
        table = with_last_period(table, plan, job)
        if plan.time and ColumnProfile(table, plan.time).holds == "dates":
            build = read_dated_counts
    if job.options.per and build not in (read_bugs, read_dated_counts):
        raise option_error("per", f" {job.options.per} needs a column of dates, and none was found")
    for name in ("start", "end"):
        if plan.shape == "stages" and getattr(job.options, name):
            raise option_error(name, " does not apply: stages of tests have no times")
    found = build(table, plan, job)
    _account_for_columns(table, job)
    return found


def _check_rows(table: FileTable, plan: ColumnPlan, job: Job) -> None:
    if plan.shape != "stages":
        check_filters(table, job)
    if plan.kind in ("dates", "times") and not plan.indicator:
        check_outcomes(table, job)
        check_types(table, job)
    elif plan.kind == "counts":
        check_types(table, job, of_counts=True)
    if plan.kind == "dates" and plan.time:
        check_gh_listing(table, job)
        keyed = any(p.holds_keys for p in profiles_of(table))
        check_truncation(table, keyed, job)
        check_repeats(table, plan.time, job)
    elif plan.lengths or plan.kind in ("times", "pysrat"):
        note_systems(table, job)


def _account_for_columns(table: FileTable, job: Job) -> None:
    for what, names in job.kept.items():
        job.explain(f"{what} are kept from {quoted_list(names, 8)}.")
    unused = [c for c in table.columns if c not in job.used]
    names = [c.name for c in unused if c.title or table.sample(c)]
    if names:
        job.explain(f"Columns not used: {quoted_list(names, 8)}.")
