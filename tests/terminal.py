"""Drive a real program on a pseudo-terminal, and read its screen."""

import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

import pyte

FAULTCAST = [sys.executable, "-m", "tui"]
ROOT = Path(__file__).resolve().parents[1]

ESC, ENTER, TAB, BACKSPACE = "\x1b", "\r", "\t", "\x7f"
UP, DOWN, RIGHT, LEFT, F1 = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D", "\x1bOP"


TERMINAL_SIGNS = (
    "TERM_PROGRAM",
    "LC_TERMINAL",
    "VTE_VERSION",
    "KONSOLE_VERSION",
    "WT_SESSION",
    "COLORFGBG",
)


def ctrl(letter):
    return chr(ord(letter) & 31)


def environment(**changes):
    unwanted = ("NO_COLOR", "COLORTERM", "LC_ALL", "LC_CTYPE", "COLUMNS", "LINES", "TMUX", "STY")
    env = {
        name: value for name, value in os.environ.items() if name not in unwanted + TERMINAL_SIGNS
    }
    return env | {"TERM": "xterm-256color", "LANG": "C.UTF-8", "PYTHONPATH": str(ROOT)} | changes


class Screen(pyte.Screen):
    def report_device_status(self, *args, **kwargs):
        """pyte fails on the private form of this query."""


class Terminal:
    def __init__(self, command, cwd=None, size=(80, 24), env=None, ignore_hangup=False):
        self.master, self.slave = pty.openpty()
        self.screen = Screen(*size)
        self.stream = pyte.ByteStream(self.screen)
        self.received = b""
        self.resize(*size)
        self.modes_before = termios.tcgetattr(self.slave)

        def become_its_terminal():
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)
            if ignore_hangup:
                signal.signal(signal.SIGHUP, signal.SIG_IGN)

        self.process = subprocess.Popen(
            [str(word) for word in command],
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            cwd=cwd,
            env=environment(**(env or {})),
            start_new_session=True,
            preexec_fn=become_its_terminal,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def send(self, keys):
        os.write(self.master, keys if isinstance(keys, bytes) else keys.encode())

    def read(self, timeout):
        """Take what has come, waiting this long for the first of it. Gives the new bytes."""
        if not select.select([self.master], [], [], timeout)[0]:
            return b""
        data = os.read(self.master, 1 << 16)
        self.received += data
        self.stream.feed(data.replace(b"\x1b[>25u", b"").replace(b"\x1b[<u", b""))
        return data

    def until(self, condition, what="the condition"):
        """The limit is only there so that a failure ends; nothing is timed."""
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, f"never saw {what}:\n{self.text}"
            self.read(0.02)

    def see(self, *texts):
        self.until(lambda: all(text in self.text for text in texts), texts)

    def see_no(self, text):
        self.until(lambda: text not in self.text, f"the end of {text!r}")

    def settle(self, quiet=0.5):
        while self.read(quiet):
            pass

    def exit_status(self):
        self.until(lambda: self.process.poll() is not None, "the exit")
        self.settle(0.05)
        return self.process.returncode

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def hang_up(self):
        for name in ("master", "slave"):
            if (descriptor := getattr(self, name)) is not None:
                os.close(descriptor)
                setattr(self, name, None)

    def is_restored(self):
        after_last_entry = self.received.rpartition(b"\x1b[?1049h")[2]
        undone = (b"\x1b[?1049l", b"\x1b[?25h", b"\x1b[?1000l", b"\x1b[?2004l")
        same_modes = termios.tcgetattr(self.slave) == self.modes_before
        return same_modes and all(code in after_last_entry for code in undone)
