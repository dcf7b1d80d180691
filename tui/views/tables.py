"""Tables as lines. A row is only put into words when it comes on screen."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import overload

from rich.cells import cell_len

from domain.plots import Plot
from domain.result import Cell, Column, Result, Table
from sessions.reports.table_cells import is_numeric, row_texts
from sessions.safe_text import one_line
from tui.views.text import BLANK, Line

_ROWS_MEASURED = 200


class LazyLines(Sequence[Line]):
    """Stretches of lines, each given as its length and a function from index to line."""

    def __init__(self, stretches: Sequence[tuple[int, Callable[[int], Line]]]) -> None:
        self._starts = [0, *accumulate(count for count, _ in stretches)]
        self._makers = [maker for _, maker in stretches]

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
        stretch = bisect_right(self._starts, index) - 1
        return self._makers[stretch](index - self._starts[stretch])


def table_lines(result: Result) -> Sequence[Line]:
    """The result's tables, and then the figures behind each of its plots."""
    plots = [_plotted(plot) for plot in result.plots if isinstance(plot, Plot)]
    return LazyLines([part for table in (*result.tables, *plots) for part in _stretches(table)])


def _stretches(table: Table) -> Iterator[tuple[int, Callable[[int], Line]]]:
    count = len(table.rows)
    sample = [*range(0, count, count // _ROWS_MEASURED + 1), *range(count)[-1:]]
    headers = [column.label for column in table.columns]
    rows = [headers, *(row_texts(table, row) for row in sample)]
    widths = [
        max(cell_len(one_line(cell)) for cell in column) for column in zip(*rows, strict=True)
    ]
    numeric = [is_numeric(table, index) for index in range(len(widths))]

    def joined(cells: Sequence[str]) -> str:
        padded = zip(map(one_line, cells), widths, numeric, strict=True)
        return "  ".join(cell.rjust(n) if right else cell.ljust(n) for cell, n, right in padded)

    head: list[Line] = [[(one_line(table.title), "figure")], [(joined(headers), "heading")]]
    yield 2, head.__getitem__
    yield count, lambda row: [(joined(row_texts(table, row)), "")]
    yield 1, lambda _: BLANK


def _plotted(plot: Plot) -> Table:
    columns = [Column("x", plot.x_label)]
    values: list[dict[float, float]] = []
    for series in plot.series:
        columns.append(Column(series.label, series.label))
        values.append(dict(zip(series.x, series.y, strict=True)))
    for band in plot.bands:
        columns += [Column("low", f"{band.label}: low", "down"), Column("high", "high", "up")]
        values += [dict(zip(band.x, edge, strict=True)) for edge in (band.low, band.high)]
    xs = sorted({x for column in values for x in column})
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (x, *(column.get(x) for column in values)) for x in xs
    )
    return Table(plot.name, f"{plot.title}, as plotted: {plot.y_label}", tuple(columns), rows)
