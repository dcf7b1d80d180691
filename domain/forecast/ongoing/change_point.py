"""The clearest change of a living project's rate within the last half year."""

from typing import NamedTuple

import numpy as np

from domain.forecast.ongoing.recent_counts import RecentCounts, neighbour_scatter
from domain.forecast.trend import WORTH_SAYING
from domain.numerics.arrays import Floats
from domain.numerics.binning import block_sums

_WINDOW = 182  # days
_LEAST_STEPS = 6  # of the window, where periods are long
# A likelihood ratio statistic. The best of all splits of a steady log passes it 1 time in 25.
_CLEAR = 9.0


class Change(NamedTuple):
    steps_ago: int
    before: float  # failures a working day
    after: float


class LastHalfYear:
    def __init__(self, recent: RecentCounts) -> None:
        self._recent = recent
        self.steps = min(max(recent.steps_in(_WINDOW), _LEAST_STEPS), len(recent.counts))
        self.counts, self._exposure = recent.counts[: self.steps], recent.exposure[: self.steps]
        self.dispersion = _dispersion(self.counts, self._exposure, recent.steps_in(7))

    def change(self, shortest_side: float) -> Change | None:
        """With at least so many days on each side. `None` if no change is clear."""
        shortest = min(self._recent.steps_in(shortest_side), max(self.steps // 4, 1))
        splits = np.arange(shortest, self.steps - shortest + 1)
        later, later_time = self.counts.cumsum()[splits - 1], self._exposure.cumsum()[splits - 1]
        earlier, earlier_time = self.counts.sum() - later, self._exposure.sum() - later_time
        evidence = _evidence_of_change(later, later_time, earlier, earlier_time)
        if evidence.max(initial=0) < _CLEAR * self.dispersion:
            return None
        best = evidence.argmax()
        before, after = earlier[best] / earlier_time[best], later[best] / later_time[best]
        return Change(int(splits[best]), float(before), float(after))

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
