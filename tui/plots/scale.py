"""An axis laid over a row of cells, stretched so that its ticks are a whole number apart."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from sessions.reports.charts.axes import Axis
from sessions.reports.charts.ticks import TickSet, tick_sets

_EPSILON = 1e-6


@dataclass(frozen=True)
class Scale:
    """Places are in cells: the first cell runs from 0 to 1."""

    axis: Axis
    cells: int
    start: float  # the place of the axis's low end
    length: float
    ticks: tuple[tuple[int, str], ...] = ()  # cell -1 is the other axis's line

    @property
    def labels(self) -> list[tuple[int, str]]:
        """Where each starts, if it is set under its tick and kept from passing the end."""
        return [(min(at - (len(s) - 1) // 2, self.cells - len(s)), s) for at, s in self.ticks]

    def place(self, value: float) -> float:
        return self.start + self.axis.share(value) * self.length

    def cell(self, value: float) -> int:
        """The nearest one. A value on the line between two belongs to the lower."""
        return math.ceil(min(max(self.place(value) - _EPSILON, _EPSILON), self.cells)) - 1

    def value(self, place: float) -> float:
        return self.axis.at((place - self.start) / self.length)


def x_scale(axis: Axis, columns: int) -> Scale:
    def penalty(scale: Scale, tick_set: TickSet) -> float:
        crowded = any(b - a < len(label) + 2 for (a, label), (b, _) in pairwise(scale.labels))
        return 9 * crowded + _penalty(scale, tick_set, min(max(columns / 10, 3), 10), waste=4)

    return min(_choices(axis, columns, within=0.5), key=lambda choice: penalty(*choice))[0]


def y_scale(axis: Axis, rows: int, standing: bool) -> Scale:
    """`standing`: bars stand on the x axis, so a tick names the top of its row, not the middle."""

    def penalty(scale: Scale, tick_set: TickSet) -> float:
        crowded = rows > 4 and any(b - a < 2 for (a, _), (b, _) in pairwise(scale.ticks))
        clash = len({row for row, _ in scale.ticks}) < len(scale.ticks)
        return 9 * clash + crowded / 2 + _penalty(scale, tick_set, min(2.5 + rows / 5, 9), waste=2)

    within = 0 if standing else 0.5
    return min(_choices(axis, rows, within), key=lambda choice: penalty(*choice))[0]


def _penalty(scale: Scale, tick_set: TickSet, wanted: float, waste: float) -> float:
    """What counts against it: unused cells, odd steps, and too many ticks or too few."""
    count = len(scale.ticks)
    unused = 1 - scale.length / scale.cells
    miscount = abs(math.log(max(count, 1) / wanted))
    return waste * unused + 0.25 * tick_set.oddness + 0.4 * miscount + 3 * (count < 2)


def _choices(axis: Axis, cells: int, within: float) -> Iterator[tuple[Scale, TickSet]]:
    """`within` is where a tick lies in its cell: the middle, or with 0 the far edge."""
    unstretched = within, max(cells - 2 * within, 0.5)
    first_cell = 0 if within else -1
    for tick_set in tick_sets(axis):
        start, length = _stretched(tick_set, cells, within) or unstretched
        places = ((start + share * length, label) for share, label in tick_set.ticks)
        ticks = ((math.ceil(place - _EPSILON) - 1, label) for place, label in places)
        shown = tuple((cell, label) for cell, label in ticks if first_cell <= cell < cells)
        yield Scale(axis, cells, start, length, shown), tick_set


def _stretched(tick_set: TickSet, cells: int, within: float) -> tuple[float, float] | None:
    """The start and the greatest length that put every tick at the same spot in its cell."""
    if not tick_set.gap > 0:
        return None
    share = min((share for share, _ in tick_set.ticks), key=abs)
    for apart in range(math.floor(cells * tick_set.gap + _EPSILON), 0, -1):
        length = apart / tick_set.gap
        start = max((within - share * length + _EPSILON) % 1 - _EPSILON, 0)
        if start + length <= cells + _EPSILON:
            return start, length
    return None
