"""Plots as styled lines: a legend, and the canvas in a frame of ticks."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from rich.cells import cell_len

from domain.core.plots import Bars, Mark, Plot
from domain.presenting.grammar import joined
from sessions.reports.charts.axes import x_axis_of, y_axis_of
from sessions.reports.charts.shapes import amount_text
from sessions.reports.charts.ticks import x_caption
from sessions.safe_text import one_line
from tui.plots import legend
from tui.plots.canvas import Canvas, binned
from tui.plots.layers import MARKERS, layers_of
from tui.plots.raster import NO_PLOTEXT, load_plotext
from tui.plots.scale import x_scale, y_scale
from tui.views.colours import FILLED
from tui.views.text import BLANK, Line, Span, fitted, wrapped

_LEAST_HEIGHT = 4
_ROOMY = 12  # with fewer rows, the labels of the x axis stand in its line


class Drawing:
    """One plot at one size. The cursor moves over it without drawing it again."""

    def __init__(self, plot: Plot, width: int, height: int, marker: str) -> None:
        self._plot, self._width, self._height = plot, width, height
        self._markers = MARKERS.get(marker, MARKERS["blocks"])
        self._layers = layers_of(plot, self._markers, width)
        self._x_axis = x_axis_of(plot)
        self._canvas: Canvas | None = None
        self._title_below = ""  # of the y axis, where the legend has no room for it
        if load_plotext():
            unlabelled = self._draw([])
            if unlabelled:  # they go in the legend, which may take a row from the canvas
                self._draw(unlabelled)

    @property
    def stops(self) -> list[float]:
        """Where the cursor can stand: one plotted x in each column, an observed one if any."""
        if not self._canvas:
            return []
        along = (x for layer in reversed(self._layers) for x in layer.item.x if math.isfinite(x))
        return sorted({self._x.cell(x): x for x in along}.values())

    def lines(self, cursor: float | None) -> list[Line]:
        if not self._canvas:
            return [[(fitted(NO_PLOTEXT, self._width).rstrip(), "muted")]]
        if cursor is None:
            return [*self._legend, *self._framed(self._canvas, None)]
        key = legend.readings(self._plot, self._layers, cursor, self._width)
        rest = [*(BLANK for _ in self._legend), *self._framed(self._canvas, self._x.cell(cursor))]
        # A long reading covers the top of the plot, so that the rest stays in place.
        return [*key, *rest[len(key) :]]

    def footnote(self, width: int, hint: str = "") -> str:
        """Names the axes that the lines had no room for: show it below them."""
        title, is_dated = self._title_below, self._plot.calendar is not None
        caption = one_line(x_caption(self._x_axis, self._plot.x_label))
        axes = joined(title, caption, by=", " if is_dated else ", by ")
        note = joined(axes, hint, by=" · ")
        if is_dated and cell_len(note) > width:  # the x axis has dates too
            return joined(title, hint, by=" · ")
        return note

    def _draw(self, in_legend: list[Mark]) -> list[Mark]:
        self._set_legend(in_legend)
        rows = max(self._height - len(self._legend), _LEAST_HEIGHT)
        axis_rows = 2 if self._height >= _ROOMY else 1
        plot = self._set_scales(rows - axis_rows)
        self._canvas = Canvas(self._x, self._y, self._markers)
        return self._canvas.paint(layers_of(plot, self._markers, self._width), plot.marks)

    def _set_legend(self, marks: list[Mark]) -> None:
        plot, width = self._plot, self._width
        keys = legend.keys_of(self._layers, marks, self._markers)
        title = plot.y_label
        if plot.log_y:
            title += " (log)"
        title = one_line(title)
        self._title_below = ""
        self._legend = legend.flowed_keys(title, keys, width)
        if len(self._legend) > max(1, self._height // 7):  # the rows are better spent on the plot
            self._legend = legend.legend_within(keys, width, max(2, self._height // 5))
            self._title_below = title

    def _set_scales(self, rows: int) -> Plot:
        """Gives the plot as it is drawn. The labels of y set the columns, and those the bars."""
        self._margin = 2
        while True:
            self._x = x_scale(self._x_axis, max(self._width - self._margin, 2))
            plot = replace(self._plot, series=tuple(binned(s, self._x) for s in self._plot.series))
            axis = y_axis_of(plot)
            standing = axis.low == 0 and any(series.style == "bars" for series in plot.series)
            self._y = y_scale(axis, rows, standing)
            needed = 1 + max((len(label) for _, label in self._y.ticks), default=0)
            if needed <= self._margin:
                return plot
            self._margin = needed

    def _framed(self, canvas: Canvas, cursor: int | None) -> Iterator[Line]:
        side, side_tick, corner, base, base_tick = tuple(self._markers.frame)
        labels = dict(self._y.ticks)
        room = self._margin - 1
        for row in reversed(range(self._y.cells)):
            cells = list(canvas.rows[row])
            if cursor is not None and (cursor, row) not in canvas.taken:
                cells[cursor] = self._markers.cursor, "strong"
            edge = side_tick if row in labels else side
            label = labels.get(row, "").rjust(room)
            yield _merged([(label + edge, "muted"), *cells])
        start = labels.get(-1, "").rjust(room) + corner
        if self._height < _ROOMY:
            yield [(self._with_x_labels(start + base * self._x.cells, self._margin), "muted")]
            return
        line = [base] * self._x.cells
        for column, _ in self._x.ticks:
            line[column] = base_tick
        yield [(start + "".join(line), "muted")]
        yield [(self._with_x_labels(" " * self._width, 0).rstrip(), "muted")]

    def _with_x_labels(self, line: str, free: int) -> str:
        """Written over the line from its first `free` cell on, clear of what could be a minus."""
        cells = list(line)
        for index, (column, label) in enumerate(self._x.labels):
            start = self._margin + column
            if index == 0:
                start = max(start, free)
            if start >= free:
                before = min(start - free + index, 1)
                cells[start - before : start + len(label) + 1] = f"{' ' * before}{label} "
                free = start + len(label) + 1
        return "".join(cells[: len(line)])


def bar_lines(bars: Bars, width: int) -> list[Line]:
    names = [one_line(label) for label, _ in bars.bars]
    figures = [f" {amount_text(amount, bars.unit)}" for _, amount in bars.bars]
    left = min(max(map(len, names), default=0), width // 2)
    room = max(width - left - 1 - max(map(len, figures), default=0), 1)
    longest = max((amount for _, amount in bars.bars if amount < math.inf), default=0) or 1
    lines = wrapped(bars.caption, width, "strong")
    for name, figure, (_, amount) in zip(names, figures, bars.bars, strict=True):
        bar = ""
        if amount > 0:
            bar = "█" * round(min(amount / longest, 1) * room)
        if len(name) > left:
            name = f"…{name[1 - left :]}"  # a path is told by its end
        lines.append([(f"{fitted(name, left, right=True)} ", ""), (bar, "accent"), (figure, "")])
    return lines


def _merged(cells: Iterable[Span]) -> Line:
    """Blank cells take the role beside them: fewer changes of colour are fewer bytes to send."""
    spans: list[Span] = []
    for text, role in cells:
        if spans and (
            spans[-1][1] == role or (text == " " and FILLED.isdisjoint((role, spans[-1][1])))
        ):
            spans[-1] = spans[-1][0] + text, spans[-1][1]
        else:
            spans.append((text, role))
    return spans
