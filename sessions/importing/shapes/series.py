"""A series that must rise: what is wrong where it does not, and whether its cross-check agrees."""

import math
from collections.abc import Sequence
from itertools import compress
from operator import ne

from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.columns.monotonic import differences, falls, first_outlier, starts_again
from sessions.importing.columns.number_columns import Expect, read_numbers
from sessions.importing.options import SHAPES
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, plain, quoted
from sessions.importing.remarks import Advice, Remark
from sessions.importing.shapes.stacked_logs import ask_which_log
from sessions.importing.tables.table import FileColumn, FileTable


def reversed_rows(table: FileTable, job: Job) -> FileTable:
    job.caution("The rows run from the newest to the oldest, and were read from the bottom up.")
    return table.part(slice(None, None, -1))


def require_rising(
    values: Sequence[float], table: FileTable, column: FileColumn, job: Job, otherwise: str
) -> None:
    """`otherwise` is the shape in which such values need not rise."""
    found = falls(values)
    if not found:
        return
    ask_which_log(values, table, job)
    if starts_again(values[::-1]):  # each log has its newest row first
        ask_which_log([-value for value in values], table, job)
    at = found[0]
    if otherwise == "counts":
        what = f"the running total in {column} falls"
    else:
        what = f"time goes backwards in {column}"
    fall = f"{what}, from {plain(values[at - 1])} to {plain(values[at])}"
    outlier = first_outlier(values, one_in=5)
    if outlier is not None:
        wrong = plain(values[outlier])
        reason = f"{fall}. The {wrong} here looks like a slip: correct it in the file"
        raise ReadError(reason, table.numbers[outlier])
    if starts_again(values):
        reason = f"{fall}, as if another log began here. Save each log in a file of its own"
        raise ReadError(reason, table.numbers[at])
    advice = [Advice("shape", otherwise, meaning=SHAPES[otherwise])]
    raise ReadError(Remark(fall, advice=advice), table.numbers[at])


def running_sum(
    lengths: Sequence[float], table: FileTable, column: FileColumn, job: Job
) -> list[float]:
    """Points in time from lengths, by Neumaier's compensated sum, so that 0.1 + 0.2 is 0.3."""
    sums: list[float] = []
    total = lost = 0.0
    for chunk in job.chunks(lengths, "Adding up times"):
        for length in chunk:
            before, total = total, total + length
            if before > length:
                lost += (before - total) + length
            else:
                lost += (length - total) + before
            if total.is_integer() and not lost:
                sums.append(total)
            else:
                sums.append(float(f"{total + lost:.15g}"))
    if not math.isfinite(sums[-1]):
        at = next(i for i, value in enumerate(sums) if not math.isfinite(value))
        raise ReadError(f"the times in {column} add up to more than can be held", table.numbers[at])
    return sums


def read_cross_check(
    table: FileTable, cross_check: FileColumn, job: Job, rising: bool
) -> list[float] | None:
    """A column that is only there to check by. It may have blanks, but no wrong cell."""
    filled = list(map(bool, table.cells(cross_check)))
    expect: Expect = "rising" if rising else "any"
    values = read_numbers(table.keep(filled), cross_check, job, expect)
    if all(filled):
        return values
    blank = [number for number, kept in zip(table.numbers, filled, strict=True) if not kept]
    job.caution(
        f"Nothing was checked against {cross_check}, which is empty in {job.name_rows(blank)}."
    )
    return None


def compare(
    steps: Sequence[float], sums: Sequence[float], table: FileTable, plan: ColumnPlan, job: Job
) -> None:
    """Say where a column of steps and a column of their running sums disagree."""
    used = plan.count or plan.time
    cross_check = plan.cross_check
    rises = differences(sums)
    assert used and cross_check
    unequal = list(compress(range(len(steps)), map(ne, steps, rises)))
    slack = _rounding(steps, sums) if unequal else 0.0
    wrong = [at for at in unequal if abs(steps[at] - rises[at]) > slack + 1e-12 * sums[at]]
    if not wrong:
        job.explain(f"It agrees with {cross_check}.")
        return
    at = wrong[0]
    others = ""
    if len(wrong) > 1:
        others = f" They differ in {job.name_rows(table.numbers[i] for i in wrong)}."
    option = "count_column" if plan.count else "time_column"
    job.warn(
        f"Columns {quoted(used.name)} and {quoted(cross_check.name)} disagree in {job.row_word} "
        f"{table.numbers[at]}: {plain(steps[at])} is stated where the running total rises by "
        f"{plain(rises[at])}.{others} {quoted(used.name)} was used.",
        [Advice(option, cross_check.name)],
    )


def _rounding(steps: Sequence[float], sums: Sequence[float]) -> float:
    """How far two columns may differ only because each was rounded to its printed digits."""

    def last_digit(values: Sequence[float]) -> float:
        for decimals in range(10):
            if all(round(value, decimals) == value for value in values[:200]):
                return 10.0**-decimals
        return 0

    of_steps, of_sums = last_digit(steps), last_digit(sums)
    if of_steps == of_sums == 1:
        return 0.0
    return 0.51 * of_steps + 1.01 * of_sums
