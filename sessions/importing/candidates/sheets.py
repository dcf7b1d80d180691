"""Which sheet of a workbook holds the log."""

from dataclasses import replace

from domain.core.errors import suggestion
from sessions.importing.candidates.ranking import best_candidates
from sessions.importing.candidates.table_profile import TableProfile
from sessions.importing.cells.headings import Role
from sessions.importing.formats.grid import Grid, Sheet
from sessions.importing.outcomes import Ambiguous, NotALog, ReadError
from sessions.importing.read_job import Job, quoted, quoted_list
from sessions.importing.tables.layout import find_table

_NO_SIGN = (Role.UNKNOWN, Role.OTHER, Role.DETAIL, Role.STAGE, Role.ID)  # of a failure log
_NOTES, _VALUES, _LOG = range(3)


def choose_sheet(sheets: list[Sheet], job: Job) -> Sheet:
    if len(sheets) == 1 and not sheets[0].name:
        if job.options.sheet:
            job.caution("The choice of sheet was ignored: this is not a workbook.")
        return sheets[0]
    if job.options.sheet:
        sheet = _named(sheets, job.options.sheet.strip())
    else:
        sheet = _only_log(sheets, job)
    source = f"The data are from sheet {quoted(sheet.name)}"
    others = [other.name for other in sheets if other is not sheet]
    if others:
        source += f", and not from {quoted_list(others)}"
    job.explain(f"{source}.")
    return sheet


def _named(sheets: list[Sheet], wanted: str) -> Sheet:
    by_name = [sheet for sheet in sheets if sheet.name.strip().casefold() == wanted.casefold()]
    by_number = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]
    if by_name or by_number:
        return (by_name or by_number)[0]
    names = [sheet.name for sheet in sheets]
    raise ReadError(
        f"no sheet is named {quoted(wanted)}.{suggestion(wanted, names)} "
        f"The sheets are {quoted_list(names, 40)}."
    )


def _only_log(sheets: list[Sheet], job: Job) -> Sheet:
    filled = [sheet for sheet in sheets if any(sheet.grid.rows)]
    if not filled:
        raise ReadError("it is empty")
    if len(filled) == 1:
        return filled[0]
    ranks = [(_content_kind(sheet.grid, job), sheet.visible) for sheet in filled]
    if max(ranks)[0] == _NOTES:
        raise NotALog(
            f"no sheet holds failure data; they are {quoted_list([s.name for s in filled])}"
        )
    best = [sheet for sheet, rank in zip(filled, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1:
        question = "Which sheet is meant? More than one holds failure data."
        raise Ambiguous(question, "sheet", [(sheet.name, "") for sheet in best])
    return best[0]


def _content_kind(grid: Grid, job: Job) -> int:
    """Only the columns are judged: a bad cell must not hand the choice to another sheet."""
    top = replace(grid, rows=grid.rows[:300], numbers=grid.numbers[:300])
    try:
        table = find_table(top, job.scratch())
    except ReadError:
        return _NOTES
    if not table.rows:
        return _NOTES
    try:
        found = best_candidates(TableProfile(table, job.options))
    except ReadError:  # it lacks a column that the user named
        return _VALUES
    if not found:
        return _NOTES
    # A summary such as "Severity, Count" has neither a time nor rows of bare numbers.
    named = any(c.heading.sure and c.heading.role not in _NO_SIGN for c in table.columns)
    timed = any(one.plan.time or one.plan.shape == "stages" for one in found)
    if (named and timed) or (len(table.rows) > 2 and table.is_numeric()):
        return _LOG
    return _VALUES
