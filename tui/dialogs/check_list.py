"""Tick the labels that count, with the number of failures under each on view."""

from collections.abc import Collection, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from tui.dialogs.questions import MenuDialog
from tui.views.text import BLANK, Line, wrapped
from tui.widgets.lines import Lines
from tui.widgets.menu import Item, Menu


def ticked(label: str, is_on: bool) -> str:
    box = "[x]" if is_on else "[ ]"
    return f"{box} {label or '(blank)'}"


class CheckList(MenuDialog):
    """Answers with a tuple of at least one label."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "tick", "Tick", priority=True),
        Binding("a", "tick_all", "All or none", priority=True),
    ]

    def __init__(self, title: str, counts: Sequence[tuple[str, int]], on: Collection[str]) -> None:
        super().__init__(title)
        self._counts = dict(counts)
        self._on = self._counts.keys() & on
        self._total = Lines(self._total_lines, classes="text")
        self.menu.styles.max_height = 10
        self._fill()

    def contents(self) -> ComposeResult:
        yield self._total
        yield self.menu

    def action_tick(self) -> None:
        self._on ^= {str(self.menu.value)}
        self._fill()

    def action_tick_all(self) -> None:
        if self._on == set(self._counts):
            self._on = set()
        else:
            self._on = set(self._counts)
        self._fill()

    def action_choose(self) -> None:
        if self._on:
            self.give(tuple(label for label in self._counts if label in self._on))

    def on_menu_clicked(self, event: Menu.Clicked) -> None:
        event.prevent_default()  # a click ticks, where in other lists it answers
        self.menu.index = list(self._counts).index(str(event.value))
        self.action_tick()

    def _fill(self) -> None:
        items = [Item(x, ticked(x, x in self._on), f"{n:,}") for x, n in self._counts.items()]
        self.menu.fill(items, self.menu.index or 0)
        self._total.redraw()

    def _total_lines(self, width: int, height: int) -> list[Line]:
        if not self._on:
            return [*wrapped("Tick at least one, with Space.", width, "warning"), BLANK]
        chosen = sum(self._counts[label] for label in self._on)
        total = sum(self._counts.values())
        return [*wrapped(f"{chosen:,} of {total:,} count as failures.", width), BLANK]
