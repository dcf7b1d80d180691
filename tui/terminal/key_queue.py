"""Keys take effect one at a time, in the order typed.

Textual sends each key to whatever has the focus when it arrives. Over SSH keys arrive in bursts,
so text typed after Tab would reach the field before it. Here a key waits until the one before has
been dealt with, and while a command is between two questions.
"""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress

from textual import events
from textual.app import App
from textual.message_pump import MessagePump

Typed = events.Key | events.Paste

_MOST_PASSES = 8
_IDLE_PAUSE = 0.02  # seconds


class KeyQueue:
    def __init__(self, app: App[None], deliver: Callable[[Typed], Awaitable[None]]) -> None:
        self._app = app
        self._deliver = deliver
        self._keys: deque[Typed] = deque()
        self._holds = 0
        self._wake = asyncio.Event()
        self._delivering = self._after_command = False

    @property
    def is_idle(self) -> bool:
        return not (self._keys or self._holds or self._delivering)

    @property
    def is_held(self) -> bool:
        return self._holds > 0

    def put(self, key: Typed) -> None:
        self._keys.append(key)
        self._wake.set()

    def put_first(self, key: Typed) -> None:
        self._keys.appendleft(key)
        self._wake.set()

    def clear(self) -> None:
        self._keys.clear()

    def hold(self) -> None:
        self._holds += 1

    def release(self) -> None:
        self._holds -= 1
        self._after_command = True
        self._wake.set()

    async def run(self) -> None:
        while True:
            await self._wake.wait()
            self._wake.clear()
            self._delivering = True
            while self._keys and not self._holds:
                path = (self._app.focused or self._app.screen).ancestors_with_self
                if self._after_command:  # what it did is still on its way up, as a key's would be
                    self._after_command = False
                    await _settle(path)
                    continue
                await self._deliver(self._keys.popleft())
                await self._pause_if_idle()
                await _settle(path)
            self._delivering = False

    async def _pause_if_idle(self) -> None:
        """With no key waiting there is no hurry to settle, and the result can have the time."""
        if not self._keys:
            self._wake.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(_IDLE_PAUSE):
                    await self._wake.wait()


async def _settle(path: Sequence[MessagePump]) -> None:
    """Wait until a key, and the messages that it caused, have bubbled all the way up."""
    for _ in range(_MOST_PASSES):
        for node in path:
            await _caught_up(node)
        if not any(node.message_queue_size for node in path):
            break


async def _caught_up(node: MessagePump) -> None:
    reached = asyncio.Event()
    if node.is_running and node.call_later(reached.set):
        # A widget that is being removed never gets there.
        timer = asyncio.get_running_loop().call_later(0.5, reached.set)
        await reached.wait()
        timer.cancel()
