"""Stages of pass/fail tests: one stage a row, or one test a row."""

from collections import Counter
from itertools import compress
from operator import add, sub

from domain.core.data import Stages
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.cells.cell_kinds import (
    is_missing,
    is_sheet_error,
    normalised_names,
    result_of,
    yes_or_no,
)
from sessions.importing.cells.date_spelling import DAY
from sessions.importing.cells.number_spelling import any_number
from sessions.importing.columns.date_columns import read_timestamps
from sessions.importing.columns.monotonic import is_newest_first
from sessions.importing.columns.number_columns import read_counts
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, quoted
from sessions.importing.shapes.row_counts import check_total_row
from sessions.importing.tables.table import FileColumn, FileTable


def read_stages(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[Stages, str]:
    def counts_of(column: FileColumn | None) -> list[int]:
        if column is None:
            return []
        return read_counts(table, column, job)

    tests = counts_of(plan.tests)
    failed = counts_of(plan.count)
    passed = counts_of(plan.cross_check)
    tests = tests or list(map(add, failed, passed))
    failed = failed or list(map(sub, tests, passed))
    for number, run, lost in zip(table.numbers, tests, failed, strict=True):
        if not run:
            raise ReadError("a stage needs at least one test", number)
        if not 0 <= lost <= run:
            outcome = f"{lost} failures" if lost > 0 else f"{run - lost} passes"
            raise ReadError(f"{outcome} in only {run} tests", number)
    rows = zip(table.numbers, tests, failed, passed, strict=False)
    wrong = [number for number, run, lost, won in rows if lost + won != run]
    if wrong:
        job.warn(
            f"The columns disagree in {job.name_rows(wrong)}: passed and failed tests do not add "
            f"up to {plan.tests}. The tests and the failures were used."
        )
    used = " and ".join(
        str(column) for column in (plan.tests, plan.count, plan.cross_check) if column
    )
    job.explain(f"Each row is a stage of pass/fail tests, the oldest first, from {used}.")
    check_total_row(sum(failed), table, plan, job)
    return Stages(tests, failed), ""


def read_results(table: FileTable, plan: ColumnPlan, job: Job) -> tuple[Stages, str]:
    assert plan.count is not None
    results = _results(table, plan.count)
    skipped = [result == "skipped" for result in results]
    job.leave_out(list(compress(table.numbers, skipped)), "the test was not run")
    if all(skipped):
        raise ReadError("no test was run")
    table = table.keep([not one for one in skipped])
    job.explain(f"Each row is one test, with its result in {plan.count}.")
    stages = _stage_of_each(table, plan.time, job)
    lost = (result == "failed" for result in results if result != "skipped")
    tests = Counter(stages)
    failed = Counter(compress(stages, lost))
    order = sorted(tests)
    return Stages([tests[stage] for stage in order], [failed[stage] for stage in order]), ""


def _results(table: FileTable, column: FileColumn) -> list[str]:
    cells = table.cells(column)
    named = column.heading.has("passed", "failing")
    known = {}
    for cell in dict.fromkeys(cells):
        mark = yes_or_no(cell)
        if mark is None or not named:
            known[cell] = result_of(cell)
        elif mark == column.heading.has("passed"):
            known[cell] = "passed"
        else:
            known[cell] = "failed"
        if not known[cell]:
            raise table.bad_cell(column, cells.index(cell), "a result such as pass, fail or skip")
    return list(map(known.__getitem__, cells))


def _stage_of_each(table: FileTable, column: FileColumn | None, job: Job) -> list[float]:
    """A number for each row's stage, the lowest for the oldest."""
    if column is None:
        job.explain("No column tells stages apart, so all the tests are one stage.")
        return [0] * len(table.rows)
    if ColumnProfile(table, column).holds == "dates":
        job.explain(f"Each day in {column} is a stage.")
        return [second // DAY for second in read_timestamps(table, column, job).seconds]
    cells = normalised_names(table.cells(column))
    names = list(dict.fromkeys(cells))
    wrong = [name for name in names if is_missing(name) or is_sheet_error(name)]
    if wrong:
        raise table.bad_cell(column, cells.index(wrong[0]), "the name of a stage")
    if all(map(str.isdecimal, names)) and is_newest_first([any_number(n) or 0 for n in names]):
        names.reverse()
    job.explain(
        f"Each value in {column} is a stage, and {quoted(names[0])} is taken as the oldest."
    )
    places = {name: float(place) for place, name in enumerate(names)}
    return list(map(places.__getitem__, cells))
