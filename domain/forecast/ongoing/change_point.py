"""The latest clear change of a living project's rate within the last half year."""

import math
from typing import NamedTuple

import numpy as np

from domain.forecast.ongoing.recent_counts import RecentCounts, neighbour_scatter
from domain.forecast.trend import WORTH_SAYING
from domain.numerics.arrays import Floats
from domain.numerics.binning import block_sums

_WINDOW = 182  # days
_LEAST_STEPS = 6  # of the window, where periods are long
# Days that a change must have lasted. A lull is slower to be believed than a surge.
_SHORTEST_RISE, _SHORTEST_FALL = 7, 28
_SHORTEST_BEFORE = 56  # days, or a third of a shorter stretch
# A likelihood ratio statistic. The best of all splits of a steady log seldom passes it.
_CLEAR = 9.0


class Change(NamedTuple):
    steps_ago: int
    steps_before: int  # back to the change before it, or to the start of the half year
    before: float  # failures a working day
    after: float


class LastHalfYear:
    def __init__(self, recent: RecentCounts) -> None:
        self._recent = recent
        self.steps = min(max(recent.steps_in(_WINDOW), _LEAST_STEPS), len(recent.counts))
        self.counts, self._exposure = recent.counts[: self.steps], recent.exposure[: self.steps]
        self.dispersion = _dispersion(self.counts, self._exposure, recent.steps_in(7))

    def change(self) -> Change | None:
        """By binary segmentation, so that a large change does not hide a later one."""
        latest, steps = None, self.steps
        while change := self._clearest_change(steps):
            latest, steps = change, change.steps_ago
        return latest

    def _clearest_change(self, steps: int) -> Change | None:
        """Within so many of the latest steps."""
        steps_in = self._recent.steps_in
        counts, times = self.counts[:steps].cumsum(), self._exposure[:steps].cumsum()
        shortest_before = min(steps_in(_SHORTEST_BEFORE), math.ceil(steps / 3))
        splits = np.arange(steps_in(_SHORTEST_RISE), steps - shortest_before + 1)
        later, later_time = counts[splits - 1], times[splits - 1]
        earlier, earlier_time = counts[-1] - later, times[-1] - later_time
        before, after = earlier / earlier_time, later / later_time
        evidence = _evidence_of_change(later, later_time, earlier, earlier_time)
        falls = after < before
        if falls.any() and splits[np.argmax(evidence * falls)] < steps_in(_SHORTEST_FALL):
            evidence[falls] = 0
        if evidence.max(initial=0) < _CLEAR * self.dispersion:
            return None
        best = evidence.argmax()
        ago = int(splits[best])
        return Change(ago, steps - ago, float(before[best]), float(after[best]))

    def differ(self, counts: Floats, lengths: Floats) -> bool:
        """Do two stretches have clearly different rates, given this log's scatter?"""
        evidence = _evidence_of_change(counts[0], lengths[0], counts[1], lengths[1])
        return bool(evidence >= _CLEAR * self.dispersion)


def _dispersion(counts: Floats, exposure: Floats, week: int) -> float:
    """Variance over mean of weekly counts. Neighbours are compared, so a change adds little."""
    squares, by_chance = neighbour_scatter(block_sums(counts, week), block_sums(exposure, week))
    return max(float((squares.sum() + 2) / (by_chance.sum() + 2)), 1.0)


def _evidence_of_change(one: Floats, one_time: Floats, other: Floats, other_time: Floats) -> Floats:
    """Twice the log likelihood ratio of two Poisson rates to one. 0 for a small change."""
    one_rate, other_rate = (one + 1e-9) / one_time, (other + 1e-9) / other_time
    common = (one + other + 2e-9) / (one_time + other_time)
    ratio = one * np.log(one_rate / common) + other * np.log(other_rate / common)
    return np.where(np.abs(np.log(one_rate / other_rate)) > np.log(WORTH_SAYING), 2 * ratio, 0.0)
