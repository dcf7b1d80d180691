"""Each part's share of the bugs to come, from its shares of the recent ones."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from domain.numerics.arrays import Floats, Indices, Mask


@dataclass(frozen=True)
class ShareConstants:
    """`python -m tests.benchmarks.parts FOLDER` scores other choices of them."""

    long_memory: float  # days: a bug this long ago counts for 1/e
    short_memory: float
    prior_bugs: float  # of the part, which draw its short-run share towards the long-run one
    drift: float  # the spread of a share's log odds, however many bugs it rests on
    scatter: float  # what chance adds to their variance, over the part's bugs


SHIPPED = {
    "component": ShareConstants(730, short_memory=45, prior_bugs=1, drift=0.25, scatter=0.8),
    # Blockers come in bursts, before a release.
    "severity": ShareConstants(730, short_memory=60, prior_bugs=1.5, drift=0.35, scatter=1.5),
}

_UNSEEN = 0.5  # bugs that a part is credited with before any has come: Jeffreys' prior


class Shares(NamedTuple):
    """By part."""

    means: Floats  # they add up to 1
    bugs: Floats  # that each rests on, the older counting for less


def shares_of(
    days: Floats, parts: Indices, own: Mask, count: int, constants: ShareConstants
) -> Shares:
    """From each bug's day and the index of its part, among so many parts.

    The short run is of the release's `own` bugs, and the long run of the project's.
    """
    long = _discounted(days, parts, count, constants.long_memory)
    short = _discounted(days[own], parts[own], count, constants.short_memory)
    usual = long + _UNSEEN * min(4 / count, 1)  # many old parts must not add up to a large one
    usual /= usual.sum()
    prior = constants.prior_bugs
    means = (short + prior) / (short.sum() + prior / usual)
    return Shares(means / means.sum(), short + np.clip(long - short, 0, prior))


def share_in_paths(mean: float, bugs: float, scores: Floats, constants: ShareConstants) -> Floats:
    """Its log odds are normal. `scores` has a standard normal draw for each path."""
    spread = np.sqrt(constants.drift**2 + constants.scatter / (bugs + 1))
    odds = mean * np.exp(spread * scores)
    return np.asarray(odds / (odds + max(1 - mean, 0.0)))


def _discounted(days: Floats, parts: Indices, count: int, memory: float) -> Floats:
    """Ages count from the latest bug, so that a quiet spell forgets nothing."""
    weights = np.exp((days - days.max(initial=-np.inf)) / memory)
    return np.bincount(parts, weights, count).astype(float)
