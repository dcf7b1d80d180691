"""A quantile regression: from a living project's features to the paths of its rate.

At each time ahead, a path's log rate is `median + scale * shape(z)` for its normal draw z. The
median and the log of the scale are linear in the features.
"""

from dataclasses import dataclass

import numpy as np

from domain.forecast.ongoing.change_point import LastHalfYear
from domain.forecast.ongoing.constants import OngoingConstants, Term
from domain.forecast.ongoing.features import features_of
from domain.forecast.ongoing.recent_counts import RecentCounts
from domain.forecast.predictor.draws import AHEAD, PATHS, normal_draws, upper_tail_weights
from domain.forecast.predictor.ensemble import segments_of_paths
from domain.forecast.predictor.rate_paths import RatePaths
from domain.numerics.arrays import Floats

SPAN = 56  # days, which AHEAD counts in
_HIGHEST_LOG_RISE = 10  # over the rate now. It keeps the sums finite


def _spline_basis(knots: tuple[int, ...]) -> Floats:
    """Knots by AHEAD. It is linear in about the logarithm of the days, and level past the ends."""
    at, places = np.log(SPAN * AHEAD + 14), np.log(np.array(knots) + 14)
    return np.array([np.interp(at, places, row) for row in np.eye(len(knots))])


INTERCEPT_BASIS = _spline_basis((4, 28, 101, 336, 672))
NEAR_AND_FAR = _spline_basis((7, 182))


@dataclass(frozen=True, eq=False)
class Regression:
    """The constants as arrays. Inputs are features less their usual values, a row for each log."""

    shifts: Floats
    log_scales: Floats
    log_slopes: Floats
    shift_effects: Floats  # features by near and far
    scale_effects: Floats
    skew_effects: Floats

    @staticmethod
    def of(constants: OngoingConstants) -> "Regression":
        terms = constants.terms.values()
        return Regression(
            shifts=np.array(constants.shifts),
            log_scales=np.array(constants.log_scales),
            log_slopes=np.array(constants.log_slopes),
            shift_effects=np.array([term.shift for term in terms]),
            scale_effects=np.array([term.scale for term in terms]),
            skew_effects=np.array([term.skew for term in terms]),
        )

    def medians(self, inputs: Floats) -> Floats:
        """Of the log rate less that of the last 8 weeks: logs by AHEAD."""
        return self.shifts @ INTERCEPT_BASIS + inputs @ self.shift_effects @ NEAR_AND_FAR

    def scales(self, inputs: Floats, shapes: Floats) -> Floats:
        """Logs by AHEAD by paths. A skew widens one side of the median and narrows the other."""
        both_sides = self.log_scales @ INTERCEPT_BASIS + inputs @ self.scale_effects @ NEAR_AND_FAR
        skew = (inputs @ self.skew_effects)[:, None, None] * np.sign(shapes)
        return np.asarray(np.exp(both_sides[..., None] + skew))

    def shapes(self, segments: Floats) -> Floats:
        """AHEAD by paths: a rising, piecewise linear function of each draw."""
        return np.exp(self.log_slopes) @ segments


def inputs_of(values: dict[str, float], terms: dict[str, Term]) -> Floats:
    """Clipped to what the fit has seen, so that nothing is extrapolated."""
    lowest, usual, highest = np.array([term.seen for term in terms.values()]).T
    return np.asarray(np.clip([values[name] for name in terms], lowest, highest) - usual)


def predict_ongoing(recent: RecentCounts, constants: OngoingConstants) -> RatePaths:
    """In working time."""
    features, regression = features_of(recent), Regression.of(constants)
    inputs = inputs_of(features.values, constants.terms)[None]
    shapes = regression.shapes(segments_of_paths())
    changes = regression.medians(inputs)[0, :, None] + regression.scales(inputs, shapes)[0] * shapes
    log_rates = _cover_rise(features.log_rate + np.minimum(changes, _HIGHEST_LOG_RISE), recent)
    return RatePaths(
        span=SPAN * recent.day,
        log_rates=log_rates + np.log(SPAN),
        tail_exponents=np.zeros(PATHS),
        batch_size=features.batch_size,
    )


def _cover_rise(log_rates: Floats, recent: RecentCounts) -> Floats:
    """Most surges pass, and the fit has learned that. But one path in ten keeps a clear one."""
    change = LastHalfYear(recent).change()
    if change is None or change.after < change.before:
        return log_rates
    short_by = np.maximum(np.log(change.after) - np.quantile(log_rates, 0.9, axis=1), 0)
    return np.asarray(log_rates + upper_tail_weights(normal_draws()) * short_by[:, None])
