"""Plots as text. plotext draws on a unit square; limits and ticks come from `plot_axes`."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import plotext

from domain.plots import Band, Bars, Plot, Series
from domain.printing import bounds, number
from sessions.reports.plot_axes import axes_of, runs
from sessions.safe_text import one_line
from tui.views.text import BLANK, Line, Span, fitted, flowed, wrapped

# For each choice of marker: plotext's code for the main curve, and its sign in the legend.
_MAIN_CURVE = {"blocks": ("hd", "▄▀"), "braille": ("braille", "⠤⠒"), "ascii": ("*", "**")}
_OTHER_CURVES = "+x~=^"
_POINTS = "o@#%"
_SHADES = "░·"
_SERIES_ROLES = 6
_COLOURED = re.compile(r"\x1b\[38;5;(\d+)m([^\x1b]*)|\x1b\[[\d;]*m|([^\x1b]+)")
_LEAST_HEIGHT = 4
_ROOMY = 12


@dataclass(frozen=True)
class _Pen:
    code: str
    sign: str
    role: str


class Drawing:
    """One plot at one size. The cursor moves over it without drawing it again."""

    def __init__(self, plot: Plot, width: int, height: int, marker: str) -> None:
        self._plot, self._width = plot, width
        self._x, self._y = axes_of(plot)
        self._shades = [
            _Pen(_SHADES[i % 2], _SHADES[i % 2] * 2, f"band{i % 2}") for i in range(len(plot.bands))
        ]
        self._pens = list(_pens(plot.series, marker))
        y_label = plot.y_label + " (log)" * self._y.log
        self._legend, self.footnote = self._key(y_label, None), plot.x_label
        if len(self._legend) > max(1, height // 7):  # the rows are better spent on the plot
            self._legend, self.footnote = self._key("", None), f"{y_label}, by {plot.x_label}"
        if height < _ROOMY and len(self._legend) == 2:  # and better still: the border has a line
            rest = "".join(text for text, _ in self._legend.pop())
            self.footnote = f"{rest}   {self.footnote}"
        self._legend = self._legend[: max(2, height // 4)]
        rows = max(height - len(self._legend), _LEAST_HEIGHT)
        self._below = 2 if rows > 6 else 1  # rows for the x axis: its line goes first
        self._y_ticks = self._y.ticks(max(3, rows // 2 if rows < 16 else rows // 3))
        self._margin = 1 + max((len(label) for _, label in self._y_ticks), default=0)
        self._columns = max(width - self._margin, 2)
        self._canvas = self._draw(rows)

    @property
    def stops(self) -> list[float]:
        """Where the cursor can stand: one plotted x in each column, an observed one if any."""
        lines = [s.x for s in self._plot.series if s.style == "line"]
        points = [s.x for s in self._plot.series if s.style == "points"]
        along = (x for xs in (*(band.x for band in self._plot.bands), *lines, *points) for x in xs)
        return sorted({self._column(x): x for x in along if math.isfinite(x)}.values())

    def lines(self, cursor: float | None) -> list[Line]:
        if cursor is None:
            return [*self._legend, *self._canvas]
        column = self._margin + self._column(cursor)
        canvas = [
            *(_with_cursor(line, column) for line in self._canvas[: -self._below]),
            *self._canvas[-self._below :],
        ]
        key = self._key(f"{self._plot.x_label} {number(cursor, 5)}:", cursor)
        # A long reading covers the top of the plot, so that the rest stays in place.
        return [*key, *[*(BLANK for _ in self._legend), *canvas][len(key) :]]

    def _column(self, x: float) -> int:
        return round(min(max(self._x.share(x), 0), 1) * (self._columns - 1))

    def _key(self, title: str, at: float | None) -> list[Line]:
        """The legend; or, at the cursor, each sign with its value."""
        plot = self._plot
        items: list[Line] = [[(one_line(title), "strong")]] if title else []
        entries: list[tuple[Series | Band, _Pen]] = [*zip(plot.series, self._pens, strict=True)]
        entries += zip(plot.bands, self._shades, strict=True)
        for item, pen in entries:
            if text := item.label if at is None else _reading(item, at):
                items.append(
                    [(pen.sign, pen.role), (f" {one_line(text)}", "muted" if at is None else "")]
                )
        return flowed(items, self._width)

    def _draw(self, rows: int) -> list[Line]:
        plotext.terminal.limit(False, False)
        figure = plotext.figure  # there is only the one, so all of it is set anew
        figure.clear()
        figure.theme("colorless")
        figure.plot_size(self._margin + self._columns, rows)
        figure.axes(False, axis="x", side="upper")
        figure.axes(False, axis="y", side="right")
        figure.axes(self._below == 2, axis="x", side="lower")
        longest = max((len(label) for _, label in self._x.ticks(8)), default=1)
        x_ticks = self._x.ticks(max(2, min(self._columns // (longest + 4), 11)))
        for axis, ticks in (("x", x_ticks), ("y", self._y_ticks)):
            figure.ruler(axis).lim(0, 1)
            figure.ruler(axis).ticks(
                [_inside(share) for share, _ in ticks], [text for _, text in ticks]
            )
        pens = [*self._shades, *self._pens]

        def signal(points: Sequence[tuple[float, float]], pen: _Pen) -> Any:
            marker = plotext.marker(pen.code, pixel=plotext.pixel(pens.index(pen) + 1))
            return figure.signal([x for x, _ in points], [y for _, y in points], marker=marker)

        figure.draw(figure.signal([0], [0], marker=" "))  # an empty plot still gets its axes
        for band, pen in zip(self._plot.bands, self._shades, strict=True):
            if spans := list(self._spans(band)):
                top = signal([(x, high) for x, _, high in spans], pen)
                top.fill(signal([(x, low) for x, low, _ in spans], pen))
                figure.draw(top)
        for series, pen in self._bottom_to_top():
            for run in runs(series, self._y):
                drawn = signal(
                    [(_inside(self._x.share(x)), _inside(self._y.share(y))) for x, y in run], pen
                )
                drawn.lines(series.style == "line")
                figure.draw(drawn)
        roles = ["", *(pen.role for pen in pens)]
        return [_spans_of(row, roles) for row in figure.build().string().split("\n")[:rows]]

    def _bottom_to_top(self) -> list[tuple[Series, _Pen]]:
        """The main curve goes over the others, and only sparse points go over that."""

        def layer(series: Series) -> int:
            return 1 if series.style == "line" else 2 if len(series.x) < self._columns / 2 else 0

        pairs = list(zip(self._plot.series, self._pens, strict=True))[::-1]
        return sorted(pairs, key=lambda pair: layer(pair[0]))

    def _spans(self, band: Band) -> Iterator[tuple[float, float, float]]:
        """The band in each column that it crosses."""
        if not band.x:
            return
        for column in range(self._column(band.x[0]), self._column(band.x[-1]) + 1):
            share = column / (self._columns - 1)
            x = min(max(self._x.at(share), band.x[0]), band.x[-1])
            low, high = (self._y.share(_between(band.x, edge, x)) for edge in (band.low, band.high))
            if low <= 1 and high >= 0:
                yield share, _inside(low), _inside(high)


def bar_lines(bars: Bars, width: int) -> list[Line]:
    labels = min(max((len(label) for label, _ in bars.bars), default=0), width // 3)
    longest = max((amount for _, amount in bars.bars), default=0) or 1
    lines = wrapped(bars.caption, width, "strong")
    for label, amount in bars.bars:
        bar = "█" * round(max(amount, 0) / longest * max(width - labels - 10, 1))
        figure = f" {number(amount, 3)}{bars.unit}"
        lines.append([(f"{fitted(label, labels, right=True)} ", ""), (bar, "accent"), (figure, "")])
    return lines


def _pens(all_series: Sequence[Series], marker: str) -> Iterator[_Pen]:
    lines = points = 0
    for index, series in enumerate(all_series):
        role = f"series{index % _SERIES_ROLES}"
        if series.style == "points":
            sign, points = _POINTS[points % len(_POINTS)], points + 1
            yield _Pen(sign, sign, role)
            continue
        sign = _OTHER_CURVES[(lines - 1) % len(_OTHER_CURVES)]
        yield (
            _Pen(sign, sign * 2, role)
            if lines
            else _Pen(*_MAIN_CURVE.get(marker, _MAIN_CURVE["blocks"]), role)
        )
        lines += 1


def _inside(share: float) -> float:
    return min(max(share, 0.0), 1.0)


def _between(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    after = min(bisect_left(xs, x), len(xs) - 1)
    if after == 0 or xs[after] <= x:
        return ys[after]
    share = (x - xs[after - 1]) / (xs[after] - xs[after - 1])
    return ys[after - 1] * (1 - share) + ys[after] * share


def _reading(item: Series | Band, x: float) -> str:
    """The value at x; `~` marks one that is read between two plotted points."""
    if not item.x or not item.x[0] <= x <= item.x[-1]:
        return ""
    about = "" if x in item.x else "~"
    if isinstance(item, Band):
        low, high = (_between(item.x, edge, x) for edge in (item.low, item.high))
        return "" if math.isnan(low + high) and low != -math.inf else about + bounds(low, high)
    return "" if about and item.style == "points" else about + number(_between(item.x, item.y, x))


def _spans_of(row: str, roles: Sequence[str]) -> Line:
    """Blank cells take the role beside them: fewer changes of colour are fewer bytes to send."""
    spans: list[Span] = []
    for colour, coloured, plain in _COLOURED.findall(row):
        text, role = (coloured, roles[int(colour)]) if colour else (plain, "muted")
        if spans and (spans[-1][1] == role or not text.strip()):
            spans[-1] = spans[-1][0] + text, spans[-1][1]
        elif text:
            spans.append((text, role))
    return spans


def _with_cursor(line: Line, column: int) -> Line:
    spans: list[Span] = []
    for text, role in line:
        if 0 <= column < len(text) and text[column] in f" {_SHADES}":
            spans += [(text[:column], role), ("│", "strong"), (text[column + 1 :], role)]
        else:
            spans.append((text, role))
        column -= len(text)
    return spans
