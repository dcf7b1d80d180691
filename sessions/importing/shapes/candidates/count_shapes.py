"""Whether a column of counts is per period or a running total."""

from sessions.importing.cells.headings import Role
from sessions.importing.columns.order import falls
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.remarks import Advice
from sessions.importing.shapes.candidates.survey import (
    Survey,
)
from sessions.importing.shapes.plan import ColumnPlan


def count_shapes(
    survey: Survey, count: ColumnProfile, time: ColumnProfile | None, named: bool
) -> list[str]:
    """What the values allow, under a name that does not say "in each period" or "in all"."""
    if _says_per_period(count):
        return ["counts"]
    alone = time is None and not count.heading.has("count") and not survey.count
    if count.rises and count.levels >= 3:
        if _rises_in_every_log(count, time) or (count.has_holes and not named):
            return ["cumulative"]
        if count.levels >= 6 or time is None or not named:
            return ["cumulative", "counts", *["times"] * alone]
    if count.levels >= 8 and count.slip not in (None, len(count.top) - 1):
        return ["cumulative"]  # which names the slip
    return ["counts", *["gaps"] * (alone and count.spread_like_gaps)]


def _says_per_period(count: ColumnProfile) -> bool:
    return count.heading.has("fc", "new") or bool(count.heading.unit and count.role is Role.COUNT)


def _rises_in_every_log(count: ColumnProfile, time: ColumnProfile | None) -> bool:
    """Whether the logs that a filter left out show a running total too."""
    whole = count.table.unfiltered
    if whole is None or time is None:
        return False
    counts, times = (ColumnProfile(whole, p.column) for p in (count, time))
    restarts = falls(times.top)
    rises = sum(step > 0 for step in counts.steps)
    return bool(restarts) and rises >= 6 and set(falls(counts.top)) <= set(restarts)


def doubt_of(
    survey: Survey,
    plan: ColumnPlan,
    count: ColumnProfile,
    time: ColumnProfile | None,
    settled: bool,
) -> str:
    rising = count.rises and count.levels >= 3
    open_shape = not (
        plan.cumulative or plan.kind != "counts" or settled or _says_per_period(count)
    )
    if open_shape and (rising or (count.levels >= 6 and count.slip is not None)):
        how = "never fall" if rising else "fall only once"
        return f"The values in {count.column} {how}, but were read as counts per period."
    guessed = time and time.role is Role.UNKNOWN and time.holds == "numbers" and not survey.time
    if time and guessed and not (time.numbers_rows and time.top[0] == 1):
        return f"No name says which column holds the time; {time.column} was taken."
    return ""


def other_shape(plan: ColumnPlan, count: ColumnProfile) -> tuple[Advice, ...]:
    return (Advice("shape", "cumulative"),) if count.rises and not plan.cumulative else ()
