"""The answer, across the top of the screen."""

import re
from collections.abc import Sequence

from rich.segment import Segment

from tui.views.banner import Banner, Remark, laid_out
from tui.views.text import Line
from tui.widgets.lines import Lines

_NUMBER = r"-?[\d.,]+"
_NUMBER_OR_RANGE = re.compile(rf"({_NUMBER})(?:( \.\. | to | \+- )({_NUMBER}))?")


class AnswerStrip(Lines):
    def __init__(self, large_digits: bool) -> None:
        super().__init__(self._strip, id="answer")
        self._banner = Banner()
        self._enlarge = self._in_large_digits if large_digits else None

    def show_banner(self, banner: Banner) -> None:
        if banner != self._banner:
            self._banner = banner
            self.redraw()

    def left_over(self, width: int, height: int) -> Sequence[Remark]:
        """What it cannot show whole at this size."""
        return laid_out(self._banner, width, height, self._enlarge).left_over

    def _strip(self, width: int, height: int) -> Sequence[Line]:
        return laid_out(self._banner, width, height, self._enlarge).lines

    def _in_large_digits(self, figure: str) -> Sequence[str] | None:
        if not (match := _NUMBER_OR_RANGE.fullmatch(figure)):
            return None
        low, joint, high = match.groups("")
        gap = " " * len(joint)
        parts = self._digits(low), (gap, joint.replace("..", "to"), gap), self._digits(high)
        return ["".join(row) for row in zip(*parts, strict=True)]

    def _digits(self, number: str) -> list[str]:
        from textual.renderables.digits import Digits

        drawn = Segment.split_lines(self.app.console.render(Digits(number, "bold")))
        rows = ["".join(segment.text for segment in line) for line in drawn]
        return [row[: Digits.get_width(number)] for row in (*rows, "", "", "")[:3]]
