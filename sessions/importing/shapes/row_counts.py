"""The count of each row, and the periods that the rows add up to."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from domain.core.data import FailureCounts, FailureTimes
from domain.core.timescale import Calendar
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.cells.cell_kinds import is_missing
from sessions.importing.cells.number_spelling import any_number
from sessions.importing.columns.monotonic import differences
from sessions.importing.columns.number_columns import read_counts
from sessions.importing.columns.period_details import PeriodDetails
from sessions.importing.formats.grid import cell_of
from sessions.importing.read_job import Job
from sessions.importing.shapes.series import compare, read_cross_check, require_rising
from sessions.importing.tables.table import FileTable

_Amount = TypeVar("_Amount", int, float)


@dataclass(frozen=True)
class PeriodMap:
    """The periods of a log, and the one into which each row goes."""

    ends: list[float]
    index: list[int] | None = None  # for each of `rows`, or -1; with none, one period a row
    rows: slice | None = None
    calendar: Calendar | None = None

    def sums(self, values: Sequence[_Amount]) -> list[_Amount]:
        kept = values[self.rows or slice(None)]
        if self.index is None:
            return list(kept) + [0] * (len(self.ends) - len(kept))
        sums: list[_Amount] = [0] * (len(self.ends) + 1)
        for place, value in zip(self.index, kept, strict=True):
            sums[place] += value
        return sums[:-1]

    def without(self, places: set[int]) -> "PeriodMap":
        """With each of these periods joined to the next."""
        left = [at for at in range(len(self.ends)) if at not in places or at == len(self.ends) - 1]
        index = [bisect_left(left, place) if place >= 0 else -1 for place in self.index or ()]
        return replace(self, ends=[self.ends[place] for place in left], index=index)

    def merging_missing(self, missing: set[int], count: int) -> "PeriodMap":
        """Without the periods of these rows, of `count` in all, that have no running total."""
        if not missing:
            return self
        rows = range(count)[self.rows or slice(None)]
        index = list(range(len(rows))) if self.index is None else self.index
        last = dict(zip(index, rows, strict=True))
        return replace(self, index=index).without({at for at in last if last[at] in missing})

    def as_counts(
        self,
        counts: list[int],
        details: PeriodDetails | None = None,
        bugs: FailureTimes | None = None,
    ) -> FailureCounts:
        details = details or PeriodDetails()
        fixed = self.sums(details.fixed) if details.fixed else None
        efforts = [(name, self.sums(values)) for name, values in details.efforts.items()]
        return FailureCounts(self.ends, self.sums(counts), self.calendar, fixed, efforts, bugs)


def filled_in(table: FileTable, plan: ColumnPlan, job: Job) -> FileTable:
    """Without the last periods of a form, which are yet to come."""
    assert plan.count is not None
    last = len(table.rows)
    while last and _is_blank(cell_of(table.rows[last - 1], plan.count.index), plan):
        last -= 1
    if last in (0, len(table.rows)):
        return table
    job.leave_out(table.numbers[last:], f"nothing is filled in under {plan.count}", job.caution)
    return table.part(slice(last))


def _is_blank(cell: str, plan: ColumnPlan) -> bool:
    return not cell or (plan.cumulative and not cell[0].isdigit() and is_missing(cell))


def without_bare_total(table: FileTable, plan: ColumnPlan, job: Job) -> FileTable:
    """Drop a last row that has no time and holds the sum of the counts above it."""
    if not (plan.time and plan.count) or cell_of(table.rows[-1], plan.time.index):
        return table
    *above, last = map(any_number, table.cells(plan.count))
    if len(above) < 2 or last != sum(filter(None, above)):
        return table
    job.leave_out(table.numbers[-1:], "a total")
    return table.part(slice(-1))


def counts_in(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[list[int], set[int]]:
    """The failures of each row, the oldest first, and the rows whose running total is missing."""
    assert plan.count is not None
    if not plan.cumulative:
        return _counts(table, plan, job), set()
    cells = table.cells(plan.count)
    missing = {
        at for at, cell in enumerate(cells) if not cell.isdecimal() and _is_blank(cell, plan)
    }
    if len(missing) in (0, len(cells)):
        return _counts(table, plan, job), set()
    rows = job.name_rows(table.numbers[at] for at in missing)
    job.caution(
        f"The running total in {plan.count} is missing in {rows}, "
        "which joins the period that follows."
    )
    known = iter(_counts(table.keep([at not in missing for at in range(len(cells))]), plan, job))
    return [0 if at in missing else next(known) for at in range(len(cells))], missing


def _counts(table: FileTable, plan: ColumnPlan, job: Job) -> list[int]:
    column = plan.count
    assert column is not None
    counts = values = read_counts(table, column, job)
    if plan.cumulative:
        job.explain(f"The failures are the running total in {column}.")
        require_rising(values, table, column, job, "counts")
        counts = differences(values)
    else:
        job.explain(f"The failures in each period are in {column}.")
    if plan.cross_check:
        other = read_cross_check(table, plan.cross_check, job, rising=not plan.cumulative)
        if other and plan.cumulative:
            compare(other, values, table, plan, job)
        elif other:
            require_rising(other, table, plan.cross_check, job, "counts")
            compare(values, other, table, plan, job)
    check_total_row(sum(counts), table, plan, job)
    return counts


def check_total_row(failures: int, table: FileTable, plan: ColumnPlan, job: Job) -> None:
    column = plan.count
    if not column or len(table.totals) != 1 or plan.cumulative or table.unfiltered:
        return
    number, row = table.totals[0]
    cell = cell_of(row, column.index)
    digits = "".join(filter(str.isdecimal, cell))
    if any_number(cell) not in (None, failures) and digits != str(failures):
        job.warn(
            f"The total in {job.row_word} {number} is {cell}, but {column} adds up to {failures}: "
            "they disagree. The rows were used."
        )
