"""The other numbers beside counts: how many were fixed, and the effort that was spent."""

from dataclasses import dataclass, field, replace

from sessions.importing.cells.headings import Role
from sessions.importing.columns.monotonic import differences, never_falls
from sessions.importing.columns.number_columns import read_counts, read_signed
from sessions.importing.columns.profiles import ColumnProfile, profiles_of
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job
from sessions.importing.tables.table import FileTable

_NO_EFFORT = (Role.ID, Role.STAGE, Role.COUNT, Role.TOTAL, Role.INDICATOR, Role.CENSORED, Role.DATE)


@dataclass
class PeriodDetails:
    """One entry a row."""

    fixed: list[int] | None = None
    efforts: dict[str, list[float]] = field(default_factory=dict)


def read_period_details(table: FileTable, cumulative: bool, job: Job) -> PeriodDetails:
    """`cumulative`: the failures are a running total. A flawed column is left out, with a word."""
    details = PeriodDetails()
    if job.trial:
        return details
    free = [_without_percent(p) for p in profiles_of(table) if p.column not in job.used]
    numeric = [p for p in free if p.holds == "numbers"]
    for p in sorted(numeric, key=lambda p: p.heading.has("total")):
        try:
            if _counts_fixes(p):
                if details.fixed is None:
                    details.fixed = _fixed(table, p, cumulative, job)
                    job.keep([p.column], "Counts of fixes")
            elif _is_effort(p):
                details.efforts[p.column.name] = read_signed(p.table, p.column, job.scratch())
                job.keep([p.column], "Other numbers of each period")
        except ReadError as error:
            job.explain(f"A column was not kept: {job.fault(error)}.")
    return details


def _without_percent(p: ColumnProfile) -> ColumnProfile:
    if not (p.sample and all(cell.endswith("%") for cell in p.sample)):
        return p
    before = ("",) * p.column.index
    rows = [(*before, cell.rstrip("% \xa0")) for cell in p.table.cells(p.column)]
    return ColumnProfile(replace(p.table, rows=rows), p.column)


def _counts_fixes(p: ColumnProfile) -> bool:
    other = p.heading.has("other", "clock", "time", "length", "release", "backlog")
    return p.heading.has("closed", "resolved") and not other


def _fixed(table: FileTable, p: ColumnProfile, cumulative: bool, job: Job) -> list[int]:
    values = read_counts(table, p.column, job.scratch())
    total = p.heading.has("total") or (cumulative and not p.heading.has("new"))
    if not (total and never_falls(values)):
        return values
    job.explain(f"The fixes in {p.column} are a running total.")
    return differences(values)


def _is_effort(p: ColumnProfile) -> bool:
    """Any other number, but not one that counts failures, numbers the rows or dates them."""
    if p.heading.has("backlog", "start", "end") or not p.column.title:
        return False
    if p.role in _NO_EFFORT:
        return not p.heading.sure and not p.heading.has("failing", "found", "id", "release")
    calendar = p.role is Role.PERIOD and (p.rises or p.heading.unit in ("months", "quarters"))
    return not (calendar or (p.numbers_rows and len(p.top) > 3))
