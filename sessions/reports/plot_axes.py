"""The limits and round ticks of a plot, for the screen and for reports alike."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from domain.plots import Plot, Series
from domain.printing import as_decimal, number

_BAND_ROOM = 3  # a band may stretch the axis by this many times the size of the curves
_LARGEST = 1e308


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    log: bool = False
    whole: bool = False  # ticks fall on whole numbers only

    def share(self, value: float) -> float:
        """Where a value lies: 0 at `low`, 1 at `high`, and beyond them outside."""
        if self.log:
            low, high = math.log(self.low), math.log(self.high)
            return (math.log(value) - low) / (high - low) if value > 0 else -math.inf
        return (value / 2 - self.low / 2) / (self.high / 2 - self.low / 2)

    def at(self, share: float) -> float:
        return self.low * (1 - share) + self.high * share

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Up to `most` round values, each as its share and its label."""
        if self.log and self.high > 30 * self.low:
            powers = _round_values(math.log10(self.low), math.log10(self.high), most, whole=True)
            values = [Decimal(10) ** int(power) for power in powers]
        else:
            values = _round_values(self.low, self.high, most, self.whole)
        return [(self.share(float(value)), _label(value)) for value in values]


def axes_of(plot: Plot) -> tuple[Axis, Axis]:
    log = plot.log_y
    alongs = [series.x for series in plot.series] + [band.x for band in plot.bands]
    xs = _drawable(x for along in alongs for x in along)
    ys = _drawable((y for series in plot.series for y in series.y), log)
    edges = _drawable((y for band in plot.bands for y in (*band.low, *band.high)), log)
    if ys and not log and (room := _BAND_ROOM * max(map(abs, ys))):
        low, high = min(ys) - room, max(ys) + room
        edges = [min(max(y, low), high) for y in edges]
    ys += edges
    if ys and not log and 0 < min(ys) < max(ys) / 3:
        ys.append(0)
    if xs and 0 < min(xs) < max(xs) / 10:
        xs.append(0)
    return _axis(xs, False), _axis(ys, log)


def runs(series: Series, y_axis: Axis) -> Iterator[list[tuple[float, float]]]:
    """The stretches of a series between its gaps."""
    run: list[tuple[float, float]] = []
    for x, y in zip(series.x, series.y, strict=True):
        if math.isfinite(x) and math.isfinite(y_axis.share(y)):
            run.append((x, y))
        elif run:
            yield run
            run = []
    if run:
        yield run


def _drawable(values: Iterable[float], log: bool = False) -> list[float]:
    return [x for x in values if abs(x) <= _LARGEST and (x > 1e-305 or not log)]


def _axis(values: list[float], log: bool) -> Axis:
    low, high = (min(values), max(values)) if values else (1.0, 1.0)
    size = max(abs(low), abs(high))
    if size < 1e-305:
        return Axis(-1 if low < 0 else 0, 1)
    if high / 2 - low / 2 <= 1e-12 * size:  # a constant, or one point
        low, high = low - size / 10, high + size / 10
    return Axis(low, high, log, whole=len(set(values)) > 1 and all(x % 1 == 0 for x in values))


def _round_values(low: float, high: float, most: int, whole: bool) -> list[Decimal]:
    """Multiples of the least step of 1, 2 or 5 times a power of ten that gives few enough."""
    start, end = as_decimal(low), as_decimal(high)
    power = ((end - start) / max(most, 2)).adjusted()
    power = max(power, 0) if whole else power
    values: list[Decimal] = []
    for factor in (1, 2, 5, 10, 20):
        step = Decimal(factor).scaleb(power)
        multiples = range(math.ceil(start / step), math.floor(end / step) + 1)
        if len(multiples) < 2 and values:
            return [values[0], values[-1]]  # one tick alone would show no scale
        values = [step * multiple for multiple in multiples]
        if len(values) <= max(most, 2):
            break
    return values


def _label(value: Decimal) -> str:
    if value and value.adjusted() >= 6 and len(value.normalize().as_tuple().digits) <= 3:
        return f"{value.normalize():e}".replace("+", "")
    return number(value, 15)
