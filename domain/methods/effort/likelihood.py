"""The likelihood and its derivatives, for many sets of coefficients at once.

With y found in a period and `later` after it, each period adds y ln h + later ln(1 - h). The rest
depends only on the chance S that a defect survives the log, so the derivatives are short.
"""

from dataclasses import dataclass

import numpy as np

from domain.methods.effort.design import EffortLog
from domain.methods.effort.links import HazardLink
from domain.numerics.arrays import Floats, Indices, Mask
from domain.numerics.newton import DampedSteps, Points, maximise

_MOST_STEPS = 80
_MOST_CELLS = 200_000  # sets of coefficients times periods, at one time
_ENDLESS_SHARE = 1e-7  # a search that has found less of the total is on its way to the limit


@dataclass(eq=False)
class Maxima(Points):
    """`x` is the coefficients, and `value` the log-likelihood less a constant.

    The curvature is the identity where a coefficient is held.
    """

    log_survival: Floats  # ln S


def maxima_from(
    log: EffortLog, link: HazardLink, starts: Floats, free: Mask, left: Floats | None = None
) -> Maxima:
    """The best coefficients near each start. Only the `free` ones move.

    The total is at its best for the coefficients, unless `left` gives the defects still to find.
    """

    def search(batch: Indices) -> Maxima:
        def evaluate(x: Floats, rows: Indices) -> Maxima:
            if left is None:
                return _likelihood(log, link, x, free[batch[rows]], None)
            return _likelihood(log, link, x, free[batch[rows]], left[batch[rows]])

        def nears_the_limit(best: Maxima) -> Mask:
            can_grow = free[batch, 0] & (left is None)  # the total, by way of the intercept
            return np.asarray(can_grow & ~(best.log_survival < -_ENDLESS_SHARE))

        best = evaluate(starts[batch], np.arange(len(batch)))
        maximise(best, DampedSteps(evaluate, free[batch], nears_the_limit), _MOST_STEPS)
        return best

    size, every = max(_MOST_CELLS // log.periods, 1), np.arange(len(starts))
    with np.errstate(all="ignore"):
        found = [vars(search(every[first : first + size])) for first in every[::size]]
    return Maxima(**{name: np.concatenate([one[name] for one in found]) for name in found[0]})


def _likelihood(
    log: EffortLog, link: HazardLink, coefficients: Floats, free: Mask, left: Floats | None
) -> Maxima:
    rows, counts = log.rows, log.counts
    chances = link.chances(coefficients @ rows.T)
    survival = chances.missed.sum(axis=1)
    value = chances.found @ counts + chances.missed @ log.later
    unseen = log.found / np.expm1(-survival) if left is None else left
    missed = log.later + unseen[:, None]
    gradient = (chances.found_first * counts + chances.missed_first * missed) @ rows
    second = chances.found_second * counts + chances.missed_second * missed
    curvature = -(rows.T * second[:, None, :]) @ rows
    if left is None:
        value -= log.found * np.log(-np.expm1(survival))
        drift = chances.missed_first @ rows * np.sqrt(unseen * (1 + unseen / log.found))[:, None]
        curvature -= drift[:, :, None] * drift[:, None, :]
    else:
        value += left * survival
    curvature = np.where(free[:, :, None] & free[:, None, :], curvature, np.eye(rows.shape[1]))
    return Maxima(coefficients, value, gradient * free, curvature, survival)
