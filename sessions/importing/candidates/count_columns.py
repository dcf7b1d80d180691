"""The columns that could count failures, in each period or as a running total."""

from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.candidates.table_profile import (
    COUNT_SHAPES,
    TIMES,
    Profiles,
    TableProfile,
    best_named,
)
from sessions.importing.cells.headings import Role
from sessions.importing.columns.monotonic import falls, starts_again
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.remarks import Advice


def count_columns(profile: TableProfile) -> Profiles:
    if profile.count:
        return [profile.count]
    counts, totals = counts_and_totals(profile)
    counts = [p for p in counts if not profile.marks_beside(p)]
    if not all(map(counts_other_things, counts + totals)):
        counts = [p for p in counts if not counts_other_things(p)]
        totals = [p for p in totals if not counts_other_things(p)]
    sure = any(p.heading.sure and p.sample for p in counts)
    by_total = (
        profile.shape == "cumulative" or not sure or any(sums_row(profile, p) for p in totals)
    )
    if totals and by_total:
        return best_named(totals)
    return best_named(counts)


def counts_other_things(p: ColumnProfile) -> bool:
    """By its name, such as "New visits", it is a count, but not known to be one of failures."""
    return not (p.heading.sure or p.heading.has("failing", "found"))


def counts_and_totals(profile: TableProfile) -> tuple[Profiles, Profiles]:
    def fits(p: ColumnProfile) -> bool:
        own = p.heading.sure and not p.column.title.startswith("Custom field")
        if profile.from_tracker and not (own and p.whole and any(p.values)):
            return False
        if p.role in (Role.COUNT, Role.TOTAL):
            numeric = bool(p.values) or not p.sample or (p.broken and p.heading.sure)
            return numeric and p.holds != "dates" and not _is_id(profile, p)
        return p.holds == "numbers" and not p.heading.has("date", "time") and not _is_id(profile, p)

    counts = profile.named(Role.COUNT, Role.FOUND, Role.COUNT_OR_ID)
    return list(filter(fits, counts)), list(filter(fits, profile.named(Role.TOTAL)))


def _is_id(profile: TableProfile, p: ColumnProfile) -> bool:
    """Whether "Bug" or "Failures" only numbers the failures."""
    if profile.shape in COUNT_SHAPES or p.role is Role.UNKNOWN:
        return False
    others = [q for q in profile.all if q is not p]
    if p.role is Role.COUNT_OR_ID:
        if any(_may_number_periods(q, beside=p) for q in others):
            return False
        large = p.distinct and (min(p.values) > 100 or (p.rises and len(p.values) > 4))
        return p.numbers_rows or (bool(profile.dated) and large)
    times = [q for q in others if q.role in TIMES and not q.heading.has("t")]
    timed = any(q.role is not Role.TIME or not q.regular for q in times)
    return timed and p.numbers_rows and len(p.top) > 3 and p.top[0] == 1


def _may_number_periods(p: ColumnProfile, beside: ColumnProfile) -> bool:
    if p.regular:
        return True
    return p.role is Role.PERIOD and not (beside.numbers_rows and p.values and not p.rises)


def sums_row(profile: TableProfile, total: ColumnProfile) -> bool:
    """Whether "Total" adds up "Critical" and "Minor", and so is not a running total."""
    roles = (Role.COUNT, Role.COUNT_OR_ID, Role.UNKNOWN, Role.DETAIL)
    parts = [p.top for p in profile.named(*roles) if p.whole and p is not total]
    sums = list(map(sum, zip(*parts, strict=False)))
    return total.role is Role.TOTAL and len(parts) > 1 and len(sums) > 1 and total.top == sums


def cross_check_for(
    profile: TableProfile, count: ColumnProfile, total: bool
) -> ColumnProfile | None:
    counts, totals = counts_and_totals(profile)
    opposite = counts if total else totals
    for p in opposite:
        if p is not count and p.heading.sure and p.values and not sums_row(profile, p):
            return p
    return None


