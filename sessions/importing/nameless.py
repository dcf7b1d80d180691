"""Columns whose names say little or nothing: only the numbers can say what they are."""

from itertools import accumulate, pairwise
from math import isclose

from sessions.importing.headers import Role
from sessions.importing.job import Job, listed
from sessions.importing.numerals import never_falls
from sessions.importing.options import SHAPES
from sessions.importing.plan import NO_COLUMN, Plan, Profile, ask_column, ask_shape
from sessions.importing.reading import NotALog, ReadError

_NOT_DATA = (Role.OTHER, Role.DETAIL, Role.ID, Role.TESTS, Role.PASSED, Role.STAGE, Role.LENGTH)


def plan_without_names(
    profiles: list[Profile], time: Profile | None, count: Profile | None, job: Job
) -> Plan:
    """`time` and `count` are columns that are already chosen."""
    numeric = [p for p in profiles if p.holds in ("numbers", "durations")]
    numeric = [p for p in numeric if p.role not in _NOT_DATA]
    if time and not count:
        return _one_column(time, job)
    if count:
        axes = [
            p for p in numeric if p is not count and (p.rises or job.options.shape == "lengths")
        ]
        if len(axes) > 1:
            raise ask_column("Which column holds the time? It is ambiguous.", "time_column", axes)
        if count.rises and not job.options.shape and len(set(count.values)) > 2:
            question = f"Is {count.column} a running total? It never falls, so it is ambiguous."
            raise ask_shape(question, "cumulative", "counts")
        return _as_shape(job.options.shape or "counts", axes[0] if axes else None, count)
    if not numeric:
        raise NotALog(
            f"no failure times, dates or counts were found among "
            f"{listed([p.column.name for p in profiles])}; "
            "choose a column with --time-column or --count-column"
        )
    if len(numeric) == 1:
        return _one_column(numeric[0], job)
    if len(numeric) == 2 and min(numeric[0].values + numeric[1].values, default=0) >= 0:
        return _two_columns(numeric[0], numeric[1], job)
    if len(numeric) == 3 and _adds_up(numeric[1], numeric[2]):
        first, steps, sums = numeric
        shape = job.options.shape or _settle(_shapes_of(first, steps), steps, job)
        return _as_shape(shape, first, sums if shape in ("times", "cumulative") else steps)
    question = "Which column holds the time? The columns have no known names, so it is ambiguous."
    raise ask_column(question, "time_column", numeric)


def doubt_counts(count: Profile, time: Profile | None, beside: list[Profile], job: Job) -> None:
    """Ask or warn where a loose name such as "Failures" says counts, but the values do not."""
    tags = count.header.tags
    if {"fc", "new"} & tags or (count.header.unit and count.role is Role.COUNT):
        return
    alone = time is None and "count" not in tags
    levels = len(set(count.top)) if count.rises and never_falls(count.values) else 0
    if levels >= 6 or (levels >= 3 and time is None):
        question = f"Is {count.column} a running total? It never falls, so it is ambiguous."
        raise ask_shape(question, "cumulative", "counts", *["times"] * alone)
    if alone and count.spread_like_gaps:
        question = f"Does {count.column} count failures, or time them? It is ambiguous."
        raise ask_shape(question, "counts", "gaps")
    untimed = time is None or time.role is Role.STAGE
    if "n" in tags and untimed and any(p.role is Role.UNKNOWN and p.whole for p in beside):
        question = f"Does {count.column} count tests, or failures? It is ambiguous."
        raise ask_shape(question, "stages", "counts")
    if levels >= 3:
        job.warn(
            f"The values in {count.column} never fall. They were read as counts per period; "
            "if they are a running total, use --shape cumulative."
        )


def _one_column(only: Profile, job: Job) -> Plan:
    shape = job.options.shape
    if shape == "lengths":
        raise ReadError("period lengths need a column of counts beside them")
    if only.holds == "numbers" and (len(only.values) < len(only.sample) or min(only.values) < 0):
        shape = shape or "gaps"  # no shape can read it, and reading names the bad cell
    if not shape:
        shapes = ["gaps"]
        if only.rises or _nearly_rises(only) or max(only.steps, default=0) < 0 < len(only.top) - 4:
            shapes.insert(0, "times")
        one_each = only.role is Role.TIME or job.options.count_column.casefold() == NO_COLUMN
        if only.whole and not one_each and not (only.spread_like_gaps and len(shapes) == 1):
            shapes += ["counts", "cumulative"] if "times" in shapes else ["counts"]
        shape = _settle(shapes, only, job)
    return _as_shape(shape, None, only)


def _two_columns(first: Profile, second: Profile, job: Job) -> Plan:
    if not first.rises and second.regular and not job.options.shape:
        first, second = second, first
    if job.options.shape in ("times", "gaps") and not first.numbers_rows:
        question = "Which column holds the failures? The columns have no known names."
        raise ask_column(question, "time_column", [first, second])
    if not job.options.shape and _adds_up(first, second):
        return _as_shape(
            _settle(["times", "cumulative"][: 1 + first.whole], second, job), None, second
        )
    shape = job.options.shape or _settle(_shapes_of(first, second), second, job)
    return _as_shape(shape, first, second)


def _shapes_of(first: Profile, second: Profile) -> list[str]:
    """What `second` can be, with `first` to its left."""
    shapes = []
    if second.whole and first.rises:
        shapes += ["counts", "cumulative"] if second.rises else ["counts"]
    elif second.whole:
        shapes += ["lengths", "stages"] if first.whole else ["lengths", "counts"]
    if first.numbers_rows and second.rises:
        shapes += ["times", "gaps"]
    elif first.numbers_rows and (not second.whole or max(second.values) >= 100):
        shapes.append("gaps")
    if not shapes:
        question = (
            "Which column holds the time? The columns have no known names, so it is ambiguous."
        )
        raise ask_column(question, "time_column", [first, second])
    return shapes


def _settle(shapes: list[str], values: Profile, job: Job) -> str:
    if len(shapes) > 1:
        cause = "Its values only rise" if values.rises else "No known name says"
        raise ask_shape(f"What does {values.column} hold? {cause}, so it is ambiguous.", *shapes)
    job.warn(
        f"No name says what {values.column} holds. By its values it was read as "
        f"{SHAPES[shapes[0]]}; --shape changes that."
    )
    return shapes[0]


def _as_shape(shape: str, axis: Profile | None, values: Profile) -> Plan:
    if shape in ("times", "gaps"):
        return Plan("times", values.column, lengths=shape == "gaps")
    time = axis.column if axis else None
    return Plan("counts", time, values.column, shape == "lengths", shape == "cumulative")


def _adds_up(steps: Profile, sums: Profile) -> bool:
    return 2 < len(steps.top) == len(sums.top) and all(
        map(isclose, accumulate(steps.top), sums.top)
    )


def _nearly_rises(profile: Profile) -> bool:
    """Times with a slip in them must not pass for gaps."""
    top = profile.top
    falls = sum(after < before for before, after in pairwise(top))
    return len(top) > 4 and falls <= max(1, len(top) // 8)
