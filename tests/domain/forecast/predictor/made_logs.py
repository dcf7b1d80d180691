"""Logs for the predictor's tests: odd ones, and Poisson logs of a known rate."""

import numpy as np

from domain.core.data import FailureCounts, FailureTimes

# In proportion to the failures expected by time t.
TOTALS = {
    "exponential": lambda t: 1 - np.exp(-2.5 * t),
    "rayleigh": lambda t: 1 - np.exp(-2.5 * t**2),
    "logarithmic": lambda t: np.log1p(30 * t),
    "steady": lambda t: t,
    "rising": lambda t: t**1.7,
    "new build": lambda t: 2 - np.exp(-3 * t) - np.exp(-3 * np.maximum(t - 0.55, 0)),
}


def counted(counts, ends=None):
    ends = range(1, len(counts) + 1) if ends is None else ends
    return FailureCounts(tuple(map(float, ends)), tuple(map(int, counts)))


def timed(times, end):
    return FailureTimes(tuple(sorted(map(float, times))), float(end))


def poisson_log(random, total, size, periods=30):
    """`total(t)` is in proportion to the failures expected by t. The log ends at t = 1."""
    edges = np.linspace(0, 1, periods + 1)
    return counted(random.poisson(size * np.diff(total(edges)) / total(1.0)), edges[1:])


_RANDOM = np.random.default_rng(4)
ODD = {
    "no failures": timed([], 10),
    "empty periods": counted([0] * 12),
    "one failure": timed([3], 10),
    "one failure at the end": timed([10], 10),
    "three failures": timed([1, 2, 7], 10),
    "all at time 0": timed([0] * 20, 5),
    "all at the end": timed([5] * 20, 5),
    "a long silence": timed(_RANDOM.uniform(0, 5, 60), 1000),
    "a late start": timed(_RANDOM.uniform(990, 1000, 60), 1000),
    "a bulk import": timed([*_RANDOM.uniform(0, 100, 100), *[40.3] * 900], 100),
    "weekends": counted(_RANDOM.poisson(np.tile([8, 8, 8, 8, 8, 0, 0], 9))),
    "whole days": timed(np.repeat(np.arange(20) + 0.5, _RANDOM.poisson(50, 20)), 20),
    "one period": counted([12]),
    "two periods": counted([12, 5]),
    "unequal periods": counted([3, 40, 1, 22, 0, 9], [0.001, 20, 21, 50, 50.5, 90]),
    "wildly unequal periods": counted([3, 4, 5], [1e-30, 1e-9, 1]),
    "huge counts": counted([10**15, 8 * 10**14, 6 * 10**14, 5 * 10**14, 4 * 10**14]),
    "one huge count": counted([0, 0, 0, 10**15, 0, 0, 0]),
    "doubling": counted(2 ** np.arange(14)),
    "many periods": counted(_RANDOM.poisson(0.3, 3000)),
    "a decay": timed(_RANDOM.exponential(30, 200).clip(0, 100)[:150], 100),
}
