"""The steps in order: content, grid, table, the best reading of its columns, failure data."""

from collections.abc import Callable
from dataclasses import replace

from domain.data import FailureData
from sessions.importing.columns.export_checks import (
    check_outcomes,
    check_repeats,
    check_size,
    check_types,
)
from sessions.importing.columns.issue_types import is_defect, type_column
from sessions.importing.columns.profiles import ColumnProfile, profiles_of
from sessions.importing.formats.detection import sheets_of
from sessions.importing.formats.grid import Grid, Sheet
from sessions.importing.job import Job, listed, quoted
from sessions.importing.options import ReadOptions
from sessions.importing.reading import Ambiguous, NotALog, Preview, ReadError, Reading, option_error
from sessions.importing.shapes.bug_lists import read_bugs
from sessions.importing.shapes.candidates.ranking import choose
from sessions.importing.shapes.candidates.sheets import choose_sheet
from sessions.importing.shapes.dated_counts import read_dated_counts
from sessions.importing.shapes.failure_times import read_times
from sessions.importing.shapes.period_counts import read_periods, read_pysrat
from sessions.importing.shapes.plan import ColumnPlan
from sessions.importing.shapes.row_counts import without_bare_total
from sessions.importing.shapes.stacks import note_systems
from sessions.importing.shapes.stages import read_results, read_stages
from sessions.importing.tables.filters import apply_filters
from sessions.importing.tables.layout import find_table
from sessions.importing.tables.pull_requests import without_pull_requests
from sessions.importing.tables.table import FileTable
from sessions.importing.trials import AdviceTrials, Tried

_BUILDERS: dict[str, Callable[[FileTable, ColumnPlan, Job], tuple[FailureData, str]]] = {
    "times": read_times,
    "dates": read_bugs,
    "counts": read_periods,
    "pysrat": read_pysrat,
    "stages": read_stages,
    "results": read_results,
}


def read_content(content: bytes | str, job: Job) -> Reading:
    return _Pipeline(lambda step: sheets_of(content, step), job).read()


def read_grid(grid: Grid, job: Job) -> Reading:
    """For a source that makes its own rows. What `job` has said already is kept."""
    return _Pipeline(lambda _: [Sheet("", grid)], job).read()


