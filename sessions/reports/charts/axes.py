"""The limits of a plot. Observations set them; a curve, a band or a mark may only stretch them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from domain.core.plots import Plot
from domain.core.timescale import Calendar
from sessions.reports.charts.shapes import bar_spans

# How far past what is already there the axis may grow, in multiples of the size of that.
_CURVE_ROOM = 3
_BAND_ROOM = 3
_BAND_ROOM_OVER_DATA = 1
_OPEN_TOP = 1.25  # headroom that shows a band running off the top
_OVER_USUAL_BAR = 1.15  # where a spike is cut, so that it still stands out
_SPIKE = 4  # a bar this many times all but a few others, such as a bulk import, is cut short
_LARGEST = 1e308
_SMALLEST = 1e-305


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    log: bool = False
    whole: bool = False  # ticks fall on whole numbers only
    calendar: Calendar | None = None

    def share(self, value: float) -> float:
        """Where a value lies: 0 at `low`, 1 at `high`, and beyond them outside."""
        if self.log:
            low, high = math.log(self.low), math.log(self.high)
            if value > 0:
                return (math.log(value) - low) / (high - low)
            return -math.inf
        return (value / 2 - self.low / 2) / (self.high / 2 - self.low / 2)

    def at(self, share: float) -> float:
        return self.low * (1 - share) + self.high * share


def x_axis_of(plot: Plot) -> Axis:
    xs = [x for series in plot.series for x in series.x]
    xs += [x for band in plot.bands for x in band.x]
    xs += [span[0] for s in plot.series if s.style == "bars" for span in bar_spans(s)[:1]]
    xs = _drawable(xs + [mark.at for mark in plot.marks if mark.axis == "x"])
    if xs and 0 < min(xs) < max(xs) / 10 and not plot.calendar:
        xs.append(0)
    if len(set(xs)) == 1 and xs[0] % 1 == 0:  # one stage, say
        xs += [xs[0] - 1, xs[0] + 1]
    return _axis(xs, log=False, calendar=plot.calendar)


def y_axis_of(plot: Plot) -> Axis:
    log = plot.log_y

    def heights(style: str) -> list[float]:
        return _drawable((y for s in plot.series if s.style == style for y in s.y), log)

    bars = heights("bars")
    seen = _without_spikes(bars, log) + heights("points")
    ys = seen + _within(heights("line"), seen, _CURVE_ROOM, log)
    edges = _drawable((y for band in plot.bands for y in (*band.low, *band.high)), log)
    edges += _drawable((mark.at for mark in plot.marks if mark.axis == "y"), log)
    room = _BAND_ROOM_OVER_DATA if any(seen) else _BAND_ROOM
    stretched = ys + _within(edges, ys, room, log)
    if ys and not log and max(ys) > 0 and any(math.inf in band.high for band in plot.bands):
        stretched += _drawable([max(ys) + (max(ys) - min(ys)) * (_OPEN_TOP - 1)])
    if stretched and not log and (bars or 0 < min(stretched) < max(stretched) / 3):
        stretched.append(0)
    return _axis(stretched, log)


def _without_spikes(bars: list[float], log: bool) -> list[float]:
    tall = sorted((y for y in bars if y > 0), reverse=True)
    if log or len(tall) < 10 or tall[0] < max(_SPIKE * tall[2], 10):
        return bars
    usual = tall[1] if tall[0] >= _SPIKE * tall[1] else tall[2]
    return [min(y, _OVER_USUAL_BAR * usual) for y in bars]


def _within(values: list[float], held: list[float], room: float, log: bool) -> list[float]:
    """The values, cut back to so much room on each side of those already held."""
    if not any(held):
        return values
    if log:
        factor = max(max(held) / min(held), 10.0) * 10**room
        low, high = min(held) / factor, max(held) * factor
    else:
        size = room * max(map(abs, held))
        low, high = min(held) - size, max(held) + size
    return [min(max(y, low), high) for y in values]


def _drawable(values: Iterable[float], log: bool = False) -> list[float]:
    return [x for x in values if abs(x) <= _LARGEST and (x > _SMALLEST or not log)]


def _axis(values: list[float], log: bool, calendar: Calendar | None = None) -> Axis:
    low = min(values, default=1.0)
    high = max(values, default=1.0)
    size = max(abs(low), abs(high))
    if size < _SMALLEST:
        start = -1 if low < 0 else 0
        return Axis(start, 1, whole=True, calendar=calendar)
    if high / 2 - low / 2 <= 1e-12 * size:  # a constant, or one point
        low, high = low - size / 10, high + size / 10
    whole = len(set(values)) > 1 and all(x % 1 == 0 for x in values)
    return Axis(low, high, log, whole, calendar)
