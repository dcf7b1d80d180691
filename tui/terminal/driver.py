"""Textual's driver, made to survive bad bytes and a dropped line, and to sleep when idle."""

import os
import select
import sys
import threading
from collections.abc import Callable
from typing import Any, ClassVar

from textual.drivers.linux_driver import LinuxDriver

from tui.terminal.abilities import may_be_gnu_screen
from tui.terminal.keyboard import Keyboard

_KEY_GAP = 0.05  # seconds of silence after which a lone Esc is the Esc key
_PASTE_GAP = 5.0  # after which a paste that lost its end is taken as it is


class _SelectableEvent(threading.Event):
    """An event that `select` can wait for."""

    def __init__(self) -> None:
        super().__init__()
        self.read_end, self._write_end = os.pipe()

    def set(self) -> None:
        super().set()
        os.write(self._write_end, b".")


class TerminalDriver(LinuxDriver):
    on_hang_up: ClassVar[Callable[[], None]]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._exit_signal = self.exit_event = _SelectableEvent()
        # Textual draws on standard error, which people redirect.
        assert sys.__stdout__ is not None
        self._file = sys.__stdout__
        self._file.reconfigure(errors="replace")

    def _enable_mouse_support(self) -> None:
        """Clicks and the wheel only: reports of every movement would crowd a slow line."""
        if not may_be_gnu_screen():
            self.write("\x1b[?1000h\x1b[?1006h")
            self.flush()

    def _query_in_band_window_resize(self) -> None:
        """Not asked: it would turn on mouse reports in pixels, and SIGWINCH serves."""

    def run_input_thread(self) -> None:
        encoding = self._file.encoding if self._file else "utf-8"
        keyboard = Keyboard(encoding)
        exit_signal = self._exit_signal.read_end
        while not self.exit_event.is_set():
            timeout = None
            if keyboard.is_pasting:
                timeout = _PASTE_GAP
            elif keyboard.is_waiting:
                timeout = _KEY_GAP
            ready, _, _ = select.select([self.fileno, exit_signal], [], [], timeout)
            if exit_signal in ready:
                os.read(exit_signal, 64)
                continue
            data = self._read() if ready else b""
            for event in keyboard.feed(data):
                self.process_message(event)

    def _read(self) -> bytes:
        try:
            data = os.read(self.fileno, 65536)
        except OSError:
            data = b""
        if not data:
            type(self).on_hang_up()
        return data
