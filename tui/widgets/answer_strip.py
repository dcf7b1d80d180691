"""The answer, across the top of the screen."""

import re
from collections.abc import Sequence
from functools import cache

from rich import get_console
from rich.segment import Segment

from tui.views.banner import Banner, LaidOut, Statement, laid_out
from tui.widgets.lines import Lines

_NUMBER = r"-?[\d.,]+"
_NUMBER_OR_RANGE = re.compile(rf"({_NUMBER})(?:( to | \+- )({_NUMBER}))?")


class AnswerStrip(Lines):
    def __init__(self, large_digits: bool) -> None:
        super().__init__(lambda width, height: self._laid_out(width, height).lines, id="answer")
        self._banner = Banner()
        self._enlarge = _in_large_digits if large_digits else None
        self._layouts: dict[tuple[int, int], LaidOut] = {}

    def show_banner(self, banner: Banner) -> None:
        if banner != self._banner:
            self._banner = banner
            self._layouts = {}
            self.redraw()

    def left_over(self, width: int, height: int) -> Sequence[Statement]:
        """What it cannot show whole at this size."""
        return self._laid_out(width, height).left_over

    def _laid_out(self, width: int, height: int) -> LaidOut:
        if (width, height) not in self._layouts:
            self._layouts[width, height] = laid_out(self._banner, width, height, self._enlarge)
        return self._layouts[width, height]


def _in_large_digits(figure: str) -> Sequence[str] | None:
    match = _NUMBER_OR_RANGE.fullmatch(figure)
    if not match:
        return None
    low, joint, high = match.groups("")
    gap = " " * len(joint)
    parts = *map(_digit, low), (gap, joint, gap), *map(_digit, high)
    return ["".join(row) for row in zip(*parts, strict=True)]


@cache
def _digit(character: str) -> list[str]:
    from textual.renderables.digits import Digits

    drawn = Segment.split_lines(get_console().render(Digits(character, "bold")))
    rows = ["".join(segment.text for segment in line) for line in drawn]
    return [row[: Digits.get_width(character)] for row in rows[:3]]