class _Pipeline:
    """One read. It keeps the grids and tables, on which it then tries its advice."""

    def __init__(self, load: Callable[[Job], list[Sheet]], job: Job) -> None:
        self._load, self._job, self._options = load, job, job.options
        self._said = list(job.explanation), list(job.warnings)
        self._sheets: list[Sheet] = []
        self._tables: dict[int, FileTable] = {}

    def read(self) -> Reading:
        try:
            reading = self._attempt(self._job)
        except ReadError as error:
            return self._with_tried_advice(error)
        trials = self._trials()
        warnings = []
        for warning in reading.warnings:
            tried = trials.of(warning.advice)
            led_to = zip(tried.advice, tried.data, strict=True)
            warnings.append(
                warning.offering(a for a, data in led_to if _differ(data, reading.data))
            )
        pairs = zip(reading.warnings, warnings, strict=True)
        doubts = tuple(tried for said, tried in pairs if said not in self._job.harmless)
        return replace(reading, warnings=tuple(warnings), doubts=doubts)

    def _with_tried_advice(self, error: ReadError) -> Reading:
        tried = self._trials().of(error.advice)
        if isinstance(error, Ambiguous):
            if _needs_no_answer(error, tried):
                self._job.options = tried.advice[0].applied_to(self._options)
                self._job.explanation, self._job.warnings = map(list, self._said)
                self._job.used.clear()
                return _Pipeline(self._load, self._job).read()
            if tried.refusals and not tried.advice:
                first = tried.refusals[0][1]
                raise (
                    self._without_dead_ends(first, error) if isinstance(first, ReadError) else first
                )
            error.note_refusals([(a, e) for a, e in tried.refusals if isinstance(e, ReadError)])
        error.reason = error.reason.offering(tried.advice)
        raise error

    def _without_dead_ends(self, refusal: ReadError, question: ReadError) -> ReadError:
        """Where no answer works, what stops the first is the thing to mend."""
        refusal.reason, refusal.preview = refusal.reason.offering(()), question.preview
        return refusal

    def _trials(self) -> AdviceTrials:
        def read(options: ReadOptions) -> Reading:
            job = self._job
            trial = Job(
                options,
                job.progress,
                row_word=job.row_word,
                done=job.done,
                trial=True,
                memo=job.memo,
            )
            try:
                return self._attempt(trial)
            finally:
                job.done = trial.done

        rows = max((len(sheet.grid.rows) for sheet in self._sheets), default=0)
        return AdviceTrials(read, self._options, rows)

    def _attempt(self, job: Job) -> Reading:
        sheets = self._sheets or self._load(job)
        if not job.trial:
            self._sheets = sheets
        names = tuple(sheet.name for sheet in sheets if sheet.name)
        preview, source = Preview(), ""
        try:
            sheet = choose_sheet(sheets, job)
            preview, source = sheet.grid.preview(), sheet.name and f"sheet {quoted(sheet.name)}"
            table = self._table(sheet.grid, job)
            preview = Preview() if job.trial else _preview(table)
            data, unit = _read_table(table, job)
        except ReadError as error:
            error.source, error.preview = source, replace(preview, sheets=names)
            error.row_word = job.row_word
            raise
        return Reading(
            data, unit, tuple(job.explanation), tuple(job.warnings), replace(preview, sheets=names)
        )

    def _table(self, grid: Grid, job: Job) -> FileTable:
        if grid.end and not job.options.end:
            job.options = replace(job.options, end=grid.end)
        if id(grid) not in self._tables or not self._sheets:
            self._tables[id(grid)] = without_pull_requests(find_table(grid, job), job)
        return self._tables[id(grid)]


def _needs_no_answer(question: Ambiguous, tried: Tried) -> bool:
    """Whether every answer gives the same data."""
    same = len(tried.data) > 1 and not any(_differ(tried.data[0], data) for data in tried.data)
    whole = [one.settings for one in tried.advice] == [one.settings for one in question.advice]
    return same and whole and question.option.endswith(("_column", "shape"))


def _differ(one: FailureData, other: FailureData) -> bool:
    """In the failures themselves, whatever else was kept."""
    names = ("kind", "times", "end", "ends", "counts", "tests", "failed")
    return any(getattr(one, name, None) != getattr(other, name, None) for name in names)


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
        raise NotALog(f"there are no rows of data under {listed([c.name for c in whole.columns])}")
    table = apply_filters(whole, job)
    plan = choose(table, job)
    job.used.update(plan.columns)
    if not job.trial:
        _check_rows(table, plan, job)
    build = _BUILDERS[plan.kind]
    if plan.kind == "counts":
        table = without_bare_total(table, plan, job)
        if plan.time and ColumnProfile(table, plan.time).holds == "dates":
            build = read_dated_counts
    if job.options.per and build not in (read_bugs, read_dated_counts):
        raise option_error("per", f" {job.options.per} needs a column of dates, and none was found")
    found = build(table, plan, job)
    _account_for_columns(table, job)
    return found


def _check_rows(table: FileTable, plan: ColumnPlan, job: Job) -> None:
    if plan.kind in ("dates", "times") and not plan.indicator:
        check_outcomes(table, job)
        check_types(table, job)
    if plan.kind == "dates":
        check_repeats(table, job)
        check_size(table, any(p.holds_keys for p in profiles_of(table)), job)
    elif plan.lengths or plan.kind == "pysrat":
        note_systems(table, job)


def _account_for_columns(table: FileTable, job: Job) -> None:
    for what, names in job.kept.items():
        job.explain(f"{what} are kept from {listed(names, 8)}.")
    unused = [c for c in table.columns if c not in job.used]
    if names := [c.name for c in unused if c.title or table.sample(c)]:
        job.explain(f"Columns not used: {listed(names, 8)}.")
