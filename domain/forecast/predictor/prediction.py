"""A fixed set of equally likely sample paths of one log, and the questions that they answer."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from domain.forecast.predictor.draws import AHEAD, PATHS, poisson_counts
from domain.forecast.predictor.features import Features
from domain.forecast.predictor.jumps import Jump, find_jumps
from domain.numerics.arrays import Floats
from domain.numerics.sampling import sample_median

Direction: TypeAlias = Literal["falling", "flat", "rising", "unknown"]

_INTERVALS = np.diff(AHEAD)
_TAIL_START = 1 + float(AHEAD[-1])  # in lengths of the log, from its start
_BLENDED_SHARE = 0.15  # of the log: over this last part, the past rate bends to meet the rate now

# Set on simulated logs, so that a 90% range of the wait holds. The trainer's report shows how well.
_SHORTENING_POWER = 1.25
_LONGEST_SHORTENED = 3  # lengths of the log. The median wait may be endless, and cannot serve then


@dataclass(frozen=True, eq=False)
class Prediction:
    """Each method gives one number a path, and an index means the same path in all of them.

    Times and rates are in the log's own unit. Horizons count from the end of the log.
    """

    log_rates: Floats  # failures per length of the log, AHEAD by paths; straight lines between
    tail_exponents: Floats  # past the last of AHEAD, a path's rate goes as time ** -exponent
    batch_size: float  # the mean; the variance of a count is 1 + this times its mean
    trend: Direction
    features: Features

    def failures(self, horizon: float) -> Floats:
        """Whole failures within the horizon. With inf: all to come, inf where nothing limits it."""
        # A Poisson number of batches, each of Poisson size: Neyman's type A distribution.
        with np.errstate(over="ignore"):
            batches = poisson_counts(self.expected(horizon) / self.batch_size, stream=0)
            return poisson_counts(self.batch_size * batches, stream=1)

    def expected(self, horizon: float) -> Floats:
        """The same without chance scatter."""
        ahead = self._in_ages(horizon)
        if ahead >= AHEAD[-1]:
            return np.asarray(self._totals[-1] + self._expected_in_tail(ahead))
        interval, since = _interval_of(ahead)
        within = _integral(self.log_rates[interval], self._slopes[interval], since)
        return np.asarray(self._totals[interval] + within)

    def rate(self, ahead: float = 0.0) -> Floats:
        """Failures per unit of time, this long after the end of the log."""
        ahead = self._in_ages(ahead)
        if ahead >= AHEAD[-1]:
            decay = ((1 + ahead) / _TAIL_START) ** -self.tail_exponents
            return np.asarray(np.exp(self.log_rates[-1]) * decay / self._age)
        interval, since = _interval_of(ahead)
        log_rates = self.log_rates[interval] + self._slopes[interval] * since
        return np.asarray(np.exp(log_rates) / self._age)

    def time_to_rate(self, target: float) -> Floats:
        """How long until the rate is, and stays, at or under the target: 0 if so, inf if never."""
        if not target > 0:
            return np.full(PATHS, np.inf)
        excess = self.log_rates - (math.log(target) + math.log(self._age))
        is_over = excess > 0
        last_over = len(AHEAD) - 1 - is_over[::-1].argmax(axis=0)
        interval = np.minimum(last_over, len(_INTERVALS) - 1)
        paths = np.arange(PATHS)
        # Both crossings are worked out for every path, and the one that does not apply is dropped.
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            in_interval = AHEAD[interval] - excess[interval, paths] / self._slopes[interval, paths]
            in_tail = _TAIL_START * np.exp(excess[-1] / self.tail_exponents) - 1
            waits = np.where(is_over.any(axis=0), in_interval, 0.0)
            waits = np.where(is_over[-1], in_tail, waits)
            return self._age * waits

    @cached_property
    def jumps(self) -> tuple[Jump, ...]:
        """Each clear jump in the past rate, oldest first."""
        rate_unit = self.features.scale / self._age
        return tuple(
            Jump(jump.time * self._age, jump.before * rate_unit, jump.after * rate_unit)
            for jump in find_jumps(self.features.despiked)
        )

    @cached_property
    def past_rates(self) -> Floats:
        """The smoothed rate in each coarse bin, without lone spikes, then the median rate now."""
        past = self.features.past
        times = np.append(past.bins.middles, 1.0)
        rates = np.append(past.means / past.bins.widths, past.rate_now)
        rates *= self.features.scale / self._age
        blend = np.clip(1 - (1 - times) / _BLENDED_SHARE, 0, 1)
        rates *= (sample_median(self.rate()) / rates[-1]) ** blend
        return rates

    @property
    def _age(self) -> float:
        return self.features.age

    def _in_ages(self, time: float) -> float:
        return max(float(time), 0.0) / self._age

    @cached_property
    def _slopes(self) -> Floats:
        return np.diff(self.log_rates, axis=0) / _INTERVALS[:, None]

    @cached_property
    def _totals(self) -> Floats:
        """The failures expected by each of AHEAD."""
        in_intervals = _integral(self.log_rates[:-1], self._slopes, _INTERVALS[:, None])
        return np.vstack([np.zeros(PATHS), np.cumsum(in_intervals, axis=0)])

    def _expected_in_tail(self, ahead: float) -> Floats:
        """Between the last of AHEAD and this time. A power of time is exponential in ln(time)."""
        with np.errstate(over="ignore"):
            start = self.log_rates[-1] + math.log(_TAIL_START)
            return _integral(start, 1 - self.tail_exponents, math.log((1 + ahead) / _TAIL_START))


def calibrated_waits(waits: Floats, age: float) -> Floats:
    """Waits for a lower rate, with the short ones shortened: it comes early more often than drawn.

    Their order, the median, the long ones and which are 0 all stay as they are.
    """
    pivot = min(sample_median(waits), _LONGEST_SHORTENED * age)
    if not pivot:
        return waits
    share_of_pivot = np.minimum(waits, pivot) / pivot
    return np.asarray(waits * share_of_pivot**_SHORTENING_POWER)


def _interval_of(ahead: float) -> tuple[int, float]:
    """The index of the last of AHEAD that has passed, and the time since."""
    interval = int(np.searchsorted(AHEAD, ahead, side="right")) - 1
    return interval, ahead - float(AHEAD[interval])


def _integral(start: Floats, slope: Floats, length: Floats | float) -> Floats:
    """Of exp(start + slope * t), from 0 to `length`."""
    slope = np.where(np.abs(slope) < 1e-12, 1e-12, slope)  # as good as 0, and can be divided by
    return np.asarray(np.exp(start) * np.expm1(slope * length) / slope)
