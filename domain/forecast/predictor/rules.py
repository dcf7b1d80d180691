"""What holds of the sample paths, whatever was learned.

`log_rates` is always AHEAD by paths. tests/domain/forecast/predictor/test_rules.py has a test
that fails without each rule.
"""

import numpy as np

from domain.forecast.predictor.draws import AHEAD, Z_90, normal_cdf, normal_draws
from domain.forecast.predictor.features import Features
from domain.forecast.predictor.past_rate import PastRate
from domain.forecast.predictor.prediction import Direction, Prediction
from domain.forecast.predictor.rate_paths import LEAST_BATCH
from domain.numerics.arrays import Floats, Mask

CLEAR_TREND = 0.9  # the chance at which a rate is called falling, or rising
_FLAT_SLOPE = 1  # per length of the log: a change of a fifth in a fifth of it
_DIED_AWAY = 0.15  # the last quarter over the busiest
_LEANS_DOWN = 0.51  # a chance of falling just over even

_SOON = 0.2  # of the log's age: how long a late surge is taken to last
_MOST_FURTHER_RISE = 0.2  # in the log rate: a surge is carried on, but hardly extrapolated

# No rate is over exp(15), or 3 million, times the log's mean rate. It keeps the sums finite.
_HIGHEST_LOG_RATE = 15

# The last quarter over the busiest. A log has declined at the first and has not at the second.
# The rules fade in between, so that one failure more or less never flips the answer.
_DECLINED, _NOT_DECLINED = 0.42, 0.7
# Far ahead is past three lengths of the log. Few real logs go on much longer than that after a
# cut, so the learned part knows little of it.
_FAR = int(np.searchsorted(AHEAD, 3))
# Taken from the log rates of a real log that has declined. It is about ln((1 + ahead) / 4): far
# ahead, the rate falls by a further 1 / age. It is set so that later failures pass the 95% bound
# on all that remain about one time in twenty. The trainer's report shows other strengths.
FAR_DECLINE = np.interp(AHEAD, (3, 6, 12, 25, 60), (0, 0.55, 1.15, 1.9, 2.75))

# Failures per length of the log, falling as 1 / age ** 2. In the median path they add up to 0.08
# over all time: too few to move a forecast, but enough that a 90% range allows one more.
_LOG_BACKGROUND_RATE = np.log(0.08) - 2 * np.log1p(AHEAD)

# Of the paths of a log that has not declined. It is over 5%, so the 90% range has an open end.
_PERSISTENT_SHARE = 0.25
_PERSISTENT_FALL = 3  # a path that has already fallen by this factor is not kept up
_TAIL_EXPONENT = 3.0  # the other rates end as time ** -3, which adds little after the last of AHEAD
_MOST_TO_COME = 60  # times the failures seen: about what a steady rate gives by the last of AHEAD

# This share of a log's overdispersion comes again as batches. The rest is put down to changes of
# the rate, which the paths have already. Training assumes the same share.
RECURRING_OVERDISPERSION = 0.6


def trend_of(features: Features) -> Direction:
    past = features.past
    if past.chance_falling >= CLEAR_TREND:
        return "falling"
    if 1 - past.chance_falling >= CLEAR_TREND:
        return "rising"
    if abs(past.slope) + past.slope_sd < _FLAT_SLOPE:
        return "flat"
    # A log that has all but died away leaves too few failures to show its slope.
    if features.last_quarter_over_peak < _DIED_AWAY and past.chance_falling > _LEANS_DOWN:
        return "falling"
    return "unknown"


def no_decline_of(features: Features) -> float:
    """1 if the last quarter is about as busy as any, and 0 if the log has clearly declined."""
    return float(np.interp(features.last_quarter_over_peak, (_DECLINED, _NOT_DECLINED), (0, 1)))


