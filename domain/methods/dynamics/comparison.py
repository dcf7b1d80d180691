"""The observed series beside the continuous and discrete forms, at the centres of F0 and A."""

import math
from dataclasses import dataclass, replace

import numpy as np

from domain.numerics.arrays import Floats, quietly
from domain.numerics.binning import CumulativeCounts

_ROWS_WITHOUT_DATA = 20
_Z_90 = 1.645


@dataclass(frozen=True)
class Comparison:
    """Three columns over one axis. NaN marks a missing figure."""

    x: Floats
    observed: Floats
    continuous: Floats
    discrete: Floats


@dataclass(frozen=True)
class Forms:
    f0: float
    a: float
    step: float | None = None  # `None` where A Δt is 1 or more

    @quietly
    def found_by(self, times: Floats) -> Comparison:
        discrete = missing = np.full(len(times), np.nan)
        if self.step is not None:
            steps = np.floor(times / self.step * (1 + 1e-12))  # 0.3 / 0.1 is three steps
            discrete = -self.f0 * np.expm1(steps * np.log1p(-self.a * self.step))
        return Comparison(times, missing, -self.f0 * np.expm1(-self.a * times), discrete)

    @quietly
    def time_of(self, k: Floats) -> Comparison:
        from scipy.special import digamma  # slow to load

        continuous = np.where(k < self.f0, -np.log1p(-k / self.f0), np.nan) / self.a
        total = np.floor(self.f0 + 0.5)
        left = total - k
        # Where F0 dwarfs k the digammas cancel, and the midpoint integral is exact enough.
        integral = np.log1p(k / (left + 0.5))
        waits = np.where(left > 1e5, integral, digamma(total + 1) - digamma(left + 1))
        discrete = np.where(left >= 0, waits, np.nan) / self.a
        return Comparison(k, np.full(len(k), np.nan), continuous, discrete)

    def beside(self, observed: CumulativeCounts) -> tuple[Comparison, Comparison]:
        """Defects found by each time, and the time of each k-th defect."""
        rises = observed.counts > 0
        return (
            replace(self.found_by(observed.times), observed=observed.found),
            replace(self.time_of(observed.found[rises]), observed=observed.times[rises]),
        )

    def alone(self, reach: float) -> tuple[Comparison, Comparison]:
        """The same with no data, at even steps up to that time and up to the last defect."""
        times = np.linspace(0, reach, _ROWS_WITHOUT_DATA + 1)[1:]
        counts = np.linspace(0, np.floor(self.f0), _ROWS_WITHOUT_DATA + 1)[1:]
        return self.found_by(times), self.time_of(np.unique(np.ceil(counts)))

    def scatter(self, times: Floats) -> tuple[Floats, Floats]:
        """Where the count would lie in 90% of runs: it is binomial, if F0 and A are right."""
        mean = self.found_by(times).continuous
        spread = _Z_90 * np.sqrt(mean * (1 - mean / self.f0))
        return np.maximum(mean - spread, 0), np.minimum(mean + spread, self.f0)


@quietly
def largest_gap(one: Floats, other: Floats) -> float | None:
    gaps = abs(one - other)
    if np.isnan(gaps).all():
        return None
    return float(np.nanmax(gaps))


def largest_gap_percent(counts: Comparison) -> float | None:
    """Of all the defects found: beside the first few, any deviation would look huge."""
    largest, found = largest_gap(counts.continuous, counts.observed), float(counts.observed[-1])
    if largest is None or not found:
        return None
    return 100 * largest / found


@quietly
def sum_of_squares(counts: Comparison) -> float | None:
    squares = float(np.square(counts.continuous - counts.observed).sum())
    if math.isnan(squares):
        return None
    return squares
