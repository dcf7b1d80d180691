"""The sample paths and the trend of a log whose development has stopped."""

from functools import cached_property

import numpy as np

from domain.forecast.backlog.lifetimes import Lifetimes
from domain.forecast.backlog.open_bugs import OpenBugs, PartOf
from domain.forecast.calendar_paths import CalendarPaths
from domain.forecast.field.prediction import in_the_field, is_near_release
from domain.forecast.history import History
from domain.forecast.predictor import Jump, Prediction, predict
from domain.forecast.sample_paths import SamplePaths
from domain.forecast.trend import WORTH_SAYING, Stretch, Trend
from domain.forecast.work_week import work_week
from domain.numerics.sampling import sample_median

_COMPARED_PARTS = 8  # of the log, whose rates the rate now is set against


class StoppedModel:
    """The predictor, with weekends and the project's other releases allowed for."""

    year_end = None  # a test phase may well run through it

    def __init__(self, history: History) -> None:
        self._history = history
        self.week = work_week(history)
        self.prediction = self._predicted(history.now)
        self.paths = self._paths(self.prediction, history.now)

    def paths_at(self, time: float) -> SamplePaths:
        """As the log stood then, or as it would after a quiet spell until then."""
        return self._paths(self._predicted(time), time)

    def open_bugs(
        self, lifetimes: Lifetimes, paths: SamplePaths, part_of: PartOf | None = None
    ) -> OpenBugs:
        return OpenBugs(lifetimes, paths, part_of=part_of)

    @cached_property
    def trend(self) -> Trend:
        """A falling rate is set against the busiest part of the log, a rising one the quietest."""
        direction, now = self.prediction.trend, sample_median(self.paths.rate())
        rates, history = self.prediction.past_rates, self._history
        means = [part.mean() for part in np.array_split(rates, min(len(rates), _COMPARED_PARTS))]
        edges = np.linspace(history.start, history.now, len(means) + 1).tolist()
        parts = list(map(Stretch, edges, edges[1:], map(float, means)))
        busiest, quietest = parts[np.argmax(means)], parts[np.argmin(means)]
        if direction == "falling" and busiest.rate > WORTH_SAYING * now:
            return Trend(direction, None, busiest)
        if direction == "rising" and now > WORTH_SAYING * quietest.rate:
            return Trend(direction, None, quietest)
        return Trend(direction, None, None)

    @cached_property
    def jumps(self) -> list[Jump]:
        """In order, on the axis of the whole log."""
        jumps = []
        for jump in sorted(self.prediction.jumps):
            time = float(self.week.time(jump.time)) if self.week else jump.time
            jumps.append(jump._replace(time=self._history.start + time))
        return jumps

    def _predicted(self, time: float) -> Prediction:
        log = self._history.log_at(time)
        return predict(self.week.in_working_time(log) if self.week else log)

    def _paths(self, prediction: Prediction, time: float) -> SamplePaths:
        history = self._history
        paths: SamplePaths = prediction
        if self.week:
            paths = CalendarPaths(prediction, self.week, time - history.start)
        if not is_near_release(history, time):  # which spares the search for jumps
            return paths
        return in_the_field(paths, history, time, jumps=prediction.jumps)
