"""A fixed set of equally likely paths of a failure rate, and the questions that they answer."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.forecast.predictor.draws import AHEAD, PATHS, poisson_counts
from domain.numerics.arrays import Floats

LEAST_BATCH = 0.001  # as good as Poisson, and can be divided by

_INTERVALS = np.diff(AHEAD)
_TAIL_START = 1 + float(AHEAD[-1])  # in spans, from one span before now


@dataclass(frozen=True, eq=False)
class RatePaths:
    """Each method gives one number a path, and an index means the same path in all of them.

    Times and rates are in the log's own unit. Horizons count from the end of the log.
    """

    span: float  # the length of time that AHEAD counts in
    log_rates: Floats  # failures per span, AHEAD by paths; straight lines between
    tail_exponents: Floats  # past the last of AHEAD, a path's rate goes as time ** -exponent
    batch_size: float  # the mean; the variance of a count is 1 + this times its mean

    def failures(self, horizon: float) -> Floats:
        """Whole failures within the horizon. With inf: all to come, inf where nothing limits it."""
        # A Poisson number of batches, each of Poisson size: Neyman's type A distribution.
        with np.errstate(over="ignore"):
            batches = poisson_counts(self.expected(horizon) / self.batch_size, stream=0)
            return poisson_counts(self.batch_size * batches, stream=1)

    def expected(self, horizon: float) -> Floats:
        """The same without chance scatter."""
        ahead = self._in_spans(horizon)
        if ahead >= AHEAD[-1]:
            return np.asarray(self._totals[-1] + self._expected_in_tail(ahead))
        interval, since = _interval_of(ahead)
        within = _integral(self.log_rates[interval], self._slopes[interval], since)
        return np.asarray(self._totals[interval] + within)

    def rate(self, ahead: float = 0.0) -> Floats:
        """Failures per unit of time, this long after the end of the log."""
        ahead = self._in_spans(ahead)
        if ahead >= AHEAD[-1]:
            decay = ((1 + ahead) / _TAIL_START) ** -self.tail_exponents
            return np.asarray(np.exp(self.log_rates[-1]) * decay / self.span)
        interval, since = _interval_of(ahead)
        log_rates = self.log_rates[interval] + self._slopes[interval] * since
        return np.asarray(np.exp(log_rates) / self.span)

    def time_to_rate(self, target: float) -> Floats:
        """How long until the rate is, and stays, at or under the target: 0 if so, inf if never."""
        if not target > 0:
            return np.full(PATHS, np.inf)
        excess = self.log_rates - (math.log(target) + math.log(self.span))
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
            return self.span * waits

    def _in_spans(self, time: float) -> float:
        return max(float(time), 0.0) / self.span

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


def _interval_of(ahead: float) -> tuple[int, float]:
    """The index of the last of AHEAD that has passed, and the time since."""
    interval = int(np.searchsorted(AHEAD, ahead, side="right")) - 1
    return interval, ahead - float(AHEAD[interval])


def _integral(start: Floats, slope: Floats, length: Floats | float) -> Floats:
    """Of exp(start + slope * t), from 0 to `length`."""
    slope = np.where(np.abs(slope) < 1e-12, 1e-12, slope)  # as good as 0, and can be divided by
    return np.asarray(np.exp(start) * np.expm1(slope * length) / slope)
