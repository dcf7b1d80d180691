"""The count of each row, and the periods that the rows add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import sub
from typing import TypeVar

from domain.data import FailureCounts, FailureTimes
from domain.timescale import Calendar
from sessions.importing.cells.numerals import any_number
from sessions.importing.cells.values import is_missing
from sessions.importing.columns.amounts import Amounts
from sessions.importing.columns.numbers import read_counts
from sessions.importing.formats.grid import cell_of
from sessions.importing.job import Job
from sessions.importing.shapes.plan import ColumnPlan
from sessions.importing.shapes.series import compare, read_twin, require_rising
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
        kept: Sequence[_Amount] = values[self.rows] if self.rows else values
        if self.index is None:
            return list(kept) + [0] * (len(self.ends) - len(kept))
        sums: list[_Amount] = [0] * (len(self.ends) + 1)
        for place, value in zip(self.index, kept, strict=True):
            sums[place] += value
        return sums[:-1]

    def counted(
        self, counts: list[int], amounts: Amounts | None = None, bugs: FailureTimes | None = None
    ) -> FailureCounts:
        amounts = amounts or Amounts()
        fixed = self.sums(amounts.fixed) if amounts.fixed else None
        efforts = [(name, self.sums(values)) for name, values in amounts.efforts.items()]
        return FailureCounts(self.ends, self.sums(counts), self.calendar, fixed, efforts, bugs)


def filled_in(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[FileTable, bool]:
    """The rows that have a count, and whether none is missing from among them."""
    column = plan.count
    assert column is not None
    last = len(table.rows)
    while last and not cell_of(table.rows[last - 1], column.index):
        last -= 1  # a form whose last periods are yet to come
    if last:
        job.leave_out(table.numbers[last:], f"nothing is filled in under {column}", job.caution)
        table = table.part(slice(last))
    if not (plan.cumulative and plan.time and last) or plan.lengths:
        return table, True
    # The next total makes up for one that is missing, so the two periods become one.
    known = [cell[:1].isdigit() or not is_missing(cell) for cell in table.cells(column)]
    if not any(known):
        return table, True
    missing = [number for number, kept in zip(table.numbers, known, strict=True) if not kept]
    job.leave_out(missing, f"the running total in {column} is missing", job.caution)
    return table.keep(known), not missing


def without_bare_total(table: FileTable, plan: ColumnPlan, job: Job) -> FileTable:
    """Drop a last row that has no time and holds the sum of the counts above it."""
    if not (plan.time and plan.count) or cell_of(table.rows[-1], plan.time.index):
        return table
    *above, last = map(any_number, table.cells(plan.count))
    if len(above) < 2 or last != sum(filter(None, above)):
        return table
    job.leave_out(table.numbers[-1:], "a total")
    return table.part(slice(-1))


def counts_in(table: FileTable, plan: ColumnPlan, job: Job) -> list[int]:
    """The failures of each row, with the rows already in order."""
    column = plan.count
    assert column is not None
    counts = values = read_counts(table, column, job)
    if plan.cumulative:
        job.explain(f"The failures are the running total in {column}.")
        require_rising(values, table, column, job, "counts")
        counts = list(map(sub, values, [0, *values]))
    else:
        job.explain(f"The failures in each period are in {column}.")
    if plan.twin and (other := read_twin(table, plan.twin, job, not plan.cumulative)):
        if not plan.cumulative:
            require_rising(other, table, plan.twin, job, "counts")
        steps, sums = (other, values) if plan.cumulative else (values, other)
        compare(steps, sums, table, column, plan.twin, job, "count_column")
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
