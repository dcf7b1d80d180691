"""The session's calculations, and the models grouped by what the user has in hand."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.widget import Widget

from domain.models.catalogue import CATALOGUE
from tui.state.workspace import OVERVIEW, Place
from tui.views.text import Span
from tui.widgets.lines import label
from tui.widgets.menu import Item, Menu


def _model_items() -> list[Item]:
    items: list[Item] = []
    for entry in CATALOGUE:
        if Item(None, entry.group) not in items:
            items.append(Item(None, entry.group))
        items.append(Item(Place("model", entry.id), entry.title))
    return items


class Sidebar(Widget, can_focus=True):
    """Two lists that the arrows run through as one."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,j", "move(1)", show=False, tooltip="next calculation or model"),
        Binding("up,k", "move(-1)", show=False, tooltip="previous calculation or model"),
        Binding("pagedown", "move(6)", show=False),
        Binding("pageup", "move(-6)", show=False),
        Binding("home", "move(-1000000)", show=False, tooltip="the overview"),
        Binding("end", "move(1000000)", show=False),
        Binding("enter,right", "screen.next_pane(1)", "Edit", tooltip="go to the inputs"),
    ]

    @dataclass
    class Moved(Message):
        place: Place

    def __init__(self) -> None:
        super().__init__()
        self._session = Menu("session", "pane current")
        self._models = Menu("models", "pane")
        self._models.items = _model_items()
        self._place = OVERVIEW
        for menu, title in ((self._session, "Session"), (self._models, "Models")):
            menu.frame = menu
            label(menu, title)

    def compose(self) -> ComposeResult:
        yield self._session
        yield self._models

    def show(self, calculations: Sequence[tuple[str, Span]], place: Place, height: int) -> None:
        own = [Item(Place("calculation", name), name, mark=mark) for name, mark in calculations]
        self._place = place
        for menu, items in (
            (self._session, [Item(OVERVIEW, "Overview"), *own]),
            (self._models, self._models.items),
        ):
            index = next((i for i, item in enumerate(items) if item.value == place), None)
            menu.set_class(index is not None, "current")
            if (items, index) != (menu.items, menu.index):
                menu.fill(items, index)
        rows = min(len(own) + 3, max(height // 2, height - len(self._models.items) - 2))
        if self._session.styles.height is None or self._session.styles.height.value != rows:
            self._session.styles.height = rows

    def action_move(self, by: int) -> None:
        items = (*self._session.items, *self._models.items)
        places = [item.value for item in items if isinstance(item.value, Place)]
        index = min(max(places.index(self._place) + by, 0), len(places) - 1)
        self.post_message(self.Moved(places[index]))

    def on_menu_clicked(self, event: Menu.Clicked) -> None:
        assert isinstance(event.value, Place)
        self.post_message(self.Moved(event.value))

    def on_focus(self) -> None:
        self._light(True)

    def on_blur(self) -> None:
        self._light(False)

    def _light(self, lit: bool) -> None:
        for menu in (self._session, self._models):
            menu.is_lit = lit
            menu.redraw()
