"""Equally likely samples: their quantiles, and fixed normal draws that never change an answer."""

from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np

from domain.numerics.arrays import Floats, Mask

_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly between 0 and 1


@cache
def _even_scores(count: int) -> Floats:
    normal = NormalDist()
    return np.array([normal.inv_cdf((rank + 0.5) / count) for rank in range(count)])


def normal_scores_of(samples: Floats) -> Floats:
    """Each sample's place among them all, as a standard normal score."""
    return _even_scores(len(samples))[samples.argsort(kind="stable").argsort()]


@lru_cache(maxsize=256)
def normal_draws(rows: int, count: int, seed: int) -> Floats:
    """Independent rows, each of which holds every normal quantile once."""
    # RandomState, as numpy promises never to change its stream.
    random = np.random.RandomState(seed)
    return np.array([random.permutation(_even_scores(count)) for _ in range(rows)])


def even_share(count: int, share: float) -> Mask:
    """Marks that share of so many samples, spread evenly so that the share is exact."""
    return np.arange(count) * _GOLDEN % 1 < share


def central_interval(samples: Floats, level: float) -> tuple[float, float, float]:
    """The low end, the median and the high end of the interval that holds this share of them."""
    ordered, count = np.sort(samples), len(samples)
    middle = (count - 1) // 2
    outside = min(int((1 - level) / 2 * count + 1e-9), middle)  # 1e-9: 1 - 0.9 is under 0.1
    return float(ordered[outside]), float(ordered[middle]), float(ordered[-1 - outside])


def sample_median(samples: Floats) -> float:
    """One of the samples, so that the median of whole counts is whole."""
    return central_interval(samples, 0)[1]


def binomial_quantile(count: Floats, share: Floats, score: Floats) -> Floats:
    """At a normal score, by the Cornish-Fisher expansion.

    Where a count above 0 is about 5% likely, it gives one a little too often.
    """
    spread = np.sqrt(count * np.clip(share * (1 - share), 0, None))
    skew = (1 - 2 * share) * (score**2 - 1) / 6 * np.minimum(3 * spread, 1)
    return np.asarray(np.clip(np.round(count * share + spread * score + skew), 0, count) + 0.0)


def capped_by_rank(samples: Floats, ceiling: Floats) -> Floats:
    """No quantile lies above the same one of `ceiling`. The samples keep their order."""
    if samples.max() <= ceiling.min():
        return samples
    order, capped = samples.argsort(kind="stable"), np.empty_like(samples)
    capped[order] = np.minimum(samples[order], np.sort(ceiling))
    return capped
