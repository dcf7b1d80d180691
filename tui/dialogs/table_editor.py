"""The editor of a table: a data set, the list inputs of a model, or the session's variables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from tui.dialogs.dialog import Dialog
from tui.state.pasted_cells import plain_block, typed_block
from tui.views.text import Line, Span, wrapped
from tui.widgets.lines import Lines
from tui.widgets.table_grid import TableGrid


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
    start: tuple[int, int] = (0, 0)  # the row and the column of the cursor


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
        self._grid.action_move(*table.start)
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
