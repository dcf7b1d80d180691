"""How well the sample paths foretold what came, and the gradient of that, written by hand.

The loss is the pinball loss of every quantile of the paths, in ln(1 + count), with more weight in
the tails. Its expected value is least for the true distribution. `by_x` is its gradient by x.
Arrays are examples by times ahead by paths. The weights here are chosen, not fitted.
"""

from functools import partial

import numpy as np

from domain.forecast.predictor.draws import AHEAD, correlated_scores, normal_quantiles
from domain.forecast.predictor.ensemble import SPLINE_BASIS, RateQuantiles, split_into_segments
from domain.forecast.predictor.rules import RECURRING_OVERDISPERSION

_PATHS = 64  # a power of two, for `_pinball_gradient`
_QUANTILES = ((np.arange(_PATHS) + 0.5) / _PATHS).astype(np.float32)
_QUANTILE_WEIGHTS = (_QUANTILES * (1 - _QUANTILES) + 0.01) ** -1.0
_QUANTILE_WEIGHTS /= _QUANTILE_WEIGHTS.sum()

# The weight of the count by each of AHEAD but the first: most where forecasts are scored.
_COUNT_WEIGHTS = np.array([0.7, 1.5, 0.7, 1.2, 0.5, 0.9, 0.3, 0.2, 0.15, 0.3], np.float32)
# And of the rate at each of AHEAD: most for the rate now, which the product shows.
_RATE_WEIGHTS = np.array([1.5, 0.3, 0.3, 0.2, 0.15, 0.1, 0.07, 0.04, 0.03, 0.02, 0.02], np.float32)
# From here on, a real log need not have lasted so long to count: its unseen end is made up.
_FAR_AHEAD = 6

_NO_FAILURE = np.float32(0.3)  # any count below this is none
# Rates far below this bring no failure, and so are all as good as each other.
_NEGLIGIBLE_RATE = (0.03 / (1 + AHEAD) ** 1.5).astype(np.float32)[:, None]
_SKEW_DAMPING = np.float32(0.15)
_LARGEST_GRADIENT = 10  # of one example, so that a wild one cannot throw the fit off

_INTERVALS = np.diff(AHEAD).astype(np.float32)[:, None]
_RUNNING_TOTAL = np.tri(len(AHEAD) - 1, dtype=np.float32)


def training_draws(random):
    """Normal draws for the rates, split into segments, and for the chance scatter of the counts."""
    for_rates = correlated_scores(random.standard_normal((len(AHEAD), _PATHS)))
    for_counts = random.permutation(normal_quantiles(_PATHS))
    return split_into_segments(for_rates).astype(np.float32), for_counts.astype(np.float32)


def output_gradient(outputs, batch, draws, random):
    """The gradient of the loss by an expert's outputs: examples by outputs."""
    segments, count_draws = draws
    fitted, recent = batch["fitted_log_rates"], batch["log_recent_rate"]
    quantiles = RateQuantiles.of(outputs)
    unclipped = quantiles.log_rates(fitted, recent, segments)
    unclipped = unclipped + batch["log_mean_rate"][:, None, None]
    log_rates = np.clip(unclipped, -30, 25)  # within single precision, once raised and summed

    by_log_rate = count_gradient(
        log_rates,
        batch["later"],
        RECURRING_OVERDISPERSION * batch["overdispersion"],
        partial(_count_weights, batch),
        count_draws,
        random,
    )
    by_log_rate += _rate_gradient(log_rates, batch)
    by_log_rate[log_rates != unclipped] = 0

    # Back through `RateQuantiles.log_rates`, and then through `RateQuantiles.of`.
    by_median = by_log_rate.sum(axis=2)
    by_segment = (by_log_rate.transpose(1, 0, 2) @ segments.transpose(0, 2, 1)).transpose(1, 0, 2)
    by_log_slope = by_segment * quantiles.slopes * quantiles.scale[..., None]
    weight = quantiles.fit_weight
    by_logit_weight = by_median * (fitted - recent) * weight * (1 - weight)
    by_shift = by_median * quantiles.scale
    by_log_scale = by_shift * quantiles.shift + by_log_slope.sum(axis=2)
    by_first_three = np.stack([by_logit_weight, by_shift, by_log_scale], axis=1)
    by_parameter = np.concatenate([by_first_three, 0.5 * by_log_slope.swapaxes(1, 2)], axis=1)
    gradient = (by_parameter @ SPLINE_BASIS.T.astype(np.float32)).reshape(len(outputs), -1)

    sizes = np.linalg.norm(gradient, axis=1, keepdims=True)
    return gradient / np.maximum(sizes / _LARGEST_GRADIENT, 1)


