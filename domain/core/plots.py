"""Plots as plain data. The screen and the reports draw them."""

from dataclasses import dataclass
from typing import Literal

from domain.core.timescale import Calendar
from domain.core.value import RangeKind


@dataclass(frozen=True)
class Series:
    """In order of x. Values that are not finite leave a gap.

    Points and bars are observations, and are drawn on top. A bar covers the period that ends at
    its x and begins at the x before it; the first is as wide as the second.
    """

    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Literal["line", "points", "bars"] = "line"


@dataclass(frozen=True)
class Band:
    """A range at each x. An infinite bound runs to the edge of the plot."""

    label: str
    x: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    kind: RangeKind = RangeKind.NONE


@dataclass(frozen=True)
class Mark:
    """A line across the plot: upright at an x, such as "now", or level at a y, such as a target."""

    label: str
    axis: Literal["x", "y"]
    at: float


@dataclass(frozen=True)
class Plot:
    name: str
    title: str  # a word or two: it labels a tab
    x_label: str
    y_label: str
    series: tuple[Series, ...] = ()
    bands: tuple[Band, ...] = ()
    log_y: bool = False
    marks: tuple[Mark, ...] = ()
    calendar: Calendar | None = None  # x is then shown as dates
    whole: "Plot | None" = None  # the same from the start of the log, where this leaves that out


@dataclass(frozen=True)
class Bars:
    """Labelled amounts, in the order to show them."""

    name: str
    title: str
    caption: str
    bars: tuple[tuple[str, float], ...]
    unit: str = ""
