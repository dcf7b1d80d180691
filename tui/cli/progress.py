"""The progress of slow work, on one line of standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from domain.core.contract import Progress, no_progress

_QUIET_SECONDS = 0.5  # work that ends sooner shows no progress


@contextmanager
def progress_line() -> Iterator[Progress]:
    """One line on a terminal, which is erased at the end."""
    due = time.monotonic() + _QUIET_SECONDS
    shown = ""

    def write(text: str) -> None:
        nonlocal shown
        print(f"\r{text:{len(shown)}}\r", end="", file=sys.stderr, flush=True)
        shown = text

    def show(share: float, doing: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.1
            write(f"{share:4.0%} {doing}"[:58])

    if not (sys.stderr and sys.stderr.isatty()):
        yield no_progress
        return
    try:
        yield show
    finally:
        if shown:
            write("")
