"""Plots as inline SVG. Series differ by dashes and shapes as well as colour, for a mono printer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from domain.core.digits import number
from domain.core.plots import Band, Bars, Plot, Series
from sessions.reports.charts.axes import Axis, x_axis_of, y_axis_of
from sessions.reports.charts.labels import LETTER, LINE, Labels, as_markup, text_at
from sessions.reports.charts.shapes import Point, amount_text, bar_spans, runs
from sessions.reports.charts.ticks import round_ticks, x_caption

_WIDE = (860, 250)  # the picture's width, and the height of its frame
_NARROW = (430, 170)
_TOP = 44  # margins of the frame
_RIGHT = 22
_LEGEND_ROW = 18
_DATA = ("#2563eb", "#0f172a", "#0e7490")
_CURVES = ("#d97706", "#7c3aed", "#15803d", "#be185d", "#0e7490", "#475569")
_DASHES = ("none", "7 4", "2 3", "9 3 2 3", "4 2", "12 4")
_SHAPES = (
    "m-2.3 0a2.3 2.3 0 1 0 4.6 0a2.3 2.3 0 1 0 -4.6 0",
    "m-2.3 -2.3h4.6v4.6h-4.6z",
    "m0 -3l3 5h-6z",
)
_FEW = 40  # points; they are drawn larger
_INK = "#475569"
_GRID = "#e5e9f0"
_TARGET = "#15803d"


@dataclass(frozen=True)
class _Frame:
    x_axis: Axis
    y_axis: Axis
    left: float
    right: float
    bottom: float
    labels: Labels = field(default_factory=Labels)

    def across(self, share: float) -> float:
        return round(self.left + min(max(share, 0), 1) * (self.right - self.left), 1)

    def up(self, share: float) -> float:
        return round(self.bottom - min(max(share, 0), 1) * (self.bottom - _TOP), 1)

    def rows_from(self, y: float) -> list[float]:
        """Heights for a label within the frame: that one, and then those below and above it."""
        ys = [y + LINE * step for step in (0, 1, -1, 2, -2, 3, 4, 5, 6)]
        return [y for y in ys if _TOP - LINE < y < self.bottom]

    def place(self, x: float, y: float) -> Point:
        return self.across(self.x_axis.share(x)), self.up(self.y_axis.share(y))


def plot(figure: Plot, wide: bool = False) -> str:
    """Bands lie lowest, then curves; observations go on top, so that a poor fit looks poor."""
    width, height = _WIDE if wide else _NARROW
    y_axis = y_axis_of(figure)
    left = 14 + LETTER * max((len(text) for _, text in round_ticks(y_axis, 6)), default=1)
    frame = _Frame(x_axis_of(figure), y_axis, round(left), width - _RIGHT, _TOP + height)
    curves = [series for series in figure.series if series.style == "line"]
    observed = [series for series in figure.series if series.style != "line"]
    colours = _CURVES if observed else (_DATA[0], *_CURVES)
    most_ticks = 10 if wide else 6
    parts = list(_axes(figure, frame, most_ticks))
    marks = list(_marks(figure, frame))  # their labels have the first choice of places
    keys = []
    for index, band in enumerate(figure.bands):
        fill = f'fill="{colours[index % len(colours)]}" fill-opacity=".2"'
        parts.append(_band(band, frame, fill))
        keys.append((band.label, f'<rect y="-6" width="20" height="12" {fill}/>'))
    for index, series in reversed(list(enumerate(curves))):
        colour = colours[index % len(colours)]
        dashes = _DASHES[index % len(_DASHES)]
        pen = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
        parts += _curve(series, frame, pen)
        keys.insert(0, (series.label, f'<path d="M0 0h20" {pen}/>'))
    for index, series in reversed(list(enumerate(observed))):
        if series.style == "bars":
            drawn, key = _bars(series, frame, index)
        else:
            drawn, key = _dots(series, frame, index)
        parts.append(drawn)
        keys.insert(0, (series.label, key))
    legend, end = _legend(keys, frame)
    return _picture(figure.title, width, end, [*parts, *marks, *legend])


def bars(figure: Bars, wide: bool = False) -> str:
    width, _ = _WIDE if wide else _NARROW
    most = int(width / 2.5 / LETTER)  # letters of a label; a path is told by its end
    longest = max((amount for _, amount in figure.bars if amount < math.inf), default=0) or 1
    left = 10 + LETTER * min(max((len(label) for label, _ in figure.bars), default=0), most)
    parts = []
    for row, (label, amount) in enumerate(figure.bars):
        share = min(amount / longest, 1) if amount > 0 else 0
        y = 8 + 24 * row
        length = round((width - left - 90) * share, 1)
        if len(label) > most:
            label = f"…{label[1 - most :]}"
        parts += [
            text_at(left - 6, y + 12, label, "end"),
            f'<rect x="{left:.1f}" y="{y}" width="{length}" height="16" fill="{_DATA[0]}"/>',
            text_at(left + 6 + length, y + 12, amount_text(amount, figure.unit)),
        ]
    return _picture(figure.caption, width, 12 + 24 * len(figure.bars), parts)


def _picture(title: str, width: float, height: float, parts: Sequence[str]) -> str:
    opening = f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{as_markup(title)}">'
    return "\n".join((opening, *parts, "</svg>"))


def _axes(figure: Plot, frame: _Frame, most: int) -> Iterator[str]:
    for share, label in round_ticks(frame.y_axis, 6):
        yield f'<path d="M{frame.left} {frame.up(share)}H{frame.right}" stroke="{_GRID}"/>'
        yield frame.labels.place(label, frame.left - 6, [frame.up(share) + 4], "end")
    for share, label in round_ticks(frame.x_axis, most):
        yield f'<path d="M{frame.across(share)} {frame.bottom}v4" stroke="{_INK}"/>'
        yield frame.labels.place(label, frame.across(share), [frame.bottom + 17], "middle")
    yield f'<path d="M{frame.left} {frame.bottom}H{frame.right}" stroke="{_INK}"/>'
    yield text_at(frame.right, frame.bottom + 34, x_caption(frame.x_axis, figure.x_label), "end")
    y_label = figure.y_label
    if frame.y_axis.log:
        y_label += " (log scale)"
    yield frame.labels.place(y_label, 0, [12])


def _band(band: Band, frame: _Frame, fill: str) -> str:
    spans = zip(band.x, band.low, band.high, strict=True)
    kept = [span for span in spans if not any(map(math.isnan, span))]
    if len(kept) == 1:  # a range at one x is drawn as a narrow bar
        half = (frame.x_axis.high / 2 - frame.x_axis.low / 2) / 30
        kept = [(kept[0][0] + side, *kept[0][1:]) for side in (-half, half)]
    # Cut at the frame as a line is, since flattening a far point would bend the edge.
    top = _clipped([(x, high) for x, _, high in kept], frame)
    bottom = _clipped([(x, low) for x, low, _ in kept], frame)
    drawn = f'<polygon points="{_points([*bottom, *top[::-1]])}" {fill}/>'
    too_high = [frame.place(x, high)[0] for x, _, high in kept if frame.y_axis.share(high) > 1.01]
    if too_high:
        x = max(too_high[-1] - 3, frame.left + 90)
        drawn += frame.labels.place("↑ goes higher", x, frame.rows_from(_TOP + 11), "end")
    return drawn


def _clipped(edge: Sequence[Point], frame: _Frame) -> list[Point]:
    shares = [(frame.x_axis.share(x), frame.y_axis.share(y)) for x, y in edge]
    crossings = {point for run in runs(shares, 1) for point in run}.difference(shares)
    ordered = sorted([*shares, *crossings], key=lambda point: point[0])
    return [(frame.across(x), frame.up(y)) for x, y in ordered]


def _shares(series: Series, frame: _Frame) -> list[Point]:
    points = zip(series.x, series.y, strict=True)
    return [(frame.x_axis.share(x), frame.y_axis.share(y)) for x, y in points]


def _curve(series: Series, frame: _Frame, pen: str) -> Iterator[str]:
    for run in runs(_shares(series, frame), 1):
        points = [(frame.across(x), frame.up(y)) for x, y in run]
        if len(points) == 1:
            points = [(points[0][0] + side, points[0][1]) for side in (-3, 3)]
        yield f'<polyline points="{_points(points)}" {pen}/>'


def _dots(series: Series, frame: _Frame, index: int) -> tuple[str, str]:
    """The drawing, and its key."""
    shape = _SHAPES[index % len(_SHAPES)]
    colour = _DATA[index % len(_DATA)]
    fill = f'fill="{colour}"'
    if len(series.x) < _FEW:
        fill += f' stroke="{colour}" stroke-width="2"'
    inside = (p for p in _shares(series, frame) if 0 <= p[0] <= 1 and 0 <= p[1] <= 1)
    path = "".join(dict.fromkeys(f"M{frame.across(x)} {frame.up(y)}{shape}" for x, y in inside))
    return f'<path d="{path}" {fill}/>', f'<path d="M10 0{shape}" {fill}/>'


def _bars(series: Series, frame: _Frame, index: int) -> tuple[str, str]:
    """The drawing, and its key. A bar that the frame cuts short is labelled with its height."""
    fill = f'fill="{_DATA[index % len(_DATA)]}" fill-opacity=".7"'
    path = []
    labels = []
    for start, end, height in bar_spans(series):
        x0, base = frame.place(start, 0)
        x1, top = frame.place(end, height)
        gap = min((x1 - x0) / 8, 2)
        if top != base:
            path.append(f"M{x0 + gap:.1f} {base}V{top}H{max(x1 - gap, x0 + 0.5):.1f}V{base}z")
        if frame.y_axis.share(height) > 1:
            text = f"↑ {number(height, 3)}"
            labels.append(frame.labels.place(text, x1 + 3, frame.rows_from(_TOP + 10)))
    drawn = f'<path d="{"".join(path)}" {fill}/>{"".join(labels)}'
    return drawn, f'<rect x="5" y="-6" width="10" height="12" {fill}/>'


def _marks(figure: Plot, frame: _Frame) -> Iterator[str]:
    for mark in (mark for mark in figure.marks if math.isfinite(mark.at)):
        x, y = frame.place(mark.at, mark.at)
        if mark.axis == "x":
            half = LETTER * len(mark.label) / 2
            middle = min(max(x, half), frame.right + _RIGHT - half)
            rows = [_TOP - 5, _TOP - 5 - LINE, *frame.rows_from(_TOP - 5 + LINE)]
            pen = f'stroke="{_INK}" stroke-dasharray="3 3"'
            yield f'<path d="M{x} {_TOP - 2}V{frame.bottom}" {pen}/>'
            yield frame.labels.place(mark.label, middle, rows, "middle", "mark")
            continue
        text = mark.label
        if 0 <= frame.y_axis.share(mark.at) <= 1:
            pen = f'stroke="{_TARGET}" stroke-width="1.5" stroke-dasharray="6 4"'
            yield f'<path d="M{frame.left} {y}H{frame.right}" {pen}/>'
        else:
            text = f"{'↑' if mark.at > frame.y_axis.high else '↓'} {text}"
        yield frame.labels.place(
            text, frame.right - 3, frame.rows_from(y - 5), "end", "mark target"
        )


def _legend(keys: Sequence[tuple[str, str]], frame: _Frame) -> tuple[list[str], float]:
    """Below the axes, so that it covers no data; and where the picture ends."""
    x, y = frame.left, frame.bottom + 50
    parts = []
    for label, key in keys:
        width = 46 + LETTER * len(label)
        if x + width > frame.right + _RIGHT and x > frame.left:
            x, y = frame.left, y + _LEGEND_ROW
        parts.append(f'<g transform="translate({x:.1f} {y})">{key}{text_at(25, 4, label)}</g>')
        x += width
    return parts, y + 12


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
