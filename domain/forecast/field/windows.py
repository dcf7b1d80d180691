"""Releases as counts of bugs in windows of age."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from domain.forecast.field.constants import AGES, OLDEST
from domain.forecast.history import History
from domain.forecast.releases import Release
from domain.numerics.arrays import Floats

_MOST_OTHERS = 12
_SHORTEST = 0.5  # days


@dataclass(frozen=True, eq=False)
class Windows:
    """Ages are days since release."""

    place: Floats  # of the release, in order of date; the one in question is 0
    start: Floats
    stop: Floats
    counts: Floats

    @classmethod
    def of(cls, rows: list[tuple[float, float, float, float]]) -> "Windows":
        return cls(*np.array(rows, float).reshape(-1, 4).T)

    @property
    def others(self) -> int:
        return len(set(self.place.tolist()) - {0})


def seen_windows(history: History, time: float) -> Windows:
    """What the log showed at that time, of this release and of the nearest that had come out."""
    day, one_day, known = history.day or 0.0, history.one_day, min(time, history.now)
    out = _others(history, known)
    earlier = sum(date <= day for date, _ in out)
    age = (time - day) / one_day
    rows = [
        (0.0, a, b, float(history.total(day + b * one_day) - history.total(day + a * one_day)))
        for a, b in _cut(-day / one_day, age, age)
    ]
    for order, (date, one) in enumerate(out):
        place = order - earlier + (order >= earlier)
        rows += [
            (place, a, b, one.found(date + a * one_day, date + b * one_day))
            for a, b in _cut(-date / one_day, (known - date) / one_day, age)
        ]
    return Windows.of(rows)


def coming_windows(age: float) -> Windows:
    """Those after release day that are still to come at this age. They leave no gap."""
    edges = [max(age, 0.0), *(edge for edge in AGES if edge > max(age, 0.0) + _SHORTEST)]
    return Windows.of([(0, start, stop, 0) for start, stop in pairwise(edges)])


def counts_of_others(history: History, time: float, ages: Floats) -> Floats:
    """The bugs between these ages, in each other release that had lived through them all."""
    known = min(time, history.now)
    spans = [(one, date + ages * history.one_day) for date, one in _others(history, known)]
    counts = [
        np.diff(np.searchsorted(one.times, edges, side="right"))
        for one, edges in spans
        if edges[0] >= 0 and edges[-1] <= known
    ]
    return np.array(counts, float).reshape(-1, len(ages) - 1)


def _others(history: History, known: float) -> list[tuple[float, Release]]:
    """The nearest releases that had come out by then, with their dates and in their order."""
    out = [
        (one.day, one)
        for one in history.labelled
        if one.day is not None and one.day < known and one is not history.release
    ]
    nearest = sorted(out, key=lambda pair: abs(pair[0] - (history.day or 0.0)))[:_MOST_OTHERS]
    return sorted(nearest, key=lambda pair: pair[0])


def _cut(first: float, last: float, age: float) -> Iterator[tuple[float, float]]:
    """The windows between two ages. All are split at `age`, so that like is set against like."""
    for start, stop in pairwise(sorted({*AGES, min(max(age, AGES[0]), OLDEST)})):
        if min(stop, last) - max(start, first) > _SHORTEST:
            yield max(start, first), min(stop, last)
