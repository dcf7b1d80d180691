"""The strip across the top of the screen, and how its contents share the few lines that it has."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from domain.presenting.figure_text import FigureText
from domain.presenting.grammar import sentence
from sessions.safe_text import one_line
from tui.views.text import (
    BLANK,
    Line,
    Span,
    fitted,
    flowed,
    length,
    padded,
    shortened,
    wrapped,
)

Enlarge = Callable[[str], Sequence[str] | None]
"""A figure as three rows of large digits, if it can be written so."""

# Each tone has a sign of its own, so that good and bad news differ without colour.
_TONES = {
    "good": ("✓", "good"),
    "unsure": ("?", "warning"),
    "bad": ("✗", "bad"),
    "fault": ("!", "bad"),
    "waiting": ("…", "muted"),
    "plain": ("", "accent"),
}
_ROOMY_WIDTH, _ROOMY_HEIGHT = 116, 7
_FIGURE_WIDTH = 46


class Badge(NamedTuple):
    word: str
    tone: str

    @property
    def mark(self) -> Span:
        return _TONES[self.tone]

    @property
    def span(self) -> Span:
        sign, role = self.mark
        return f" {f'{sign} {one_line(self.word).upper()}'.strip()} ", f"badge {role}"


def figure_lines(
    figure: FigureText, width: int, stale: bool = False, start: Line = BLANK
) -> list[Line]:
    plain, strong = ("muted", "muted") if stale else ("", "figure")
    unit = f" {one_line(figure.unit)}".rstrip()
    amount: list[Line] = [[(one_line(figure.amount), strong), (unit, plain)]]
    if length(amount[0]) > width:
        amount = wrapped(figure.amount + unit, width, strong)
    items = [start, *wrapped(f"{figure.label}:", width, plain), *amount]
    *lines, last = flowed(list(filter(None, items)), width, " ")
    if not figure.promise:
        return [*lines, last]
    with_promise = [*last, (f" · {one_line(figure.promise)}", "muted")]
    if length(with_promise) <= width:
        return [*lines, with_promise]
    return [*lines, last, *wrapped(sentence(figure.promise), width, "muted")]


class Rank(IntEnum):
    """Who gets a line first. Down to SUMMARY, a statement is cut short sooner than left out."""

    ASKED = 0
    DIFFERENCE = 1
    REASON = 2
    WARNING = 3
    REMEDY = 4
    SUMMARY = 5
    TARGET = 6
    MORE = 7
    LESSER_WARNING = 8
    OFFER = 9
    DETAIL = 10  # never in the strip


class Statement(NamedTuple):
    text: str
    role: str = ""
    rank: Rank = Rank.MORE
    sign: str = ""

    def lines(self, width: int) -> list[Line]:
        return wrapped(self.text, width, self.role, " " * len(self.sign), self.sign)


@dataclass(frozen=True)
class Banner:
    badge: Badge | None = None
    claim: str = ""  # stands beside the badge
    figure: FigureText | None = None
    statements: Sequence[Statement] = ()
    stale: bool = False
    says: str = ""  # a statement that says what the figure does, and replaces it in a narrow strip

    def waiting(self) -> Banner:
        """For older inputs. It must not pass for a verdict on the new ones."""
        statements = [statement._replace(role="muted") for statement in self.statements]
        return replace(
            self, badge=Badge("calculating", "waiting"), claim="", statements=statements, stale=True
        )


class LaidOut(NamedTuple):
    lines: list[Line]
    left_over: list[Statement]  # those not shown whole


def laid_out(banner: Banner, width: int, height: int, enlarge: Enlarge | None = None) -> LaidOut:
    margin: list[Line] = [BLANK] if height >= _ROOMY_HEIGHT else []
    width, rows = width - 3, height - len(margin)
    if banner.figure and enlarge and margin and width >= _ROOMY_WIDTH:
        left = _large_figure(banner.figure, banner.stale, enlarge)
        right, left_over = _words(_without_figure(banner), width - _FIGURE_WIDTH - 2, rows)
        pairs = zip_longest(left, right, fillvalue=BLANK)
        lines: list[Line] = [[*padded(a, _FIGURE_WIDTH + 2), *b] for a, b in pairs]
    else:
        lines, left_over = _words(banner, width, rows)
    bar = "▌ ", banner.badge.mark[1] if banner.badge else "accent"
    lines = [*margin, *lines, *[BLANK] * height][:height]
    return LaidOut([[bar, *line] for line in lines], left_over)


def _without_figure(banner: Banner) -> Banner:
    """With no requirement, the main sentence takes the place beside the badge."""
    main = next((s for s in banner.statements if s.rank is Rank.SUMMARY), None)
    if banner.claim or banner.stale or main is None:
        return replace(banner, figure=None, says="")
    others = [statement for statement in banner.statements if statement is not main]
    return replace(banner, claim=main.text, figure=None, statements=others, says="")


def _words(banner: Banner, width: int, height: int) -> LaidOut:
    says = banner.says
    head = _head(banner, width, 2)[:height]
    if (
        len(head) + sum(s.rank <= Rank.WARNING for s in banner.statements if s.text != says)
        > height
    ):
        head = _head(banner, width, 1)[:height]
    whole = {
        statement: statement.lines(width)
        for statement in banner.statements
        if statement.text != says
    }
    given = _shares(whole, height - len(head))
    body = [
        line
        for statement, lines in whole.items()
        for line in shortened(lines, given[statement], width)
    ]
    return LaidOut([*head, *body], [r for r, lines in whole.items() if given[r] < len(lines)])


def _head(banner: Banner, width: int, most: int) -> list[Line]:
    """The claim and the figure, in `most` lines each. A figure is never cut."""
    badge: list[Span] = [banner.badge.span, (" ", "")] if banner.badge else []
    figure, role = banner.figure, "muted" if banner.stale else "figure"
    if figure is None:
        return _beside(badge, banner.claim, "strong", width, most)
    claim = _beside(badge, banner.claim, "strong", width, most) if banner.claim else []
    badge = [] if claim else badge
    said = _beside(badge, banner.says, role, width, most + 1) if banner.says else []
    return [
        *claim,
        *(said if 0 < len(said) <= most else figure_lines(figure, width, banner.stale, badge[:1])),
    ]


def _beside(badge: Line, text: str, role: str, width: int, most: int) -> list[Line]:
    if not (badge or text):
        return []
    room = width - length(badge)
    first, *others = shortened(wrapped(text, room, role), most, room)
    return [[*badge, *first], *([(" " * length(badge), ""), *line] for line in others)]


def _large_figure(figure: FigureText, stale: bool, enlarge: Enlarge) -> list[Line]:
    role = "muted" if stale else "figure"
    rows, rest = enlarge(figure.main), figure.bracket
    if not rows or cell_len(rows[0]) > _FIGURE_WIDTH:
        parts = wrapped(figure.amount, _FIGURE_WIDTH)[:2]
        rows, rest = ["", *(line[0][0] for line in parts), ""][:3], ""
    beside = " " + one_line(" ".join(filter(None, (rest, figure.unit))))
    large: list[Line] = [[(row, role)] for row in rows]
    below = figure.promise
    if cell_len(rows[1] + beside) <= _FIGURE_WIDTH:
        large[1] = [*large[1], (beside, "muted" if stale else "")]
    else:
        below = " · ".join(filter(None, (beside.strip(), below)))
    label = [(fitted(figure.label, _FIGURE_WIDTH), "heading")]
    return [label, *large, *wrapped(below, _FIGURE_WIDTH, "muted")]


def _shares(whole: dict[Statement, list[Line]], room: int) -> dict[Statement, int]:
    """The answer to the active field comes whole; then a line for each that must be seen."""
    given = dict.fromkeys(whole, 0)
    ranked = sorted(
        (r for r in whole if r.rank < Rank.DETAIL), key=lambda statement: statement.rank
    )

    def grant(statement: Statement, lines: int) -> None:
        given[statement] += max(min(lines - given[statement], room - sum(given.values())), 0)

    for statement in ranked:
        if statement.rank <= Rank.WARNING:
            grant(statement, 1)
    for statement in ranked:
        if statement.rank <= Rank.SUMMARY:
            grant(statement, len(whole[statement]) if statement.rank <= Rank.REASON else 1)
    for statement in sorted(ranked, key=lambda statement: statement.rank is Rank.WARNING):
        fits = len(whole[statement]) <= room - sum(given.values())
        if given[statement] or (fits and statement.rank <= Rank.TARGET):
            grant(statement, len(whole[statement]))
    for statement in ranked:
        if len(whole[statement]) <= room - sum(given.values()):
            grant(statement, len(whole[statement]))
    return given
