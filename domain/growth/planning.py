"""Release planning: how much more testing a target takes, with bounds. Times are scaled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from domain.growth.arrays import Array
from domain.growth.curves.law import FARTHEST, MOST_UNSEEN, Paths
from domain.growth.inference.best_fit import Fit
from domain.growth.inference.profile_region import Bounded, Region, explore

Measure = Callable[[Paths, Array], Array]


def intensity(paths: Paths, waits: Array) -> Array:
    return paths.rate_ahead(waits)


def wait_until(paths: Paths, measure: Measure, target: float) -> Array:
    """The wait after which the measure stays at or below the target. It may rise at first."""
    grid = np.append(0.0, np.geomspace(1e-3, FARTHEST, 60)) * paths.sample.end
    above = measure(paths, grid) > target
    start = np.where(above, grid, 0).max(axis=1, keepdims=True)
    waits = paths.last_wait(lambda waits: measure(paths, waits) > target, start)
    waits = np.where(above.any(axis=1, keepdims=True), waits, 0)
    # A curve that rises at its limit turns in the end only because a float stands in for 0.
    return np.where(paths.ahead(waits) > MOST_UNSEEN * paths.sample.failures, np.inf, waits)


def cheapest_wait(paths: Paths, break_even: float) -> Array:
    """Testing pays while the rate is above `break_even`, if that repays the wait until it is."""
    waits = wait_until(paths, intensity, break_even)
    return np.where(np.isinf(waits) | (paths.ahead(waits) > break_even * waits), waits, 0)


@dataclass(frozen=True, eq=False)
class Planner:
    fit: Fit
    region: Region
    confidence: float
    tick: Callable[[], None]

    def time_to(self, measure: Measure, target: float) -> Bounded:
        return self._bounded(lambda paths: wait_until(paths, measure, target), measure)

    def cheapest(self, break_even: float) -> Bounded:
        return self._bounded(lambda paths: cheapest_wait(paths, break_even), intensity)

    def failures_ahead(self, more: Array) -> list[Bounded]:
        """The median wait for so many more failures, and a range for chance and parameters both."""
        tail = (1 - self.confidence) / 2
        median = self.fit.paths.wait_for(more, np.array(0.5))[0]
        early, late = (self.region.rim.wait_for(more, np.array(p)) for p in (tail, 1 - tail))
        ends = zip(median, early.min(axis=0), late.max(axis=0), strict=True)
        return [Bounded(*map(float, three)) for three in ends]

    def _bounded(self, wait: Callable[[Paths], Array], measure: Measure) -> Bounded:
        """The extreme waits belong to the curves that are extreme at about those waits."""
        rough = Bounded.of(wait(self.region.cloud))
        waits = np.minimum([[rough.low], [rough.high]], FARTHEST * self.fit.samples.fine.end)

        def at_both(paths: Paths) -> dict[str, Array]:
            return {"early": measure(paths, waits[0]), "late": measure(paths, waits[1])}

        fine = Bounded.of(wait(explore(self.fit, self.confidence, at_both, self.tick).rim))
        return Bounded(rough.value, min(rough.low, fine.low), max(rough.high, fine.high))
