"""The last years of a log as counts a day, beside the working time of each day."""

import math
from dataclasses import dataclass

import numpy as np

from domain.forecast.calendar_paths import Clock
from domain.forecast.history import History
from domain.forecast.predictor import without_spikes
from domain.inputs.development import SHORTEST_ONGOING
from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins, usual_period

_LONGEST = 6 * 364  # days: older counts would have next to no weight


@dataclass(frozen=True, eq=False)
class RecentCounts:
    """The latest step comes first. A step is a day, or the log's own period if that is longer."""

    day: float  # in the log's unit
    step: float  # in days
    counts: Floats
    exposure: Floats  # working days

    def weights(self, memory: float) -> Floats:
        """Of each step, where one that was so many days ago counts for 1/e."""
        days_ago = self.step * (np.arange(len(self.counts)) + 0.5)
        return np.exp(-days_ago / max(memory, self.step))

    def steps_in(self, days: float) -> int:
        return max(round(days / self.step), 1)


def recent_counts(history: History, time: float, clock: Clock) -> RecentCounts:
    """As the log stood at that time, or as it would after a quiet spell until then."""
    # What is known of projects is in days, so a log of a few hours is stretched to fit it.
    day = min(history.one_day, history.age / SHORTEST_ONGOING)
    step, age = max(day, usual_period(history.log)), time - history.start
    steps = max(math.ceil(min(age, _LONGEST * day) / step - 1e-6), 1)
    edges = np.maximum(age - step * np.arange(steps + 1), 0.0)
    counts = -np.diff(history.total(history.start + edges))
    exposure = -np.diff(clock.work(edges)) / day
    # A bulk import says nothing of the weeks to come.
    counts = without_spikes(as_bins(counts, exposure)).counts[::-1]
    return RecentCounts(day, step / day, counts, exposure)


def as_bins(counts: Floats, exposure: Floats) -> Bins:
    """In order of time, on the working clock."""
    return Bins(np.append(0.0, np.cumsum(exposure[::-1])), counts[::-1])


def neighbour_scatter(counts: Floats, exposure: Floats) -> tuple[Floats, Floats]:
    """How unevenly each two neighbours split their failures, squared, and its Poisson mean."""
    in_pair = counts[1:] + counts[:-1]
    share = exposure[1:] / (exposure[1:] + exposure[:-1])
    return (counts[1:] - in_pair * share) ** 2, in_pair * share * (1 - share)
