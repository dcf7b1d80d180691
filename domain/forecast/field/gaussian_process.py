"""What some windows of a project's releases say of others: a Gaussian process on log rates.

A window's log rate is the usual course, plus the project's difference, plus the release's.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from domain.forecast.field.constants import AGES, ReleaseConstants
from domain.forecast.field.windows import Windows
from domain.numerics.arrays import Floats

# Projects differ in how much their releases vary, in how much the time before release day tells
# of the time after, and in how alike neighbouring releases are. Each is weighed by the evidence.
_VARIETY = {0.35: 0.1, 0.6: 0.25, 1.0: 0.45, 1.6: 0.2}  # each with its prior chance
_CARRY_OVER = (0.15, 0.7)
_DRIFT = (0.2, 0.7)
_HYPERPARAMETERS = np.array(list(product(_VARIETY, _CARRY_OVER, _DRIFT)))
_LOG_PRIOR = np.log([_VARIETY[variety] / 4 for variety in _HYPERPARAMETERS[:, 0]])
_TYPICAL = 9  # the row with a variety of 1, at which the Laplace approximation is made
_USUAL_RATE = -1.5  # the log of bugs a day
_LAPLACE_STEPS = 8
WARP_DAYS = 30  # within so many of release day, `warped_age` is about linear


@dataclass(frozen=True, eq=False)
class Posterior:
    """The log rates of the coming windows, under each setting of the hyperparameters."""

    weights: Floats
    means: Floats  # settings by windows
    factors: Floats  # Cholesky factors of their covariances


def warped_age(age: Floats) -> Floats:
    """A logarithmic scale of days, on which the rate changes about evenly."""
    return np.asarray(np.sign(age) * np.log1p(np.abs(age) / WARP_DAYS))


def posterior_of(seen: Windows, coming: Windows, constants: ReleaseConstants) -> Posterior:
    both = Windows(*(np.concatenate([vars(seen)[x], vars(coming)[x]]) for x in vars(seen)))
    means, kernels = prior_means(both, constants), covariances(both, constants)
    n = len(seen.counts)
    excess, noise = laplace_approximation(seen, means[:n], kernels[_TYPICAL, :n, :n])
    past, across = kernels[:, :n, :n] + np.diag(noise), kernels[:, :n, n:]
    targets = np.concatenate([np.broadcast_to(excess[:, None], (len(past), n, 1)), across], axis=2)
    solved = np.linalg.solve(past, targets)
    log_weights = _LOG_PRIOR - (solved[..., 0] @ excess + np.linalg.slogdet(past)[1]) / 2
    gained = across.transpose(0, 2, 1) @ solved
    factors = np.linalg.cholesky(kernels[:, n:, n:] - gained[..., 1:])
    # Windows are less independent than the model takes them to be, so the evidence is tempered.
    weights = np.exp(_LOG_PRIOR + (log_weights - _LOG_PRIOR - log_weights.max()) / 2)
    return Posterior(weights / weights.sum(), means[n:] + gained[..., 0], factors.astype(float))


def log_marginal_likelihood(
    windows: Windows, excess: Floats, noise: Floats, constants: ReleaseConstants
) -> float:
    """The log likelihood of a project's windows, up to a constant."""
    past = covariances(windows, constants) + np.diag(noise)
    solved = np.linalg.solve(past, np.broadcast_to(excess[:, None], (*past.shape[:2], 1)))
    log_weights = _LOG_PRIOR - (solved[..., 0] @ excess + np.linalg.slogdet(past)[1]) / 2
    return float(np.logaddexp.reduce(log_weights))


def prior_means(windows: Windows, constants: ReleaseConstants) -> Floats:
    edges = warped_age(np.array(AGES))
    middles, at = (edges[:-1] + edges[1:]) / 2, _middles(windows)
    return _USUAL_RATE + np.interp(at, middles, constants.course)


def covariances(windows: Windows, c: ReleaseConstants) -> Floats:
    """Settings of the hyperparameters, by windows by windows."""
    at = _middles(windows)
    after, age = at > 0, np.maximum(at, 0)
    same_side = after[:, None] == after
    apart = np.abs(at[:, None] - at)
    project = (
        c.project_size**2
        + c.project_step**2 * np.outer(~after, ~after)
        + c.project_slope**2 * same_side * np.outer(at - np.sign(at), at - np.sign(at))
        + c.project_shape**2 * same_side * np.exp(-apart)
    )
    variety, carry_over, drift = _HYPERPARAMETERS.T[..., None, None]
    in_field = variety[:, 0] * (c.after + c.sd_growth * age)
    spread = np.where(after, in_field, c.before * np.sqrt(age - at))
    smooth = (1 + apart / c.length_scale) * np.exp(-apart / c.length_scale)
    shape = spread[:, :, None] * spread[:, None] * smooth * np.where(same_side, 1.0, carry_over)
    gap = np.abs(windows.place[:, None] - windows.place)
    similarity = np.where(gap == 0, 1.0, drift * np.exp(-gap / c.release_length_scale))
    nugget = np.diag(
        (c.nugget * np.where(after, 1, 2)) ** 2 + c.partial_nugget**2 * _narrowness(windows)
    )
    return np.asarray(project + ((variety * c.size) ** 2 + shape) * similarity + nugget)


def laplace_approximation(windows: Windows, means: Floats, kernel: Floats) -> tuple[Floats, Floats]:
    """Poisson counts as normal readings of the log rate less `means`, and their variances.

    Unlike the logarithm of the count, it reads a short window with no bug rightly.
    """
    days = windows.stop - windows.start
    level = np.log((windows.counts + 0.5) / days)
    for _ in range(_LAPLACE_STEPS):
        expected = np.exp(level) * days + 1e-9
        excess, noise = level - means + windows.counts / expected - 1, 1 / expected
        step = means + kernel @ np.linalg.solve(kernel + np.diag(noise), excess) - level
        level = level + np.clip(step, -2, 1)
    return excess, noise


def _middles(windows: Windows) -> Floats:
    return (warped_age(windows.start) + warped_age(windows.stop)) / 2


def _narrowness(windows: Windows) -> Floats:
    """0 for a whole window. A part of one also varies with whether its bugs came early or late."""
    whole = np.diff(AGES)[np.searchsorted(AGES, windows.start, side="right") - 1]
    # A coming window that takes in the last hours of the one before can be the longer.
    return np.asarray(np.maximum(np.log(whole / (windows.stop - windows.start)), 0))
