"""Run the app's commands: they ask questions and wait for slow work, in plain sequence."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from textual.app import App

from domain.core.errors import Cancelled, FaultcastError
from sessions.storage.fault_log import logged_fault
from tui.terminal.key_queue import KeyQueue

if TYPE_CHECKING:
    from domain.core.contract import Progress
    from tui.dialogs.dialog import Dialog

T = TypeVar("T")

_PROGRESS_GAP = 0.25  # seconds


class ActionRunner:
    """Keys wait while a command runs, except while it is asking something."""

    def __init__(self, app: App[None], keys: KeyQueue) -> None:
        self.app, self.keys = app, keys
        self.show_progress: Callable[[str], None] = lambda text: None
        self._cancel: threading.Event | None = None

    def start(self, steps: Callable[[], Awaitable[object]]) -> None:
        self.keys.hold()
        self.app.run_worker(self._guarded(steps), exit_on_error=False)

    async def ask(self, dialog: Dialog[T]) -> T:
        """The user's answer. Esc raises `Cancelled`, which ends the command."""
        from tui.dialogs.dialog import load_styles

        load_styles(self.app)
        dialog.runner = self
        await self.app.push_screen(dialog)
        dialog.take_focus()
        self.keys.release()  # the dialog takes the hold again as it answers
        try:
            return await dialog.answer
        finally:
            if self.app.is_running and self.app.screen is dialog:
                await self.app.pop_screen()

    async def in_background(self, doing: str, work: Callable[[Progress], T]) -> T:
        """Do slow work on a thread. Once its progress shows, Esc cancels it."""
        loop = asyncio.get_running_loop()
        cancel = threading.Event()
        done: asyncio.Future[T] = loop.create_future()
        share = 0.0

        def progress(now: float, _: str) -> None:
            nonlocal share
            share = now
            if cancel.is_set():
                raise Cancelled

        def run() -> None:
            try:
                finish = partial(done.set_result, work(progress))
            except BaseException as error:
                finish = partial(done.set_exception, error)
            with suppress(RuntimeError):  # the app has ended meanwhile
                loop.call_soon_threadsafe(finish)

        threading.Thread(target=run, daemon=True).start()
        try:
            while not (await asyncio.wait([done], timeout=_PROGRESS_GAP))[0]:
                self._cancel = cancel
                if cancel.is_set():
                    self.show_progress("Stopping")
                else:
                    self.show_progress(f"{doing} {share:.0%}, Esc cancels")
            return done.result()
        finally:
            self._cancel = None
            self.show_progress("")

    def interrupt(self) -> bool:
        """Cancel the slow work whose progress is showing, if any."""
        if self._cancel is None:
            return False
        self._cancel.set()
        self.keys.clear()  # they were typed for what will now not happen
        return True

    async def _guarded(self, command: Callable[[], Awaitable[object]]) -> None:
        try:
            try:
                await command()
            except FaultcastError as error:
                await self._show_error("That did not work", str(error))
            except Cancelled:
                raise
            except Exception as error:  # the session is worth more than a traceback
                await self._show_error("Unexpected error", logged_fault(error))
        except Cancelled:
            pass
        finally:
            self.keys.release()

    async def _show_error(self, title: str, text: str) -> None:
        from tui.dialogs.questions import Question

        self.keys.clear()
        await self.ask(Question(title, f"{text}\n\nYour work is as it was.", {"OK": "Enter"}))
