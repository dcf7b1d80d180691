"""The observed series beside the continuous and discrete forms, at the centres of F0 and A."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.core.plots import Band, Plot, Series
from domain.core.result import Column, Table
from domain.methods.dynamics.fit import Observed
from domain.numerics.arrays import Floats, thinned

_PLOT_POINTS = 120
_ROWS_WITHOUT_DATA = 20
_Z_90 = 1.645


@dataclass(frozen=True)
class Comparison:
    """Three columns over one axis. NaN marks a missing figure."""

    x: Floats
    observed: Floats
    continuous: Floats
    discrete: Floats

    def table(self, name: str, title: str, axis: Column) -> Table:
        columns = (Column(key, key.title()) for key in ("observed", "continuous", "discrete"))
        rows = np.column_stack((self.x, self.observed, self.continuous, self.discrete)).tolist()
        cells = tuple(tuple(None if math.isnan(x) else x for x in row) for row in rows)
        return Table(name, title, (axis, *columns), cells)

    def series(self) -> tuple[Series, ...]:
        return (
            *_series("continuous", self.x, self.continuous, "line"),
            *_series("discrete", self.x, self.discrete, "line"),
        )

    def points(self) -> tuple[Series, ...]:
        return _series("observed", self.x, self.observed, "points")


@dataclass(frozen=True)
class Curves:
    f0: float
    a: float
    step: float | None  # None where A Δt is 1 or more

    def found_by(self, times: Floats, observed: Floats | None = None) -> Comparison:
        missing = np.full(len(times), np.nan)
        with np.errstate(all="ignore"):
            continuous = -self.f0 * np.expm1(-self.a * times)
            discrete = missing
            if self.step is not None:
                steps = np.floor(times / self.step * (1 + 1e-12))  # 0.3 / 0.1 is three steps
                discrete = -self.f0 * np.expm1(steps * np.log1p(-self.a * self.step))
        return Comparison(times, missing if observed is None else observed, continuous, discrete)

    def time_of(self, k: Floats, observed: Floats | None = None) -> Comparison:
        from scipy.special import digamma  # slow to load

        whole = np.floor(self.f0 + 0.5)
        with np.errstate(all="ignore"):
            continuous = np.where(k < self.f0, -np.log1p(-k / self.f0), np.nan) / self.a
            # Where F0 dwarfs k the digammas cancel, and the midpoint integral is exact enough.
            left = whole - k
            waits = np.where(
                left > 1e5, np.log1p(k / (left + 0.5)), digamma(whole + 1) - digamma(left + 1)
            )
            discrete = np.where(left >= 0, waits, np.nan) / self.a
        missing = np.full(len(k), np.nan)
        return Comparison(k, missing if observed is None else observed, continuous, discrete)

    def compare(self, observed: Observed | None, reach: float) -> tuple[Comparison, Comparison]:
        """Defects found by each time, and the time of each k-th defect."""
        if observed is None:
            counts = np.unique(np.ceil(_steps(np.floor(self.f0), _ROWS_WITHOUT_DATA)))
            return self.found_by(_steps(reach, _ROWS_WITHOUT_DATA)), self.time_of(counts)
        rises = np.diff(observed.found, prepend=0) > 0
        return (
            self.found_by(observed.times, observed.found),
            self.time_of(observed.found[rises], observed.times[rises]),
        )

    def scatter(self, x: tuple[float, ...]) -> Band:
        """Where the count would lie in 90% of runs: it is binomial, if F0 and A are right."""
        mean = self.found_by(np.array(x)).continuous
        spread = _Z_90 * np.sqrt(mean * (1 - mean / self.f0))
        low, high = np.maximum(mean - spread, 0), np.minimum(mean + spread, self.f0)
        return Band("90% of runs", x, tuple(low.tolist()), tuple(high.tolist()))


def largest_gap(one: Floats, other: Floats) -> float | None:
    with np.errstate(invalid="ignore"):
        gaps = abs(one - other)
    return None if np.isnan(gaps).all() else float(np.nanmax(gaps))


def kth_plot(times: Comparison, extremes: tuple[Curves, Curves] | None, unit: str) -> Plot:
    """`extremes` are the curves of the most defects found fastest, and of the fewest slowest."""
    bands: tuple[Band, ...] = ()
    if extremes:
        k = thinned(times.x, _PLOT_POINTS)
        low, high = (np.nan_to_num(c.time_of(k).continuous, nan=np.inf) for c in extremes)
        bands = (Band("range", tuple(k.tolist()), tuple(low.tolist()), tuple(high.tolist())),)
    return Plot("kth", "Each defect", "defect number", unit, times.series() + times.points(), bands)


def _steps(end: float, count: int) -> Floats:
    return np.linspace(0, end, count + 1)[1:]


def _series(
    label: str, x: Floats, y: Floats, style: Literal["line", "points"]
) -> tuple[Series, ...]:
    if np.isnan(y).all():
        return ()
    points = tuple(thinned(x, _PLOT_POINTS).tolist()), tuple(thinned(y, _PLOT_POINTS).tolist())
    return (Series(label, *points, style),)
