"""Readings of columns whose names say nothing, so that only their numbers can."""

from collections.abc import Iterator

from sessions.importing.candidates.plan import Candidate, ColumnPlan, Support, plan_for
from sessions.importing.candidates.row_readings import only_periods
from sessions.importing.candidates.stage_readings import could_be_stages
from sessions.importing.candidates.table_profile import (
    COUNT_SHAPES,
    Profiles,
    TableProfile,
    column_of,
    or_none,
)
from sessions.importing.cells.headings import Role
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.options import SHAPES
from sessions.importing.remarks import Advice

_NOT_DATA = (Role.OTHER, Role.DETAIL, Role.ID, Role.TESTS, Role.PASSED, Role.STAGE, Role.LENGTH)
_MOST_COLUMNS = 12
_MOST_ROWS_TRIED = 5000  # a second reading of a longer log is not worth its time


def by_numbers_alone(profile: TableProfile) -> Iterator[Candidate]:
    by_date = profile.dated and not (profile.shape or profile.time)
    if by_date or profile.count or profile.shape == "stages":
        return
    numeric = [p for p in profile.all if p.holds in ("numbers", "durations")]
    numeric = [p for p in numeric if p.role not in _NOT_DATA or p is profile.time]
    numeric = ([p for p in numeric if not p.constant] or numeric)[:_MOST_COLUMNS]
    plans = [plan for p in _series(profile, numeric) for plan in _plans(profile, p, numeric)]
    if profile.shape:
        plans = _in_shape(profile, plans, numeric)
    else:  # no other shape may hide an outlier
        with_outlier = [p.column for p in numeric if p.has_clear_outlier]
        rising = [plan for plan in plans if plan.shape in ("times", "cumulative")]
        plans = [p for p in plans if p in rising or (p.count or p.time) not in with_outlier]
    shapes = ("counts", "gaps") if len(profile.table.rows) <= _MOST_ROWS_TRIED else ()
    for plan in plans:
        doubt = ""
        if not profile.shape:
            values = plan.count or plan.time
            taken = SHAPES[plan.shape]
            doubt = f"No name says what {values} holds. By its values it was read as {taken}."
        others = tuple(Advice("shape", shape) for shape in shapes if shape != plan.shape)
        yield Candidate(plan, Support.CELLS, doubt, others)


def _series(profile: TableProfile, numeric: Profiles) -> Profiles:
    """The columns that could be the failures: not the periods, nor the sums of another column."""
    series = [p for p in numeric if not only_periods(p)]
    if profile.time:
        return [p for p in series if p is profile.time]
    series = [p for p in series if not _is_sum(p, numeric)]
    return [p for p in series if not _is_index(p)] or series[-1:]


def _is_index(p: ColumnProfile) -> bool:
    """Too even to be failures."""
    return (p.regular or p.numbers_rows) and (p.rises or (p.numbers_rows and len(p.top) > 3))


def _is_sum(p: ColumnProfile, numeric: Profiles) -> bool:
    return any(q is not p and not p.numbers_rows and q.adds_up_to(p) for q in numeric)


def _plans(profile: TableProfile, p: ColumnProfile, numeric: Profiles) -> Iterator[ColumnPlan]:
    if p.holds == "numbers" and (len(p.values) < len(p.sample) or min(p.values) < 0):
        yield plan_for("gaps", p.column)  # no shape can read it, and reading names the bad cell
        return
    others = []
    if not profile.time:
        others = [q for q in numeric if q is not p and not _is_sum(q, numeric)]
    axes = [q for q in others if q.runs_one_way and (q.rises or q.distinct)]
    if not _is_axis(p, others):
        yield from (plan_for(shape, p.column) for shape in _time_shapes(p, axes))
        if p.whole and not profile.one_failure_per_row and p.role is not Role.TIME:
            yield from _as_counts(p, axes, others)
            tests = [q for q in profile.named(Role.TESTS) if could_be_stages(q, p)]
            yield from (ColumnPlan("stages", count=p.column, tests=q.column) for q in tests)


def _as_counts(p: ColumnProfile, axes: Profiles, others: Profiles) -> Iterator[ColumnPlan]:
    if axes or p.runs_one_way or not p.spread_like_gaps:
        for axis in or_none(axes):
            yield plan_for("counts", p.column, column_of(axis))
            if p.runs_one_way:
                yield plan_for("cumulative", p.column, column_of(axis))
    if axes:
        return
    for other in others:
        yield plan_for("lengths", p.column, other.column)
        if could_be_stages(other, p):
            yield ColumnPlan("stages", count=p.column, tests=other.column)


def _is_axis(p: ColumnProfile, others: Profiles) -> bool:
    """Whether a rising column is plainly the periods of the counts beside it."""
    counts = len(others) == 1 and others[0].whole and not others[0].runs_one_way
    first = counts and not p.column.title and p.column.index < others[0].column.index
    return counts and p.rises and (first or (p.evenly_spaced and len(p.top) > 3))


def _time_shapes(p: ColumnProfile, axes: Profiles) -> list[str]:
    if p.runs_one_way:
        return ["times", "gaps"]
    counts = p.whole and max(p.values) < 100 and not p.grows_like_gaps
    periods = any(not axis.numbers_rows for axis in axes) and p.whole
    if axes and (counts or periods):
        return []
    return ["gaps"]


def _in_shape(
    profile: TableProfile, plans: list[ColumnPlan], numeric: Profiles
) -> list[ColumnPlan]:
    """The user has said the shape, so only the columns are open."""
    shape = profile.shape
    series = _series(profile, numeric)
    if shape in ("times", "cumulative"):
        series = [p for p in numeric if _is_sum(p, numeric)] or series
    chosen = [p.column for p in series]
    fitting = [
        plan for plan in plans if plan.shape == shape and (plan.count or plan.time) in chosen
    ]
    if fitting or shape not in COUNT_SHAPES:
        return fitting or [plan_for(shape, column) for column in chosen]
    return [plan for p in series for plan in _counted_as(shape, p, numeric)]


def _counted_as(shape: str, p: ColumnProfile, numeric: Profiles) -> list[ColumnPlan]:
    others = [q for q in numeric if q is not p and not q.adds_up_to(p) and not p.adds_up_to(q)]
    if shape == "lengths":
        return [plan_for(shape, p.column, other.column) for other in others]
    axes = [q for q in others if q.runs_one_way] or others
    return [plan_for(shape, p.column, column_of(axis)) for axis in or_none(axes)]
