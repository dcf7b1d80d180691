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


@dataclass(frozen=True)
class EditedTable:
    """What is edited. Each key goes straight into the session, where undo and recovery cover it."""

    title: str
    columns: Sequence[str]
    separator: str
    read: Callable[[], list[str]]
    write: Callable[[list[str], object], None]  # the rows, and the cell for undo to group by
    status: Callable[[], Span]
    travel: Callable[[bool], None]
    takes_files: bool = False  # a paste that is not bare numbers goes to the reader


class TableEditor(Dialog[str]):
    """Answers only with pasted text that needs the reader."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+z", "travel(True)", "Undo"),
        Binding("ctrl+y", "travel(False)", show=False),
        Binding("escape", "cancel", "Done"),
        Binding("ctrl+s", "close_and_save", show=False),
    ]

    def __init__(self, sheet: EditedTable) -> None:
        super().__init__(sheet.title, "tall")
        self._sheet = sheet
        self._grid = TableGrid(sheet.columns, sheet.read(), sheet.separator)
        self._status = Lines(self._status_lines)
        self._status.styles.height = 2

    def contents(self) -> ComposeResult:
        yield self._grid
        yield self._status

    def on_table_grid_changed(self, event: TableGrid.Changed) -> None:
        self._sheet.write(self._grid.rows, event.cell)
        self._status.redraw()

    def action_travel(self, back: bool) -> None:
        self._sheet.travel(back)
        self._grid.rows = self._sheet.read()
        self._grid.action_move(0, 0)
        self._status.redraw()

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        sheet, room = self._sheet, len(self._sheet.columns) - self._grid.column
        lines = [line.strip() for line in event.text.strip().split("\n")]
        block = [re.split(r"\s*[\t;]\s*| +", line) for line in lines]
        numbers = all(_NUMBER.fullmatch(cell) for cells in block for cell in cells)
        # In "200,3" the comma may part two cells or be a decimal mark: the reader tells or asks.
        commas = len(block) > 1 and any(len(cells) < room and "," in cells[0] for cells in block)
        if numbers and not commas and all(len(cells) <= room for cells in block):
            self._grid.fill(block)
        elif sheet.takes_files:
            self.give(event.text)
        else:
            rows = (line.replace(",", "\t", commas and numbers).split("\t") for line in lines)
            # Any surplus stays in the last cell, where it shows as a mistake.
            self._grid.fill([[*row[: room - 1], " ".join(row[room - 1 :])] for row in rows])

    def _status_lines(self, width: int, height: int) -> list[Line]:
        text, role = self._sheet.status()
        return wrapped(text, width, role)
