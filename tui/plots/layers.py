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
        ("*", "**"), None, "+x~=", "o@%", ":.", "_#", "%", "|", "-", "!", "^v", "|++-+"
    ),
}


@dataclass(frozen=True)
class Layer:
    item: Series | Band
    marker: str
    sign: str  # in the legend
    role: str


def layers_of(plot: Plot, markers: Markers, columns: int) -> list[Layer]:
    """In the order of the legend: observations, curves, bands."""
    seen = [series for series in plot.series if series.style != "line"]
    curves = [series for series in plot.series if series.style == "line"]
    layers = []
    for index, series in enumerate(seen):
        alike = sum(other.style == series.style for other in seen[:index])
        marker, sign = _data_marker(series, alike, markers, columns)
        layers.append(Layer(series, marker, sign, _DATA_ROLES[index % len(_DATA_ROLES)]))
    roles = _CURVE_ROLES if seen else ("series0", *_CURVE_ROLES)
    # Crowded observations have the first claim on a fine marker.
    main = _THIN if any(layer.marker == markers.curve[0] for layer in layers) else markers.curve
    for index, series in enumerate(curves):
        other = markers.curves[(index - 1) % len(markers.curves)]
        marker, sign = (other, other * 2) if index else main
        layers.append(Layer(series, marker, sign, roles[index % len(roles)]))
    for index, band in enumerate(plot.bands):  # the first takes the colour of the main curve
        shade = markers.shades[index % len(markers.shades)]
        layers.append(Layer(band, shade, shade * 2, f"band{(index + bool(seen)) % 2}"))
    return layers


def _data_marker(series: Series, alike: int, markers: Markers, columns: int) -> tuple[str, str]:
    if series.style == "bars":
        return (markers.other_bars,) * 2 if alike else (markers.bar, markers.bar[-1])
    if markers.dense and not alike and len(series.x) > columns / 2:
        return markers.dense
    return (markers.points[alike % len(markers.points)],) * 2
