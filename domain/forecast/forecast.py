"""The forecast of one log: all that the horizon, the confidence and the targets leave unchanged."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from statistics import median

import numpy as np

from domain.core.contract import Context
from domain.core.data import FailureLog, known_at
from domain.core.memo import Memo
from domain.forecast.anomalies import Anomalies, anomalies_of
from domain.forecast.backlog.lifetimes import Lifetimes, lifetimes_of
from domain.forecast.backlog.open_bugs import OpenBugs, PartOf
from domain.forecast.backtest import Backtest
from domain.forecast.field.prediction import is_near_release
from domain.forecast.field.windows import seen_windows
from domain.forecast.history import History, history_of
from domain.forecast.ongoing.model import OngoingModel
from domain.forecast.ongoing.year_end import YearEnd
from domain.forecast.predictor import Direction, Jump, calibrated_waits
from domain.forecast.round_times import default_horizon
from domain.forecast.sample_paths import RememberedPaths, SamplePaths
from domain.forecast.stopped import StoppedModel
from domain.forecast.trend import Trend
from domain.inputs.development import TOLD, Development, development_of
from domain.numerics.arrays import Floats
from domain.numerics.sampling import sample_median

_QUARTER = 91  # days: what is usually asked of a living project
_CLEARLY_FEWER = 0.9
_DAYS_IN_THE_FIELD = 90  # around a release, the question is its first months
# A wait out of all proportion to the log is as good as unknown.
_IN_SIGHT = 25  # times the length of the log
_IN_SIGHT_AFTER_RELEASE = 3650  # days: other releases speak for a release's first years
FARTHEST_ONGOING = 730  # days: the forecast of a living project is fitted no further ahead
_WAITS = np.append(0.0, np.geomspace(1e-4, 100, 49))  # times the length of the log
_LEAST_OTHERS, _RECENT_OTHERS = 2, 6


class Forecast:
    """Each part is worked out when it is first asked for, and then kept."""

    def __init__(self, history: History, told: str | None = None) -> None:
        """`told` is what the user says of development: "ongoing" or "stopped"."""
        self._history = history
        self.development = TOLD[told] if told else _inferred(history)
        self.memo = Memo()  # for what others work out from it
        self._after_quiet: dict[float, SamplePaths] = {}

    @staticmethod
    def of(
        log: FailureLog,
        context: Context,
        until: float | None = None,
        release: str = "",
        release_dates: Sequence[tuple[str, float]] = (),
        development: str | None = None,
    ) -> Forecast:
        """Of what was known at `until`. It is kept in the context's memo."""

        def make() -> Forecast:
            known = log if until is None else known_at(log, until)
            history = history_of(known, release, release_dates, context.time_unit)
            return Forecast(history, development)

        asked = (until, release, tuple(release_dates), development, context.time_unit)
        return context.memo.get(("forecast", log, *asked), make)

    @property
    def history(self) -> History:
        return self._history

    @property
    def is_ongoing(self) -> bool:
        return self.development.is_ongoing

    @cached_property
    def paths(self) -> SamplePaths:
        return RememberedPaths(self._model.paths)

    def paths_at(self, time: float) -> SamplePaths:
        """As the log stood then, or as it would after a quiet spell until then."""
        return self._model.paths_at(time)

    @cached_property
    def backtest(self) -> Backtest:
        longest = _QUARTER * self.history.one_day if self.is_ongoing else math.inf
        return Backtest(self.history, self.paths_at, longest, self.snapped)

    def snapped(self, time: float) -> float:
        """The latest time, up to this one, that `paths_at` can take."""
        return self.history.snapped(time)

    @property
    def trend(self) -> Trend:
        return self._model.trend

    @cached_property
    def next_quarter(self) -> Direction:
        """The median of the next quarter, against the failures of the last.

        That is a quarter of the log, and at most of a year while development goes on.
        """
        history = self.history
        length = history.age / 4
        if self.is_ongoing:
            length = min(length, _QUARTER * history.one_day)
        came = history.failures - float(history.total(history.now - length))
        to_come = sample_median(self.paths.failures(length))
        if to_come <= _CLEARLY_FEWER * came:
            return "falling"
        return "rising" if came <= _CLEARLY_FEWER * to_come else "flat"

    @property
    def jumps(self) -> list[Jump]:
        return self._model.jumps

    @property
    def has_quiet_weekends(self) -> bool:
        return self._model.week is not None

    @property
    def year_end(self) -> YearEnd | None:
        return self._model.year_end

    @property
    def is_near_release(self) -> bool:
        """Does the day of release bear on the forecast?"""
        return not self.is_ongoing and is_near_release(self.history, self.history.now)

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
        return self.open_bugs(lifetimes, self.paths) if lifetimes else None

    def open_bugs(
        self, lifetimes: Lifetimes, paths: SamplePaths, part_of: PartOf | None = None
    ) -> OpenBugs:
        return self._model.open_bugs(lifetimes, paths, part_of)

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

    @property
    def in_sight(self) -> float:
        """The longest wait that is worth a figure."""
        history = self.history
        longest = _IN_SIGHT * history.age
        if self.is_ongoing:
            return min(longest, FARTHEST_ONGOING * history.one_day)
        if history.day is None:
            return longest
        return max(longest, history.day - history.now + _IN_SIGHT_AFTER_RELEASE * history.one_day)

    def time_to_rate(self, target: float) -> Floats:
        """As the paths give it, calibrated at its early end. inf where it is not in sight."""
        waits = calibrated_waits(self.paths.time_to_rate(target), self.history.age)
        return np.where(waits > self.in_sight, math.inf, waits)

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

    def with_release_on(self, day: float) -> Forecast:
        """As it would be if the release came out then."""
        moved = Forecast(self.history.with_release_on(day), self.development.word)
        moved.backtest = self.backtest  # what is past stays as it was
        return moved

    def after_quiet(self, wait: float) -> SamplePaths:
        """The paths as they would be after this long with no failure."""
        if wait not in self._after_quiet:
            self._after_quiet[wait] = self.paths_at(self.history.now + wait)
        return self._after_quiet[wait]

    @cached_property
    def _model(self) -> OngoingModel | StoppedModel:
        if self.is_ongoing:
            return OngoingModel(self.history)
        return StoppedModel(self.history)

    @cached_property
    def _counts_by_wait(self) -> Floats:
        waits = _WAITS * self.history.age
        return np.array([self.paths.failures(wait) for wait in waits.tolist()])


def _inferred(history: History) -> Development:
    if history.failures < history.whole.failures:
        return Development.ONE_RELEASE
    found = development_of(history.whole, (release.name for release in history.releases))
    # A date of release makes a log that of one release, unless it is plainly a whole project's.
    is_whole = found in (Development.GIT_HISTORY, Development.WHOLE_TRACKER)
    if history.release is None and history.day is not None and not is_whole:
        return Development.ONE_RELEASE
    return found
