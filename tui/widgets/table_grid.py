"""An editable table, typed into as a spreadsheet is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from tui.views.text import Line, Span, fitted
from tui.widgets.lines import Lines

_WIDEST_CELL = 34


class TableGrid(Lines, can_focus=True):
    """Rows are strings with `separator` between their cells, so a million of them stay light."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "next_cell(1)", "Next cell"),
        Binding("shift+tab", "next_cell(-1)", show=False),
        Binding("enter", "next_row", "Next row"),
        Binding("down", "move(1, 0)", show=False),
        Binding("up", "move(-1, 0)", show=False),
        Binding("right", "move(0, 1)", show=False),
        Binding("left", "move(0, -1)", show=False),
        Binding("pagedown", "move(15, 0)", show=False),
        Binding("pageup", "move(-15, 0)", show=False),
        Binding("home,ctrl+home", "move(-10000000, 0)", show=False),
        Binding("end,ctrl+end", "move(10000000, 0)", show=False),
        Binding("backspace", "rub_out", show=False),
        Binding("delete", "clear", show=False),
        Binding("ctrl+n,insert", "insert_row", "Insert row"),
        Binding("ctrl+d", "delete_row", "Delete row"),
    ]

    @dataclass
    class Changed(Message):
        cell: tuple[int, int] | None  # that is being typed in, if any

    def __init__(self, columns: Sequence[str], rows: list[str], separator: str) -> None:
        super().__init__(self._table, classes="fill")
        self.columns, self.rows = columns, rows
        self.row = self.column = 0
        self._separator = separator
        self._first_row = 0
        self._typing = False  # the first key replaces a cell, and those after it add to it

    def cells(self, row: int) -> list[str]:
        """The row after the last is always there, and empty."""
        line = self.rows[row] if row < len(self.rows) else ""
        cells = line.split(self._separator, len(self.columns) - 1)
        return [cell.lstrip() for cell in cells] + [""] * (len(self.columns) - len(cells))

    def fill(self, block: Sequence[Sequence[str]], typing: bool = False) -> None:
        """Write cells down and across from the cursor."""
        for row, new in enumerate(block, self.row):
            cells = self.cells(row)
            cells[self.column : self.column + len(new)] = new
            glue = self._separator + " " * (self._separator == ";")
            self.rows[row : row + 1] = [glue.join(cells) if any(cells) else ""]
        self._changed(typing)

    def on_key(self, event: events.Key) -> None:
        if event.is_printable and event.character:
            event.stop()
            if event.character == self._separator:
                self.action_next_cell(1)
            else:
                self._set((self._cell if self._typing else "") + event.character)

    def action_move(self, rows: int, columns: int) -> None:
        self.row = min(max(self.row + rows, 0), len(self.rows))
        self.column = min(max(self.column + columns, 0), len(self.columns) - 1)
        self._typing = False
        self.redraw()

    def action_next_cell(self, by: int) -> None:
        rows, column = divmod(self.column + by, len(self.columns))
        self.action_move(rows, column - self.column)

    def action_next_row(self) -> None:
        self.action_move(1, -self.column)

    def action_rub_out(self) -> None:
        self._set(self._cell[:-1])

    def action_clear(self) -> None:
        self._set("")

    def action_insert_row(self) -> None:
        self.rows.insert(self.row, "")
        self._changed()

    def action_delete_row(self) -> None:
        del self.rows[self.row : self.row + 1]
        self._changed()

    @property
    def _cell(self) -> str:
        return self.cells(self.row)[self.column]

    def _set(self, text: str) -> None:
        self.fill([[text]], typing=True)

    def _changed(self, typing: bool = False) -> None:
        self._typing = typing
        self.redraw()
        self.post_message(self.Changed((self.row, self.column) if typing else None))

    def _table(self, width: int, height: int) -> list[Line]:
        numbers = len(str(len(self.rows) + 1))
        room = min((width - numbers) // len(self.columns) - 2, _WIDEST_CELL)
        self._first_row = min(max(self._first_row, self.row + 2 - height), self.row)
        lines: list[Line] = [
            [(" " * numbers + "".join(f"  {fitted(c, room)}" for c in self.columns), "heading")]
        ]
        for row in range(self._first_row, min(self._first_row + height - 1, len(self.rows) + 1)):
            line: list[Span] = [(f"{row + 1 if row < len(self.rows) else '+':>{numbers}}", "muted")]
            for column, cell in enumerate(self.cells(row)):
                here = (row, column) == (self.row, self.column)
                text = (cell + "_")[-room:] if here and self._typing else cell
                line += [("  ", ""), (fitted(text, room), "chosen" if here else "")]
            lines.append(line)
        return lines
