"""What the commands print."""

import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TextIO

from domain.core.errors import FaultcastError, InputError
from sessions.safe_text import inert, one_line
from tui.terminal.glyphs import spelt_out, to_ascii

Styled = Sequence[tuple[str, str]]
"""A line, as texts with their roles in `tui.views.colours`."""


class InputErrors(FaultcastError):
    """Several inputs at fault. Each gets a line of its own."""

    def __init__(self, errors: Iterable[InputError]) -> None:
        self.errors = tuple(errors)
        super().__init__("; ".join(map(str, self.errors)))

    @property
    def lines(self) -> list[str]:
        return [one_line(str(error)) for error in self.errors]


def print_text(text: str, stream: TextIO | None = None) -> None:
    """Print text so that it stays text, in whatever encoding the terminal has."""
    stream = stream or sys.stdout
    print(_printable(text, stream), file=stream, flush=True)


def print_styled(lines: Iterable[Styled]) -> None:
    """In the terminal's own colours, which suit its background; in none for a file or a pipe."""
    if not on_terminal() or os.environ.get("NO_COLOR"):
        print_text("\n".join("".join(text for text, _ in line).rstrip() for line in lines))
        return
    from rich.color import ColorSystem

    from tui.views.colours import role_styles

    styles = role_styles("terminal")
    for line in lines:
        coloured = ""
        for text, role in line:
            style = styles.get(role, styles[""])
            coloured += style.render(
                _printable(text, sys.stdout), color_system=ColorSystem.STANDARD
            )
        print(coloured)
    sys.stdout.flush()


def print_file(text: str) -> None:
    """For formats that are files, and so UTF-8 whatever the terminal is."""
    sys.stdout.buffer.write(text.encode("utf-8"))
    sys.stdout.flush()


def print_json(document: object) -> None:
    import json

    print(json.dumps(document, allow_nan=False), flush=True)


def print_error(text: str) -> None:
    with suppress(OSError):  # the exit status still tells
        if sys.stderr:
            print_text(f"faultcast: {text}", sys.stderr)


def on_terminal() -> bool:
    return sys.stdout.isatty() and os.environ.get("TERM") != "dumb"


def width(piped: int = 100) -> int:
    from shutil import get_terminal_size  # slow to load, beside a whole `calc`

    fallback = 80 if on_terminal() else piped
    return max(get_terminal_size((fallback, 24)).columns, 60)


def _printable(text: str, stream: TextIO) -> str:
    text = inert(text)
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        return to_ascii(spelt_out(text))
    return text
