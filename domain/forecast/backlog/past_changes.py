"""A living project's open bugs, drawn towards the changes that its own backlog has shown."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from domain.forecast.backlog.hazard import ClosingConstants
from domain.forecast.backlog.lifetimes import Lifetimes
from domain.forecast.backlog.open_bugs import OpenBugs, PartOf
from domain.forecast.predictor.draws import upper_tail_weights
from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats
from domain.numerics.sampling import central_interval, normal_scores_of, sample_median

# All are set by comparing scores on living trackers: `tests.benchmarks.living` shows them.
_CLOSING = ClosingConstants(log_pace_sd=0.35, log_pace_mean=0.0, load_elasticity=0.0)
_CLOSING_MEMORY, _CLOSING_ONSET = 182, 7  # days
_WEEKS_BACK, _MEMORY = 260, 104  # weeks
_SHARE_OF_MEDIAN, _SHARE_OF_WIDTH = 0.4, 0.6  # that the past decides, at most
_LARGE = 25  # open bugs, at which it has half that say. A few come and go by chance
_HURST_EXPONENT = 0.75  # changes grow as this power of time, where the log is too short to show
_USUAL_RISE = 1.3  # a rate now over this many times the past's makes that past a poor guide
_LATELY, _LEAST_GROWTH = 4, 5  # weeks, and bugs

# Of a 90% range, in mean absolute deviations. A normal one has 2.06, but the future differs more.
_HALF_WIDTH = 2.4


class OngoingOpenBugs(OpenBugs):
    def __init__(
        self,
        lifetimes: Lifetimes,
        paths: SamplePaths,
        day: float,
        working_time: Callable[[float], float],
        part_of: PartOf | None = None,
    ) -> None:
        days = (lifetimes.now - lifetimes.start) / day
        constants = replace(_CLOSING, memory=_CLOSING_MEMORY / days, onset=_CLOSING_ONSET / days)
        super().__init__(lifetimes, paths, constants, working_time, part_of)
        self._week = 7 * day
        weeks_ago = np.arange(min(int(days / 7), _WEEKS_BACK) + 1)
        times = lifetimes.now - self._week * weeks_ago
        self._weekly, self._weights = lifetimes.open_at(times), np.exp(-weeks_ago / _MEMORY)

        found = np.average(-np.diff(lifetimes.found_by(times)), weights=self._weights[1:])
        rise = sample_median(paths.rate()) * self._week / max(found, 1e-9)
        self._trust = self.now / (self.now + _LARGE) * min(_USUAL_RISE / rise, 1.0) ** 2

    def _open_after(self, horizon: float) -> Floats:
        samples = super()._open_after(horizon)
        change, half_width, windows = self._past_changes(horizon / self._week)
        trust = self._trust * windows / (windows + 1)
        low, median, high = central_interval(samples, 0.9)
        sides = np.where(samples > median, high - median, median - low)
        stretch = ((half_width + 0.5) / (sides + 0.5)) ** (_SHARE_OF_WIDTH * trust)
        centre = median + _SHARE_OF_MEDIAN * trust * (self.now + change - median)
        samples = self._cover_growth(centre + stretch * (samples - median), horizon / self._week)
        most = self.now + self._paths.failures(horizon)
        return np.asarray(np.clip(np.round(samples), 0, most) + 0.0)

    def _cover_growth(self, samples: Floats, weeks: float) -> Floats:
        """If the backlog has lately grown as it never used to, one path in ten goes on so."""
        if not self._unusual_growth:
            return samples
        short_by = self.now + self._unusual_growth * weeks - np.quantile(samples, 0.9)
        if short_by <= 0:
            return samples
        return np.asarray(samples + short_by * upper_tail_weights(normal_scores_of(samples)))

    @cached_property
    def _unusual_growth(self) -> float:
        """In bugs a week, if the last weeks passed the 90% range of the past. Otherwise 0."""
        weeks = min(_LATELY, len(self._weekly) - 1)
        usual, half_width, _ = self._past_changes(weeks)
        growth = float(self._weekly[0] - self._weekly[weeks])
        return growth / weeks if growth >= max(usual + half_width, _LEAST_GROWTH) else 0.0

    def _past_changes(self, weeks: float) -> tuple[float, float, float]:
        """Over so many weeks: the usual change, half its 90% range, and the windows behind them."""
        lag = max(min(round(weeks), len(self._weekly) // 4), 1)
        changes, weights = self._weekly[:-lag] - self._weekly[lag:], self._weights[:-lag]
        # The median, as a day on which old bugs were closed in bulk is not the usual course.
        usual = float(np.quantile(changes, 0.5, weights=weights, method="inverted_cdf"))
        deviation = float(np.average(np.abs(changes - usual), weights=weights))
        half_width = _HALF_WIDTH * deviation * (weeks / lag) ** _HURST_EXPONENT
        return usual * weeks / lag, half_width, float(weights.sum()) / max(lag, weeks)
