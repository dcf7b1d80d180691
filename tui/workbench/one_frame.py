"""Paint a key's echo and its result as one frame: one packet over SSH, and sooner in all."""

import asyncio
from contextlib import ExitStack
from typing import Any

from textual.screen import Screen

_LONGEST_WAIT = 0.015  # seconds; a slower result gets a frame of its own


class OneFrame:
    def __init__(self, screen: Screen[Any]) -> None:
        self._screen = screen
        self._held = ExitStack()
        self._timer: asyncio.TimerHandle | None = None

    def hold(self, longest: float = _LONGEST_WAIT) -> None:
        if self._timer is None:
            self._held.enter_context(self._screen.app.batch_update())
            self._timer = asyncio.get_running_loop().call_later(longest, self.paint)

    def paint(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
            self._held.close()
            self._screen.check_idle()
