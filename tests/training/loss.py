"""How well a fan of futures foretold what came, and the gradient of that, written by hand.

The loss is the pinball loss of every quantile of the futures, in ln(1 + count), with more weight
in the tails. Its expected value is least for the true distribution.
"""

import numpy as np

from domain.forecast.predictor.draws import AHEAD, normal_scores, stratified
from domain.forecast.predictor.network import BUMPS, RECURRING, fan, pieces
from tests.training.descent import F

SAMPLES = 64  # a power of two
RUNNING = np.tri(len(AHEAD) - 1, dtype=F)  # makes running totals
GAPS = np.diff(AHEAD).astype(F)[:, None]
SHARES = ((np.arange(SAMPLES) + 0.5) / SAMPLES).astype(F)
EMPHASIS = (SHARES * (1 - SHARES) + 0.01) ** -1.0
EMPHASIS /= EMPHASIS.sum()
COUNT_WEIGHTS = np.array([0.7, 1.5, 0.7, 1.2, 0.5, 0.9, 0.3, 0.2, 0.15, 0.3], F)
RATE_WEIGHTS = np.array([1.5, 0.3, 0.3, 0.2, 0.15, 0.1, 0.07, 0.04, 0.03, 0.02, 0.02], F)
NONE = F(0.3)  # any count below this is no failure
UNNOTICED = (0.03 / (1 + AHEAD) ** 1.5).astype(F)[:, None]
FAR = 6  # from here on, a real log need not have lasted that long to count


def training_luck(random):
    """The luck of the rates, and of the chance scatter."""
    luck = stratified(random.standard_normal((len(AHEAD), SAMPLES)))
    return pieces(luck).astype(F), random.permutation(normal_scores(SAMPLES)).astype(F)


def pinball_gradient(samples, truth):
    # Sorting is far quicker than argsort, so each sample carries its index in its lowest bits.
    errors = samples - truth[..., None]
    keys = errors.view(np.int32) & -SAMPLES | np.arange(SAMPLES, dtype=np.int32)
    ordered = np.sort(keys.view(F), axis=-1)
    starts = np.arange(0, errors.size, SAMPLES).reshape(*truth.shape, 1)
    gradient = np.empty(errors.size, F)
    gradient[starts + (ordered.view(np.int32) & (SAMPLES - 1))] = EMPHASIS * (
        (ordered > 0) - SHARES
    )
    return gradient.reshape(errors.shape)


def sharpness(samples):
    """Narrow fans count for more, or the loss would hardly notice large clean logs."""
    return (0.6 / (samples.std(axis=-1) + 0.04)) ** 0.8


def count_gradient(levels, rows, chance, random):
    """By the log rates."""
    rates, steps = np.exp(levels), np.diff(levels, axis=1)
    steps = np.where(np.abs(steps) < 0.01, F(0.01), steps)
    areas = GAPS * rates[:, :-1] * np.expm1(steps) / steps
    expected = RUNNING @ areas + F(1e-9)
    # Cornish-Fisher's quantile of the scatter, damped where few batches are expected.
    size = 1 + RECURRING * rows["clumping"][:, None, None]
    root = np.sqrt(expected / size)
    skew, damping = (chance**2 - 1) / 6 * (2 - 1 / size), root / (root + F(0.15))
    noise = root * chance + skew * damping
    by_root = chance + skew * F(0.15) / (root + F(0.15)) ** 2
    counts = expected + size * noise
    logs = np.log1p(np.maximum(counts, NONE))
    came = rows["later"][:, 1:] + random.uniform(-0.5, 0.5, logs.shape[:2]).astype(F)
    truth = np.log1p(np.maximum(came, NONE - F(0.01)))
    reach = rows["reach"][:, None]
    known = (AHEAD[1:] <= reach) | ((AHEAD[1:] >= FAR) & (reach >= 1))
    weights = COUNT_WEIGHTS * known * np.where(np.isinf(reach), _simulated(logs), 1)
    by_count = pinball_gradient(counts, np.expm1(truth)) * weights[..., None]
    by_count *= (counts > NONE) | (came > NONE)[..., None]
    by_count *= np.exp(-logs)
    by_expected = by_count * np.maximum(1 + by_root / (2 * root), 0)
    by_area = (RUNNING.T @ by_expected) * areas
    late = -1 / np.expm1(-steps) - 1 / steps
    gradient = np.zeros_like(levels)
    gradient[:, 1:] = by_area * late
    gradient[:, :-1] += by_area * (1 - late)
    return gradient


def _simulated(logs):
    """Far ahead, real logs know better than the curves do."""
    return np.minimum(sharpness(logs), 6) * (1 / (1 + AHEAD[1:] / 2)).astype(F)


def rate_gradient(levels, rows):
    """Only a simulated log has a true rate."""
    gradient, known = np.zeros_like(levels), np.isinf(rows["reach"])
    rates = np.exp(levels[known])
    logs = np.log(rates + UNNOTICED)
    truth = np.log(rows["rates"][known] + UNNOTICED[:, 0])
    weights = RATE_WEIGHTS * np.minimum(sharpness(logs), 6)
    gradient[known] = (
        pinball_gradient(logs, truth) * weights[..., None] * rates / (rates + UNNOTICED)
    )
    return gradient


def output_gradient(outputs, rows, luck, random):
    parts, chance = luck
    spread = fan(outputs)
    levels = spread.levels(rows["shaped"], rows["recent"], parts) + rows["mean"][:, None, None]
    clipped = np.clip(levels, -30, 25)
    by_level = count_gradient(clipped, rows, chance, random)
    by_level += rate_gradient(clipped, rows)
    by_level *= levels == clipped
    by_middle = by_level.sum(axis=2)
    by_piece = (by_level.transpose(1, 0, 2) @ parts.transpose(0, 2, 1)).transpose(1, 0, 2)
    by_slope = by_piece * spread.slopes * spread.spread[..., None]
    by_trust = by_middle * (rows["shaped"] - rows["recent"]) * spread.trust * (1 - spread.trust)
    by_shift = by_middle * spread.spread
    by_spread = by_shift * spread.shift + by_slope.sum(axis=2)
    kinds = np.concatenate(
        [np.stack([by_trust, by_shift, by_spread], axis=1), 0.5 * by_slope.swapaxes(1, 2)], axis=1
    )
    gradient = (kinds @ BUMPS.T.astype(F)).reshape(len(outputs), -1)
    # One wild example must not throw the fit off.
    return gradient / np.maximum(np.linalg.norm(gradient, axis=1, keepdims=True) / 10, 1)
