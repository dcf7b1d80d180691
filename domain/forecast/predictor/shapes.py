"""The shapes that the log of a failure rate may have, as design matrices of regressions.

Every function gives an array of models by times by terms. The log ends at time 1.

Coefficients are standard normal beforehand, so the factor before a term is its prior standard
deviation. What is subtracted inside a term roughly centres it on the log, and what is added inside
a logarithm keeps it finite at time 0.
"""

import numpy as np

from domain.numerics.arrays import Floats

_INTERCEPT_SD = 4.0  # wide enough to leave the level to the data
_WALK_KNOTS = np.linspace(0, 1, 13)[1:-1]  # a walk may change course at each twelfth of the log
_WALK_STEP_SDS = (0.1, 0.3, 0.9)


def curves(t: Floats) -> Floats:
    """Smooth rates: an intercept, and up to two more terms."""
    zero = np.zeros_like(t)
    linear = t - 0.5
    log_time = np.log(t + 0.002) + 1
    models = [
        (zero, zero),  # steady
        (3 * linear, zero),  # exponential
        (15 * linear, zero),  # steep exponential
        (log_time, zero),  # power law
    ]
    for offset in (0.02, 0.07, 0.25):  # Pareto, which includes Musa-Okumoto
        models.append((np.log((t + offset) / (0.4 + offset)) * (1 + offset), zero))
    models += [
        (1.5 * log_time, 4 * linear),  # gamma, which includes the delayed S
        (1.5 * log_time, 3 * (t**2 - 0.3)),  # Rayleigh
        (1.5 * log_time, 8 * (np.sqrt(t) - 0.7)),  # Weibull with a long tail
        (1.5 * log_time, 0.5 * (np.log(t + 0.01) + 1) ** 2),  # log-normal
    ]
    for steepness, peak in ((10, 0.25), (6, 0.5), (12, 0.5), (8, 0.75)):  # logistic humps
        models.append((5 * linear, 8 * np.logaddexp(0, steepness * (t - peak)) / steepness))
    intercept = np.full_like(t, _INTERCEPT_SD)
    return np.array([(intercept, *terms) for terms in models]).transpose(0, 2, 1)


def change_points(t: Floats, edges: Floats) -> Floats:
    """For each inner edge, a curve that jumps there and then takes a new slope."""
    since_jump = t - edges[1:-1, None]
    after = since_jump > 0
    in_bin_before = ~after & (t > edges[:-2, None])
    terms = np.empty((*since_jump.shape, 6))
    terms[..., 0] = _INTERCEPT_SD
    terms[..., 1] = 3 * (t - 0.5)
    terms[..., 2] = 0.4 * (np.log(t + 0.02) + 1)
    terms[..., 3] = np.where(after, 1.5, 0)  # the jump
    terms[..., 4] = np.where(after, 2 * since_jump, 0)  # the change of slope
    terms[..., 5] = np.where(in_bin_before, 0.3, 0)  # the jump may fall inside that bin
    return terms


def random_walks(t: Floats) -> Floats:
    """A curve whose level and slope wander: a little, some, or a lot."""
    intercept = np.full_like(t, _INTERCEPT_SD)
    curve = np.stack([intercept, 3 * (t - 0.5), 0.5 * (np.log(t + 0.02) + 1)], axis=1)
    since_knot = t[:, None] - _WALK_KNOTS
    level_changes = np.clip(since_knot / _WALK_KNOTS[0], 0, 1)
    slope_changes = 4 * np.maximum(since_knot, 0)
    changes = np.hstack([level_changes, slope_changes])
    return np.array([np.hstack([curve, sd * changes]) for sd in _WALK_STEP_SDS])