def may_count(profile: TableProfile, time: ColumnProfile) -> Profiles:
    """The columns that keep the rows from being plainly one failure each."""
    periodic = is_periodic(profile, time)
    of_failures = time.role in (Role.FAILURE_TIME, Role.GAP) and time.holds != "dates"
    marked = any(p.is_flag and 0 in p.values for p in profile.named(Role.INDICATOR))
    of_failures = of_failures or (marked and time.role is Role.TIME and time.holds == "numbers")
    if not profile.shape and of_failures and not (time.heading.has("interval") and periodic):
        return []
    others = [p for p in profile.free if p is not time and _could_count(profile, p)]
    others = [p for p in others if time.regular or not p.adds_up_to(time)]
    if periodic:
        return others
    others = [p for p in others if not (p.constant or p.numbers_rows)]
    if time.holds == "dates":
        titled = bool(time.column.title) and time.role is not Role.DATE
        stamped = titled and any(":" in cell for cell in time.sample)
        return [p for p in others if time.distinct and (p.rises or not stamped)]
    if not time.runs_one_way or any(map(_numbers_failures, profile.free)):
        return []
    return [p for p in others if p.role not in (Role.OTHER, Role.TESTS) and not p.grades_or_ids]


def _could_count(profile: TableProfile, p: ColumnProfile) -> bool:
    loose = p.role in (Role.UNKNOWN, Role.OTHER, Role.TESTS, Role.COUNT_OR_ID)
    loose = loose and not (p.role is Role.OTHER and p.heading.unit)  # "Days open"
    if not (p.whole and any(p.values) and (loose or (is_part(p) and p.rises and p.levels > 3))):
        return False
    return not (p.numbers_rows and len(profile.all) > 2) and not _is_id(profile, p)


def _numbers_failures(p: ColumnProfile) -> bool:
    return p.heading.has("fn", "failure") and p.numbers_rows


def is_part(p: ColumnProfile) -> bool:
    """Named for a part of the product, as "Module A" is."""
    return p.role in (Role.DETAIL, Role.STAGE) and not p.heading.sure


def is_periodic(profile: TableProfile, time: ColumnProfile) -> bool:
    if time.role is Role.PERIOD:  # unless they are days between failures
        if profile.shape or time.holds != "numbers":
            return True
        return time.runs_one_way or not time.distinct
    ends = time.heading.has("exact") and time.heading.has("t") and time.evenly_spaced
    return ends or time.regular or time.names_periods or profile.shape in COUNT_SHAPES


def count_shapes(
    profile: TableProfile, count: ColumnProfile, time: ColumnProfile | None, named: bool
) -> list[str]:
    """What the values allow, under a name that does not say "in each period" or "in all"."""
    if says_per_period(count):
        return ["counts"]
    alone = time is None and not count.heading.has("count") and not profile.count
    if count.rises and count.levels >= 3:
        if _rises_in_every_log(count, time) or (count.has_missing and not named):
            return ["cumulative"]
        if count.levels >= 6 or time is None or not named:
            if alone:
                return ["cumulative", "counts", "times"]
            return ["cumulative", "counts"]
    if count.has_clear_outlier:
        return ["cumulative"]  # whose error names the outlier
    if alone and count.spread_like_gaps:
        return ["counts", "gaps"]
    return ["counts"]


def says_per_period(count: ColumnProfile) -> bool:
    return count.heading.has("fc", "new") or bool(count.heading.unit and count.role is Role.COUNT)


def _rises_in_every_log(count: ColumnProfile, time: ColumnProfile | None) -> bool:
    """Whether the logs that a filter left out show a running total too."""
    whole = count.table.unfiltered
    if whole is None or time is None:
        return False
    counts = ColumnProfile(whole, count.column)
    restarts = falls(ColumnProfile(whole, time.column).top)
    if not restarts and starts_again(counts.top):
        restarts = falls(counts.top)
    rises = sum(step > 0 for step in counts.steps)
    return bool(restarts) and rises >= 6 and set(falls(counts.top)) <= set(restarts)


def shape_doubt(shape: str, count: ColumnProfile) -> str:
    rising = count.rises and count.levels >= 3
    nearly = count.levels >= 6 and count.outlier is not None
    if shape == "counts" and (rising or nearly) and not says_per_period(count):
        how = "never fall" if rising else "fall only once"
        return f"The values in {count.column} {how}, but were read as counts per period."
    return ""


def other_shape(plan: ColumnPlan, count: ColumnProfile) -> tuple[Advice, ...]:
    if count.rises and not plan.cumulative:
        return (Advice("shape", "cumulative"),)
    return ()
