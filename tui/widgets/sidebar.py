"""The session's calculations, and the models in groups that fold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.widget import Widget

from domain.catalogue import CATALOGUE
from tui.state.workspace import OVERVIEW, Place
from tui.views.text import Span
from tui.widgets.lines import label
from tui.widgets.menu import Item, Menu

_GROUPS = {e.group: [other for other in CATALOGUE if other.group == e.group] for e in CATALOGUE}
_GROUP_OF = {entry.id: entry.group for entry in CATALOGUE}
_HEADINGS = sum(len(entries) > 1 for entries in _GROUPS.values())  # a lone model has none
_ALL_ROWS = len(CATALOGUE) + _HEADINGS


class Sidebar(Widget, can_focus=True):
    """Two lists that the arrows run through as one."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,j", "move(1)", show=False, tooltip="next calculation or model"),
        Binding("up,k", "move(-1)", show=False, tooltip="previous calculation or model"),
        Binding("pagedown", "move(6)", show=False),
        Binding("pageup", "move(-6)", show=False),
        Binding("home", "move(-1000000)", show=False, tooltip="the overview"),
        Binding("end", "move(1000000)", show=False),
        Binding("enter,right", "enter", "Edit", tooltip="go to the inputs, or unfold a group"),
        Binding("left", "fold", show=False, tooltip="fold this group of models"),
    ]

    @dataclass
    class Moved(Message):
        place: Place

    def __init__(self) -> None:
        super().__init__()
        self._session = Menu("session", "pane current")
        self._models = Menu("models", "pane")
        self._place = OVERVIEW
        self._chosen: dict[str, bool] = {}  # groups that the user has unfolded or folded
        self._all_fit = self._has_log = False
        for menu, title in ((self._session, "Session"), (self._models, "Models")):
            menu.frame = menu
            label(menu, title)

    def compose(self) -> ComposeResult:
        yield self._session
        yield self._models

    def show(
        self, calculations: Sequence[tuple[str, Span]], place: Place, height: int, has_log: bool
    ) -> None:
        own = [Item(Place("calculation", name), name, mark=mark) for name, mark in calculations]
        self._place = place
        self._has_log = has_log
        self._all_fit = len(own) + _ALL_ROWS + 5 <= height
        if place.kind in ("model", "group"):
            self._chosen[_GROUP_OF.get(place.name, place.name)] = place.kind == "model"
        if place == OVERVIEW:
            self._models.top = 0
        models = list(self._model_items())
        for menu, items in (
            (self._session, [Item(OVERVIEW, "Overview"), *own]),
            (self._models, models),
        ):
            places = [item.value for item in items]
            index = places.index(place) if place in places else None
            menu.set_class(index is not None, "current")
            if (items, index) != (menu.items, menu.index) or place == OVERVIEW:
                menu.fill(items, index)
        rows = min(len(own) + 3, max(height * 3 // 5, height - _ALL_ROWS - 2))
        if self._session.styles.height is None or self._session.styles.height.value != rows:
            self._session.styles.height = rows

    def action_move(self, by: int) -> None:
        """The heading of an unfolded group is passed over."""
        items = (*self._session.items, *self._models.items)
        every = (item.value for item in items if isinstance(item.value, Place))
        places = [p for p in every if p.kind != "group" or not self._is_unfolded(p.name)]
        index = min(max(places.index(self._place) + by, 0), len(places) - 1)
        self.post_message(self.Moved(places[index]))

    async def action_enter(self) -> None:
        if self._place.kind == "group":
            self._unfold(self._place.name)
        else:
            await self.run_action("screen.next_pane(1)")

    def action_fold(self) -> None:
        if self._place.kind != "model":
            return
        group = _GROUP_OF[self._place.name]
        if len(_GROUPS[group]) > 1:
            self.post_message(self.Moved(Place("group", group)))

    def on_menu_clicked(self, event: Menu.Clicked) -> None:
        place = event.value
        assert isinstance(place, Place)
        if place.kind == "group" and not self._is_unfolded(place.name):
            self._unfold(place.name)
        else:
            self.post_message(self.Moved(place))

    def on_focus(self) -> None:
        self._highlight(on=True)

    def on_blur(self) -> None:
        self._highlight(on=False)

    def _unfold(self, group: str) -> None:
        self.post_message(self.Moved(Place("model", _GROUPS[group][0].id)))

    def _is_unfolded(self, group: str) -> bool:
        """With a log open, the eye belongs on its answer."""
        at_first = not self._has_log and (self._all_fit or group == CATALOGUE[0].group)
        return self._chosen.get(group, at_first)

    def _model_items(self) -> Iterator[Item]:
        for group, entries in _GROUPS.items():
            if len(entries) == 1:
                yield Item(Place("model", entries[0].id), entries[0].title, sign="·")
            elif self._is_unfolded(group):
                yield Item(Place("group", group), group, role="heading", sign="▾")
                yield from (Item(Place("model", entry.id), entry.title) for entry in entries)
            else:
                yield Item(Place("group", group), group, role="heading", sign="▸")

    def _highlight(self, on: bool) -> None:
        for menu in (self._session, self._models):
            menu.is_highlighted = on
            menu.redraw()
