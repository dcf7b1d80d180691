"""The Textual app: it wires the workbench to the terminal, in its colours and character set."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import ClassVar

from rich.segment import Segment
from textual import events
from textual.app import App
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from sessions.storage.settings import Settings
from tui.actions.bindings import QUIT
from tui.state.appearance import Appearance
from tui.state.start import Start
from tui.terminal.driver import TerminalDriver
from tui.terminal.glyphs import to_ascii
from tui.terminal.guard import Guard
from tui.terminal.key_queue import KeyQueue, Typed
from tui.views.colours import COLOURS, THEMES
from tui.workbench.action_runner import ActionRunner
from tui.workbench.screen import Workbench

_INTERRUPTS = ("escape", "ctrl+c", "ctrl+q")


class _AsciiFilter(LineFilter):
    """Draws everything in plain ASCII."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(to_ascii(text), style, control) for text, style, control in segments]


class FaultcastApp(App[None]):
    CSS_PATH = "app.tcss"
    TITLE = "Faultcast"
    ENABLE_COMMAND_PALETTE = False  # it animates; ours is in actions/navigation.py
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+q", "app.quit", "Quit", priority=True),
        Binding("ctrl+c", "app.quit", show=False, priority=True),
    ]

    def __init__(self, start: Start | None = None) -> None:
        start = start or Start()
        self.appearance = Appearance(Settings.load(), start.ascii)
        self._ascii_filters = [_AsciiFilter()] if start.ascii else []
        super().__init__(TerminalDriver, ansi_color=True)
        self.keys = KeyQueue(self, self._deliver)
        self.runner = ActionRunner(self, self.keys)
        self.bench = Workbench(start, self.runner, self.appearance)
        self._screen_at_last_key: object = None

    @property
    def current_theme(self) -> Theme:
        chosen = self.appearance.theme
        if chosen not in THEMES:
            chosen = "dark"
        return _textual_theme(chosen)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii_filters]

    def get_default_screen(self) -> Workbench:
        return self.bench

    def run_guarded(self, guard: Guard) -> int:
        """Run until the user quits, a signal comes or the line drops, and give the exit status."""

        async def main() -> None:
            loop = asyncio.get_running_loop()

            def stop() -> None:
                with suppress(RuntimeError):  # it has already ended
                    loop.call_soon_threadsafe(self.exit)

            guard.stop = stop
            await self.run_async()

        guard.save_work = self.bench.autosaver.flush
        TerminalDriver.on_hang_up = guard.hang_up
        asyncio.run(main())
        return guard.status or self.return_code or 0

    def on_mount(self) -> None:
        self.run_worker(self.keys.run())

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            is_interrupt = isinstance(event, events.Key) and event.key in _INTERRUPTS
            if is_interrupt and self.runner.interrupt():
                return
            self.keys.put(event)
            return
        # A click during a command could change what the command is working on.
        if isinstance(event, events.MouseDown | events.MouseUp) and self.keys.is_held:
            return
        await super().on_event(event)

    def on_key(self, event: events.Key) -> None:
        """A key comes back up here to be matched with the bindings of the screen on top. If it
        has closed its dialog on the way, that is another screen, and the key is spent."""
        if self.screen is not self._screen_at_last_key:
            event.prevent_default()

    async def action_quit(self) -> None:
        self.bench.perform(QUIT.action)

    async def _deliver(self, key: Typed) -> None:
        self._screen_at_last_key = self.screen
        self.bench.before_key(key)
        await super().on_event(key)


@cache
def _textual_theme(name: str) -> Theme:
    """The colours, as Textual's style sheets take them."""
    is_ansi = name == "terminal"
    css = COLOURS[name]
    if is_ansi:
        css = {role: f"ansi_{colour}" for role, colour in css.items()}
    variables = {f"fc-{role}": colour for role, colour in css.items()}
    return Theme(
        name,
        primary=css["accent"],
        foreground=css["foreground"],
        background=css["background"],
        surface=css["background"],
        dark=name != "light",
        ansi=is_ansi,
        variables=variables | {"ansi-background": "ansi_black", "ansi-foreground": "ansi_white"},
    )
