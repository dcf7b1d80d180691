"""The editor of a table: a data set, the list inputs of a model, or the session's variables."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from tui.dialogs.dialog import Dialog
from tui.views.text import Line, Span, wrapped
from tui.widgets.lines import Lines
from tui.widgets.table_grid import TableGrid

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d[\d:.]*)?")
_BETWEEN = re.compile(r" *[\t;] *")


@dataclass(frozen=True)
class EditedTable:
    """What is edited. Each key goes straight into the session, where undo and recovery cover it."""

    title: str
    columns: Callable[[], Sequence[str]]
    read: Callable[[], list[str]]  # rows, as `join_row` makes them
    write: Callable[[list[str], object], None]  # the rows, and the cell for undo to group by
    status: Callable[[], Span]
    travel: Callable[[bool], None]
    # Of a data set: which columns take any text. A paste that does not suit goes to the reader.
    free_text: Sequence[bool] | None = None


class TableEditor(Dialog[str]):
    """Answers only with pasted text that needs the reader."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+z", "travel(True)", "Undo"),
        Binding("ctrl+y", "travel(False)", show=False),
        Binding("escape", "cancel", "Done"),
        Binding("ctrl+s", "close_and_save", show=False),
    ]

    def __init__(self, table: EditedTable) -> None:
        super().__init__(table.title, "tall")
        self._table = table
        columns = table.columns()
        self._grid = TableGrid(columns, table.read(), table.free_text or [True] * len(columns))
        self._status = Lines(self._status_lines)
        self._status.styles.height = 2

    def contents(self) -> ComposeResult:
        yield self._grid
        yield self._status

    def on_table_grid_changed(self, event: TableGrid.Changed) -> None:
        self._table.write(self._grid.rows, event.cell)
        self._grid.columns = self._table.columns()  # the first date that is typed renames them
        self._grid.redraw()
        self._status.redraw()

    def action_travel(self, back: bool) -> None:
        self._table.travel(back)
        self._grid.columns, self._grid.rows = self._table.columns(), self._table.read()
        self._grid.action_move(0, 0)
        self._status.redraw()

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        grid, free_text = self._grid, self._table.free_text
        if free_text is None:
            grid.fill(typed_block(event.text, grid.columns[grid.column :]))
        elif block := plain_block(event.text, free_text[grid.column :]):
            grid.fill(block)
        else:
            self.give(event.text)

    def _status_lines(self, width: int, height: int) -> list[Line]:
        text, role = self._table.status()
        return wrapped(text, width, role)


def plain_block(text: str, free_text: Sequence[bool]) -> list[list[str]] | None:
    """The cells, if each plainly suits its column. `free_text` is of those from the cursor on."""
    block = [_cells(line, free_text[0]) for line in _lines(text)]
    suits = all(
        is_free or not cell or _NUMBER.fullmatch(cell) or _DATE.fullmatch(cell)
        for cells in block
        for cell, is_free in zip(cells, free_text, strict=False)
    )
    # In "200,3" the comma may separate two cells or be a decimal mark: the reader tells or asks.
    commas = block[1:] and any(len(c) < len(free_text) and "," in c[0] for c in block)
    fits = max(map(len, block)) <= len(free_text)
    return block if suits and fits and (free_text[0] or not commas) else None


def typed_block(text: str, titles: Sequence[str]) -> list[list[str]]:
    """For a table of inputs, which takes any text. `titles` are those from the cursor on."""
    lines, room = _lines(text), len(titles)
    if lines[1:] and lines[0].split("\t")[0].strip().casefold() == titles[0].casefold():
        del lines[0]
    rows = [line.split("\t") for line in lines]
    if all(map(_NUMBER.fullmatch, re.split(r"[\s;]+", " ".join(lines).strip()))):
        # "0,7" can only be a fraction, and then so are the others.
        has_commas = lines[1:] and room > 1 and not re.search(r"(?m)^0,|[\t; ]", "\n".join(lines))
        rows = [line.split(",") if has_commas else _cells(line, False) for line in lines]
        if len(rows) == 1 and len(rows[0]) > room:  # a list on one line
            rows = [[cell] for cell in rows[0]]
    # Any surplus stays in the last cell, where it shows as a mistake.
    return [
        row if len(row) <= room else [*row[: room - 1], " ".join(row[room - 1 :])] for row in rows
    ]


def _lines(text: str) -> list[str]:
    return [line.strip(" ") for line in text.rstrip().lstrip("\r\n").splitlines()] or [""]


def _cells(line: str, is_free: bool) -> list[str]:
    if is_free:
        return line.split("\t")
    cells = _BETWEEN.split(line)
    return cells if cells[1:] or _DATE.fullmatch(line) else line.split() or [""]
