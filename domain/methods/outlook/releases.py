"""The releases side by side, each at the same ages."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.core.result import Cell, Column, Table
from domain.forecast.history import History
from domain.forecast.releases import Release, single_bugs
from domain.presenting.outlook.question import Question

_DAYS = (30, 90, 365)


def release_table(question: Question) -> Iterator[Table]:
    """A cell is blank where the log does not cover all of its time."""
    history, say = question.history, question.say
    releases = history.labelled or _by_date(history)
    if history.release and history.release not in releases:
        releases = (*releases, history.release)
    if len(releases) < 2:
        return
    current = history.release or releases[-1]
    dated = any(one.day is not None for one in releases)
    zero = _zero(current, dated)
    # On release day, the same age is the column for before release.
    age = None if zero is None or abs(history.now - zero) < history.one_day else history.now - zero
    ages = [days * history.one_day for days in _DAYS]
    columns = (
        Column("release", "Release"),
        Column("released", "Released" if dated else f"First {say.noun}"),
        *([Column("before", "Before")] if dated else []),
        *([Column("same_age", f"At {current.name}'s age")] if age is not None else []),
        *(
            Column(f"days_{d}", f"First {say.length(a, 2)}")
            for d, a in zip(_DAYS, ages, strict=True)
        ),
        Column("total", "In all"),
    )
    rows = tuple(_row(question, one, dated, age, ages) for one in releases)
    since = "release" if dated else f"the first {say.noun}"
    title = f"{say.nouns.capitalize()} by release, and by time since {since}"
    chosen = releases.index(current) if history.release else None
    yield Table("releases", title, columns, rows, chosen)


def _zero(release: Release, dated: bool) -> float | None:
    if dated or not len(release.times):
        return release.day
    return float(np.nextafter(release.times[0], -math.inf))


def _row(
    question: Question, release: Release, dated: bool, age: float | None, ages: list[float]
) -> tuple[Cell, ...]:
    zero, now, say = _zero(release, dated), question.history.now, question.say

    def count(since: float, until: float) -> int | None:
        if zero is None or zero + until > now * (1 + 1e-9) or zero < -1e-9 * now:
            return None
        return release.found(zero + since, zero + until + 1e-9 * now * (until > 0))

    when = None if zero is None else say.moment(zero) if say.calendar else zero
    before = [count(-math.inf, 0.0)] if dated else []
    same = [] if age is None else [count(-math.inf, age)]
    after = (count(0.0, one) for one in ages)
    return (release.name, when, *before, *same, *after, len(release.times))


def _by_date(history: History) -> tuple[Release, ...]:
    """Where bugs name no release, each goes to the one that was the latest when it was found."""
    bugs = single_bugs(history.whole)
    dated = [one for one in history.releases if one.day is not None]
    if bugs is None or not dated:
        return ()
    cuts = np.searchsorted(bugs.times, [one.day or 0.0 for one in dated[1:]], side="right")
    parts = np.split(np.array(bugs.times), cuts)
    return tuple(replace(one, times=part) for one, part in zip(dated, parts, strict=True))
