"""A log's bugs by the labels in one of its columns, and what each label has had so far."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from domain.core.data import LABELS
from domain.forecast.history import History
from domain.forecast.parts.shares import SHIPPED, Shares, shares_of
from domain.forecast.parts.surges import risen
from domain.inputs.release_dates import release_key
from domain.numerics.arrays import Floats, Indices, Mask

_RECENT = 28  # days
_PERIODS = 8  # of that length, which the trend shows and the last of which is tested


def recent_length(history: History) -> float:
    """Four weeks. A short log has shorter periods, and one with no dates has eight."""
    if not history.whole.calendar:
        return history.age / _PERIODS
    days = min(_RECENT, history.age / history.one_day / 4)
    for whole_days in (7, 1):
        if days >= whole_days:
            return days // whole_days * whole_days * history.one_day
    return history.age / 4


class LabelColumn:
    """Labels that differ only in case are one. Arrays are by label, in the order of `labels`."""

    def __init__(self, history: History, name: str, known: Sequence[str] = ()) -> None:
        """`known` are the labels of a wider log, which keep their places even with no bug."""
        assert history.bugs is not None
        self.name, self._history, self._bugs = name, history, history.bugs
        self.constants = SHIPPED.get(name, SHIPPED["component"])
        cells: tuple[str, ...] = getattr(history.bugs, LABELS[name])
        self._places: dict[str, int] = {}
        self.labels: list[str] = []
        place_of: dict[str, int] = {}
        for cell in dict.fromkeys((*known, *cells)):
            place_of[cell] = self._places.setdefault(self._key(cell), len(self.labels))
            if place_of[cell] == len(self.labels):
                self.labels.append(cell.strip())
        self.of_bugs: Indices = np.fromiter(map(place_of.__getitem__, cells), np.intp, len(cells))

    def place(self, label: str) -> int | None:
        return self._places.get(self._key(label))

    @cached_property
    def own(self) -> Mask:
        """The bugs that the forecast is about: those of its release, if it has one."""
        release = self._history.release
        own = np.full(len(self.of_bugs), release is None)
        if release:
            own[release.rows] = True
        return own

    @cached_property
    def found(self) -> Floats:
        return self._counted(self.own)

    @cached_property
    def open_now(self) -> Floats:
        """All 0 where the log does not say."""
        closed = np.array(self._bugs.closed or self._times)
        return self._counted(self.own & (closed > self._history.now))

    @cached_property
    def by_period(self) -> Floats:
        """Labels by the latest periods of `recent_length`, the oldest first."""
        history, length = self._history, recent_length(self._history)
        periods = min(int(history.age / length + 1e-9), _PERIODS)
        ago = np.floor((history.now - self._times) / length + 1e-9)
        return np.array([self._counted(self.own & (ago == k)) for k in range(periods)][::-1]).T

    @cached_property
    def has_risen(self) -> Mask:
        return risen(self.by_period)

    @cached_property
    def shares(self) -> Shares:
        return self.shares_at(self._history.now)

    def shares_at(self, time: float) -> Shares:
        """From the bugs that were known then."""
        known = self._times <= time
        days = self._times[known] / self._history.one_day
        labels, own = self.of_bugs[known], self.own[known]
        return shares_of(days, labels, own, len(self.labels), self.constants)

    @cached_property
    def _times(self) -> Floats:
        return np.minimum(self._bugs.times, self._history.now)

    def _counted(self, which: Mask) -> Floats:
        return np.bincount(self.of_bugs[which], minlength=len(self.labels)).astype(float)

    def _key(self, label: str) -> str:
        if self.name == "release":
            return release_key(label)
        return label.strip().casefold()
