"""What fitting, bounds and planning need of a growth model. Times here are scaled."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from domain.curves.families.shape_axes import ShapeAxis
from domain.curves.sample import Sample, Samples
from domain.numerics.arrays import Floats, peaks

MOST_UNSEEN = 100  # a total above so many times the failures seen is no estimate
FARTHEST = 1000  # nor is a wait above so many times the time observed
_BATCH = 16_000  # numbers in one array: more would fall out of the processor's cache


class Curves(ABC):
    """A model at many parameter points. Results have a row for each, and a column for each time."""

    sample: Sample

    @abstractmethod
    def mean(self, times: Floats) -> Floats:
        """Failures expected by each time, seen from the start."""

    @abstractmethod
    def rate(self, times: Floats) -> Floats:
        """The slope of `mean`."""

    @abstractmethod
    def ahead(self, waits: Floats) -> Floats:
        """Failures expected within each wait, from the end of the log."""

    @abstractmethod
    def rate_ahead(self, waits: Floats) -> Floats:
        """The slope of `ahead`."""

    @abstractmethod
    def hazard(self, waits: Floats, mission: float) -> Floats:
        """-ln of the chance of no failure in a mission that starts after each wait."""

    @abstractmethod
    def parameters(self) -> dict[str, Floats]:
        """The usual parameters, in the log's own unit of time."""

    @abstractmethod
    def total(self) -> Floats:
        """All failures, seen or not. Infinite where `remaining` is."""

    def exposure(self, exact: Sample, times: Floats) -> Floats:
        """Failures expected by each time, given all that came before it."""
        return self.mean(times)

    def remaining(self) -> Floats:
        left = self.ahead(np.array([np.inf]))
        return np.where(left <= MOST_UNSEEN * self.sample.failures, left, np.inf)

    def wait_for(self, more: Floats, chance: Floats) -> Floats:
        """The wait within which so many more failures come, with this chance; inf if too far."""
        needed = gammaincinv(more, chance)
        # Bisect on asinh, so that a short wait is found as precisely as a long one.
        fine = 1e-12 * self.sample.end
        low = np.zeros(len(more))
        high = top = np.full_like(low, np.arcsinh(FARTHEST * self.sample.end / fine))
        for _ in range(36):
            middle = (low + high) / 2
            later = self.ahead(fine * np.sinh(middle)) < needed
            low, high = np.where(later, middle, low), np.where(later, high, middle)
        return np.where(high == top, np.inf, fine * np.sinh(low))


@dataclass(frozen=True, eq=False)
class GrowthModel(ABC):
    """A growth model. A point `x` is a row of coordinates, one on each axis."""

    id: str
    axes: tuple[ShapeAxis, ...]

    @property
    def free_level(self) -> bool:
        """Whether a factor scales the rate. Its best value is known, so it needs no axis."""
        return True

    @property
    def size(self) -> int:
        return len(self.axes) + self.free_level

    @property
    def box(self) -> tuple[Floats, Floats]:
        return np.array([a.low for a in self.axes]), np.array([a.high for a in self.axes])

    @abstractmethod
    def curves(self, sample: Sample, x: Floats, ratio: Floats | float = 1.0) -> Curves:
        """The model at each point, with its level at `ratio` times the best one."""

    @abstractmethod
    def _log_likelihood(self, sample: Sample, x: Floats) -> Floats: ...

    def log_likelihood(self, sample: Sample, x: Floats) -> Floats:
        """At each point with its best level, less `Samples.constant`; -inf where undefined."""
        step = max(1, _BATCH // max(1, len(sample.rows.at)))
        if len(x) <= step:
            values = self._log_likelihood(sample, x)
        else:
            parts = [self._log_likelihood(sample, x[i : i + step]) for i in range(0, len(x), step)]
            values = np.concatenate(parts)
        return np.where(values < np.inf, values, -np.inf)

    def shape(self, x: Floats) -> list[Floats]:
        return [axis.value(x[:, i : i + 1]) for i, axis in enumerate(self.axes)]

    def exact_shape(self, x: Floats) -> list[Floats]:
        return [axis.exact(x[:, i : i + 1]) for i, axis in enumerate(self.axes)]

    def grid(self) -> Floats:
        """Every combination of the axes' marks; the last dimension holds the coordinates."""
        points = np.empty([len(axis.grid) for axis in self.axes] + [len(self.axes)])
        for i, axis in enumerate(self.axes):
            points[..., i].swapaxes(i, -1)[...] = axis.grid
        return points

    def starts(self, samples: Samples) -> Floats:
        """Points to search from: the peaks of a coarse grid."""
        grid = self.grid()
        points = grid.reshape(-1, len(self.axes))
        values = self.log_likelihood(samples.coarse, points)
        return points[peaks(values.reshape(grid.shape[:-1]), 3)]