def cover_late_change(log_rates: Floats, past: PastRate) -> Floats:
    """A late surge or lull may pass, but at least one path in ten takes it for real."""
    low, high = np.quantile(log_rates, (0.1, 0.9), axis=1)

    # A rise that rests on few failures may well be steeper than it looks.
    lean_to_rising = max(0.0, 0.5 - past.chance_falling)
    steeper = np.where(AHEAD > 0, lean_to_rising * past.log_rate_sds, 0)
    surge = np.minimum(past.log_rates + steeper, past.log_rates[0] + _MOST_FURTHER_RISE)
    raise_by = np.where(AHEAD <= _SOON, np.maximum(surge - high, 0), 0)

    # A lull rests on few failures, so it need only be covered to half a standard deviation.
    above_lull = low - past.log_rates - past.log_rate_sds / 2
    lower_by = np.where(AHEAD == 0, np.maximum(above_lull, 0), 0)

    # The outer tenths move all the way, and the median not at all.
    side = np.clip(normal_draws() / Z_90, -1, 1)
    return np.asarray(log_rates + side * np.where(side > 0, raise_by[:, None], lower_by[:, None]))


def follow_trend(log_rates: Floats, past: PastRate, trend: Direction) -> Floats:
    """The median path does not turn against a clear trend within one more length of the log.

    Most real trends do end, but nothing in the log says when. The outer paths hardly move.
    """
    if trend == "falling":
        strength = 1.0
    else:
        # The rule fades in as the trend nears being clear.
        chance = max(past.chance_falling, 1 - past.chance_falling)
        strength = float(np.interp(chance, (CLEAR_TREND - 0.1, CLEAR_TREND), (0, 1)))
    if not strength:
        return log_rates
    if past.chance_falling > 0.5:  # a fall is a rise upside down
        return -_keep_median_up(-log_rates, -normal_draws(), strength)
    return _keep_median_up(log_rates, normal_draws(), strength)


def _keep_median_up(log_rates: Floats, draws: Floats, strength: float) -> Floats:
    median = np.median(log_rates, axis=1, keepdims=True)
    shortfall = np.maximum(median[0] - median, 0)
    lift = np.where((AHEAD <= 1)[:, None], strength * shortfall, 0)
    # Below the median the lift tapers off, to nothing at 1.5 standard deviations.
    lower_half = log_rates + lift * np.clip(1 + draws / 1.5, 0, 1)
    # A path that the median overtakes stays above it, by 0.3 of its old distance.
    upper_half = np.maximum(log_rates, median + lift + 0.3 * (log_rates - median))
    return np.asarray(np.where(draws < 0, lower_half, upper_half))


def cap_rates(relative_log_rates: Floats) -> Floats:
    return np.minimum(relative_log_rates, _HIGHEST_LOG_RATE)


def continue_decline(
    log_rates: Floats, declined: float, real_share: float, far_decline: Floats
) -> Floats:
    """Far ahead, a real log that has declined goes on declining, and a clean curve never rises."""
    never_rising = np.vstack([log_rates[:_FAR], np.minimum.accumulate(log_rates[_FAR:])])
    drop_if_real = real_share * far_decline[:, None]
    drop_if_clean = (1 - real_share) * (log_rates - never_rising)
    return np.asarray(log_rates - declined * (drop_if_real + drop_if_clean))


def add_background_rate(log_rates: Floats) -> Floats:
    """No silence proves that the last failure has come."""
    return np.asarray(np.logaddexp(log_rates, _LOG_BACKGROUND_RATE[:, None] + normal_draws()))


def keep_busiest_paths(log_rates: Floats, no_decline: float) -> tuple[Floats, Floats]:
    """If the log shows no decline, the busiest paths keep their rate for ever.

    Gives the log rates, and each path's tail exponent.
    """
    busiest = normal_cdf(normal_draws()[_FAR]) > 1 - _PERSISTENT_SHARE * no_decline
    still_high = log_rates[_FAR] > np.median(log_rates[0]) - np.log(_PERSISTENT_FALL)
    persistent: Mask = busiest & still_high
    kept = log_rates.copy()
    kept[_FAR:, persistent] = log_rates[_FAR, persistent]
    return kept, np.where(persistent, 0.0, _TAIL_EXPONENT)


def batch_size_of(features: Features) -> float:
    """Failures that came in batches will do so again."""
    return RECURRING_OVERDISPERSION * features.overdispersion * features.scale + LEAST_BATCH


def tails_with_open_ends(prediction: Prediction, features: Features) -> Floats:
    """A path with far more failures to come than were seen has no end: the log cannot bound it."""
    most = _MOST_TO_COME * (features.bins.failures + 1) * features.scale
    endless = prediction.expected(np.inf) > most
    # 1 / time is the fastest fall whose sum has no limit.
    return np.where(endless, np.minimum(prediction.tail_exponents, 1), prediction.tail_exponents)
