"""The likelihood, and Newton's method on many sets of coefficients at once.

With y found in a period and `later` after it, each period adds y ln h + later ln(1 - h). The rest
depends only on the chance S that a defect survives the log, so the derivatives are short.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domain.methods.effort.design import EffortLog
from domain.methods.effort.links import HazardLink
from domain.numerics.arrays import Floats

_MOST_STEPS = 80
_LEAST_GAIN = 1e-9
_LONGEST_STEP = 2.0
_MOST_CELLS = 200_000  # sets of coefficients times periods, at one time
_ENDLESS_SHARE = 1e-7  # a climb that has found less of the total is on its way to the limit


class Maxima(NamedTuple):
    """One row for each set of coefficients."""

    coefficients: Floats
    height: Floats  # the log-likelihood, less a constant
    slope: Floats
    curvature: Floats  # minus the Hessian; the identity where a coefficient is held
    log_survival: Floats  # ln S


def climb(
    log: EffortLog,
    link: HazardLink,
    starts: Floats,
    free: NDArray[np.bool_],
    left: Floats | None = None,
) -> Maxima:
    """The best coefficients near each start. Only the `free` ones move.

    The total is at its best for the coefficients, unless `left` gives the defects still to find.
    """
    size = max(_MOST_CELLS // log.periods, 1)
    parts = [slice(first, first + size) for first in range(0, len(starts), size)]
    with np.errstate(all="ignore"):
        found = [
            _climb(log, link, starts[part], free[part], None if left is None else left[part])
            for part in parts
        ]
    return found[0] if len(found) == 1 else Maxima(*map(np.concatenate, zip(*found, strict=True)))


def _climb(
    log: EffortLog, link: HazardLink, starts: Floats, free: NDArray[np.bool_], left: Floats | None
) -> Maxima:
    best = _survey(log, link, starts.copy(), free, left)
    reach, at = np.ones(len(starts)), np.arange(len(starts))
    for _ in range(_MOST_STEPS):
        step = _newton_step(best.slope[at], best.curvature[at]) * free[at]
        going = (step * best.slope[at]).sum(axis=1) * reach[at] > _LEAST_GAIN
        if left is None:
            going &= (best.log_survival[at] < -_ENDLESS_SHARE) | ~free[at, 0]
        at, step = at[going], step[going]
        if not len(at):
            break
        step *= (reach[at] * np.minimum(1, _LONGEST_STEP / np.abs(step).max(axis=1)))[:, None]
        fixed = None if left is None else left[at]
        trial = _survey(log, link, best.coefficients[at] + step, free[at], fixed)
        better = (trial.height > best.height[at]) & np.isfinite(trial.curvature.sum(axis=(1, 2)))
        reach[at] = np.where(better, np.minimum(2 * reach[at], 1), reach[at] / 4)
        for kept, tried in zip(best, trial, strict=True):
            kept[at[better]] = tried[better]
    return best


def _newton_step(slope: Floats, curvature: Floats) -> Floats:
    """Uphill even where the surface is not concave."""
    bends, axes = np.linalg.eigh(curvature)
    along = (slope[:, None, :] @ axes)[:, 0] / np.maximum(np.abs(bends), 1e-12)
    return np.asarray((axes @ along[:, :, None])[:, :, 0])


def _survey(
    log: EffortLog,
    link: HazardLink,
    coefficients: Floats,
    free: NDArray[np.bool_],
    left: Floats | None,
) -> Maxima:
    rows, counts = log.rows, log.counts
    chances = link.chances(coefficients @ rows.T)
    survival = chances.missed.sum(axis=1)
    height = chances.found @ counts + chances.missed @ log.later
    unseen = log.found / np.expm1(-survival) if left is None else left
    missed = log.later + unseen[:, None]
    slope = (chances.found_slope * counts + chances.missed_slope * missed) @ rows
    bends = chances.found_bend * counts + chances.missed_bend * missed
    curvature = -(rows.T * bends[:, None, :]) @ rows
    if left is None:
        height -= log.found * np.log(-np.expm1(survival))
        drift = chances.missed_slope @ rows * np.sqrt(unseen * (1 + unseen / log.found))[:, None]
        curvature -= drift[:, :, None] * drift[:, None, :]
    else:
        height += left * survival
    curvature = np.where(free[:, :, None] & free[:, None, :], curvature, np.eye(rows.shape[1]))
    return Maxima(coefficients, height, slope * free, curvature, survival)
