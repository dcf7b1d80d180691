"""The sample paths and the trend of a log whose development goes on."""

from functools import cached_property, partial

from domain.forecast.backlog.lifetimes import Lifetimes
from domain.forecast.backlog.open_bugs import OpenBugs, PartOf
from domain.forecast.backlog.past_changes import OngoingOpenBugs
from domain.forecast.calendar_paths import CalendarPaths, Clock, EvenClock, work_within
from domain.forecast.history import History
from domain.forecast.ongoing.constants import SHIPPED, OngoingConstants
from domain.forecast.ongoing.quantiles import predict_ongoing
from domain.forecast.ongoing.recent_counts import RecentCounts, as_bins, recent_counts
from domain.forecast.ongoing.trend import trend_of
from domain.forecast.ongoing.year_end import year_end
from domain.forecast.predictor import PATHS, Jump, find_jumps
from domain.forecast.sample_paths import MixedPaths, SamplePaths
from domain.forecast.trend import Trend
from domain.forecast.work_week import work_week
from domain.numerics.sampling import even_share


class OngoingModel:
    def __init__(self, history: History, constants: OngoingConstants = SHIPPED) -> None:
        self._history, self._constants = history, constants
        self.week = work_week(history)
        self.year_end = year_end(history, self.week)
        self.clock: Clock = self.year_end or self.week or EvenClock()
        self.recent = recent_counts(history, history.now, self.clock)

    @cached_property
    def paths(self) -> SamplePaths:
        return self._paths(self.recent, self._history.now)

    def paths_at(self, time: float) -> SamplePaths:
        """As the log stood then, or as it would after a quiet spell until then."""
        return self._paths(recent_counts(self._history, time, self.clock), time)

    def open_bugs(
        self, lifetimes: Lifetimes, paths: SamplePaths, part_of: PartOf | None = None
    ) -> OpenBugs:
        working_time = partial(work_within, self.clock, self._history.age)
        return OngoingOpenBugs(lifetimes, paths, self.recent.day, working_time, part_of)

    @cached_property
    def trend(self) -> Trend:
        return trend_of(self._history, self.recent)

    @cached_property
    def jumps(self) -> list[Jump]:
        """The change that the trend found, if it was sudden. An older one is no news."""
        direction, recent, earlier = self.trend
        if not (direction in ("falling", "rising") and recent and earlier):
            return []
        steps = self.recent.steps_in((recent.stop - earlier.start) / self.recent.day)
        if not find_jumps(as_bins(self.recent.counts[:steps], self.recent.exposure[:steps])):
            return []
        return [Jump(recent.start, earlier.rate, recent.rate)]

    def _paths(self, recent: RecentCounts, time: float) -> SamplePaths:
        working, age = predict_ongoing(recent, self._constants), time - self._history.start
        paths = CalendarPaths(working, self.clock, age)
        if not self.year_end:
            return paths
        without_dip = CalendarPaths(working, self.year_end.week, age)
        return MixedPaths(paths, without_dip, even_share(PATHS, self.year_end.chance_of_no_dip))