def count_gradient(log_rates, later, batch_sizes, weigh, draws, random):
    """Of the loss on the failures that came `later`, by the log rates.

    `weigh` gives the weight of each time ahead, from the logs of the counts that are foretold.
    """
    rates = np.exp(log_rates)
    rises = np.diff(log_rates, axis=1)
    rises = np.where(np.abs(rises) < 0.01, np.float32(0.01), rises)  # it is divided by
    in_intervals = _INTERVALS * rates[:, :-1] * np.expm1(rises) / rises
    expected = _RUNNING_TOTAL @ in_intervals + np.float32(1e-9)

    # A count that has a gradient: Cornish-Fisher's quantile, damped where few batches are expected.
    dispersion = 1 + batch_sizes[:, None, None]
    root = np.sqrt(expected / dispersion)
    skew = (draws**2 - 1) / 6 * (2 - 1 / dispersion)
    damping = root / (root + _SKEW_DAMPING)
    counts = expected + dispersion * (root * draws + skew * damping)
    scatter_by_root = draws + skew * _SKEW_DAMPING / (root + _SKEW_DAMPING) ** 2
    log_counts = np.log1p(np.maximum(counts, _NO_FAILURE))

    # The whole counts that came are made continuous too.
    dither = random.uniform(-0.5, 0.5, log_counts.shape[:2]).astype(np.float32)
    came = later[:, 1:] + dither
    log_came = np.log1p(np.maximum(came, _NO_FAILURE - np.float32(0.01)))

    weights = weigh(log_counts)
    by_log_count = _pinball_gradient(counts, np.expm1(log_came)) * weights[..., None]
    rightly_none = (counts <= _NO_FAILURE) & (came <= _NO_FAILURE)[..., None]
    by_log_count[rightly_none] = 0
    by_count = by_log_count * np.exp(-log_counts)
    by_expected = by_count * np.maximum(1 + scatter_by_root / (2 * root), 0)
    by_log_interval = (_RUNNING_TOTAL.T @ by_expected) * in_intervals

    # An interval's failures depend on the log rates at both its ends.
    share_of_later_end = -1 / np.expm1(-rises) - 1 / rises
    gradient = np.zeros_like(log_rates)
    gradient[:, 1:] = by_log_interval * share_of_later_end
    gradient[:, :-1] += by_log_interval * (1 - share_of_later_end)
    return gradient


def _count_weights(batch, log_counts):
    ahead = AHEAD[1:]
    observed = batch["observed_ahead"][:, None]
    is_known = (ahead <= observed) | ((ahead >= _FAR_AHEAD) & (observed >= 1))
    # Far ahead, real logs know better than the curves do.
    if_simulated = _sharpness(log_counts) * (1 / (1 + ahead / 2)).astype(np.float32)
    return np.where(is_known, _COUNT_WEIGHTS, 0) * np.where(np.isinf(observed), if_simulated, 1)


def _rate_gradient(log_rates, batch):
    """Of the loss on the true rate, which only a simulated log has."""
    simulated = np.isinf(batch["observed_ahead"])
    rates = np.exp(log_rates[simulated])
    floored = np.log(rates + _NEGLIGIBLE_RATE)
    truth = np.log(batch["true_rates"][simulated] + _NEGLIGIBLE_RATE[:, 0])
    weights = _RATE_WEIGHTS * _sharpness(floored)
    by_floored = _pinball_gradient(floored, truth) * weights[..., None]
    gradient = np.zeros_like(log_rates)
    gradient[simulated] = by_floored * rates / (rates + _NEGLIGIBLE_RATE)
    return gradient


def _sharpness(samples):
    """Narrow forecasts count for more, or the loss would hardly notice large clean logs."""
    return np.minimum((0.6 / (samples.std(axis=-1) + 0.04)) ** 0.8, 6)


def _pinball_gradient(samples, truth):
    """By each sample, which stands for the quantile of its rank."""
    errors = samples - truth[..., None]
    # Sorting is far quicker than argsort, so each error carries its index in its lowest bits.
    index_bits = _PATHS - 1
    tagged = (errors.view(np.int32) & ~index_bits) | np.arange(_PATHS, dtype=np.int32)
    ordered = np.sort(tagged.view(np.float32), axis=-1)
    indices = ordered.view(np.int32) & index_bits
    by_rank = _QUANTILE_WEIGHTS * ((ordered > 0) - _QUANTILES)
    row_starts = np.arange(0, errors.size, _PATHS).reshape(*truth.shape, 1)
    gradient = np.empty(errors.size, np.float32)
    gradient[row_starts + indices] = by_rank
    return gradient.reshape(errors.shape)
