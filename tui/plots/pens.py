"""A marker and a colour for each part of a plot. No two rest on colour alone."""

from dataclasses import dataclass

from domain.core.plots import Band, Plot, Series
from tui.plots.markers import Markers

_THIN = "─", "──"
_DATA_ROLES = ("series0", "series5", "series3")
_CURVE_ROLES = ("series1", "series3", "series2", "series4", "series5")


@dataclass(frozen=True)
class Pen:
    item: Series | Band
    marker: str
    sign: str  # in the legend
    role: str


def pens_for(plot: Plot, markers: Markers, columns: int) -> list[Pen]:
    """In the order of the legend: observations, curves, bands."""
    seen = [series for series in plot.series if series.style != "line"]
    curves = [series for series in plot.series if series.style == "line"]
    pens = []
    for index, series in enumerate(seen):
        alike = sum(other.style == series.style for other in seen[:index])
        marker, sign = _data_marker(series, alike, markers, columns)
        pens.append(Pen(series, marker, sign, _DATA_ROLES[index % len(_DATA_ROLES)]))
    roles = _CURVE_ROLES if seen else ("series0", *_CURVE_ROLES)
    # Crowded observations have the first claim on a fine marker.
    main = _THIN if any(pen.marker == markers.curve[0] for pen in pens) else markers.curve
    for index, series in enumerate(curves):
        other = markers.curves[(index - 1) % len(markers.curves)]
        marker, sign = (other, other * 2) if index else main
        pens.append(Pen(series, marker, sign, roles[index % len(roles)]))
    for index, band in enumerate(plot.bands):  # the first takes the colour of the main curve
        shade = markers.shades[index % len(markers.shades)]
        pens.append(Pen(band, shade, shade * 2, f"band{(index + bool(seen)) % 2}"))
    return pens


def _data_marker(series: Series, alike: int, markers: Markers, columns: int) -> tuple[str, str]:
    if series.style == "bars":
        return (markers.other_bars,) * 2 if alike else (markers.bar, markers.bar[-1])
    if markers.dense and not alike and len(series.x) > columns / 2:
        return markers.dense
    return (markers.points[alike % len(markers.points)],) * 2
