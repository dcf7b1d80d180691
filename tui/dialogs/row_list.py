"""The rows behind one row of a list: the bugs of a part."""

from collections.abc import Sequence
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from domain.core.result import Table
from tui.dialogs.dialog import Dialog
from tui.views.listing import ListingView
from tui.views.text import Line
from tui.widgets.lines import Lines
from tui.widgets.menu import MENU_KEYS


class RowList(Dialog[None]):
    """It answers only if the screen is to be narrowed to them."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *MENU_KEYS[1:],
        Binding("down", "move(1)", "Scroll"),
        Binding("home", "move(-10000000)", show=False),
        Binding("end", "move(10000000)", show=False),
        Binding("f,enter", "narrow", "Show only this part"),
        Binding("escape", "cancel", "Back"),
        Binding("q", "cancel", show=False),
    ]

    def __init__(self, table: Table) -> None:
        super().__init__(table.title, "full")
        self._view = ListingView(table)
        self._rows = Lines(self._lines, classes="fill")
        self._rows.frame = self.box

    def contents(self) -> ComposeResult:
        yield self._rows

    def action_move(self, by: int) -> None:
        self._view.move(by)
        self._rows.redraw()

    def action_narrow(self) -> None:
        self.give(None)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.action_move(2)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.action_move(-2)

    def _lines(self, width: int, height: int) -> Sequence[Line]:
        lines = self._view.lines(width, height, focused=True)
        self._rows.footnote = self._view.footnote(width)
        return lines
