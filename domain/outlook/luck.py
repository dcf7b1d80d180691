"""Fixed random numbers, so that the same log always has the same futures."""

from functools import cache
from statistics import NormalDist

import numpy as np

from domain.outlook.futures import Draws


@cache
def _even_scores(count: int) -> Draws:
    normal = NormalDist()
    return np.array([normal.inv_cdf((rank + 0.5) / count) for rank in range(count)])


def scores_of(samples: Draws) -> Draws:
    """Each future's place among them all, as a standard normal score."""
    return _even_scores(len(samples))[samples.argsort(kind="stable").argsort()]


@cache
def normal_luck(rows: int, futures: int, seed: int) -> Draws:
    """Independent rows, each of which holds every normal quantile once."""
    # RandomState, as numpy promises never to change its stream.
    random = np.random.RandomState(seed)
    return np.array([random.permutation(_even_scores(futures)) for _ in range(rows)])
