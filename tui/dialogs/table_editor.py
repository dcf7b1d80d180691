"""The editor of a table: a data set, the list inputs of a model, or the session's variables."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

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


class Undoable(Protocol):
    def undo(self) -> None: ...
    def redo(self) -> None: ...


@dataclass(frozen=True)
class EditedTable:
    """What is edited. Each key goes straight into the session, where undo and recovery cover it."""

    title: str
    columns: Callable[[], Sequence[str]]
    read: Callable[[], list[str]]  # rows, as `join_row` makes them
    write: Callable[[list[str], object], None]  # the rows, and the cell for undo to group by
    status: Callable[[], Span]
    history: Undoable
    # Of a data set: which columns take any text. A paste that does not suit goes to the reader.
    free_text: Sequence[bool] | None = None


class TableEditor(Dialog[str]):
    """Answers only with pasted text that needs the reader."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+z", "undo", "Undo"),
        Binding("ctrl+y", "redo", show=False),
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

    def action_undo(self) -> None:
        self._table.history.undo()
        self._reload()

    def action_redo(self) -> None:
        self._table.history.redo()
        self._reload()

    def _reload(self) -> None:
        self._grid.columns = self._table.columns()
        self._grid.rows = self._table.read()
        self._grid.action_move(0, 0)
        self._status.redraw()

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        grid = self._grid
        free_text = self._table.free_text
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
    """The pasted cells, if each plainly suits its column. `free_text` runs from the cursor on."""
    lines = _lines(text)
    if free_text[0]:
        block = [line.split("\t") for line in lines]
    else:
        block = [_cells(line) for line in lines]
    for cells in block:
        if len(cells) > len(free_text):
            return None
        for cell, is_free in zip(cells, free_text, strict=False):
            if cell and not (is_free or _NUMBER.fullmatch(cell) or _DATE.fullmatch(cell)):
                return None
    # In "200,3" the comma may separate two cells or be a decimal mark: the reader tells or asks.
    has_commas = any(len(cells) < len(free_text) and "," in cells[0] for cells in block)
    if has_commas and len(block) > 1 and not free_text[0]:
        return None
    return block


def typed_block(text: str, titles: Sequence[str]) -> list[list[str]]:
    """The pasted cells, for a table that takes any text. `titles` run from the cursor on."""
    lines = _lines(text)
    room = len(titles)
    if len(lines) > 1 and lines[0].split("\t")[0].strip().casefold() == titles[0].casefold():
        del lines[0]
    rows = [line.split("\t") for line in lines]
    if all(map(_NUMBER.fullmatch, re.split(r"[\s;]+", " ".join(lines).strip()))):
        # "0,7" can only be a fraction, and then so are the others.
        if len(lines) > 1 and room > 1 and not re.search(r"(?m)^0,|[\t; ]", "\n".join(lines)):
            rows = [line.split(",") for line in lines]
        else:
            rows = [_cells(line) for line in lines]
        if len(rows) == 1 and len(rows[0]) > room:  # a list on one line
            rows = [[cell] for cell in rows[0]]
    for row in rows:
        if len(row) > room:  # any surplus stays in the last cell, where it shows as a mistake
            row[room - 1 :] = [" ".join(row[room - 1 :])]
    return rows


def _lines(text: str) -> list[str]:
    return [line.strip(" ") for line in text.rstrip().lstrip("\r\n").splitlines()] or [""]


def _cells(line: str) -> list[str]:
    """Of a line of numbers or dates."""
    cells = _BETWEEN.split(line)
    if len(cells) > 1 or _DATE.fullmatch(line):
        return cells
    return line.split() or [""]
