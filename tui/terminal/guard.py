"""However the app ends, the work is kept first and the terminal is left as it was found."""

import os
import signal
import termios
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

_ENDING = (signal.SIGHUP, signal.SIGTERM, signal.SIGINT, signal.SIGQUIT)
_GRACE_SECONDS = 1.5
# Mouse, paste, focus and key reporting off; line wrap, main screen, cursor and colours back.
_RESET = (
    b"\x1b[?1000l\x1b[?1003l\x1b[?1015l\x1b[?1006l\x1b[?1016l\x1b[?2004l\x1b[?1004l\x1b[?2048l"
    b"\x1b[<u\x1b[?7h\x1b[?1049l\x1b[?25h\x1b[0m"
)


class Guard:
    """Set `save_work`, and `stop` to ask the app to end. Any thread may call them."""

    def __init__(self) -> None:
        self.save_work: Callable[[], None] = lambda: None
        self.stop: Callable[[], None] = lambda: None
        self.status = 0
        self._modes = termios.tcgetattr(0)
        self._left = threading.Event()

    def __enter__(self) -> "Guard":
        # From here on, keys wait unechoed and unchanged for the app, Ctrl+S among them.
        quiet = termios.tcgetattr(0)
        quiet[0] &= ~(termios.IXON | termios.ICRNL)
        quiet[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN)
        termios.tcsetattr(0, termios.TCSANOW, quiet)
        for number in _ENDING:
            signal.signal(number, lambda number, _: self.end(128 + number))
        return self

    def __exit__(self, *_: object) -> None:
        self.save_work()
        self._restore_modes()
        self._left.set()

    def end(self, status: int) -> None:
        """A thread does it, as the main one may be stuck writing to a line that is gone."""
        if not self.status:
            self.status = status
            threading.Thread(target=self._end, daemon=True).start()

    def hang_up(self) -> NoReturn:
        """The terminal is gone, so there is nothing to restore and no one to wait for."""
        self.status = 128 + signal.SIGHUP
        self.save_work()
        os._exit(self.status)

    def _end(self) -> None:
        self.save_work()
        self.stop()
        if self._left.wait(_GRACE_SECONDS):
            return
        self.save_work()
        self._restore_modes()
        with suppress(OSError):
            os.write(os.open(os.ttyname(1), os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY), _RESET)
        os._exit(self.status)

    def _restore_modes(self) -> None:
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSANOW, self._modes)
