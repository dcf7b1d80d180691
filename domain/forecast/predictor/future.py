"""A fixed set of equally likely futures of one log, and the questions that they answer."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from domain.forecast.predictor.bins import without_spikes
from domain.forecast.predictor.draws import AHEAD, poisson_counts
from domain.forecast.predictor.features import Portrait
from domain.forecast.predictor.jumps import Jump, find_jumps
from domain.numerics.arrays import Floats
from domain.numerics.sampling import central_interval

Direction: TypeAlias = Literal["falling", "flat", "rising", "unknown"]

_GAPS = np.diff(AHEAD)
_EARLY = 1.25  # set on simulated logs, so that a 90% range of the wait holds
_FAR = 1 + float(AHEAD[-1])


@dataclass(frozen=True, eq=False)
class Prediction:
    """Each method gives one number a future, and an index means the same future in all of them.

    Times and rates are in the log's own unit. Horizons count from the end of the log.
    """

    age: float  # the length of the log
    levels: Floats  # log failures per `age`, AHEAD by futures; straight lines between
    fading: Floats  # past the last of AHEAD, the rate goes as time ** -fading
    batch: float  # failures come in batches: their variance is 1 + batch times their mean
    falling: float  # the chance that the rate is falling now
    trend: Direction
    portrait: Portrait

    @cached_property
    def jumps(self) -> tuple[Jump, ...]:
        """Each clear jump in the past: its time, and the rates before and after it."""
        unit = self.portrait.scale / self.age
        found = find_jumps(without_spikes(self.portrait.fine))
        return tuple(Jump(time * self.age, old * unit, new * unit) for time, old, new in found)

    @cached_property
    def past_rates(self) -> Floats:
        """The smoothed past rate, without lone spikes. It ends at the median rate now."""
        past, now = self.portrait.past, central_interval(self.rate(), 0)[1]
        times = np.append(past.bins.middles, 1.0)
        rates = np.append(past.means / past.bins.widths, past.now)
        rates *= self.portrait.scale / self.age
        rates *= (now / rates[-1]) ** np.clip(1 - (1 - times) / 0.15, 0, 1)
        return rates

    def failures(self, horizon: float) -> Floats:
        """Whole failures within the horizon. With inf: all to come, inf where nothing limits it."""
        with np.errstate(over="ignore"):
            batches = poisson_counts(self.expected(horizon) / self.batch, 0)
            return poisson_counts(self.batch * batches, 1)

    def expected(self, horizon: float) -> Floats:
        """The same without chance scatter."""
        ahead = max(float(horizon), 0.0) / self.age
        if ahead >= AHEAD[-1]:
            return np.asarray(self._totals[-1] + self._tail(ahead))
        knot, since = _segment(ahead)
        gained = _area(self.levels[knot], self._slopes[knot], since)
        return np.asarray(self._totals[knot] + gained)

    def rate(self, ahead: float = 0.0) -> Floats:
        """Failures per unit of time, this long after the end of the log."""
        ahead = max(float(ahead), 0.0) / self.age
        if ahead >= AHEAD[-1]:
            return np.asarray(
                np.exp(self.levels[-1]) * ((1 + ahead) / _FAR) ** -self.fading / self.age
            )
        knot, since = _segment(ahead)
        return np.asarray(np.exp(self.levels[knot] + self._slopes[knot] * since) / self.age)

    def time_to_rate(self, target: float) -> Floats:
        """How long until the rate is, and stays, at or under the target: 0 if so, inf if never."""
        futures = np.arange(len(self.fading))
        if not target > 0:
            return np.full(len(futures), np.inf)
        excess = self.levels - (math.log(target) + math.log(self.age))
        over = excess > 0
        last = np.minimum(len(AHEAD) - 1 - over[::-1].argmax(axis=0), len(_GAPS) - 1)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            within = AHEAD[last] - excess[last, futures] / self._slopes[last, futures]
            beyond = _FAR * np.exp(excess[-1] / self.fading) - 1
            return self.age * np.where(over[-1], beyond, np.where(over.any(axis=0), within, 0.0))

    @cached_property
    def _slopes(self) -> Floats:
        return np.diff(self.levels, axis=0) / _GAPS[:, None]

    @cached_property
    def _totals(self) -> Floats:
        areas = _area(self.levels[:-1], self._slopes, _GAPS[:, None])
        return np.vstack([np.zeros(len(self.fading)), np.cumsum(areas, axis=0)])

    def _tail(self, ahead: float) -> Floats:
        """The failures expected between the last of AHEAD and this time."""
        with np.errstate(over="ignore"):
            start = self.levels[-1] + math.log(_FAR)
            return _area(start, 1 - self.fading, math.log((1 + ahead) / _FAR))


def calibrated_waits(waits: Floats, age: float) -> Floats:
    """Waits for a lower rate, with the short ones shortened: it comes early more often than drawn.

    Their order, the middle one, the long ones and which are 0 all stay as they are.
    """
    pivot = min(central_interval(waits, 0)[1], 3 * age)
    return np.asarray(waits * (np.minimum(waits, pivot) / pivot) ** _EARLY) if pivot else waits


def _segment(ahead: float) -> tuple[int, float]:
    knot = int(np.searchsorted(AHEAD, ahead, side="right")) - 1
    return knot, ahead - float(AHEAD[knot])


def _area(level: Floats, slope: Floats, length: Floats | float) -> Floats:
    """The integral of exp(level + slope * t) from 0 to `length`."""
    slope = np.where(np.abs(slope) < 1e-12, 1e-12, slope)
    return np.asarray(np.exp(level) * np.expm1(slope * length) / slope)
