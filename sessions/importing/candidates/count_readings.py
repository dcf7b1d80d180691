"""Readings in which a column counts the failures of each period."""

from collections.abc import Iterator
from dataclasses import replace

from domain.presenting.grammar import capitalised
from sessions.importing.candidates.count_columns import (
    count_columns,
    count_shapes,
    counts_other_things,
    cross_check_for,
    is_part,
    is_periodic,
    may_count,
    other_shape,
    shape_doubt,
    sums_row,
)
from sessions.importing.candidates.plan import Candidate, ColumnPlan, Support, plan_for
from sessions.importing.candidates.row_readings import each_row
from sessions.importing.candidates.stage_readings import could_be_stages
from sessions.importing.candidates.table_profile import Profiles, TableProfile, column_of, or_none
from sessions.importing.candidates.time_columns import failure_columns, period_columns
from sessions.importing.cells.headings import Role
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.remarks import Advice

_GUESS = "No name says which column holds the failures; {} was taken."


def named_counts(profile: TableProfile) -> Iterator[Candidate]:
    if profile.one_failure_per_row or profile.shape == "stages":
        return
    counts = count_columns(profile)
    is_guess = bool(counts) and not profile.count and all(map(counts_other_things, counts))
    for count in counts:
        for time in period_columns(profile, count) or _unnamed_periods(profile, count):
            found = _readings(profile, count, time)
            if is_guess:
                found = _as_guesses(profile, count, time, found)
            yield from found
    created = [p for p in profile.dated if p.role is Role.FOUND]
    # Beside the moment of each report, "Reply count" is seldom a count of failures.
    odd = any(":" in p.sample[0] for p in created) and not any(p.heading.sure for p in counts)
    if (
        counts
        and created
        and (profile.from_tracker or odd)
        and not (profile.count or profile.shape)
    ):
        yield from (
            Candidate(each_row(profile, t), Support.COUNT) for t in failure_columns(profile)
        )


def _as_guesses(
    profile: TableProfile,
    count: ColumnProfile,
    time: ColumnProfile | None,
    found: Iterator[Candidate],
) -> Iterator[Candidate]:
    """Any other column of whole numbers is as likely to hold the failures, so that is asked."""
    doubt = _GUESS.format(count.column)
    for one in found:
        yield replace(one, doubt=one.doubt or doubt)
    if time is None:
        return
    for other in may_count(profile, time):
        if other.role is Role.UNKNOWN:
            yield from _readings(profile, other, time)


def unnamed_counts(profile: TableProfile) -> Iterator[Candidate]:
    """Beside periods or dates, a column of whole numbers may count failures under any name."""
    if (
        profile.one_failure_per_row
        or profile.count
        or profile.lists_issues
        or profile.shape == "stages"
    ):
        return
    for time in failure_columns(profile):
        others = may_count(profile, time)
        for count in others:
            doubt = _GUESS.format(count.column)
            if profile.shape:
                shapes = [profile.shape]
            else:
                shapes = count_shapes(profile, count, time, named=False)
            for shape in shapes:
                plan = plan_for(shape, count.column, time.column)
                yield Candidate(plan, Support.TIME, doubt, other_shape(plan, count))
        if others and not _only_reading(profile, time, others):
            yield Candidate(each_row(profile, time), Support.TIME)


def _only_reading(profile: TableProfile, time: ColumnProfile, others: Profiles) -> bool:
    """Whether the rows cannot be one failure each."""
    if time.holds == "dates" and not is_periodic(profile, time):
        return not any(p.column.title for p in others)
    unnamed = all(p.role is Role.UNKNOWN or is_part(p) for p in others)
    return is_periodic(profile, time) and (unnamed or bool(profile.shape))


def _unnamed_periods(profile: TableProfile, count: ColumnProfile) -> list[ColumnProfile | None]:
    """The columns that could be the time by their cells, or no column: one period a row."""
    others = [p for p in profile.named(Role.UNKNOWN) if p is not count and p.holds == "numbers"]
    others = [
        p for p in others if profile.shape == "lengths" or (p.runs_one_way and not p.constant)
    ]
    # A few efforts may well rise but for one, and are no times with an outlier.
    others = [p for p in others if profile.shape or p.outlier is None or len(p.top) > 7]
    others = [p for p in others if not count.adds_up_to(p)]
    if profile.count or (count.heading.sure and count.role is not Role.COUNT_OR_ID):
        return or_none(others)
    if count.heading.sure or profile.shape:
        return list(others)
    return []


