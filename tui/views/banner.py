"""The strip across the top of the screen, and how its contents share the few lines that it has."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from domain.presenting.figure_text import FigureText
from domain.presenting.grammar import joined, sentence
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
SIGN_ROLES = {sign: role for sign, role in _TONES.values() if sign}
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
        text = f"{sign} {one_line(self.word).upper()}".strip()
        return f" {text} ", f"badge {role}"


def _figure_roles(stale: bool) -> tuple[str, str]:
    """Of the words around a figure, and of the figure itself."""
    if stale:
        return "muted", "muted"
    return "", "figure"


def figure_lines(
    figure: FigureText, width: int, stale: bool = False, start: Line = BLANK
) -> list[Line]:
    plain, strong = _figure_roles(stale)
    unit = f" {one_line(figure.unit)}".rstrip()
    amount: list[Line] = [[(one_line(figure.amount), strong), (unit, plain)]]
    if length(amount[0]) > width:
        amount = wrapped(figure.amount + unit, width, strong)
    items = [start, *wrapped(f"{figure.label}:", width, plain), *amount]
    *lines, last = flowed([item for item in items if item], width, " ")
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
    items: tuple[Span, ...] = ()  # shown side by side in place of the text, each kept whole

    def lines(self, width: int) -> list[Line]:
        if self.items:
            items = [
                [(fitted(text, width).rstrip(), self.role or role)] for text, role in self.items
            ]
            return flowed(items, width, "   ")
        return wrapped(self.text, width, self.role, " " * len(self.sign), self.sign)


@dataclass(frozen=True)
class Banner:
    badge: Badge | None = None
    claim: str = ""  # stands beside the badge
    figure: FigureText | None = None
    statements: Sequence[Statement] = ()
    stale: bool = False
    says: str = ""  # a statement that says what the figure does, and replaces it in a narrow strip
    shown_value: str = ""  # the name of the figure, where Details need not repeat it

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
    is_tall = height >= _ROOMY_HEIGHT
    lines: list[Line] = []
    if is_tall:
        lines.append(BLANK)
    width -= 3  # for the bar at the left, and a margin at the right
    rows = height - len(lines)
    if banner.figure and enlarge and is_tall and width >= _ROOMY_WIDTH:
        left = _large_figure(banner.figure, banner.stale, enlarge)
        right, left_over = _text_layout(_without_figure(banner), width - _FIGURE_WIDTH - 2, rows)
        for figure, text in zip_longest(left, right, fillvalue=BLANK):
            lines.append([*padded(figure, _FIGURE_WIDTH + 2), *text])
    else:
        body, left_over = _text_layout(banner, width, rows)
        lines += body
    lines += [BLANK] * (height - len(lines))
    role = "accent"
    if banner.badge:
        _, role = banner.badge.mark
    return LaidOut([[("▌ ", role), *line] for line in lines[:height]], left_over)


def _without_figure(banner: Banner) -> Banner:
    """Nor its sentence. With no requirement, the next takes the place beside the badge."""
    statements = [statement for statement in banner.statements if statement.text != banner.says]
    banner = replace(banner, figure=None, says="", statements=statements)
    summaries = [one for one in statements if one.rank in (Rank.SUMMARY, Rank.MORE)]
    if banner.claim or banner.stale or not summaries:
        return banner
    main = summaries[0]
    others = [statement for statement in statements if statement is not main]
    return replace(banner, claim=main.text, statements=others)


def _text_layout(banner: Banner, width: int, height: int) -> LaidOut:
    statements = [statement for statement in banner.statements if statement.text != banner.says]
    urgent = sum(statement.rank <= Rank.WARNING for statement in statements)
    lines = _headline(banner, width, most=2)[:height]
    if len(lines) + urgent > height:
        lines = _headline(banner, width, most=1)[:height]
    whole = {statement: statement.lines(width) for statement in statements}
    given = _line_counts(whole, height - len(lines))
    left_over = []
    for statement, own_lines in whole.items():
        lines += shortened(own_lines, given[statement], width)
        if given[statement] < len(own_lines):
            left_over.append(statement)
    return LaidOut(lines, left_over)


def _headline(banner: Banner, width: int, most: int) -> list[Line]:
    """The claim and the figure, in `most` lines each. A figure is never cut."""
    badge: list[Span] = []
    if banner.badge:
        badge = [banner.badge.span, (" ", "")]
    if banner.figure is None:
        return _beside(badge, banner.claim, "strong", width, most)
    claim: list[Line] = []
    if banner.claim:
        claim = _beside(badge, banner.claim, "strong", width, most)
        badge = []
    if banner.says:
        _, role = _figure_roles(banner.stale)
        said = _beside(badge, banner.says, role, width, most + 1)
        if len(said) <= most:
            return claim + said
    return claim + figure_lines(banner.figure, width, banner.stale, start=badge[:1])


def _beside(badge: Line, text: str, role: str, width: int, most: int) -> list[Line]:
    if not (badge or text):
        return []
    room = width - length(badge)
    first, *others = shortened(wrapped(text, room, role), most, room)
    return [[*badge, *first], *([(" " * length(badge), ""), *line] for line in others)]


def _large_figure(figure: FigureText, stale: bool, enlarge: Enlarge) -> list[Line]:
    plain, strong = _figure_roles(stale)
    rows = enlarge(figure.main)
    beside = figure.unit
    if rows and cell_len(rows[0]) <= _FIGURE_WIDTH:
        beside = joined(figure.bracket, figure.unit)
    else:
        texts = [text for [(text, _)] in wrapped(figure.amount, _FIGURE_WIDTH)]
        rows = ["", *texts, ""][:3]
    beside = " " + one_line(beside)
    large: list[Line] = [[(row, strong)] for row in rows]
    below = figure.promise
    if cell_len(rows[1] + beside) <= _FIGURE_WIDTH:
        large[1] = [*large[1], (beside, plain)]
    else:
        below = joined(beside.strip(), below, by=" · ")
    label = [(fitted(figure.label, _FIGURE_WIDTH), "heading")]
    return [label, *large, *wrapped(below, _FIGURE_WIDTH, "muted")]


def _line_counts(whole: dict[Statement, list[Line]], room: int) -> dict[Statement, int]:
    """The answer to the active field comes whole; then a line for each that must be seen."""
    given = dict.fromkeys(whole, 0)
    ranked = [statement for statement in whole if statement.rank < Rank.DETAIL]
    ranked.sort(key=lambda statement: statement.rank)

    def grant(statement: Statement, lines: int) -> None:
        given[statement] += max(min(lines - given[statement], room - sum(given.values())), 0)

    for statement in ranked:
        if statement.rank <= Rank.WARNING:
            grant(statement, 1)
    for statement in ranked:
        if statement.rank <= Rank.REASON:
            grant(statement, len(whole[statement]))
        elif statement.rank <= Rank.SUMMARY:
            grant(statement, 1)
    for statement in sorted(ranked, key=lambda statement: statement.rank is Rank.WARNING):
        fits = len(whole[statement]) <= room - sum(given.values())
        if given[statement] or (fits and statement.rank <= Rank.TARGET):
            grant(statement, len(whole[statement]))
    for statement in ranked:
        if len(whole[statement]) <= room - sum(given.values()):
            grant(statement, len(whole[statement]))
    return given
