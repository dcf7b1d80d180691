"""The small dialogs: a question, a list to pick from, a line of text, and a page to read."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.fuzzy import FuzzySearch
from textual.widgets import Input

from domain.core.errors import FaultcastError
from tui.dialogs.dialog import Dialog
from tui.views.text import BLANK, Builder, wrapped
from tui.widgets.form import LineInput
from tui.widgets.lines import Lines, Page
from tui.widgets.menu import MENU_KEYS, Item, Menu


class MenuDialog(Dialog[Any]):
    """A dialog around a menu. It answers with the value of the chosen item."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *MENU_KEYS,
        Binding("enter", "choose", "OK", priority=True),
    ]

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.menu = Menu()
        self.menu.frame = self.box

    def action_move(self, by: int) -> None:
        self.menu.move(by)

    def action_choose(self) -> None:
        if self.menu.value is not None:
            self.give(self.menu.value)

    def on_menu_clicked(self, event: Menu.Clicked) -> None:
        self.menu.index = [item.value for item in self.menu.items].index(event.value)
        self.action_choose()


class Question(MenuDialog):
    """`answers` maps each answer to the key that gives it at once."""

    def __init__(self, title: str, text: str, answers: Mapping[str, str]) -> None:
        super().__init__(title)
        self._text = text
        self.menu.fill([Item(answer, answer, key) for answer, key in answers.items()])

    def contents(self) -> ComposeResult:
        yield Lines(lambda width, _: [*wrapped(self._text, width), BLANK], classes="text")
        yield self.menu

    def on_key(self, event: events.Key) -> None:
        for item in self.menu.items:
            if item.aside == event.character:
                self.give(item.value)


class Picker(MenuDialog):
    """A list that narrows as you type."""

    def __init__(self, title: str, items: Sequence[Item], now: object = None) -> None:
        """It opens on the item whose value is `now`."""
        super().__init__(title)
        self._items = items
        self._search = FuzzySearch()
        values = [item.value for item in items]
        self.menu.fill(items, values.index(now) if now in values else 0)

    def contents(self) -> ComposeResult:
        yield LineInput(placeholder="type to narrow the list")
        yield self.menu

    def on_input_changed(self, event: Input.Changed) -> None:
        self.menu.styles.height = self.menu.size.height or None  # the box must not jump about
        query = event.value.strip().lower()
        scores = [self._score(query, item) for item in self._items]
        ranked = sorted(zip(scores, self._items, strict=True), key=lambda pair: -pair[0])
        self.menu.fill([item for score, item in ranked if score > 0])

    def _score(self, query: str, item: Item) -> float:
        """Whole words come before scattered letters, and the start of a name before all."""
        if not query:
            return 1
        text = item.text.lower()
        if all(word in f"{text} {item.aside.lower()} {item.also}" for word in query.split()):
            return 1e6 + (query in text) + text.startswith(query) + (text == query)
        if len(query) > 12:
            return 0
        score, _ = self._search.match(query, text[:40])
        return score


class Prompt(Dialog[str]):
    """One line. `check` may raise an error, which is shown and keeps the dialog open."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "accept", "OK", priority=True)]

    def __init__(
        self, title: str, text: str, value: str = "", check: Callable[[str], object] = str
    ) -> None:
        super().__init__(title)
        self._text = text
        self._check = check
        self._error = ""
        self._input = LineInput(value)
        self._problem = Lines(lambda width, _: wrapped(self._error, width, "bad"), classes="text")

    def contents(self) -> ComposeResult:
        yield Lines(lambda width, _: wrapped(self._text, width), classes="text")
        yield self._input
        yield self._problem

    def take_focus(self) -> None:
        super().take_focus()
        self._input.select_all()

    def action_accept(self) -> None:
        try:
            self._check(self._input.value.strip())
        except FaultcastError as error:
            self._error = str(error)
            self._problem.redraw()
        else:
            self.give(self._input.value.strip())


class PageDialog(Dialog[None]):
    """A page to scroll through."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,q,enter,f1", "cancel", "Close")]

    def __init__(self, title: str, build: Builder) -> None:
        super().__init__(title, "tall")
        self._page = Page(build, classes="fill")
        self._page.frame = self.box

    def contents(self) -> ComposeResult:
        yield self._page
