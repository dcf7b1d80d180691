"""Lines and points as characters. This is the only use of plotext, which may be missing."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from sessions.reports.charts.shapes import Point

NO_PLOTEXT = "No plot: plotext cannot load here."

_COLOURED = re.compile(r"\x1b\[38;5;(\d+)m([^\x1b]*)|\x1b\[[\d;]*m|([^\x1b]+)")
_INSET = 1e-6  # a point on the frame itself would be dropped


@dataclass(frozen=True)
class Stroke:
    points: Sequence[Point]  # in cells, from the lower left corner
    marker: str  # a character, or plotext's "hd" or "braille"
    joined: bool
    layer: int  # from 0 to 254: handed back with each of its cells


@cache
def load_plotext() -> Any:
    """The module, or `None`. It is slow to load, so the app asks first from another thread."""
    try:
        return import_module("plotext")
    except (ImportError, OSError):  # its native part has no wheel for musl
        return None


def cells(
    strokes: Sequence[Stroke], columns: int, rows: int
) -> Iterator[tuple[int, int, str, int]]:
    """The column, row, character and layer of each cell drawn. Later strokes cover earlier ones."""
    if not strokes:
        return
    for depth, text in enumerate(_built(strokes, columns, rows).split("\n")[:rows]):
        column = 0
        for colour, coloured, plain in _COLOURED.findall(text):
            for offset, character in enumerate(coloured):
                if character != " ":
                    yield column + offset, rows - 1 - depth, character, int(colour) - 1
            column += len(coloured or plain)


def _built(strokes: Sequence[Stroke], columns: int, rows: int) -> str:
    plotext = load_plotext()
    plotext.terminal.limit(False, False)
    figure = plotext.figure  # there is only the one, so all of it is set anew
    figure.clear()
    figure.theme("colorless")
    figure.plot_size(columns, rows)
    figure.axes(False)
    for axis, size in (("x", columns), ("y", rows)):
        figure.ruler(axis).lim(0, size).alignment(lim="edge").ticks([])
    for stroke in strokes:
        xs = [min(max(x, _INSET), columns - _INSET) for x, _ in stroke.points]
        ys = [min(max(y, _INSET), rows - _INSET) for _, y in stroke.points]
        marker = plotext.marker(stroke.marker, pixel=plotext.pixel(stroke.layer + 1))
        figure.draw(figure.signal(xs, ys, marker=marker).lines(stroke.joined))
    return str(figure.build().string())
