"""A list with one row chosen."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rich.cells import cell_len
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from tui.views.text import Line, Span, abridged, fitted
from tui.widgets.lines import Lines


class Item(NamedTuple):
    value: object  # `None` for a heading
    text: str
    aside: str = ""  # at the right: a key, or a few words
    mark: Span = ("", "")
    role: str = ""
    also: str = ""  # other words that a search finds it by
    sign: str = ""  # at the left, in place of the pointer


class Menu(Lines):
    @dataclass
    class Clicked(Message):
        value: object

    def __init__(self, id: str | None = None, classes: str = "") -> None:
        super().__init__(self._rows, id, classes)
        self.items: Sequence[Item] = ()
        self.index: int | None = None
        self.is_highlighted = True

    @property
    def value(self) -> object:
        if self.index is None:
            return None
        return self.items[self.index].value

    def fill(self, items: Sequence[Item], index: int | None = 0) -> None:
        self.items = items
        self.index = index if items else None
        self.redraw()

    def move(self, by: int) -> None:
        if self.items:
            start = -1 if self.index is None else self.index
            self.fill(self.items, min(max(start + by, 0), len(self.items) - 1))

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None:
            return
        row = self.top + offset.y
        if row < len(self.items) and self.items[row].value is not None:
            self.post_message(self.Clicked(self.items[row].value))

    def _rows(self, width: int, height: int) -> list[Line]:
        if self.index is not None:
            self.reveal(max(self.index - 1, 0), self.index + 1)
        longest = max((cell_len(item.text) for item in self.items), default=0)
        return [
            self._row(item, row == self.index, width, longest)
            for row, item in enumerate(self.items)
        ]

    def _row(self, item: Item, chosen: bool, width: int, longest: int) -> Line:
        if item.value is None:
            return [(fitted(item.text, width), "heading")]
        mark, mark_role = item.mark
        room = width - 1 - len(mark)
        aside_width = 0
        if item.aside:
            aside_width = min(cell_len(item.aside) + 1, max(room - longest - 1, room // 3))
        pointer = " "
        role, aside_role = item.role, "muted"
        if chosen:
            pointer = ">"
            role = aside_role = "figure"
            if self.is_highlighted:
                role = aside_role = mark_role = "chosen"
        return [
            ((item.sign or pointer) + abridged(item.text, room - aside_width), role),
            (fitted(f" {item.aside}", aside_width, right=True), aside_role),
            (mark, mark_role),
        ]


MENU_KEYS: list[BindingType] = [
    Binding("down", "move(1)", "Choose", priority=True),
    Binding("up", "move(-1)", show=False, priority=True),
    Binding("pagedown", "move(10)", show=False, priority=True),
    Binding("pageup", "move(-10)", show=False, priority=True),
]
