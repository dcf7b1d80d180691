"""A negative-binomial local level of the weekly counts: `level += smoothing * (count - level)`.

It learns from the log alone how fast its rate moves and how bursty it is. The posterior is on a
grid, with an even prior.
"""

import math
from typing import NamedTuple

import numpy as np

from domain.forecast.ongoing.recent_counts import RecentCounts
from domain.numerics.arrays import Floats
from domain.numerics.binning import block_sums

_SMOOTHINGS = np.array([0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.45])
_SIZES = np.array([0.3, 0.6, 1, 2, 4, 8, 16, 64])  # of the negative binomial: small is bursty
_WEEKS, _WEEKS_OF_LIKELIHOOD, _FIRST_WEEKS = 208, 156, 8
_LOWEST_LEVEL = 0.01

_log_gamma = np.vectorize(math.lgamma, otypes=[float])


class LocalLevel(NamedTuple):
    """Posterior means."""

    level: float  # failures a week
    smoothing: float
    dispersion: float  # 1 / size


def local_level(recent: RecentCounts) -> LocalLevel:
    week, steps = recent.steps_in(7), recent.steps_in(7 * _WEEKS)
    counts = block_sums(recent.counts[:steps], week)[::-1]
    weeks = block_sums(recent.exposure[:steps], week)[::-1] / 7
    levels = _levels(counts, weeks)

    means, latest = levels[:-1] * weeks[:, None], slice(-_WEEKS_OF_LIKELIHOOD, None)
    log_likelihood = _log_likelihood(counts[latest], means[latest])
    posterior = np.exp(log_likelihood - log_likelihood.max())
    posterior /= posterior.sum()
    of_smoothing, of_size = posterior.sum(axis=1), posterior.sum(axis=0)
    return LocalLevel(
        level=float(of_smoothing @ levels[-1]),
        smoothing=float(of_smoothing @ _SMOOTHINGS),
        dispersion=float(of_size @ (1 / _SIZES)),
    )


def _levels(counts: Floats, weeks: Floats) -> Floats:
    """Before each count and after the last, by smoothings. A count may be of more than a week."""
    first = (counts[:_FIRST_WEEKS].sum() + 0.4) / weeks[:_FIRST_WEEKS].sum()
    levels = [np.full(len(_SMOOTHINGS), first)]
    gains = 1 - (1 - _SMOOTHINGS) ** weeks[:, None]
    for rate, gain in zip(counts / weeks, gains, strict=True):
        levels.append(np.maximum(levels[-1] + gain * (rate - levels[-1]), _LOWEST_LEVEL))
    return np.array(levels)


def _log_likelihood(counts: Floats, means: Floats) -> Floats:
    """Smoothings by sizes, less a term that is the same for all."""
    coefficients = _log_gamma(counts[:, None] + _SIZES) - _log_gamma(_SIZES)
    odds = means[..., None] / _SIZES
    terms = -_SIZES * np.log1p(odds) - counts[:, None, None] * np.log1p(1 / odds)
    return np.asarray(coefficients.sum(axis=0) + terms.sum(axis=0))
