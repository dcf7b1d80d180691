"""The forecast of one log: all that the horizon, the confidence and the targets leave unchanged."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from statistics import median

import numpy as np

from domain.core.contract import Context
from domain.core.data import FailureLog, known_at
from domain.forecast.anomalies import Anomalies, anomalies_of
from domain.forecast.backlog.lifetimes import lifetimes_of
from domain.forecast.backlog.open_bugs import OpenBugs
from domain.forecast.backtest import Backtest
from domain.forecast.field.prediction import in_the_field, is_near_release
from domain.forecast.field.windows import seen_windows
from domain.forecast.history import History, history_of
from domain.forecast.predictor import Direction, Jump, Prediction, calibrated_waits, predict
from domain.forecast.round_times import default_horizon
from domain.forecast.sample_paths import SamplePaths
from domain.forecast.work_week import CalendarPaths, work_week
from domain.numerics.arrays import Floats

_DAYS_IN_THE_FIELD = 90  # around a release, the question is its first months
# A wait out of all proportion to the log is as good as unknown.
_IN_SIGHT = 25  # times the length of the log
_IN_SIGHT_AFTER_RELEASE = 3650  # days: other releases speak for a release's first years
_WAITS = np.append(0.0, np.geomspace(1e-4, 100, 49))  # times the length of the log
_LEAST_OTHERS, _RECENT_OTHERS = 2, 6


class Forecast:
    """Each part is worked out when it is first asked for, and then kept."""

    def __init__(self, history: History) -> None:
        self.history = history
        self._week = work_week(history)
        self._own, self.paths = self._made_at(history.now)
        self.backtest = Backtest(history, lambda time: self._made_at(time)[1])
        self._after_quiet: dict[float, SamplePaths] = {}

    @staticmethod
    def of(
        log: FailureLog,
        context: Context,
        until: float | None = None,
        release: str = "",
        release_dates: Sequence[tuple[str, float]] = (),
    ) -> Forecast:
        """Of what was known at `until`. It is kept in the context's memo."""

        def make() -> Forecast:
            known = log if until is None else known_at(log, until)
            return Forecast(history_of(known, release, release_dates, context.time_unit))

        key = ("forecast", log, until, release, tuple(release_dates), context.time_unit)
        return context.memo.get(key, make)

    @property
    def trend(self) -> Direction:
        return self._own.trend

    @property
    def past_rates(self) -> Floats:
        """The smoothed rate from the start of the log to its end, at about even steps."""
        return self._own.past_rates

    @cached_property
    def jumps(self) -> list[Jump]:
        """In order, on the axis of the whole log."""
        jumps = []
        for jump in sorted(self._own.jumps):
            time = float(self._week.time(jump.time)) if self._week else jump.time
            jumps.append(jump._replace(time=self.history.start + time))
        return jumps

    @property
    def has_quiet_weekends(self) -> bool:
        return self._week is not None

    @property
    def is_near_release(self) -> bool:
        """Does the day of release bear on the forecast?"""
        return is_near_release(self.history, self.history.now)

    @cached_property
    def learned_from(self) -> int:
        """How many other releases the paths rest on."""
        if not self.is_near_release:
            return 0
        return seen_windows(self.history, self.history.now).others

    @cached_property
    def anomalies(self) -> Anomalies:
        return anomalies_of(self.history)

    @cached_property
    def backlog(self) -> OpenBugs | None:
        """`None` where the log does not say what was closed."""
        lifetimes = lifetimes_of(self.history)
        if lifetimes is None:
            return None
        return OpenBugs(lifetimes, self.paths)

    @property
    def default_horizon(self) -> float:
        history = self.history
        usual = default_horizon(history.whole, history.age)
        if history.day is None:
            return usual
        wait = max(history.day - history.now, 0.0)
        field = _DAYS_IN_THE_FIELD * history.one_day
        if history.whole.calendar and history.now <= history.day + 4 * field:
            return wait + field
        return wait + usual

    @cached_property
    def remaining(self) -> Floats:
        """All the failures still to come, in each path."""
        return self.paths.failures(math.inf)

    def found_by(self, time: float) -> Floats:
        """All failures from the start of the log to that time, which may be past or to come."""
        now = self.history.now
        seen = float(self.history.total(min(time, now)))
        return seen + self.paths.failures(max(time - now, 0.0))

    def time_to_rate(self, target: float) -> Floats:
        """As the paths give it, calibrated at its early end. inf where it is not in sight."""
        history = self.history
        waits = calibrated_waits(self.paths.time_to_rate(target), history.age)
        longest = _IN_SIGHT * history.age
        if history.day is not None:
            wait = history.day - history.now
            longest = max(longest, wait + _IN_SIGHT_AFTER_RELEASE * history.one_day)
        return np.where(waits > longest, math.inf, waits)

    def raw_time_to_rate(self, target: float) -> Floats:
        """Not calibrated, and as far ahead as `time_to_count` looks."""
        waits = self.paths.time_to_rate(target)
        return np.where(waits > _WAITS[-1] * self.history.age, math.inf, waits)

    def time_to_count(self, more: Floats | float) -> Floats:
        """How long until so many more failures have come. `more` may differ from path to path."""
        waits, counts = _WAITS * self.history.age, self._counts_by_wait
        first = (counts < more).sum(axis=0)  # the first of the waits that is long enough
        step, paths = first.clip(1, len(waits) - 1), np.arange(counts.shape[1])
        before, after = counts[step - 1, paths], counts[step, paths]
        # The failures of one step are taken as evenly spread over it.
        within = waits[step - 1] + np.diff(waits)[step - 1] * (more - before) / (after - before + 1)
        return np.select([first == len(waits), first == 0], [math.inf, 0.0], within)

    def as_earlier_releases(self, horizon: float) -> float | None:
        """The median failures of the latest other releases, in as long from the same age.

        It is for a release with no date, so ages count from the first bug. `None` without enough.
        """
        history, release = self.history, self.history.release
        if release is None or history.day is not None or not history.failures:
            return None
        age = history.now - float(release.times[0])
        scaled = []
        for other in history.labelled:
            then = float(other.times[0]) + age
            if other is not release and then + min(horizon, age) <= history.now:
                size = min(history.failures / other.found(-math.inf, then), 1)
                scaled.append(size * other.found(then, then + horizon))
        if len(scaled) < _LEAST_OTHERS:
            return None
        return median(scaled[-_RECENT_OTHERS:])

    def after_quiet(self, wait: float) -> SamplePaths:
        """The paths as they would be after this long with no failure."""
        if wait not in self._after_quiet:
            self._after_quiet[wait] = self._made_at(self.history.now + wait)[1]
        return self._after_quiet[wait]

    @cached_property
    def _counts_by_wait(self) -> Floats:
        waits = _WAITS * self.history.age
        return np.array([self.paths.failures(wait) for wait in waits.tolist()])

    def _made_at(self, time: float) -> tuple[Prediction, SamplePaths]:
        """From these failures alone; and with the calendar and the other releases allowed for."""
        log = self.history.log_at(time)
        paths: SamplePaths
        if self._week:
            own = predict(self._week.in_working_time(log))
            paths = CalendarPaths(own, self._week, log.end)
        else:
            own = paths = predict(log)
        return own, in_the_field(paths, self.history, time, jumps=own.jumps)
