"""Tell the format by the content, choose the sheet, and take its table through to failure data."""

from dataclasses import replace

from domain.data import FailureData
from domain.errors import suggestion
from sessions.importing.choosing import choose
from sessions.importing.counts import read_periods, read_pysrat, read_stages, without_bare_total
from sessions.importing.dated import read_dated_counts, read_events
from sessions.importing.dates import holds_dates
from sessions.importing.decoding import decode, tidy
from sessions.importing.delimited import read_delimited
from sessions.importing.failure_times import read_times
from sessions.importing.filters import apply_filters
from sessions.importing.headers import Role
from sessions.importing.job import Job, listed, quoted
from sessions.importing.json_text import is_json, read_json
from sessions.importing.layout import find_table
from sessions.importing.markup import is_markup, read_markup
from sessions.importing.plan import Plan
from sessions.importing.reading import Ambiguous, NotALog, Preview, ReadError, Reading
from sessions.importing.table import Grid, Sheet, Table
from sessions.importing.tracker import check_export, check_outcomes
from sessions.importing.workbook import is_workbook, read_workbook

_NO_SIGN = (Role.UNKNOWN, Role.OTHER, Role.DETAIL, Role.STAGE, Role.ID)  # of a failure log


def read_content(content: bytes | str, job: Job) -> Reading:
    if isinstance(content, bytes):
        if is_workbook(content):
            return _read_sheets(read_workbook(content, job), job)
        content = decode(content, job)
    text = tidy(content)
    if is_markup(text):
        return _read_sheets(read_markup(text, job), job)
    if job.options.sheet:
        job.warn("The choice of sheet was ignored: this is not a workbook.")
    return _read_grid(read_json(text, job) if is_json(text) else read_delimited(text, job), job)


def _read_sheets(sheets: list[Sheet], job: Job) -> Reading:
    names = tuple(sheet.name for sheet in sheets)
    sheet = None
    try:
        sheet = _named_sheet(sheets, job) if job.options.sheet else _only_log(sheets, job)
        others = [name for name in names if name != sheet.name]
        job.explain(
            f"The data are from sheet {quoted(sheet.name)}"
            + (f", and not from {listed(others)}." if others else ".")
        )
        reading = _read_grid(sheet.grid, job)
    except ReadError as error:
        error.source = f"sheet {quoted(sheet.name)}" if sheet else ""
        error.preview = replace(error.preview or Preview(), sheets=names)
        raise
    return replace(reading, preview=replace(reading.preview, sheets=names))


def _named_sheet(sheets: list[Sheet], job: Job) -> Sheet:
    wanted = job.options.sheet.strip()
    by_name = [sheet for sheet in sheets if sheet.name.strip().casefold() == wanted.casefold()]
    by_number = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]
    if by_name or by_number:
        return (by_name or by_number)[0]
    names = [sheet.name for sheet in sheets]
    raise ReadError(
        f"no sheet is named {quoted(wanted)}.{suggestion(wanted, names)} "
        f"The sheets are {listed(names, 40)}."
    )


def _only_log(sheets: list[Sheet], job: Job) -> Sheet:
    filled = [sheet for sheet in sheets if any(sheet.grid.rows)]
    if not filled:
        raise ReadError("it is empty")
    if len(filled) == 1:
        return filled[0]
    ranks = [_likeness(sheet.grid, job) for sheet in filled]
    ranks = [
        2 * rank + sheet.visible * bool(rank) for rank, sheet in zip(ranks, filled, strict=True)
    ]
    if not max(ranks):
        raise NotALog(f"no sheet holds failure data; they are {listed([s.name for s in filled])}")
    best = [sheet for sheet, rank in zip(filled, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1:
        raise Ambiguous(
            "Which sheet is meant? More than one holds failure data.",
            "sheet",
            [(sheet.name, "") for sheet in best],
        )
    return best[0]


def _likeness(grid: Grid, job: Job) -> int:
    """2 for a failure log, 1 for some table of values, 0 for notes.

    Only the columns are judged: a bad cell must not hand the choice to another sheet.
    """
    top = replace(grid, rows=grid.rows[:300], numbers=grid.numbers[:300])
    trial = Job(job.options, job.progress, done=job.done)
    try:
        table = find_table(top, trial)
    except ReadError:
        return 0
    if not table.rows:
        return 0
    named = any(c.header.sure and c.header.role not in _NO_SIGN for c in table.columns)
    try:
        plan = choose(table, trial)
        named = named and (plan.shape == "stages" or plan.time is not None)
    except NotALog:
        return 0
    except Ambiguous as question:
        if question.option == "time_column" and not named:
            return 1
    except ReadError:
        return 1
    # A summary such as "Severity, Count" has neither a time nor rows of bare numbers.
    return 2 if named or (len(table.rows) > 2 and table.is_numeric()) else 1


def _read_grid(grid: Grid, job: Job) -> Reading:
    if grid.end and not job.options.end:
        job.options = replace(job.options, end=grid.end)
    try:
        whole = find_table(grid, job)
    except ReadError as error:
        error.preview = error.preview or grid.preview()
        raise
    preview = whole.preview()
    try:
        if not whole.rows:
            raise NotALog(f"there are no rows of data under {listed(preview.columns)}")
        table = apply_filters(whole, job)
        plan = choose(table, job)
        data, unit = _follow(plan, whole, table, job)
    except ReadError as error:
        error.preview = preview
        raise
    used = (plan.time, plan.count, plan.twin, plan.number, plan.indicator, plan.clock, plan.tests)
    if unused := [c.name for c in table.columns if c not in used and (c.title or table.sample(c))]:
        job.explain(f"Columns not used: {listed(unused, 8)}.")
    return Reading(data, unit, tuple(job.explanation), tuple(job.warnings), preview)


def _follow(plan: Plan, whole: Table, table: Table, job: Job) -> tuple[FailureData, str]:
    if plan.shape in ("dates", "times") and not plan.indicator:
        check_outcomes(table, job)
    if plan.shape == "counts":
        table = without_bare_total(table, plan, job)
    if plan.shape == "dates":
        check_export(whole, table, job)
        return read_events(table, plan, job)
    if plan.shape == "counts" and plan.time and holds_dates(table, plan.time):
        return read_dated_counts(table, plan, job)
    if job.options.per:
        raise ReadError(f"--per {job.options.per} needs a column of dates, and none was found")
    if plan.shape == "times":
        return read_times(whole, table, plan, job)
    if plan.shape == "counts":
        return read_periods(table, plan, job)
    return (read_pysrat if plan.shape == "pysrat" else read_stages)(table, plan, job), ""
