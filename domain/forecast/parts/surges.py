"""The parts whose share of the bugs has lately risen by more than chance would make it."""

from statistics import NormalDist

import numpy as np

from domain.numerics.arrays import Floats, Mask

_FALSE_ALARMS = 0.05  # the chance of one among all the parts, by Bonferroni's bound
_LEAST_BUGS = 4  # in the latest period
_PRIOR_DEGREES = 6  # of freedom: the weight of all parts' dispersion in that of one


def risen(counts: Floats) -> Mask:
    """`counts` are parts by periods, and the last period is tested against the others.

    It is a one-sided G-test with a continuity correction, scaled by Pearson's dispersion.
    """
    lately, before = counts[:, -1], counts[:, :-1].sum(axis=1)
    tested = np.count_nonzero(lately + before)
    if tested < 2 or not (lately.sum() and before.sum()):
        return np.zeros(len(counts), bool)
    dispersion = _dispersion(counts[:, :-1])
    table = np.array([[lately, lately.sum() - lately], [before, before.sum() - before]])
    expected = table.sum(axis=0) * table.sum(axis=1, keepdims=True) / counts.sum()
    excess = lately - expected[0, 0]
    correction = np.clip(excess, 0, dispersion / 2)
    table = table - np.array([[1, -1], [-1, 1]])[..., None] * correction
    ratios = np.maximum(table, 1e-12) / np.maximum(expected, 1e-12)
    statistic = 2 * (table * np.log(ratios)).sum(axis=(0, 1)) / dispersion
    least = NormalDist().inv_cdf(1 - _FALSE_ALARMS / tested) ** 2
    return np.asarray((excess > 0) & (statistic >= least) & (lately >= _LEAST_BUGS))


def _dispersion(counts: Floats) -> Floats:
    """Of each part: the variance of its counts over what fixed shares would give, at least 1."""
    totals = counts.sum(axis=0)
    shares = counts.sum(axis=1, keepdims=True) / totals.sum()
    variances = totals * shares * (1 - shares)
    squares = (counts - totals * shares) ** 2 / np.maximum(variances, 1e-12)
    # A part with a single bug can show no scatter.
    degrees = (counts.sum(axis=1) > 1) * max(np.count_nonzero(totals) - 1, 0)
    pearson = (degrees > 0) * squares.sum(axis=1)
    pooled = max(pearson.sum() / max(degrees.sum(), 1), 1.0)
    own = (pearson + _PRIOR_DEGREES * pooled) / (degrees + _PRIOR_DEGREES)
    return np.asarray(np.maximum(own, pooled))
