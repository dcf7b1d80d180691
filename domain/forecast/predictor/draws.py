"""The fixed random numbers behind the sample paths. Only the log changes between answers.

They come from RandomState, as numpy promises never to change its stream.
"""

from functools import cache

import numpy as np

from domain.numerics.arrays import Floats

PATHS = 2000  # leaves 10 paths outside each end of a 99% range
Z_90 = 1.28  # nine normal draws in ten are below this
# Each path has a rate at these times ahead, as multiples of the log's age. They are closest
# together where most questions are asked. The weights are fitted to this grid.
AHEAD = np.array([0, 0.07, 0.2, 0.5, 1, 1.8, 3, 6, 12, 25, 60])

# A path's log rates are correlated as a Matérn 3/2 process in ln(time ahead + offset), so paths
# are smooth and change more slowly far ahead. Part of the correlation never dies away.
_TIME_OFFSET = 0.25
_CORRELATION_LENGTH = 1.3
_PERMANENT_CORRELATION = 0.15

# The arrivals whose times are drawn: each of the first 24, then every 20% further, to 126,000.
_ARRIVALS = np.concatenate([np.arange(24), np.round(24 * 1.2 ** np.arange(48))])


def normal_cdf(z: Floats) -> Floats:
    """A tanh approximation, good to 0.0002. It spares the slow import of scipy."""
    return np.asarray(0.5 + 0.5 * np.tanh(0.7978845608 * (z + 0.044715 * z**3)))


def upper_tail_weights(scores: Floats) -> Floats:
    """For raising the top of a distribution: 0 up to its median, and 1 in its top tenth."""
    return np.asarray(np.clip(scores / Z_90, 0, 1))


def normal_quantiles(count: int) -> Floats:
    """Evenly spread quantiles of the normal distribution, by integrating its density."""
    grid = np.linspace(-6, 6, 4801)
    density = np.exp(-(grid**2) / 2)
    cumulative = (np.cumsum(density) - density / 2) / density.sum()
    return np.asarray(np.interp((np.arange(count) + 0.5) / count, cumulative, grid))


@cache
def normal_draws() -> Floats:
    """AHEAD by paths: how high each path's rate lies, as a standard normal score."""
    half = np.random.RandomState(1).standard_normal((len(AHEAD), PATHS // 2))
    antithetic_pairs = np.hstack([half, -half])
    return correlated_scores(antithetic_pairs)


def correlated_scores(independent: Floats) -> Floats:
    """Iman and Conover's method: rows become correlated, and each holds every quantile once."""
    whitened = np.linalg.solve(np.linalg.cholesky(np.cov(independent)), independent)
    correlated = np.linalg.cholesky(_correlation_matrix()) @ whitened
    ranks = correlated.argsort(axis=1).argsort(axis=1)
    return np.asarray(normal_quantiles(independent.shape[1])[ranks])


def _correlation_matrix() -> Floats:
    log_times = np.log(AHEAD + _TIME_OFFSET)
    distance = np.abs(log_times[:, None] - log_times) / _CORRELATION_LENGTH
    passing = (1 - _PERMANENT_CORRELATION) * (1 + distance) * np.exp(-distance)
    return np.asarray(_PERMANENT_CORRELATION + passing)


def poisson_counts(expected: Floats, stream: int) -> Floats:
    """A Poisson count for each path. It never falls as that path's `expected` grows.

    Counts from different streams are independent.
    """
    times = _arrival_times(stream)
    paths = np.arange(PATHS)
    last_passed = (times <= expected[:, None]).sum(axis=1) - 1

    # Between two drawn arrivals, the others are evenly spaced.
    gap = np.minimum(last_passed, len(_ARRIVALS) - 2)
    start, stop = times[paths, gap], times[paths, gap + 1]
    within = _ARRIVALS[gap] + (expected - start) / (stop - start) * np.diff(_ARRIVALS)[gap]

    # Past the last of them, a path stays as many standard deviations from its mean.
    z_score = (_ARRIVALS[-1] - stop) / np.sqrt(stop)
    finite_mean = np.minimum(expected, 1e300)  # or an endless path would give inf - inf
    beyond = expected + z_score * np.sqrt(finite_mean)
    return np.asarray(np.floor(np.where(last_passed > gap, beyond, within)))


@cache
def _arrival_times(stream: int) -> Floats:
    """When each of _ARRIVALS comes in a Poisson process of rate 1: paths by arrivals."""
    random = np.random.RandomState(2 + stream)  # seed 1 is that of the normal draws
    sizes = np.diff(_ARRIVALS)
    times = np.cumsum(random.standard_gamma(sizes, (PATHS, len(sizes))), axis=1)
    # First arrivals are moved onto even quantiles, so that the chance of no failure is exact.
    ranks = times[:, 0].argsort().argsort()
    first = -np.log1p(-(ranks + 0.5) / PATHS)
    moved = times + (first - times[:, 0])[:, None]
    return np.hstack([np.zeros((PATHS, 1)), moved])
