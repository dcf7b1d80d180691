"""Release planning: how much more testing a target takes, with bounds. Times are scaled."""

from collections.abc import Callable

import numpy as np

from domain.curves.confidence_set import ConfidenceSet
from domain.curves.families.growth_model import FARTHEST, MOST_UNSEEN, Curves
from domain.curves.profile_likelihood import Bounded
from domain.numerics.arrays import Floats

_WAITS = np.append(0.0, np.geomspace(1e-3, FARTHEST, 37))
_SECTIONS = np.linspace(0, 1, 13)
_ROUNDS = 2


def time_to_rate(curves: ConfidenceSet, target: float) -> Bounded:
    return curves.memo.get(
        ("rate", target),
        lambda: curves.bounded(lambda paths: _wait_until(paths, paths.rate_ahead, target)),
    )


def time_to_hazard(curves: ConfidenceSet, mission: float, most: float) -> Bounded:
    def wait(paths: Curves) -> Floats:
        return _wait_until(paths, lambda waits: paths.hazard(waits, mission), most)

    return curves.memo.get(("hazard", mission, most), lambda: curves.bounded(wait))


def cheapest_wait(curves: ConfidenceSet, break_even: float) -> Bounded:
    """Testing pays while the rate is above `break_even`, if that repays the wait until it is."""

    def wait(paths: Curves) -> Floats:
        waits = _wait_until(paths, paths.rate_ahead, break_even)
        return np.where(np.isinf(waits) | (paths.ahead(waits) > break_even * waits), waits, 0)

    return curves.memo.get(("cheapest", break_even), lambda: curves.bounded(wait))


def failures_ahead(
    curves: ConfidenceSet, more: tuple[float, ...], confidence: float
) -> list[Bounded]:
    """The median wait for so many more failures, and a range for chance and parameters both."""

    def make() -> list[Bounded]:
        counts, tail = np.array(more), (1 - confidence) / 2
        median = curves.boundaries[0].wait_for(counts, np.array(0.5))[0]
        early = curves.band(lambda paths: paths.wait_for(counts, np.array(tail)))[1]
        late = curves.band(lambda paths: paths.wait_for(counts, np.array(1 - tail)))[2]
        return [Bounded(*map(float, three)) for three in zip(median, early, late, strict=True)]

    return curves.memo.get(("failures", more, confidence), make)


def _wait_until(paths: Curves, measure: Callable[[Floats], Floats], target: float) -> Floats:
    """The wait after which the measure stays at or below the target. It may rise at first."""
    grid = _WAITS * paths.sample.end
    excess = measure(grid) - target
    ever, still = (excess > 0).any(axis=1, keepdims=True), excess[:, -1:] > 0
    waits = np.broadcast_to(grid, excess.shape)
    for _ in range(_ROUNDS):
        (start, stop), _ends = _last_crossing(waits, excess)
        waits = start + (stop - start) * _SECTIONS
        excess = measure(waits) - target
    (start, stop), (above, below) = _last_crossing(waits, excess)
    share = np.fmax(np.fmin(above / (above - below), 1), 0)
    found = np.where(still, np.inf, np.where(ever, start + (stop - start) * share, 0))
    # A curve that rises at its limit turns in the end only because a float stands in for 0.
    return np.where(paths.ahead(found) > MOST_UNSEEN * paths.sample.failures, np.inf, found)


def _last_crossing(waits: Floats, excess: Floats) -> tuple[list[Floats], list[Floats]]:
    """For each row, the waits on both sides of its last excess, and the excess at each."""
    rows, size = np.arange(len(excess))[:, None], excess.shape[1]
    last = np.minimum(size - 1 - (excess[:, ::-1] > 0).argmax(axis=1, keepdims=True), size - 2)
    return [waits[rows, last + i] for i in (0, 1)], [excess[rows, last + i] for i in (0, 1)]
