"""The inside of a plot, painted in layers: bands, marks, curves, and observations on top."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rich.cells import cell_len

from domain.core.digits import number
from domain.core.plots import Band, Mark, Series
from sessions.reports.charts.shapes import bar_spans, height_at, runs
from sessions.safe_text import one_line
from tui.plots import raster
from tui.plots.layers import Layer, Markers
from tui.plots.scale import Scale
from tui.views.colours import shaded
from tui.views.text import Span

MARK_ROLES = {"x": "muted", "y": "good"}
_WIDE_BAR = 2  # columns; from here on a blank one parts each two bars


def binned(series: Series, x: Scale) -> Series:
    """Bars narrower than a column share it, at their mean height, so the unit stays the same."""
    if series.style != "bars":
        return series
    bins: dict[int, list[tuple[float, float, float]]] = {}
    for span in bar_spans(series):
        bins.setdefault(x.cell(span[0] / 2 + span[1] / 2), []).append(span)
    if all(len(spans) == 1 for spans in bins.values()):
        return series
    first_bin = next(iter(bins.values()))
    ends = [first_bin[0][0]]
    heights = [math.nan]
    for spans in bins.values():
        first_start, _, first_height = spans[0]
        if first_start > ends[-1]:  # a gap stays one
            ends.append(first_start)
            heights.append(math.nan)
        width = sum(end - start for start, end, _ in spans)
        ends.append(spans[-1][1])
        if width:
            heights.append(sum((end - start) / width * y for start, end, y in spans))
        else:
            heights.append(first_height)
    return replace(series, x=tuple(ends), y=tuple(heights))


def _in_style(layers: Sequence[Layer], style: str) -> list[tuple[Series, Layer]]:
    """In the order of painting: the first in the legend comes last, and so lies on top."""
    return [
        (layer.item, layer)
        for layer in reversed(layers)
        if isinstance(layer.item, Series) and layer.item.style == style
    ]


class Canvas:
    def __init__(self, x: Scale, y: Scale, markers: Markers) -> None:
        self._x, self._y, self._markers = x, y, markers
        # The lowest row comes first.
        self.rows: list[list[Span]] = [[(" ", "")] * x.cells for _ in range(y.cells)]
        self.taken: set[tuple[int, int]] = set()  # cells that nothing may be written over
        self._shaded: set[tuple[int, int]] = set()
        self._label_ends: set[tuple[int, int]] = set()  # another label may not touch them

    def paint(self, layers: Sequence[Layer], marks: Sequence[Mark]) -> list[Mark]:
        """Gives the marks that found no room for their labels."""
        for layer in layers:
            if isinstance(layer.item, Band):
                self._band(layer.item, layer)
        drawn_marks = [(mark, self._mark(mark)) for mark in marks if math.isfinite(mark.at)]
        self._trace(_in_style(layers, "line"))
        cut_bars: list[tuple[int, float]] = []
        for series, layer in _in_style(layers, "bars"):
            cut_bars += self._bars(series, layer)
        self._trace(_in_style(layers, "points"))
        top = self._y.cells - 1
        for column, height in cut_bars:
            text = number(height, 3)
            self._write("muted", [(text, column + 1, top), (text, column - len(text), top)])
        return [mark for mark, at in drawn_marks if at is None or not self._label(mark, at)]

    def _put(self, column: int, row: int, character: str, role: str) -> None:
        self._draw(column, row, character, role)
        self.taken.add((column, row))

    def _draw(self, column: int, row: int, character: str, role: str) -> None:
        """Whatever lies on a band keeps its background, so that the band stays whole."""
        self.rows[row][column] = character, shaded(role) if (column, row) in self._shaded else role

    def _band(self, band: Band, layer: Layer) -> None:
        x, y = self._x, self._y
        along = [at for at in band.x if math.isfinite(at)]
        if not along:
            return
        too_high = []
        for column in range(x.cell(along[0]), x.cell(along[-1]) + 1):
            at = min(max(x.value(column + 0.5), along[0]), along[-1])
            low, high = (height_at(band.x, edge, at) for edge in (band.low, band.high))
            if y.place(low) <= y.cells and y.place(high) >= 0:
                for row in range(y.cell(low), y.cell(high) + 1):
                    self._shaded.add((column, row))
                    self._draw(column, row, layer.marker, layer.role)
                if y.place(high) > y.cells + 0.5:
                    too_high.append(column)
        for column in too_high[len(too_high) // 2 :][:1]:
            self._put(column, y.cells - 1, self._markers.arrows[0], layer.role)

    def _mark(self, mark: Mark) -> int | None:
        """Gives its column or row, if it is in the frame."""
        scale = self._x if mark.axis == "x" else self._y
        role = MARK_ROLES[mark.axis]
        if not 0 <= scale.place(mark.at) <= scale.cells:
            return None
        at = scale.cell(mark.at)
        if mark.axis == "y":
            for column in range(self._x.cells):
                self._draw(column, at, self._markers.horizontal, role)
            return at
        for row in range(self._y.cells):
            # It passes behind the middle of a band, and so does not cut it in two.
            if not {(at - 1, row), (at, row), (at + 1, row)} <= self._shaded:
                self._put(at, row, self._markers.vertical, role)
        if not any((at, row) in self.taken for row in range(self._y.cells)):
            self._put(at, 0, self._markers.vertical, role)
        return at

    def _trace(self, traces: Sequence[tuple[Series, Layer]]) -> None:
        traces = traces[-255:]
        top = self._y.cells
        strokes = []
        for index, (series, layer) in enumerate(traces):
            xs, ys = map(self._x.place, series.x), map(self._y.place, series.y)
            points = list(zip(xs, ys, strict=True))
            if series.style == "line":
                for run in runs(points, top):
                    strokes.append(raster.Stroke(run, layer.marker, joined=True, layer=index))
                continue
            inside = [p for p in points if math.isfinite(p[0]) and -1e-6 <= p[1] <= top + 1e-6]
            if inside:
                strokes.append(raster.Stroke(inside, layer.marker, joined=False, layer=index))
        for column, row, character, index in raster.cells(strokes, self._x.cells, top):
            self._put(column, row, character, traces[index][1].role)

    def _bars(self, series: Series, layer: Layer) -> Iterator[tuple[int, float]]:
        """Gives the last column and the height of each bar that the frame cuts short."""
        x, y = self._x, self._y
        spans = bar_spans(series)
        widths = sorted(x.place(end) - x.place(start) for start, end, _ in spans)
        usual = widths[len(widths) // 4] if widths else 0
        for start, end, height in spans:
            columns = range(round(x.place(start)), min(round(x.place(end)), x.cells))
            if not columns:
                middle = x.cell(start / 2 + end / 2)
                columns = range(middle, middle + 1)
            # Rounding gives some a column more. It goes to the gap, so that all look alike.
            if len(spans) > 1 and usual >= _WIDE_BAR:
                columns = columns[: max(int(x.place(end) - x.place(start) + 0.01) - 1, 1)]
            for column in columns:
                self._bar(column, height, layer, usual < _WIDE_BAR and column == columns[-1])
            if y.place(height) > y.cells + 0.1:
                for column in columns:
                    self._put(column, y.cells - 1, self._markers.arrows[0], layer.role)
                yield columns[-1], height

    def _bar(self, column: int, height: float, layer: Layer, is_edge: bool) -> None:
        """`is_edge`: the next bar follows with no blank column between."""
        y = self._y
        base, top = (min(max(y.place(at), 0), y.cells) for at in (0, height))
        if height == 0 or top == base:
            return
        for row in range(y.cell(min(height, 0)), y.cell(max(height, 0)) + 1):
            filled = min(top - row, 1) if height > 0 else 1
            steps = round(filled * len(layer.marker))
            if steps or row == y.cell(0):  # the least bar still shows
                character = layer.marker[max(steps, 1) - 1]
                if is_edge and character == self._markers.bar[-1]:
                    character = self._markers.bar_edge
                self._put(column, row, character, layer.role)

    def _label(self, mark: Mark, at: int) -> bool:
        text = one_line(mark.label)
        if mark.axis == "x":
            rows = range(self._y.cells - 1, -1, -1)
            spots = [(text, column, row) for row in rows for column in (at + 1, at - len(text))]
            return self._write("strong", spots)
        up, down = tuple(self._markers.arrows)
        forms = {at: f" {text} ", at + 1: f"{down} {text}", at - 1: f"{up} {text}"}
        columns = range(self._x.cells, -1, -1)
        spots = [(form, column, row) for row, form in forms.items() for column in columns]
        return self._write(MARK_ROLES["y"], spots)

    def _write(self, role: str, spots: Sequence[tuple[str, int, int]]) -> bool:
        """At the first spot where it covers no data, and if it can, no band."""
        free = [spot for spot in spots if self._is_free(*spot)]
        if not free:
            return False
        text, start, row = min(free, key=lambda spot: self._is_shaded(*spot))
        for column, character in enumerate(text, start):
            self._put(column, row, character, role)
        self._label_ends |= {(start, row), (start + len(text) - 1, row)}
        return True

    def _is_free(self, text: str, start: int, row: int) -> bool:
        end = start + len(text)
        return (
            0 <= start <= end <= self._x.cells
            and self._label_ends.isdisjoint({(start - 1, row), (end, row)})
            and 0 <= row < self._y.cells
            and self.taken.isdisjoint((column, row) for column in range(start, end))
            and cell_len(text) == len(text)  # wide letters do not keep to one cell each
        )

    def _is_shaded(self, text: str, start: int, row: int) -> bool:
        return any((column, row) in self._shaded for column in range(start, start + len(text)))
