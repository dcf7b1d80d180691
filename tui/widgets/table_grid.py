"""An editable table, typed into as a spreadsheet is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.cells import cell_len
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from sessions.document.rows.cells import join_row, split_row
from tui.views.text import Line, Span, fitted
from tui.widgets.lines import Lines

_WIDEST_CELL = 34
_GAP = 2


class TableGrid(Lines, can_focus=True):
    """Each row is one string, as in a data set, so a million of them stay light."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "next_cell(1)", "Next cell"),
        Binding("shift+tab", "next_cell(-1)", show=False),
        Binding("enter", "next_row", "Down"),
        Binding("down", "move(1, 0)", show=False),
        Binding("up", "move(-1, 0)", show=False),
        Binding("right", "move(0, 1)", show=False),
        Binding("left", "move(0, -1)", show=False),
        Binding("pagedown", "move(15, 0)", show=False),
        Binding("pageup", "move(-15, 0)", show=False),
        Binding("home,ctrl+home", "move(-10000000, 0)", show=False),
        Binding("end,ctrl+end", "move(10000000, 0)", show=False),
        Binding("backspace", "backspace", show=False),
        Binding("delete", "clear", show=False),
        Binding("f2", "add_to_cell", show=False),
        Binding("ctrl+n,insert", "insert_row", "Insert row"),
        Binding("ctrl+d", "delete_row", "Delete row"),
    ]

    @dataclass
    class Changed(Message):
        cell: tuple[int, int] | None  # that is being typed in, if any

    def __init__(self, columns: Sequence[str], rows: list[str], free_text: Sequence[bool]) -> None:
        """In a column that is not free text, `;` goes on to the next cell."""
        super().__init__(self._table, classes="fill")
        self.columns, self.rows = columns, rows
        self.row = self.column = 0
        self._free_text = free_text
        self._first_row = self._first_column = 0
        self._begun_at = 0  # the column that Enter returns to, after Tabs
        self._typed: str | None = None  # the first key replaces a cell, and later ones add to it
        self._widths = [cell_len(title) for title in columns]

    def cells(self, row: int) -> list[str]:
        """The row after the last is always there, and empty."""
        text = self.rows[row] if row < len(self.rows) else ""
        return split_row(text, len(self.columns))

    def fill(self, block: Sequence[Sequence[str]], typed: str | None = None) -> None:
        """Write cells down and across from the cursor."""
        for row, new in enumerate(block, self.row):
            cells = self.cells(row)
            cells[self.column : self.column + len(new)] = (cell.strip() for cell in new)
            self.rows[row : row + 1] = [join_row(cells)]
        self._changed(typed)

    def on_key(self, event: events.Key) -> None:
        if event.is_printable and event.character:
            event.stop()
            if event.character == ";" and not self._free_text[self.column]:
                self.action_next_cell(1)
            else:
                self._set((self._typed or "") + event.character)

    def action_move(self, rows: int, columns: int) -> None:
        self._go(rows, columns)
        self._begun_at = self.column

    def action_next_cell(self, by: int) -> None:
        rows, column = divmod(self.column + by, len(self.columns))
        self._go(rows, column - self.column)
        if rows or self.column < self._begun_at:
            self._begun_at = self.column

    def action_next_row(self) -> None:
        self._go(1, self._begun_at - self.column)

    def action_backspace(self) -> None:
        self._set(self._cell[:-1])

    def action_clear(self) -> None:
        self._set("")

    def action_add_to_cell(self) -> None:
        self._typed = self._cell
        self.redraw()

    def action_insert_row(self) -> None:
        self.rows.insert(self.row, "")
        self._changed()

    def action_delete_row(self) -> None:
        del self.rows[self.row : self.row + 1]
        self._changed()

    @property
    def _cell(self) -> str:
        if self._typed is not None:
            return self._typed
        return self.cells(self.row)[self.column]

    def _go(self, rows: int, columns: int) -> None:
        self.row = min(max(self.row + rows, 0), len(self.rows))
        self.column = min(max(self.column + columns, 0), len(self.columns) - 1)
        self._typed = None
        self.redraw()

    def _set(self, text: str) -> None:
        self.fill([[text]], text)

    def _changed(self, typed: str | None = None) -> None:
        self._typed = typed
        self.redraw()
        cell = None if typed is None else (self.row, self.column)
        self.post_message(self.Changed(cell))

    def _table(self, width: int, height: int) -> list[Line]:
        numbers = len(str(len(self.rows) + 1))
        self._first_row = min(max(self._first_row, self.row + 2 - height), self.row)
        rows = range(self._first_row, min(self._first_row + height - 1, len(self.rows) + 1))
        table = [self.cells(row) for row in rows]
        shown = self._shown_columns(table, width - numbers - 1)
        titles = "".join(" " * _GAP + fitted(self.columns[c], room) for c, room in shown.items())
        if max(shown) < len(self.columns) - 1:
            titles += ">"
        corner = "<" if min(shown) > 0 else ""
        lines: list[Line] = [[(corner.ljust(numbers) + titles, "heading")]]
        for row, cells in zip(rows, table, strict=True):
            number = str(row + 1) if row < len(self.rows) else "+"
            line: list[Span] = [(number.rjust(numbers), "muted")]
            for column, room in shown.items():
                text, role = cells[column], ""
                if (row, column) == (self.row, self.column):
                    role = "chosen"
                    if self._typed is not None:
                        text = f"{self._typed}_"[-max(room, 1) :]
                line += [(" " * _GAP, ""), (fitted(text, room), role)]
            lines.append(line)
        return lines

    def _shown_columns(self, table: Sequence[Sequence[str]], width: int) -> dict[int, int]:
        """Each with its width. A column never narrows, so that the table holds still."""
        self._widths = [
            min(max([old, *(cell_len(cells[column]) + 1 for cells in table)]), _WIDEST_CELL)
            for column, old in enumerate(self._widths)
        ]
        even = min(width // len(self.columns) - _GAP, _WIDEST_CELL)
        widths = self._widths
        if max(widths) <= even:
            widths = [even] * len(self.columns)
        first = min(self._first_column, self.column)
        while (
            first < self.column and sum(w + _GAP for w in widths[first : self.column + 1]) > width
        ):
            first += 1
        self._first_column = first
        shown: dict[int, int] = {}
        for column in range(first, len(widths)):
            if shown and width - _GAP < min(widths[column], 4):
                break
            shown[column] = max(min(widths[column], width - _GAP), 0)
            width -= shown[column] + _GAP
        return shown
