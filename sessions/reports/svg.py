"""Plots as inline SVG. Series differ by dashes and shapes as well as colour, for a mono printer."""

import html
import math
from collections.abc import Iterator, Sequence

from domain.plots import Band, Bars, Plot, Series
from domain.printing import number
from sessions.reports.plot_axes import Axis, axes_of, runs
from sessions.safe_text import inert

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 480, 64, 462, 10, 220
_COLOURS = ("#1d4ed8", "#b45309", "#15803d", "#be185d", "#6d28d9", "#0e7490")
_DASHES = ("none", "7 4", "2 3", "9 3 2 3", "4 2", "12 4")
_BAND_COLOURS = ("#93b4f5", "#f3c284", "#94d3a9")
_LEGEND_ROW = 17


def as_markup(text: str) -> str:
    """Text for SVG or HTML, in an element or in a quoted attribute."""
    return html.escape(inert(text))


def plot(figure: Plot) -> str:
    x_axis, y_axis = axes_of(figure)

    def place(x: float, y: float) -> tuple[float, float]:
        across, up = (min(max(share, 0), 1) for share in (x_axis.share(x), y_axis.share(y)))
        return round(_LEFT + across * (_RIGHT - _LEFT), 1), round(
            _BOTTOM - up * (_BOTTOM - _TOP), 1
        )

    parts = list(_frame(figure, x_axis, y_axis))
    legend = list(_legend_places([*figure.bands, *figure.series]))
    for index, band in enumerate(figure.bands):
        fill = f'fill="{_BAND_COLOURS[index % len(_BAND_COLOURS)]}" fill-opacity=".5"'
        kept = [
            p for p in zip(band.x, band.low, band.high, strict=True) if not any(map(math.isnan, p))
        ]
        edge = [place(x, low) for x, low, _ in kept] + [place(x, high) for x, _, high in kept[::-1]]
        x, y = legend[index]
        parts += [f'<polygon points="{_points(edge)}" {fill}/>', _text(x + 26, y + 4, band.label)]
        parts.append(f'<rect x="{x}" y="{y - 5}" width="20" height="10" {fill}/>')
    for index, series in enumerate(figure.series):
        x, y = legend[len(figure.bands) + index]
        for run in runs(series, y_axis):
            parts.append(_marks([place(*point) for point in run], series, index))
        sample = [(x, y), (x + 20, y)] if series.style == "line" else [(x + 10, y)]
        parts += [_marks(sample, series, index), _text(x + 26, y + 4, series.label)]
    return _picture(figure.title, (legend[-1][1] if legend else _BOTTOM + 40) + 12, parts)


def bars(figure: Bars) -> str:
    longest = max((amount for _, amount in figure.bars), default=0) or 1
    parts = []
    for row, (label, amount) in enumerate(figure.bars):
        y, length = 10 + 24 * row, round(290 * max(amount, 0) / longest, 1)
        parts += [
            _text(112, y + 12, label[:18], "end"),
            f'<rect x="120" y="{y}" width="{length}" height="16" fill="{_COLOURS[0]}"/>',
            _text(126 + length, y + 12, f"{number(amount, 3)}{figure.unit}"),
        ]
    return _picture(figure.caption, 14 + 24 * len(figure.bars), parts)


def _picture(title: str, height: float, parts: Sequence[str]) -> str:
    opening = f'<svg viewBox="0 0 {_WIDTH} {height}" role="img" aria-label="{as_markup(title)}">'
    return "\n".join((opening, *parts, "</svg>"))


def _frame(figure: Plot, x_axis: Axis, y_axis: Axis) -> Iterator[str]:
    for share, label in y_axis.ticks(6):
        y = round(_BOTTOM - share * (_BOTTOM - _TOP), 1)
        yield f'<path d="M{_LEFT} {y}H{_RIGHT}" stroke="#e3e7ec"/>'
        yield _text(_LEFT - 5, y + 4, label, "end")
    for share, label in x_axis.ticks(7):
        x = round(_LEFT + share * (_RIGHT - _LEFT), 1)
        yield f'<path d="M{x} {_BOTTOM}v4" stroke="#505a68"/>'
        yield _text(x, _BOTTOM + 17, label, "middle")
    yield f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="#505a68"/>'
    yield _text((_LEFT + _RIGHT) / 2, _BOTTOM + 33, figure.x_label, "middle")
    side = _text(-(_TOP + _BOTTOM) / 2, 11, figure.y_label, "middle")
    yield f'<g transform="rotate(-90)">{side}</g>'


def _legend_places(items: Sequence[Band | Series]) -> Iterator[tuple[float, float]]:
    """Below the axes, so that it covers no data."""
    x, y = _LEFT, _BOTTOM + 50
    for item in items:
        width = 44 + 7 * len(item.label)
        if x + width > _WIDTH and x > _LEFT:
            x, y = _LEFT, y + _LEGEND_ROW
        yield x, y
        x += width


def _marks(points: Sequence[tuple[float, float]], series: Series, index: int) -> str:
    colour = _COLOURS[index % len(_COLOURS)]
    if series.style == "line" and len(points) > 1:
        dashes = _DASHES[index % len(_DASHES)]
        style = f'stroke="{colour}" stroke-width="1.8" stroke-dasharray="{dashes}"'
        return f'<polyline points="{_points(points)}" fill="none" {style}/>'
    shape = "m-2 -2h4v4h-4z" if index % 2 else "m0 -2.7l2.7 2.7l-2.7 2.7l-2.7 -2.7z"
    return f'<path d="{"".join(f"M{x} {y}{shape}" for x, y in points)}" fill="{colour}"/>'


def _points(points: Sequence[tuple[float, float]]) -> str:
    return " ".join(f"{x},{y}" for x, y in points)


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{as_markup(text)}</text>'
