"""Tables as lines. A row is only put into words when it comes on screen."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import overload

from rich.cells import cell_len

from domain.core.plots import Plot
from domain.core.result import Cell, Column, Result, Table
from sessions.reports.table_cells import TableCells
from sessions.safe_text import one_line
from tui.views.text import BLANK, Line, fitted, wrapped


class LazyLines(Sequence[Line]):
    """Sections of lines, each given as its length and a function from index to line."""

    def __init__(self, sections: Sequence[tuple[int, Callable[[int], Line]]]) -> None:
        self._starts = [0, *accumulate(count for count, _ in sections)]
        self._makers = [maker for _, maker in sections]

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, index: int) -> Line: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Line]: ...
    def __getitem__(self, index: int | slice) -> Line | Sequence[Line]:
        if isinstance(index, slice):
            return [self[i] for i in range(*index.indices(len(self)))]
        if not 0 <= index < len(self):
            raise IndexError(index)
        section = bisect_right(self._starts, index) - 1
        return self._makers[section](index - self._starts[section])


def table_lines(result: Result, width: int) -> Sequence[Line]:
    """The result's tables, and then the figures behind each of its plots."""
    plots = [_plotted(plot) for plot in result.plots if isinstance(plot, Plot)]
    viewed_apart = methods_table(result)
    own = [one.shown for one in result.tables if one is not viewed_apart and not one.listing]
    return LazyLines([part for table in (*own, *plots) for part in _sections(table, width)])


def methods_table(result: Result) -> Table | None:
    """The guaranteed range beside the centre-radius one. It has a view of its own."""
    for table in result.tables:
        if table.name == "methods":
            return table
    return None


def centre_radius_lines(table: Table, width: int) -> Sequence[Line]:
    figures = LazyLines(list(_sections(replace(table, note=""), width)))
    return [*figures, *_range_bars(table, width), *_note_lines(table, width)]


def _note_lines(table: Table, width: int) -> list[Line]:
    if not table.note:
        return []
    return wrapped(table.note, width, "muted")


def _range_bars(table: Table, width: int) -> Iterator[Line]:
    """The methods' ranges on one scale."""
    ranges = []
    for row in table.records():
        low, high = row["low"], row["high"]
        if isinstance(low, float) and isinstance(high, float):
            ranges.append((str(row["method"]), low, high))
    least = min((low for _, low, _ in ranges), default=0)
    extent = max((high for _, _, high in ranges), default=0) - least
    if len(ranges) < 2 or not 1e-12 * abs(least) < extent < math.inf:
        return
    names = max(len(name) for name, _, _ in ranges)
    cells = min(width - names - 3, 60)
    for index, (name, *ends) in enumerate(ranges):
        start, end = (round((x - least) / extent * cells) for x in ends)
        bar = "│"
        if end > start:
            bar = "├" + "─" * (end - start - 1) + "┤"
        role = "accent" if index == 0 else "other"
        yield [(f"{name:<{names}}  ", ""), (" " * start + bar, role)]
    yield BLANK


def _sections(table: Table, width: int) -> Iterator[tuple[int, Callable[[int], Line]]]:
    cells = TableCells(table)
    rows = [cells.headers, *map(cells.row, cells.sample)]
    widths = [max(cell_len(one_line(c)) for c in column) for column in zip(*rows, strict=True)]

    def line(row: int, texts: Sequence[str], role: str) -> Line:
        columns = zip(texts, widths, cells.numeric, strict=True)
        parts = (fitted(text, max(n, cell_len(text)), right) for text, n, right in columns)
        if row == table.chosen:
            role = "figure"
        return [(cells.mark(row) + "  ".join(parts), role)]

    header = [*wrapped(table.title, width, "strong"), line(-1, cells.headers, "heading")]
    footer = [*_note_lines(table, width), BLANK]
    yield len(header), header.__getitem__
    yield len(table.rows), lambda row: line(row, cells.row(row), "")
    yield len(footer), footer.__getitem__


def _plotted(plot: Plot) -> Table:
    x_title = "Date" if plot.calendar else plot.x_label
    columns = [Column("x", x_title)]
    values: list[dict[float, float]] = []
    for series in plot.series:
        columns.append(Column(series.label, series.label))
        values.append(dict(zip(series.x, series.y, strict=True)))
    for band in plot.bands:
        columns += [Column("low", f"{band.label}: low", "down"), Column("high", "high", "up")]
        values += [dict(zip(band.x, edge, strict=True)) for edge in (band.low, band.high)]
    rows: list[tuple[Cell, ...]] = []
    for x in sorted({x for column in values for x in column}):
        first: Cell = x
        if plot.calendar and math.isfinite(x):
            first = str(plot.calendar.last_day(x))
        rows.append((first, *(column.get(x) for column in values)))
    title = f"{plot.title}, as plotted: {plot.y_label}"
    return Table(plot.name, title, tuple(columns), tuple(rows))
