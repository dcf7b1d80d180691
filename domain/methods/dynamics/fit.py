"""What a log says of the curve: its parameters, their bounds, and whether it fits at all."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from domain.core.data import FailureLog
from domain.core.errors import DataError
from domain.curves.families.one_class import GOEL_OKUMOTO
from domain.curves.fitting import Fit, fit
from domain.curves.goel_okumoto import GoelOkumotoBounds, goel_okumoto_bounds
from domain.curves.goodness_of_fit import GoodnessOfFit, goodness_of_fit, pearson
from domain.curves.sample import Samples
from domain.intervals.interval import Interval
from domain.numerics.binning import CumulativeCounts

LEVEL = 0.9  # of every range of a fit
_TRIED = 9  # points across each range of given parameters


@dataclass(frozen=True)
class FittedCurve:
    f0: float
    a: float
    bounds: GoelOkumotoBounds  # the same curve, by likelihood
    test: GoodnessOfFit | None

    def is_refuted(self, found: int) -> bool:
        """Once nearly all is found, least squares falls a little short of it as often as not."""
        return found - self.f0 > math.sqrt(found) / 2

    def remaining(self, time: float) -> float:
        return self.f0 * math.exp(-self.a * time)

    def time_to_rate(self, target: Interval) -> float:
        excess = math.log(self.f0) + math.log(self.a) - float(target.centre.ln())
        return max(excess, 0) / self.a


class NoDecay(Exception):
    """The best fit lies at a limit. The message says what the data show instead."""


def fitted_curve(log: FailureLog) -> FittedCurve | NoDecay:
    observed = CumulativeCounts.of(log)
    try:
        f0, a = least_squares(observed.without_ties())
    except NoDecay as limit:
        return limit
    # The test holds its level only at the likeliest parameters, not at those of least squares.
    likeliest = fit(GOEL_OKUMOTO, Samples.of(observed))
    test = goodness_of_fit(likeliest) if isinstance(likeliest, Fit) else None
    return FittedCurve(f0, a, goel_okumoto_bounds(log, LEVEL), test)


def least_squares(observed: CumulativeCounts) -> tuple[float, float]:
    """F0 and A. For a given A the best F0 has a closed form, which leaves a search along A."""
    from scipy.optimize import minimize_scalar  # slow to load, and only a fit needs it

    later = observed.times[observed.times > 0]
    if len(later) < 2 or observed.found[-1] == 0:
        raise DataError("a fit needs at least two rows after time 0, and at least one defect")
    end = observed.times[-1]
    x, y = observed.times / end, observed.found

    def best_at(log_rate: float) -> tuple[float, float]:
        shape = -np.expm1(-np.exp(log_rate) * x)
        total = float(shape @ y / (shape @ shape))
        return total, float(np.square(y - total * shape).sum())

    # Below the grid the curve is a straight line; above it, a step at the first row.
    grid = np.linspace(np.log(1e-5), min(np.log(20) + np.log(end) - np.log(later[0]), 40), 80)
    best = int(np.argmin([best_at(log_rate)[1] for log_rate in grid]))
    if best == 0:
        raise NoDecay("Defects are not being found any more slowly.")
    if best == len(grid) - 1:
        raise NoDecay("All defects came in the first period: count in shorter ones.")
    log_rate = minimize_scalar(
        lambda log_rate: best_at(log_rate)[1],
        bounds=(grid[best - 1], grid[best + 1]),
        method="bounded",
        options={"xatol": 1e-11},
    ).x
    rate = float(np.exp(log_rate)) / float(end)
    if not 1e-300 < rate < 1e300:
        raise DataError("the times are too extreme to fit: give them in another unit")
    return best_at(log_rate)[0], rate


def goodness_of_given(log: FailureLog, f0: Interval, a: Interval) -> GoodnessOfFit | None:
    """Of the parameters within the ranges that fit best."""
    samples = Samples.of(CumulativeCounts.of(log))

    def test(total: float, rate: float) -> GoodnessOfFit | None:
        return pearson(samples, lambda ends: -total * np.expm1(-rate * ends), 0)

    tried = (np.linspace(*x.floats(), 1 if x.is_thin else _TRIED).tolist() for x in (f0, a))
    tests = filter(None, (test(*point) for point in product(*tried)))
    return max(tests, key=lambda one: one.p_value, default=None)
