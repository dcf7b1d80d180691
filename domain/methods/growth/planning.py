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


def time_to_rate(among: ConfidenceSet, target: float) -> Bounded:
    return among.memo.get(
        ("rate", target),
        lambda: among.bounded(lambda curves: _wait_until(curves, curves.rate_ahead, target)),
    )


def time_to_hazard(among: ConfidenceSet, mission: float, most: float) -> Bounded:
    def wait(curves: Curves) -> Floats:
        return _wait_until(curves, lambda waits: curves.hazard(waits, mission), most)

    return among.memo.get(("hazard", mission, most), lambda: among.bounded(wait))


def cheapest_wait(among: ConfidenceSet, break_even: float) -> Bounded:
    """Testing pays while the rate is above `break_even`, if that repays the wait until it is."""

    def wait(curves: Curves) -> Floats:
        waits = _wait_until(curves, curves.rate_ahead, break_even)
        return np.where(np.isinf(waits) | (curves.ahead(waits) > break_even * waits), waits, 0)

    return among.memo.get(("cheapest", break_even), lambda: among.bounded(wait))


def failures_ahead(
    among: ConfidenceSet, more: tuple[float, ...], confidence: float
) -> list[Bounded]:
    """The median wait for so many more failures, and a range for chance and parameters both."""

    def make() -> list[Bounded]:
        counts, tail = np.array(more), (1 - confidence) / 2
        median = among.boundaries[0].wait_for(counts, np.array(0.5))[0]
        early = among.band(lambda curves: curves.wait_for(counts, np.array(tail)))[1]
        late = among.band(lambda curves: curves.wait_for(counts, np.array(1 - tail)))[2]
        return [Bounded(*map(float, three)) for three in zip(median, early, late, strict=True)]

    return among.memo.get(("failures", more, confidence), make)


def _wait_until(curves: Curves, measure: Callable[[Floats], Floats], target: float) -> Floats:
    """The wait after which the measure stays at or below the target. It may rise at first."""
    grid = _WAITS * curves.sample.end
    excess = measure(grid) - target
    ever, still = (excess > 0).any(axis=1, keepdims=True), excess[:, -1:] > 0
    waits = np.broadcast_to(grid, excess.shape)
    for _ in range(_ROUNDS):
        (start, stop), _ = _last_crossing(waits, excess)
        waits = start + (stop - start) * _SECTIONS
        excess = measure(waits) - target
    (start, stop), (above, below) = _last_crossing(waits, excess)
    share = np.fmax(np.fmin(above / (above - below), 1), 0)
    found = np.where(still, np.inf, np.where(ever, start + (stop - start) * share, 0))
    # A curve that rises at its limit turns in the end only because a float stands in for 0.
    return np.where(curves.ahead(found) > MOST_UNSEEN * curves.sample.failures, np.inf, found)


def _last_crossing(waits: Floats, excess: Floats) -> tuple[list[Floats], list[Floats]]:
    """For each row, the waits on both sides of its last excess, and the excess at each."""
    rows, size = np.arange(len(excess))[:, None], excess.shape[1]
    last = np.minimum(size - 1 - (excess[:, ::-1] > 0).argmax(axis=1, keepdims=True), size - 2)
    return [waits[rows, last + i] for i in (0, 1)], [excess[rows, last + i] for i in (0, 1)]
