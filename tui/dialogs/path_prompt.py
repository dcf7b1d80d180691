"""Ask for a file's name, with completion as in a shell."""

import os
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Input

from sessions.safe_text import one_line
from sessions.storage.safe_writes import expand
from tui.dialogs.questions import MenuDialog
from tui.views.text import wrapped
from tui.widgets.form import LineInput
from tui.widgets.lines import Lines
from tui.widgets.menu import Item

_MOST_ENTRIES = 5000


class PathPrompt(MenuDialog):
    """Answers with a `Path`. With `folders`, that may be a folder whose name was typed."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("tab", "complete", "Complete", priority=True)]

    def __init__(
        self,
        title: str,
        text: str,
        value: str = "",
        *,
        must_exist: bool = False,
        folders: bool = False,
    ) -> None:
        super().__init__(title)
        self._must_exist = must_exist
        self._folders = folders
        self._text = self._usual_text = text, "muted"
        self._about = Lines(
            lambda width, _: wrapped(self._text[0], width, self._text[1]), classes="text"
        )
        self._input = LineInput(value)
        self.menu.styles.height = 8

    def contents(self) -> ComposeResult:
        yield self._about
        yield self._input
        yield self.menu

    def take_focus(self) -> None:
        super().take_focus()
        self._input.select_all()
        self._list()

    def on_input_changed(self, event: Input.Changed) -> None:
        self._show_message(self._usual_text)
        self._list()

    def action_complete(self) -> None:
        names = [str(item.value) for item in self.menu.items]
        chosen = self.menu.value or os.path.commonprefix(names)  # noqa: RUF071 (by letter)
        if len(str(chosen)) > len(self._input.value) or self.menu.value:
            self._type(str(chosen))
        else:
            self.menu.move(1)

    def action_choose(self) -> None:
        typed = str(self.menu.value or self._input.value.strip())
        if self._must_exist and len(self.menu.items) == 1 and not os.path.lexists(expand(typed)):
            typed = str(self.menu.items[0].value)
        path = expand(typed)
        if self._folders and typed and typed == self._input.value.strip() and os.path.lexists(path):
            self.give(path)
        elif os.path.isdir(path):  # noqa: PTH112 (never raises)
            if typed:
                typed = typed.rstrip("/") + "/"
            self._type(typed)
        elif self._must_exist and not os.path.lexists(path):
            self._show_message((f"There is no file {typed}.", "bad"))
        else:
            self.give(path)

    def _type(self, text: str) -> None:
        self._input.value = one_line(text)
        self._input.cursor_position = len(self._input.value)
        self._list()

    def _show_message(self, text: tuple[str, str]) -> None:
        if text != self._text:
            self._text = text
            self._about.redraw()

    def _list(self) -> None:
        folder, slash, start = self._input.value.rpartition("/")
        names = _entries(expand(folder + slash or "."), start)
        self.menu.fill([Item(folder + slash + name, name) for name in names], index=None)


def _entries(folder: Path, start: str) -> list[str]:
    """Hidden ones are listed only once their dot is typed. A folder's name ends in a slash."""
    names: list[str] = []
    try:
        with os.scandir(folder) as entries:
            for entry in entries:
                if not entry.name.startswith(start) or (not start and entry.name.startswith(".")):
                    continue
                slash = "/" if entry.is_dir() else ""
                names.append(entry.name + slash)
                if len(names) == _MOST_ENTRIES:
                    break
    except (OSError, ValueError):
        return []
    return sorted(names)
