"""Choose a requirement in words, and fill in its number."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from textual.app import ComposeResult
from textual.widgets import Input

from tui.dialogs.questions import MenuDialog
from tui.views.text import BLANK, Line, wrapped
from tui.widgets.form import LineInput
from tui.widgets.lines import Lines
from tui.widgets.menu import Item

_GAP = "___"
_IS_CONDITION = re.compile(r"\s*[^\W\d]\w*\s*[<>=≤≥\[]")
_HOW = "Choose a line and type its limit. To be met, the whole range must pass."


class Offer(NamedTuple):
    """Both texts have `{}` where the limit goes, if there is one."""

    words: str
    condition: str
    now: str = ""  # the figure as it stands
    needs: str = ""  # an input that must be filled in first


class RequirementPrompt(MenuDialog):
    """Answers with the condition of the chosen offer, filled in, or with one typed in full."""

    def __init__(self, title: str, offers: Sequence[Offer], example: str) -> None:
        super().__init__(title)
        self._offers = offers
        self._input = LineInput(placeholder=f"a limit, or a condition such as {example} <= 10")
        self._message = _HOW, "muted"
        self._about = Lines(self._about_lines, classes="text")
        self._list()

    def contents(self) -> ComposeResult:
        yield self._about
        yield self._input
        yield Lines(lambda width, height: [BLANK], classes="text")
        yield self.menu

    def on_input_changed(self, event: Input.Changed) -> None:
        self.menu.styles.height = self.menu.size.height or None  # the box must not jump about
        self._list()

    def action_choose(self) -> None:
        needs = ""
        if self._offers and not _IS_CONDITION.match(self._input.value):
            needs = self._offers[self.menu.index or 0].needs
        if needs:
            self._refuse(f"Fill in {needs} first: Esc, then Tab.")
        elif "{}" in str(self.menu.value):
            self._refuse("Type the limit first: a number, a date, or a rate such as 2 a week.")
        else:
            super().action_choose()

    def _refuse(self, reason: str) -> None:
        self._message = reason, "bad"
        self._about.redraw()

    def _list(self) -> None:
        typed = self._input.value.strip()
        if _IS_CONDITION.match(typed):
            self.menu.fill([Item(typed, typed, "as typed")])
            return
        items = []
        for offer in self._offers:
            condition = offer.condition.replace("{}", typed or "{}")
            words = offer.words.replace("{}", typed or _GAP)
            items.append(Item(condition, words, offer.now))
        self.menu.fill(items, self.menu.index or 0)

    def _about_lines(self, width: int, height: int) -> list[Line]:
        text, role = self._message
        return wrapped(text, width, role)
