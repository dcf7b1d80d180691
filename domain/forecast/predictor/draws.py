"""The fixed random numbers behind every set of futures. Only the log changes between answers."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from domain.numerics.arrays import Floats

FUTURES = 2000
# Each future has a rate at these times ahead, as multiples of the log's age.
AHEAD = np.array([0, 0.07, 0.2, 0.5, 1, 1.8, 3, 6, 12, 25, 60])
# The arrivals that are drawn: each of the first, then ever fewer.
_ARRIVALS = np.concatenate([np.arange(24), np.round(24 * 1.2 ** np.arange(48))])


def normal_share(z: Floats) -> Floats:
    """The normal distribution function, to 0.0002."""
    return np.asarray(0.5 + 0.5 * np.tanh(0.7978845608 * (z + 0.044715 * z**3)))


def normal_scores(count: int) -> Floats:
    """Evenly spread quantiles of the normal distribution."""
    grid = np.linspace(-6, 6, 4801)
    density = np.exp(-(grid**2) / 2)
    shares = (np.cumsum(density) - density / 2) / density.sum()
    return np.asarray(np.interp((np.arange(count) + 0.5) / count, shares, grid))


def kinship() -> Floats:
    """How alike a future's luck is at two of the times ahead."""
    clock = np.log(AHEAD + 0.25)
    apart = np.abs(clock[:, None] - clock) / 1.3
    return np.asarray(0.15 + 0.85 * (1 + apart) * np.exp(-apart))


def stratified(free: Floats) -> Floats:
    """Correlated normal scores, times ahead by futures. Each row holds every quantile once."""
    white = np.linalg.solve(np.linalg.cholesky(np.cov(free)), free)
    ranks = (np.linalg.cholesky(kinship()) @ white).argsort(axis=1).argsort(axis=1)
    return np.asarray(normal_scores(free.shape[1])[ranks])


@cache
def luck() -> Floats:
    # RandomState, as numpy promises never to change its stream.
    half = np.random.RandomState(1).standard_normal((len(AHEAD), FUTURES // 2))
    return stratified(np.hstack([half, -half]))


@cache
def _arrival_times(stream: int) -> Floats:
    """When each of _ARRIVALS comes in a Poisson process of rate 1: futures by arrivals."""
    sizes = np.diff(_ARRIVALS)
    gaps = np.random.RandomState(2 + stream).standard_gamma(sizes, (FUTURES, len(sizes)))
    times = np.cumsum(gaps, axis=1)
    # Evenly spread, so that the chance of no failure at all is exact.
    first = -np.log1p(-(times[:, 0].argsort().argsort() + 0.5) / FUTURES)
    return np.hstack([np.zeros((FUTURES, 1)), times + (first - times[:, 0])[:, None]])


def poisson_counts(expected: Floats, stream: int) -> Floats:
    """A Poisson count for each future. It never falls as that future's `expected` grows."""
    times, rows = _arrival_times(stream), np.arange(FUTURES)
    passed: NDArray[np.intp] = (times <= expected[:, None]).sum(axis=1) - 1
    last = np.minimum(passed, len(_ARRIVALS) - 2)
    start, stop = times[rows, last], times[rows, last + 1]
    within = _ARRIVALS[last] + (expected - start) / (stop - start) * np.diff(_ARRIVALS)[last]
    # Past the table, a future keeps its luck, in standard deviations.
    lead = (_ARRIVALS[-1] - stop) / np.sqrt(stop)
    beyond = expected + lead * np.sqrt(np.minimum(expected, 1e300))
    return np.asarray(np.floor(np.where(passed > last, beyond, within)))