def _readings(
    profile: TableProfile, count: ColumnProfile, time: ColumnProfile | None
) -> Iterator[Candidate]:
    if time and not profile.shape and _marks_failures(count, time):
        yield Candidate(replace(each_row(profile, time), indicator=count.column), Support.COUNT)
        return
    total = count.role is Role.TOTAL and not sums_row(profile, count)
    cross_check = None
    if not (profile.count or profile.shape):
        cross_check = cross_check_for(profile, count, total)
    settled = bool(profile.shape or cross_check or count.role is Role.TOTAL)
    if total and profile.shape in ("", "lengths"):
        shapes = ["cumulative"]
    elif settled:
        shapes = [profile.shape or "counts"]
    else:
        named = count.role is not Role.UNKNOWN and not is_part(count)
        shapes = count_shapes(profile, count, time, named)
    for shape in shapes:
        plan = plan_for(shape, count.column, column_of(time))
        if plan.kind == "counts":
            plan = replace(
                plan, lengths=_are_lengths(profile, time), cross_check=column_of(cross_check)
            )
        doubt = "" if settled else shape_doubt(shape, count)
        if doubt:
            yield Candidate(plan, Support.COUNT, doubt, other_shape(plan, count))
        else:
            yield Candidate(plan, Support.COUNT, *_time_doubt(profile, time))
    if not (profile.shape or profile.time) and (time is None or _is_no_time(time)):
        yield from _as_stages(profile, count)


def _time_doubt(
    profile: TableProfile, time: ColumnProfile | None
) -> tuple[str, tuple[Advice, ...]]:
    if time is None or time is profile.time:
        return "", ()
    doubt = f"No name says which column holds the time; {time.column} was taken."
    if time.role is Role.LENGTH and not profile.shape:  # it may be the effort in numbered periods
        others = [p for p in profile.named(Role.UNKNOWN) if p.regular and p.rises]
        if others:
            return doubt, tuple(Advice("time_column", p.column.name) for p in others)
    elif time.role is Role.UNKNOWN and time.holds == "numbers":
        numbered_from_one = time.numbers_rows and time.top[0] == 1
        if not numbered_from_one:
            return doubt, ()
    return "", ()


def _is_no_time(time: ColumnProfile) -> bool:
    return time.role is Role.STAGE or (time.role is Role.UNKNOWN and time.numbers_rows)


def _as_stages(profile: TableProfile, count: ColumnProfile) -> Iterator[Candidate]:
    """With no time, "n" may count tests, and "Failed" may be out of the tests in another column."""
    if not count.heading.has("n", "failures") or count.role is Role.TOTAL:
        return
    for other in profile.named(Role.UNKNOWN):
        if count.heading.has("n"):
            tests, failed = count, other
        else:
            tests, failed = other, count
        if not (other.numbers_rows and other.rises) and could_be_stages(tests, failed):
            plan = ColumnPlan("stages", count=failed.column, tests=tests.column)
            yield Candidate(plan, Support.COUNT)


def _are_lengths(profile: TableProfile, time: ColumnProfile | None) -> bool:
    if profile.shape == "lengths":
        return True
    if time is None or time.role not in (Role.GAP, Role.LENGTH):
        return False
    # "Interval" may number the periods.
    return not time.heading.has("interval") or min(time.steps, default=1) <= 0


def _marks_failures(count: ColumnProfile, time: ColumnProfile) -> bool:
    """Whether 1 and 0 beside the time of each failure say which rows are failures."""
    each = time.role in (Role.FAILURE_TIME, Role.GAP) and not time.heading.has("interval")
    return each and time.holds != "dates" and count.role is not Role.TOTAL and count.is_flag


def pysrat(profile: TableProfile) -> Iterator[Candidate]:
    named = {p.column.name.casefold(): p for p in profile.all}
    time, fault, mark = (named.get(name) for name in ("time", "fault", "indicator"))
    if (
        profile.shape
        or profile.one_failure_per_row
        or not time
        or time.holds in ("dates", "durations")
    ):
        return
    if profile.time not in (None, time) or profile.count not in (None, fault):
        return
    if fault and not mark:
        if fault.numbers_rows and len(fault.top) > 3 and not time.regular:
            if time.rises:
                of_failures, of_periods = "times", "counts"
            else:
                of_failures, of_periods = "gaps", "lengths"
            yield Candidate(plan_for(of_failures, time.column), Support.LAYOUT)
            yield Candidate(plan_for(of_periods, fault.column, time.column), Support.LAYOUT)
            return
        flags = profile.marks_beside(fault)
        if flags:
            flag = flags[0].column
            doubt = f"{fault.column} holds only 0, so a 1 in {flag} was taken as a failure."
            plan = ColumnPlan("pysrat", time.column, fault.column, indicator=flag)
            yield Candidate(plan, Support.LAYOUT, capitalised(doubt))
            return
    if mark or (fault and fault.holds not in ("text", "labels")):
        plan = ColumnPlan("pysrat", time.column, column_of(fault), indicator=column_of(mark))
        yield Candidate(plan, Support.LAYOUT)
