"""A page that may be showing a list. Its keys then choose a row, open it, or type its date."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from tui.widgets.lines import Page

if TYPE_CHECKING:  # the first screen has no result
    from tui.views.listing import ListingView


class ListPage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "row('open')", "Open", tooltip="a part's bugs, or a release's outlook"),
        Binding("f", "row('narrow')", "Only this", tooltip="narrow the screen to the chosen part"),
        Binding("e", "edit_date", "Edit date", tooltip="type the chosen release's date"),
    ]

    @dataclass
    class RowAsked(Message):
        action: str

    @dataclass
    class DateTyped(Message):
        row_name: str
        text: str

    @property
    def listing(self) -> ListingView | None:
        """The list on view."""
        raise NotImplementedError

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action not in ("row", "edit_date"):
            return True
        if self.listing is None:
            return False
        listing = self.listing.listing
        if action == "edit_date":
            return bool(listing.edited)
        return bool(listing.by_way_of if parameters == ("narrow",) else listing.leads_to)

    def action_row(self, action: str) -> None:
        self.post_message(self.RowAsked(action))

    def action_edit_date(self) -> None:
        if view := self.listing:
            view.typed = ""
            self.redraw()

    def scroll_by(self, lines: int) -> None:
        if view := self.listing:
            view.move(lines)
            self.redraw()
        else:
            super().scroll_by(lines)

    def on_key(self, event: events.Key) -> None:
        """While a date is typed, no key is a command."""
        view = self.listing
        if view is None or not view.take_key(event.key, event.character):
            return
        event.stop()
        event.prevent_default()
        if event.key == "enter":
            name = str(view.table.rows[view.row][0])
            self.post_message(self.DateTyped(name, (view.typed or "").strip()))
        if event.key in ("enter", "escape"):
            view.typed = None
        self.redraw()

    def on_click(self, event: events.Click) -> None:
        view, offset = self.listing, event.get_content_offset(self)
        if view and offset and (row := view.row_at(offset.y)) is not None:
            self.scroll_by(row - view.row)

    def on_focus(self) -> None:
        self._show_cursor()

    def on_blur(self) -> None:
        self._show_cursor()

    def _show_cursor(self) -> None:
        if view := self.listing:
            view.typed = None
            self.call_later(self.redraw)  # once `has_focus` has changed
