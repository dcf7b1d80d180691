"""The learned part: a mixture of experts, from a log's features to the quantiles of its rate."""

from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

import numpy as np

from domain.forecast.predictor.draws import AHEAD, normal_draws
from domain.numerics.arrays import Floats

# A few networks of one shape. Each layer is members by inputs + 1 by outputs, with biases last.
Networks: TypeAlias = tuple[Floats, ...]

# What the gating network sorts logs into. Each class of real logs has a linear model.
REAL_CLASSES = ("test phase", "fix commits", "dated reports", "tracker")
CLASSES = (*REAL_CLASSES, "clean curve")
CLEAN_CURVE = CLASSES.index("clean curve")
_IS_DATED = np.array([name in ("fix commits", "dated reports", "tracker") for name in CLASSES])
# Of a dated log's forecast, this much comes from the networks and the rest from the linear models,
# which are the less likely to have learned a few projects by heart.
_DATED_NETWORK_SHARE = 0.3
# All that the linear models see, as real logs are too few to fit more.
LINEAR_FEATURES = (
    "log_failures",
    "log_ewma_rate",
    "sqrt_sd_of_fitted_log_rate_now",
    "asinh_fitted_log_relative_rate_now",
    "log_dispersion_between_eighths",
    "log_local_dispersion_in_16_bins",
    "abs_log_short_over_long_ewma",
)

# The log rate is a rising, piecewise linear function of a path's normal draw. It may bend at the
# median, near the quartiles and in the tails, and so be skewed or heavy-tailed.
_BREAKPOINTS = np.array([-np.inf, -1.5, -0.7, 0, 0.7, 1.5, np.inf])
# Its parameters at each time ahead: these three, then a slope for each segment.
FIT_WEIGHT, SHIFT, SCALE, FIRST_SLOPE = range(4)
PARAMETERS = FIRST_SLOPE + len(_BREAKPOINTS) - 1
# Each parameter is a linear spline over the indices of AHEAD, so that it changes smoothly.
_KNOTS = (0, 1, 2.5, 4.3, 6, 7.5, 10)
SPLINE_BASIS = np.array([np.interp(range(len(AHEAD)), _KNOTS, row) for row in np.eye(len(_KNOTS))])
# An expert's outputs are the coefficients of those splines. The first of each is for the rate now.
OUTPUTS = PARAMETERS * len(_KNOTS)
IS_FOR_NOW = np.tile(np.arange(len(_KNOTS)) == 0, PARAMETERS)
_BASE_SCALE = 0.3 + 0.6 * np.log1p(AHEAD)  # for outputs of 0: where training starts from
_LARGEST_PARAMETER = 12  # keeps exp() in range


@dataclass(frozen=True, eq=False)
class RateQuantiles:
    """The quantile function of the log rate at each of AHEAD. Any leading axes are logs."""

    fit_weight: Floats  # the median starts between the recent rate (0) and the fitted shapes (1)
    shift: Floats  # and is moved by so many times the scale
    scale: Floats
    slopes: Floats  # of each segment, as multiples of the scale

    @staticmethod
    def of(outputs: Floats) -> "RateQuantiles":
        coefficients = outputs.reshape(*outputs.shape[:-1], PARAMETERS, -1)
        # Training works in single precision, so the constants take the type of the outputs.
        parameters = coefficients @ SPLINE_BASIS.astype(outputs.dtype)
        parameters = np.clip(parameters, -_LARGEST_PARAMETER, _LARGEST_PARAMETER)
        return RateQuantiles(
            fit_weight=1 / (1 + np.exp(-parameters[..., FIT_WEIGHT, :])),
            shift=parameters[..., SHIFT, :],
            scale=_BASE_SCALE.astype(outputs.dtype) * np.exp(parameters[..., SCALE, :]),
            slopes=np.exp(0.5 * parameters[..., FIRST_SLOPE:, :]).swapaxes(-1, -2),
        )

    def log_rates(self, fitted: Floats, recent: Floats, segments: Floats) -> Floats:
        """AHEAD by paths. `segments` is the paths' draws, from `split_into_segments`."""
        median = recent + self.fit_weight * (fitted - recent) + self.scale * self.shift
        slopes = self.scale[..., None] * self.slopes
        from_median = (slopes[..., None, :] @ segments)[..., 0, :]
        return np.asarray(median[..., None] + from_median)


def split_into_segments(draws: Floats) -> Floats:
    """How much of the way from 0 to each draw lies in each segment: AHEAD by segments by paths."""
    low, high = _BREAKPOINTS[:-1, None], _BREAKPOINTS[1:, None]
    return np.asarray(np.clip(draws[:, None], low, high) - np.clip(0, low, high))


@cache
def segments_of_paths() -> Floats:
    """Those of the fixed draws."""
    return split_into_segments(normal_draws())


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Three kinds of expert, and a gating network that weighs them. Arrays have a row a log."""

    feature_names: tuple[str, ...]
    feature_limits: Floats  # of each feature in training: lowest, highest, mean, standard deviation
    gating: Networks
    simulated: Networks  # trained on simulated logs
    dated: Networks  # trained mostly on real logs
    linear: Floats  # `linear_terms` by outputs

    def standardised(self, features: Floats) -> Floats:
        """The inputs of the experts. Clipped, so that no expert has to extrapolate."""
        lowest, highest, mean, sd = self.feature_limits
        return np.asarray((np.clip(features, lowest, highest) - mean) / sd)

    def class_shares(self, inputs: Floats) -> Floats:
        """How far each log resembles each of CLASSES."""
        return softmax(mean_output(self.gating, inputs))

    def outputs(self, inputs: Floats, shares: Floats) -> Floats:
        """The experts' outputs, blended by the shares of the classes."""
        network_shares = np.where(_IS_DATED, _DATED_NETWORK_SHARE * shares, 0)
        from_linear = self.linear_terms(inputs, shares - network_shares) @ self.linear
        from_dated = network_shares.sum(axis=1, keepdims=True) * mean_output(self.dated, inputs)
        simulated = mean_output(self.simulated, inputs)
        blend = from_linear + from_dated + shares[:, [CLEAN_CURVE]] * simulated
        # Only a simulated log has a true rate now to learn from.
        return np.where(IS_FOR_NOW, simulated, blend)

    def linear_terms(self, inputs: Floats, shares: Floats) -> Floats:
        """For each of REAL_CLASSES, its share times a constant and each of LINEAR_FEATURES."""
        constant = np.ones(len(inputs), inputs.dtype)
        columns = [inputs[:, self.feature_names.index(name)] for name in LINEAR_FEATURES]
        terms = np.column_stack([constant, *columns])
        by_class = shares[:, : len(REAL_CLASSES), None] * terms[:, None]
        return np.asarray(by_class).reshape(len(inputs), -1)


def mean_output(networks: Networks, inputs: Floats) -> Floats:
    """Logs by inputs, to logs by outputs: the mean over the members."""
    *hidden_layers, last_layer = networks
    values = inputs
    for layer in hidden_layers:
        values = _affine(layer, values)
        values = values * (0.5 + 0.5 * np.tanh(values))  # the swish activation, x * sigmoid(2x)
    return np.asarray(_affine(last_layer, values).mean(axis=0))


def softmax(scores: Floats) -> Floats:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def _affine(layer: Floats, values: Floats) -> Floats:
    weights, biases = layer[:, :-1], layer[:, -1:]
    return values @ weights + biases
