"""What every dialog has: a titled box, a footer of its keys, and one answer."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen

from domain.core.contract import Progress
from domain.core.errors import Cancelled
from tui.terminal.key_queue import KeyQueue
from tui.widgets.lines import label
from tui.widgets.size_notice import cover_if_too_small
from tui.widgets.status_bars import KeyFooter

T = TypeVar("T")

_STYLES = Path(__file__).with_name("dialogs.tcss")


def load_styles(app: App[Any]) -> None:
    """On the first dialog, so that the first screen does not wait for them."""
    if not app.stylesheet.has_source(str(_STYLES)):
        app.stylesheet.read(_STYLES)
        app.stylesheet.reparse()


class DialogHost(Protocol):
    """What shows a dialog, and runs the steps that the dialog starts itself."""

    @property
    def keys(self) -> KeyQueue: ...
    def start(self, steps: Callable[[], Awaitable[object]]) -> None: ...
    async def ask(self, dialog: Dialog[T]) -> T: ...
    async def in_background(self, doing: str, work: Callable[[Progress], T]) -> T: ...


class Dialog(ModalScreen[None], Generic[T]):
    """Show it with `ActionContext.ask`."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "cancel", "Cancel")]
    AUTO_FOCUS = ""
    runner: DialogHost

    def __init__(self, title: str, classes: str = "") -> None:
        super().__init__(classes=classes)
        self.answer: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self.box = Vertical(id="box")
        label(self.box, title)

    def contents(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with self.box:
            yield from self.contents()
        yield KeyFooter()

    def take_focus(self) -> None:
        for widget in self.box.query("*"):
            if widget.can_focus:
                self.set_focus(widget, scroll_visible=False)
                return
        self.set_focus(None, scroll_visible=False)

    def give(self, value: T) -> None:
        if not self.answer.done():
            self.runner.keys.hold()
            self.answer.set_result(value)

    def action_cancel(self) -> None:
        if not self.answer.done():
            self.runner.keys.hold()
            self.answer.set_exception(Cancelled())

    def action_close_and_save(self) -> None:
        """For an editor, whose edits are already in the session."""
        self.action_cancel()
        self.runner.keys.put_first(events.Key("ctrl+s", None))

    def on_key(self, event: events.Key) -> None:
        """The key that gave the answer goes no further."""
        if self.answer.done():
            event.stop()

    def on_resize(self) -> None:
        cover_if_too_small(self)
