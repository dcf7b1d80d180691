"""Logs drawn from each of the 18 curves, with the truth. Shares no code with the fits.

Every log is observed from time 0 to 1.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, gammainc, ndtr

from tests.domain.curves.logs import times

HORIZON = 0.2


def _largest(z):
    return np.exp(-np.exp(-z))


def _smallest(z):
    return -np.expm1(-np.exp(np.minimum(z, 50)))


def _truncated(cdf, mu, s):
    return lambda t: cdf((t - mu) / s) - cdf(-mu / s)


def _logged(cdf, mu, s):
    return lambda t: cdf((np.log(np.maximum(t, 1e-100)) - mu) / s)


# Shapes of the mean failures by time t. `k` is 1 for a log seen midway, 2 for one seen late.
SHAPES = {
    "goel-okumoto": lambda k: lambda t: -np.expm1(-2 * k * t),
    "delayed-s": lambda k: lambda t: gammainc(2, 3.2 * k * t),
    "gamma": lambda k: lambda t: gammainc(1.5, 2.5 * k * t),
    "pareto": lambda k: lambda t: 1 - (1 + 1.5 * k * t) ** -2,
    "truncated-normal": lambda k: _truncated(ndtr, 0.4 / k, 0.6 / k),
    "inflection-s": lambda k: _truncated(expit, 0.5 / k, 0.3 / k),
    "gumbel-max": lambda k: _truncated(_largest, 0.3 / k, 0.4 / k),
    "gompertz": lambda k: _truncated(_smallest, 0.4 / k, 0.9 / k),
    "log-normal": lambda k: _logged(ndtr, np.log(0.4 / k), 1),
    "log-logistic": lambda k: _logged(expit, np.log(0.4 / k), 0.6),
    "frechet": lambda k: _logged(_largest, np.log(0.25 / k), 0.9),
    "weibull": lambda k: _logged(_smallest, np.log(0.7 / k), 0.75),
    "musa-okumoto": lambda k: lambda t: np.log1p(8 * k * k * t),
    "power-law": lambda k: lambda t: t ** (0.7 / k),
    "hyperexponential": lambda k: lambda t: -np.expm1(-8 * k * t) - np.expm1(-1.2 * k * t),
}
ENDLESS = ("musa-okumoto", "power-law")
CURVES = (*SHAPES, "laprie", "jelinski-moranda", "geometric")
_GRID = np.append(0, np.geomspace(1e-12, 1, 6000))


@dataclass(frozen=True)
class Drawn:
    log: object
    truth: dict  # of `remaining`, `intensity` and `expected`


def draw(curve, size, k, random, periods=None):
    """About `size` failures, as times or counted in so many periods."""
    if curve == "jelinski-moranda":
        found, truth = _jelinski_moranda(size, 2 * k, random)
    elif curve == "geometric":
        found, truth = _geometric(size, 1.5 * k, random)
    else:
        found, truth = _poisson(curve, size, k, random)
    log = times(found, 1)
    named = dict(zip(("remaining", "intensity", "expected"), map(float, truth), strict=True))
    return Drawn(log.grouped(1 / periods) if periods else log, named)


def _poisson(curve, size, k, random):
    if curve == "laprie":  # the rate falls to a quarter, at 0.5 / k
        slow = size / (1 + 1.5 / k)

        def mean(t):
            turn = 1.5 * slow / k
            return slow * t + np.logaddexp(0, turn) - np.logaddexp(0, turn - 3 * slow * t)
    else:
        shape = SHAPES[curve](k)

        def mean(t):
            return size * shape(t) / shape(1.0)

    with np.errstate(over="ignore"):
        shares = random.uniform(0, mean(1.0), random.poisson(mean(1.0)))
        found = np.interp(shares, mean(_GRID), _GRID)
        left = np.inf if curve in (*ENDLESS, "laprie") else mean(1e12) - mean(1.0)
    return found, (left, (mean(1 + 1e-5) - mean(1 - 1e-5)) / 2e-5, mean(1 + HORIZON) - mean(1.0))


def _jelinski_moranda(size, phi, random):
    waits = random.exponential(1 / phi, round(size / -np.expm1(-phi)))
    left = (waits > 1).sum()
    return waits[waits <= 1], (left, phi * left, left * -np.expm1(-phi * HORIZON))


def _geometric(size, decay, random):
    fall = decay / size
    rates = np.expm1(decay) / fall * np.exp(-fall * np.arange(4 * size))
    found = np.cumsum(random.exponential(1 / rates))
    rate = rates[(found <= 1).sum()]
    return found[found <= 1], (np.inf, rate, np.log1p(fall * rate * HORIZON) / fall)
