"""What the commands print."""

import json
import shutil
import sys
from contextlib import suppress
from typing import TextIO

from sessions.safe_text import inert
from tui.terminal.glyphs import spelt_out, to_ascii


def say(text: str, stream: TextIO | None = None) -> None:
    """Print text so that it stays text, in whatever encoding the terminal has."""
    stream = stream or sys.stdout
    text = inert(text)
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        text = to_ascii(spelt_out(text))
    print(text, file=stream, flush=True)


def width() -> int:
    return max(shutil.get_terminal_size((100, 24)).columns, 60)


def complain(text: str) -> None:
    with suppress(OSError):  # the exit status still tells
        if sys.stderr:
            say(f"faultcast: {text}", sys.stderr)


def say_json(document: object) -> None:
    print(json.dumps(document, allow_nan=False), flush=True)
