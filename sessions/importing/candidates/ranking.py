"""Take the reading with the most support. If several tie, ask."""

from typing import Any

from sessions.importing.candidates.count_columns import is_part
from sessions.importing.candidates.count_readings import named_counts, pysrat, unnamed_counts
from sessions.importing.candidates.plan import NO_COLUMN, Candidate, ColumnPlan, Support
from sessions.importing.candidates.row_readings import only_periods, row_failures
from sessions.importing.candidates.stage_readings import results, stages
from sessions.importing.candidates.table_profile import COUNT_SHAPES, TableProfile
from sessions.importing.candidates.unnamed_readings import by_numbers_alone
from sessions.importing.cells.cell_kinds import result_of
from sessions.importing.cells.headings import Role
from sessions.importing.options import SHAPES
from sessions.importing.outcomes import Ambiguous, NotALog, ReadError
from sessions.importing.read_job import Job, quoted_list
from sessions.importing.remarks import Advice, Remark
from sessions.importing.tables.table import FileColumn, FileTable

# Each with the most support that it can give, so that those that cannot win are not asked.
_PROPOSERS = (
    (Support.LAYOUT, pysrat),
    (Support.LAYOUT, stages),
    (Support.LAYOUT, results),
    (Support.COUNT, named_counts),
    (Support.TIME, unnamed_counts),
    (Support.TIME, row_failures),
    (Support.CELLS, by_numbers_alone),
)


def choose(table: FileTable, job: Job) -> ColumnPlan:
    profile = TableProfile(table, job.options)
    best = best_candidates(profile)
    if not best:
        raise _no_reading(profile)
    if len(best) > 1:
        raise _question(best)
    if best[0].doubt:
        job.warn(best[0].doubt, best[0].instead)
    return best[0].plan


def best_candidates(profile: TableProfile) -> list[Candidate]:
    found: dict[ColumnPlan, Candidate] = {}
    top = Support.CELLS
    for most, propose in _PROPOSERS:
        if most < top:
            continue
        for candidate in propose(profile):
            found.setdefault(candidate.plan, candidate)
            top = max(top, candidate.support)
    return [candidate for candidate in found.values() if candidate.support == top]


def _question(tied: list[Candidate]) -> Ambiguous:
    """About one option that tells them apart. Trying each answer finds out if more is needed."""
    plans = [candidate.plan for candidate in tied]
    support = tied[0].support
    counts = _each(plans, "count")
    shapes = _each(plans, "shape")
    times = _each(plans, "time")
    if "stages" in shapes and len(shapes) > 1:
        return _ask_shape(shapes, set(counts))
    one_time = len(times) == 1 and support is not Support.LAYOUT
    if len(counts) > 1 and (one_time or len(shapes) == 1 or support is Support.TIME):
        return _ask_count(counts)
    if len(shapes) > 1 and (len(times) == 1 or len(counts) > 1 or None in counts + times):
        return _ask_shape(shapes, {plan.count or plan.time for plan in plans})
    if len(times) > 1:
        return _ask_column("the time", "time_column", times)
    return _ask_column("the number of tests", "tests_column", _each(plans, "tests"))


def _each(plans: list[ColumnPlan], field: str) -> list[Any]:
    return list(dict.fromkeys(getattr(plan, field) for plan in plans))


def _ask_count(columns: list[FileColumn | None]) -> Ambiguous:
    if None not in columns:
        return _ask_column("the failures", "count_column", columns)
    choices = [(c.name, "") for c in columns if c] + [(NO_COLUMN, "each row is one failure")]
    question = "Is each row one failure, or does a column count them? It is ambiguous."
    return Ambiguous(question, "count_column", choices)


def _ask_shape(shapes: list[str], columns: set[FileColumn | None]) -> Ambiguous:
    what = f"does {columns.pop()}" if len(columns) == 1 else "do the rows"
    choices = [(shape, SHAPES[shape]) for shape in shapes]
    return Ambiguous(f"What {what} hold? It is ambiguous.", "shape", choices)


def _ask_column(what: str, option: str, columns: list[FileColumn | None]) -> Ambiguous:
    question = f"Which column holds {what}? More than one could."
    return Ambiguous(question, option, [(column.name, "") for column in columns if column])


def _no_reading(profile: TableProfile) -> ReadError:
    if profile.shape in COUNT_SHAPES and not profile.lists_issues:
        if profile.shape == "lengths":
            return ReadError("no column holds counts beside the lengths")
        return ReadError("no column holds counts")
    periods = [p for p in profile.all if p.sample and only_periods(p)]
    if periods:
        for p in profile.named(Role.COUNT):
            if p.heading.sure and not p.values:
                return profile.table.bad_cell(p.column, 0, "a number")
        reason = f"{periods[0].column} holds periods, but no column counts their failures"
        return ReadError(Remark(reason, advice=[Advice("shape", "times", meaning=SHAPES["times"])]))
    if profile.dated:
        names = quoted_list([p.column.name for p in profile.dated])
        # The day of a fix is some guide to the day of a failure. That of the last edit is none.
        fixes = [p for p in profile.dated if p.heading.has("closed", "resolved")]
        advice = [Advice("time_column", p.column.name, meaning="dates of fixes") for p in fixes]
        reason = f"there is no creation date: the only dates are in {names}. Export that date too"
        return NotALog(Remark(reason, advice=advice, lead="Or try"))
    for p in profile.all:
        known = [bool(result_of(cell)) for cell in p.top_cells]
        if len(known) > sum(known) > len(known) / 2:
            return profile.table.bad_cell(p.column, known.index(False), "a result such as pass")
    names = quoted_list([p.column.name for p in profile.all])
    count = len(profile.all)
    reason = f"it has {count} columns, and none holds" if count > 1 else "no column holds"
    numeric = [p for p in profile.all if p.whole and is_part(p)]
    advice = [Advice("count_column", p.column.name) for p in numeric if not p.numbers_rows]
    if any(p.holds_any_results for p in profile.all):
        advice.append(Advice("shape", "stages"))
    reason += f" a date, a time or a count of failures; no log was found in {names}"
    return NotALog(Remark(reason, advice=advice))
