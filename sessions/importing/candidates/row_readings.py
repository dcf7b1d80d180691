"""Readings in which each row is one failure, under a time that is named or is a date."""

from collections.abc import Iterator

from sessions.importing.candidates.count_columns import may_count
from sessions.importing.candidates.plan import Candidate, ColumnPlan, Support
from sessions.importing.candidates.table_profile import (
    COUNT_SHAPES,
    TIMES,
    TableProfile,
    first_column,
)
from sessions.importing.candidates.time_columns import failure_columns, follows_keys, is_clock
from sessions.importing.cells.headings import Role, words_of
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.options import SHAPES
from sessions.importing.read_job import quoted, quoted_list
from sessions.importing.remarks import Advice

_LATER = frozenset({"completed", "completion", "done", "finished", "verified"})


def row_failures(profile: TableProfile) -> Iterator[Candidate]:
    if profile.count and not profile.one_failure_per_row:
        return
    times = failure_columns(profile)
    for time in times:
        may_be_counts = not (profile.one_failure_per_row or profile.lists_issues)
        if (may_be_counts and may_count(profile, time)) or not _is_plain(profile, time):
            continue
        yield Candidate(each_row(profile, time), Support.TIME, *_doubt(profile, time))
        if time.role is Role.PERIOD and time.values and not (profile.shape or time.runs_one_way):
            yield Candidate(each_row(profile, time, gaps=True), Support.TIME)  # "Days": 8, 13, 10


def each_row(profile: TableProfile, time: ColumnProfile, gaps: bool = False) -> ColumnPlan:
    """The plan for this time, with the columns that go with it."""
    others = [p for p in profile.free if p is not time]
    if _is_dated(time):
        if any(":" in cell for cell in time.sample):
            return ColumnPlan("dates", time.column)
        return ColumnPlan("dates", time.column, clock=first_column(filter(is_clock, others)))
    gaps = gaps or _holds_gaps(profile, time)
    cross_checks = (p for p in others if _is_cross_check(p, gaps))
    marks = (p for p in others if p.role in (Role.INDICATOR, Role.CENSORED) and p.is_flag)
    ids = (p for p in others if p.role in (Role.ID, Role.COUNT_OR_ID))
    return ColumnPlan(
        "times",
        time.column,
        lengths=gaps,
        cross_check=first_column(cross_checks),
        number=first_column(filter(_numbers_each_row, ids)),
        indicator=first_column(marks),
    )


def _holds_gaps(profile: TableProfile, time: ColumnProfile) -> bool:
    if profile.shape:
        return profile.shape == "gaps"
    if time.role is Role.GAP:
        return True
    # "Time to failure" is counted from the last repair as often as from 0.
    if not time.heading.has("ttf") or time.rises:
        return False
    return len(time.top) <= 7 or time.outlier is None


def _is_dated(time: ColumnProfile) -> bool:
    return time.holds == "dates" or (time.role in (Role.DATE, Role.FOUND) and not time.values)


def _is_cross_check(p: ColumnProfile, of_gaps: bool) -> bool:
    opposite = p.role in TIMES and (p.role is Role.GAP) != of_gaps
    return opposite and p.heading.sure and bool(p.values) and (p.role is not Role.TIME or p.rises)


def _is_plain(profile: TableProfile, time: ColumnProfile) -> bool:
    """Whether the name or the cells of a column with no counts beside it say what it is."""
    if time.holds == "dates" or time.role in (Role.DATE, Role.FOUND):
        return True
    if profile.shape:
        return profile.shape not in (*COUNT_SHAPES, "stages")
    if only_periods(time):
        return profile.one_failure_per_row
    return time.role in (Role.PERIOD, Role.GAP) or (time.role in TIMES and time.heading.sure)


def only_periods(time: ColumnProfile) -> bool:
    if time.role is Role.PERIOD:
        return time.regular or time.holds != "numbers" or time.numbers_rows
    return time.role is Role.TIME and time.regular


def _doubt(profile: TableProfile, time: ColumnProfile) -> tuple[str, tuple[Advice, ...]]:
    if time.heading.has("ttf") and time.rises and 1 < len(time.top) < 5 and not profile.shape:
        if any(_is_cross_check(p, of_gaps=False) for p in profile.free):
            return "", ()
        doubt = f"{quoted(time.column.name)} was read as times from the start, only as it rises."
        return doubt, (Advice("shape", "gaps", meaning=SHAPES["gaps"]),)
    misnamed = profile.describes_issues and not profile.time and _dates_other_event(profile, time)
    if profile.lists_issues or misnamed:
        if not misnamed and _is_creation_date(profile, time):
            return "", ()
        others = [p for p in profile.dated if p is not time and p.role is not Role.OTHER]
        doubt = f"Nothing shows that {time.column} is the date when each issue was created."
        return doubt, tuple(Advice("time_column", p.column.name) for p in others[:3])
    named = time.role in (Role.FAILURE_TIME, Role.GAP) or any(":" in cell for cell in time.sample)
    whole = [p for p in profile.named(Role.UNKNOWN) if p is not time and p.whole]
    whole = [p for p in whole if not (p.numbers_rows or p.constant)]
    if named or profile.one_failure_per_row or not whole:
        return "", ()
    names = [p.column.name for p in whole]
    doubt = f"Each row was read as one failure, though {quoted_list(names)} may count them."
    return doubt, tuple(Advice("count_column", name) for name in names[:3])


def _is_creation_date(profile: TableProfile, time: ColumnProfile) -> bool:
    if profile.time or time.role is not Role.UNKNOWN:
        return True
    if profile.keys:
        return follows_keys(time, profile.keys)
    return len(profile.dated) == 1


def _numbers_each_row(p: ColumnProfile) -> bool:
    """Under "System ID", 1, 1, 1, 2, 2 numbers logs."""
    return p.heading.has("fn") or (p.top[:1] == [1] and 2 * p.steps.count(0) <= len(p.steps))


def _dates_other_event(profile: TableProfile, time: ColumnProfile) -> bool:
    """Whether the name is that of a step in the work on an issue."""
    later = time.heading.has("end") or not _LATER.isdisjoint(words_of(time.column.title))
    planned = time.heading.has("start") and any(p.heading.has("changed") for p in profile.dated)
    if not (later or planned):
        return False
    return time.holds == "dates" and time.role not in (Role.FOUND, Role.PERIOD)
