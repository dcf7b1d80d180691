"""An editor for notes."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import TextArea

from sessions.safe_text import inert
from tui.dialogs.dialog import Dialog


class NotesEditor(Dialog[None]):
    """Each key goes straight into the session, where undo and recovery cover it."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "cancel", "Done", priority=True),
        Binding("ctrl+s", "close_and_save", "Save"),
    ]

    def __init__(self, title: str, text: str, keep: Callable[[str], None]) -> None:
        super().__init__(title)
        self._keep = keep
        self._area = TextArea(inert(text), highlight_cursor_line=False)
        self._area.cursor_blink = False

    def contents(self) -> ComposeResult:
        yield self._area

    def take_focus(self) -> None:
        super().take_focus()
        self._area.move_cursor(self._area.document.end)

    def on_text_area_changed(self) -> None:
        self._keep(self._area.text)
