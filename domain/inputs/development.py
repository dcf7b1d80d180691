"""Whether the software is still being changed, as the source of a log and its shape tell.

It needs no numpy, as the app asks it before the first answer.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from enum import Enum, auto
from itertools import accumulate, pairwise
from statistics import fmean

from domain.core.data import FailureLog, is_from_git, single_bugs
from domain.core.timescale import SECONDS
from domain.inputs.release_dates import release_key

SHORTEST_ONGOING = 14  # days: a shorter log is of one test run
_LONGEST_TEST_PHASE = 730  # days

# A log has died away if its last quarter has at most this share of its busiest quarter's failures.
# Many projects slow down over the years and go on, so a long log must be all but silent.
_DIED_AWAY, _DIED_AWAY_IF_LONG = 0.34, 0.05
_CLEAR = 3.5  # standard deviations between those quarters, as a lull must not pass for the end
# A last quarter with this share of a middle one's failures, and so many, shows a new level.
_LEVELLED_OFF, _LEAST_LEVEL = 0.8, 20
_BINS = 16


class Development(Enum):
    """What is taken, and on what evidence."""

    TOLD_ONGOING = auto()
    GIT_HISTORY = auto()
    SEVERAL_RELEASES = auto()
    WHOLE_TRACKER = auto()
    NOT_DIED_AWAY = auto()

    TOLD_STOPPED = auto()
    ONE_RELEASE = auto()
    TEST_PHASE = auto()
    DIED_AWAY = auto()

    @property
    def is_ongoing(self) -> bool:
        return self.value < Development.TOLD_STOPPED.value

    @property
    def word(self) -> str:
        """As the input takes it."""
        return "ongoing" if self.is_ongoing else "stopped"


TOLD = {one.word: one for one in (Development.TOLD_ONGOING, Development.TOLD_STOPPED)}


def development_of(log: FailureLog, more_releases: Iterable[str] = ()) -> Development:
    """Of a whole log. `more_releases` are names that were typed beside it."""
    bugs = single_bugs(log)
    labels = {release_key(label) for label in set(bugs.releases or ())} if bugs else set()
    dated = [name for name, _ in bugs.release_dates] if bugs else []
    releases = (labels | set(map(release_key, (*dated, *more_releases)))) - {""}
    is_of_one = len(labels) == 1 and "" not in labels
    # A repository with a single tag is not about that release: it has had no other yet.
    if is_from_git(log) and not (is_of_one and len(releases) > 1):
        return Development.GIT_HISTORY
    if is_of_one:
        return Development.ONE_RELEASE
    if len(releases) > 1:
        return Development.SEVERAL_RELEASES
    # A test is timed by its own clock, is too short for a project, or records its effort.
    days = log.end * SECONDS[log.calendar.unit] / SECONDS["days"] if log.calendar else 0
    if days < SHORTEST_ONGOING or (log.kind == "counts" and log.efforts):
        return Development.TEST_PHASE
    is_long = days > _LONGEST_TEST_PHASE
    if is_long and bugs and bugs.closed:
        return Development.WHOLE_TRACKER
    # The last period may not be over, so the fall must show without it too.
    ends = log.ends[-2:] if log.kind == "counts" else (log.end,)
    share = _DIED_AWAY_IF_LONG if is_long else _DIED_AWAY
    if all(_has_died_away(_equal_bins(log, end), share) for end in ends):
        return Development.DIED_AWAY
    return Development.NOT_DIED_AWAY


def _has_died_away(counts: list[float], share: float) -> bool:
    quarter, eighth = _BINS // 4, _BINS // 8
    busiest = max(sum(counts[first : first + quarter]) for first in range(_BINS))
    # If most of the last quarter's failures are in its later half, they are coming back.
    last = max(sum(counts[-quarter:]), 1.5 * sum(counts[-eighth:]))
    if last + 1 > share * (busiest + 1):
        return False
    middle_quarters = sum(counts[quarter:-quarter]) / 2
    if last >= max(_LEAST_LEVEL, _LEVELLED_OFF * middle_quarters):
        return False
    # On Anscombe's scale a Poisson count has a variance of 1. Bursts add to that.
    variance = fmean((a - b) ** 2 / 2 for a, b in pairwise(map(_anscombe, counts)))
    return _anscombe(busiest) - _anscombe(last) >= _CLEAR * math.sqrt(2 * max(variance, 1))


def _anscombe(count: float) -> float:
    return 2 * math.sqrt(count + 3 / 8)


def _equal_bins(log: FailureLog, end: float) -> list[float]:
    edges = [end * step / _BINS for step in range(1, _BINS + 1)]
    totals: list[float]
    if log.kind == "times":
        totals = [bisect_right(log.times, edge) for edge in edges]
    else:  # a period's failures are spread evenly over it
        ends, found, totals = (0.0, *log.ends), (0, *accumulate(log.counts)), []
        for edge in edges:
            row = bisect_left(ends, edge) - 1
            share = (edge - ends[row]) / (ends[row + 1] - ends[row])
            totals.append(found[row] + share * log.counts[row])
    return [after - before for before, after in pairwise((0, *totals))]
