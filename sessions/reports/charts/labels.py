"""The labels of an SVG plot, placed so that none covers another."""

import html
from collections.abc import Iterable
from typing import NamedTuple

from sessions.safe_text import one_line

LETTER = 6.6  # the width of one
LINE = 13  # the height of a label
_SPACE = 4  # between two on one line
_SHARE_TO_THE_LEFT = {"start": 0.0, "middle": 0.5, "end": 1.0}


class _Box(NamedTuple):
    left: float
    right: float
    y: float


class Labels:
    def __init__(self) -> None:
        self._boxes: list[_Box] = []

    def place(
        self, text: str, x: float, ys: Iterable[float], anchor: str = "start", style: str = ""
    ) -> str:
        """At the first of the heights `ys` that is free. It is left out if none is."""
        width = LETTER * len(text)
        left = x - _SHARE_TO_THE_LEFT[anchor] * width
        for y in ys:
            box = _Box(left, left + width + _SPACE, y)
            if not any(_overlap(box, other) for other in self._boxes):
                self._boxes.append(box)
                return text_at(x, y, text, anchor, style)
        return ""


def as_markup(text: str) -> str:
    """Text on one line for SVG or HTML, in an element or in a quoted attribute."""
    return html.escape(one_line(text))


def text_at(x: float, y: float, text: str, anchor: str = "start", style: str = "") -> str:
    attributes = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    if style:
        attributes += f' class="{style}"'
    return f"<text {attributes}>{as_markup(text)}</text>"


def _overlap(one: _Box, other: _Box) -> bool:
    return one.left < other.right and other.left < one.right and abs(one.y - other.y) < LINE
