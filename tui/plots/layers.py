"""The layers of a plot, each with a marker and a colour. No two differ by colour alone."""

from dataclasses import dataclass, replace

from domain.core.plots import Band, Plot, Series

_THIN = "─", "──"
_DATA_ROLES = ("series0", "series5", "series3")
_CURVE_ROLES = ("series1", "series3", "series2", "series4", "series5")


@dataclass(frozen=True)
class Markers:
    """The characters that a plot is drawn with: a set for each choice of marker."""

    curve: tuple[str, str]  # the main curve: plotext's marker, and its sign in the legend
    dense: tuple[str, str] | None  # the same for observations that crowd their cells
    curves: str  # the other curves
    points: str
    shades: str
    bar: str  # the top of a bar, from the least of a cell to all of it
    bar_edge: str  # all of a cell but its right side, to part bars that have no gap
    other_bars: str
    vertical: str
    horizontal: str
    cursor: str
    arrows: str  # up, where something runs off the top; and down
    frame: str  # side, its tick, corner, base, its tick


_BLOCKS = Markers(
    curve=("hd", "▄▀"),
    dense=("hd", "▞"),
    curves="+x~=^",
    points="●o◆*",
    shades="░▒",
    bar="▁▂▃▄▅▆▇█",
    bar_edge="▊",
    other_bars="▓",
    vertical="┆",
    horizontal="╌",
    cursor="│",
    arrows="↑↓",
    frame="│┤└─┬",
)
MARKERS = {
    "braille": replace(_BLOCKS, curve=("braille", "⠤⠒")),
    "blocks": _BLOCKS,
    "ascii": Markers(
        curve=("*", "**"),
        dense=None,
        curves="+x~=",
        points="o@%",
        shades=":.",
        bar="_#",
        bar_edge="#",
        other_bars="%",
        vertical="|",
        horizontal="-",
        cursor="!",
        arrows="^v",
        frame="|++-+",
    ),
}


@dataclass(frozen=True)
class Layer:
    """A series or a band, and how it is drawn."""

    item: Series | Band
    marker: str
    sign: str  # in the legend
    role: str


def layers_of(plot: Plot, markers: Markers, columns: int) -> list[Layer]:
    """In the order of the legend: observations, curves, bands."""
    observed = [series for series in plot.series if series.style != "line"]
    curves = [series for series in plot.series if series.style == "line"]
    layers = []
    for index, series in enumerate(observed):
        alike = sum(other.style == series.style for other in observed[:index])
        marker, sign = _data_marker(series, alike, markers, columns)
        layers.append(Layer(series, marker, sign, _DATA_ROLES[index % len(_DATA_ROLES)]))
    roles = _CURVE_ROLES if observed else ("series0", *_CURVE_ROLES)
    for index, series in enumerate(curves):
        if index > 0:
            marker = markers.curves[(index - 1) % len(markers.curves)]
            sign = marker * 2
        elif any(layer.marker == markers.curve[0] for layer in layers):
            marker, sign = _THIN  # crowded observations have taken the fine marker
        else:
            marker, sign = markers.curve
        layers.append(Layer(series, marker, sign, roles[index % len(roles)]))
    # The first band takes the colour of the main curve.
    band_roles = ("band1", "band0") if observed else ("band0", "band1")
    for index, band in enumerate(plot.bands):
        shade = markers.shades[index % len(markers.shades)]
        layers.append(Layer(band, shade, shade * 2, band_roles[index % 2]))
    return layers


def _data_marker(series: Series, alike: int, markers: Markers, columns: int) -> tuple[str, str]:
    """With its sign in the legend. `alike` counts the earlier series of the same style."""
    if series.style == "bars":
        if alike:
            return markers.other_bars, markers.other_bars
        return markers.bar, markers.bar[-1]
    if markers.dense and not alike and len(series.x) > columns / 2:
        return markers.dense
    point = markers.points[alike % len(markers.points)]
    return point, point
