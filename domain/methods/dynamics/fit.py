"""Least squares on cumulative counts."""

from dataclasses import dataclass

import numpy as np

from domain.core.data import FailureLog
from domain.core.errors import DataError
from domain.numerics.arrays import Floats


@dataclass(frozen=True)
class Observed:
    """Defects found by each time."""

    times: Floats
    found: Floats

    @classmethod
    def of(cls, log: FailureLog) -> "Observed":
        if log.kind == "counts":
            return cls(np.array(log.ends, dtype=float), np.cumsum(log.counts, dtype=float))
        # Failures at one time make one point, and a failure-free tail makes the last.
        times = np.unique(np.array((*log.times, log.end), dtype=float))
        return cls(times, np.searchsorted(log.times, times, side="right").astype(float))


class NoDecay(Exception):
    """The best fit lies at a limit. The message says what the data show instead."""


def least_squares(observed: Observed) -> tuple[float, float]:
    """F0 and A. For a given A the best F0 has a closed form, which leaves a search along A."""
    from scipy.optimize import minimize_scalar  # slow to load

    later = observed.times[observed.times > 0]
    if len(later) < 2 or observed.found[-1] == 0:
        raise DataError("a fit needs at least two rows after time 0, and at least one defect")
    end = observed.times[-1]
    x, y = observed.times / end, observed.found

    def fit(log_rate: float) -> tuple[float, float]:
        shape = -np.expm1(-np.exp(log_rate) * x)
        total = float(shape @ y / (shape @ shape))
        return total, float(np.square(y - total * shape).sum())

    # Below the grid the curve is a straight line; above it, a step at the first row.
    grid = np.linspace(np.log(1e-5), min(np.log(20) + np.log(end) - np.log(later[0]), 40), 80)
    best = int(np.argmin([fit(log_rate)[1] for log_rate in grid]))
    if best == 0:
        raise NoDecay("Defects are not being found any more slowly.")
    if best == len(grid) - 1:
        raise NoDecay("All defects came in the first period: count in shorter ones.")
    log_rate = minimize_scalar(
        lambda log_rate: fit(log_rate)[1],
        bounds=(grid[best - 1], grid[best + 1]),
        method="bounded",
        options={"xatol": 1e-11},
    ).x
    rate = float(np.exp(log_rate)) / float(end)
    if not 1e-300 < rate < 1e300:
        raise DataError("the times are too extreme to fit: give them in another unit")
    return fit(log_rate)[0], rate
