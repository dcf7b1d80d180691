"""Cover a screen with a notice while the terminal is too small for it."""

from typing import Any

from textual.screen import Screen

from tui.views.text import Line, wrapped
from tui.widgets.lines import Lines

LEAST_WIDTH, LEAST_HEIGHT = 60, 16


def cover_if_too_small(screen: Screen[Any]) -> bool:
    width, height = screen.app.size
    too_small = width < LEAST_WIDTH or height < LEAST_HEIGHT
    covers = screen.query("#too-small")
    if too_small and not covers:
        screen.mount(Lines(_notice, "too-small"))
    covers.set(display=too_small)
    return too_small


def _notice(width: int, height: int) -> list[Line]:
    text = f"Terminal too small ({width}x{height}): Faultcast needs {LEAST_WIDTH}x{LEAST_HEIGHT}."
    return [*wrapped(text, width, "warning"), *wrapped("Your work is still here.", width)]
