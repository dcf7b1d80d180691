"""The forecast of one part of a log. Its paths are a share of the whole's, so the two agree."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from zlib import crc32

import numpy as np

from domain.forecast.backlog.lifetimes import Lifetimes
from domain.forecast.backlog.open_bugs import OpenBugs, PartOf
from domain.forecast.forecast import Forecast
from domain.forecast.history import History
from domain.forecast.ongoing.year_end import YearEnd
from domain.forecast.parts.column import LabelColumn, recent_length
from domain.forecast.parts.shares import Shares, share_in_paths
from domain.forecast.parts.thinned_paths import ThinnedPaths
from domain.forecast.predictor.draws import PATHS, upper_tail_weights
from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats, Mask
from domain.numerics.sampling import central_interval, normal_draws

_LEVEL_PASSED = 0.9


class Part(Forecast):
    """The bugs with some of a column's labels. Its trend and its jumps are its own log's."""

    def __init__(
        self,
        whole: Forecast,
        column: LabelColumn,
        places: Sequence[int],
        name: str,
        wider: "Part | None" = None,
    ) -> None:
        """Where the whole is a part too, `wider` has the same labels without that narrowing."""
        super().__init__(whole.history, whole.development.word)
        self.whole, self.column, self.name = whole, column, name
        self.development = whole.development
        self.places, self._wider = list(places), wider
        # Its draws go by its name, so they do not change with the other parts.
        self._seed = crc32(f"{column.name} {name.casefold()}".encode(errors="replace")) // 2

    @cached_property
    def history(self) -> History:
        return self.whole.history.narrowed(self._bugs)

    @property
    def by_period(self) -> list[int]:
        """Its bugs in each of the latest periods, the oldest first."""
        return [int(count) for count in self.column.by_period[self.places].sum(axis=0)]

    @property
    def recent(self) -> int:
        return self.by_period[-1]

    @cached_property
    def is_marked(self) -> bool:
        """Did clearly more bugs come in the latest period than its forecast for it allowed?"""
        if not self.column.has_risen[self.places].all():
            return False
        history = self.whole.history
        length = recent_length(history)
        made = self.snapped(history.now - length)
        if made <= history.start:
            return False
        outcomes = self.paths_at(made).failures(history.now - made)
        return self.recent > central_interval(outcomes, _LEVEL_PASSED)[2]

    @cached_property
    def paths(self) -> SamplePaths:
        paths = self._thinned(self.whole.paths, self.column.shares)
        if self.is_marked:
            paths = replace(paths, shares=self._cover_rise(paths.shares))
        return replace(paths, ceiling=self._wider.paths if self._wider else None)

    def paths_at(self, time: float) -> SamplePaths:
        """A quiet spell to come is one of the whole log."""
        return self._thinned(self.whole.paths_at(time), self.column.shares_at(time))

    def snapped(self, time: float) -> float:
        return self.whole.snapped(time)

    @cached_property
    def backlog(self) -> OpenBugs | None:
        """With its own pace of closing."""
        whole, bugs = self.whole.backlog, self.whole.history.bugs
        if whole is None or bugs is None or bugs.closed is None:
            return None
        own, others = self.column.own, whole.lifetimes.project
        lifetimes = whole.lifetimes.only(self._bugs[own])
        if others:
            lifetimes = replace(lifetimes, project=others.only(self._bugs[~own]))
        wider = self._wider.backlog if self._wider else None
        return self.open_bugs(lifetimes, self.paths, PartOf(whole, self._seed + 1, wider))

    def open_bugs(
        self, lifetimes: Lifetimes, paths: SamplePaths, part_of: PartOf | None = None
    ) -> OpenBugs:
        return self.whole.open_bugs(lifetimes, paths, part_of)

    def with_release_on(self, day: float) -> "Part":
        wider = self._wider.with_release_on(day) if self._wider else None
        moved = Part(self.whole.with_release_on(day), self.column, self.places, self.name, wider)
        moved.backtest = self.backtest
        return moved

    @property
    def has_quiet_weekends(self) -> bool:
        return self.whole.has_quiet_weekends

    @property
    def year_end(self) -> YearEnd | None:
        return self.whole.year_end

    @property
    def is_near_release(self) -> bool:
        return self.whole.is_near_release

    @cached_property
    def learned_from(self) -> int:
        return self.whole.learned_from

    @property
    def default_horizon(self) -> float:
        return self.whole.default_horizon

    @cached_property
    def _bugs(self) -> Mask:
        """Its own among those of the whole log."""
        is_own = np.zeros(len(self.column.labels), bool)
        is_own[self.places] = True
        return np.asarray(is_own[self.column.of_bugs])

    @property
    def _draws(self) -> Floats:
        return normal_draws(2, PATHS, self._seed)

    def _thinned(self, paths: SamplePaths, of_labels: Shares) -> ThinnedPaths:
        mean, bugs = (float(each[self.places].sum()) for each in of_labels)
        of_share, of_count = self._draws
        in_paths = share_in_paths(mean, bugs, of_share, self.column.constants)
        return ThinnedPaths(paths, in_paths, of_count)

    def _cover_rise(self, in_paths: Floats) -> Floats:
        """One path in ten keeps the share of the latest period, and the median does not move."""
        lately = self.recent / self.column.by_period[:, -1].sum()
        short_by = max(lately - float(np.quantile(in_paths, 0.9)), 0)
        return np.asarray(np.minimum(in_paths + upper_tail_weights(self._draws[0]) * short_by, 1))
