"""The parts of a plot, from arrays or any other numbers."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from domain.core.plots import Band, Mark, Plot, Series
from domain.core.timescale import Calendar
from domain.core.value import RangeKind
from domain.presenting.numbers import level_text

Numbers = Iterable[float]


def line(label: str, x: Numbers, y: Numbers) -> Series:
    return Series(label, _floats(x), _floats(y), "line")


def points(label: str, x: Numbers, y: Numbers) -> Series:
    return Series(label, _floats(x), _floats(y), "points")


def bars(label: str, ends: Numbers, heights: Numbers) -> Series:
    return Series(label, _floats(ends), _floats(heights), "bars")


def band(
    label: str, x: Numbers, low: Numbers, high: Numbers, kind: RangeKind = RangeKind.NONE
) -> Band:
    return Band(label, _floats(x), _floats(low), _floats(high), kind)


def range_band(
    level: float, x: Numbers, low: Numbers, high: Numbers, kind: RangeKind = RangeKind.PREDICTION
) -> Band:
    return band(f"{level_text(level)} range", x, low, high, kind)


def marks_at(label: str, axis: Literal["x", "y"], at: float | None) -> tuple[Mark, ...]:
    """One mark, or none for a target that was not given."""
    if at is None:
        return ()
    return (Mark(label, axis, at),)


def since(series: Series, start: float) -> Series:
    """Without its points before `start`."""
    first = bisect_left(series.x, start)
    return replace(series, x=series.x[first:], y=series.y[first:])


def with_series(plot: Plot, *series: Series) -> Plot:
    return replace(plot, series=(*plot.series, *series))


def on_calendar(plot: Plot, calendar: Calendar | None) -> Plot:
    """A plot against the time of a log, with dates where the log has them."""
    if calendar is None:
        return plot
    return replace(plot, x_label="date", calendar=calendar)


def _floats(numbers: Numbers) -> tuple[float, ...]:
    return tuple(map(float, numbers))
