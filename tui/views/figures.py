"""A result's values: one as the dominant figure, or all of them lined up."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from rich.cells import cell_len

from domain.core.result import Result
from domain.core.value import Value
from domain.presenting.figure_text import FigureText, figure_text, is_shown
from domain.presenting.grammar import sentence
from sessions.safe_text import one_line
from tui.views.banner import Rank, Statement
from tui.views.text import BLANK, Line, fitted, wrapped

_WHOLE = re.compile(r"-?[\d,]{1,9}")
_ALERTS = Rank.DIFFERENCE, Rank.WARNING, Rank.LESSER_WARNING
_LESSER = Rank.OFFER, Rank.DETAIL


def figure_of(value: Value, as_centre: bool) -> FigureText:
    """On the screen a range reads "3 to 5"."""
    return figure_text(value, as_centre, "to")


def detail_lines(
    result: Result | None, statements: Sequence[Statement], width: int, as_centre: bool
) -> list[Line]:
    """`statements` are those that the answer had no room for."""

    def said(wanted: Callable[[Statement], bool]) -> list[Line]:
        return [line for statement in filter(wanted, statements) for line in statement.lines(width)]

    parts = [
        said(lambda statement: statement.rank in _ALERTS),
        said(lambda statement: statement.rank not in (*_ALERTS, *_LESSER)),
        list(_value_lines(result, width, as_centre)) if result else [],
        said(lambda statement: statement.rank in _LESSER),
        *(wrapped(note, width, "muted") for note in (result.notes if result else ())),
    ]
    return [line for part in parts if part for line in (BLANK, *part)][1:]


def _value_lines(result: Result, width: int, as_centre: bool) -> Iterator[Line]:
    """Values with the same promise stand together, so that it is said once."""
    shown = sorted(filter(is_shown, result.values), key=lambda value: not value.headline)
    remarks = Counter(value.remark for value in shown)
    rows = [_ValueRow.of(value, as_centre, remarks[value.remark] > 1) for value in shown]
    whole = max((row.whole for row in rows), default=0)
    # One number gets as much room after its point as the others, so that their ranges line up.
    tail = max((len(row.main) - row.whole for row in rows if row.is_number), default=0)
    rows = [row._replace(main=row.main.ljust(row.whole + tail * row.is_number)) for row in rows]
    figures = max(
        (whole - row.whole + cell_len(f"{row.main} {row.rest}") for row in rows), default=0
    )
    longest = max((cell_len(row.label) for row in rows), default=0)
    labels = min(longest, max(width - figures - 3, min(longest, 26), width * 2 // 5), width // 2)
    promises = sorted(dict.fromkeys(row.promise for row in rows), key=lambda text: not text)
    for promise in promises:
        if promise or len(promises) > 1:
            yield from wrapped(sentence(promise)[:-1] or "Other figures", width, "heading")
        for row in rows:
            if row.promise == promise:
                yield from row.lines(labels, whole, width)


class _ValueRow(NamedTuple):
    label: str
    main: str
    rest: str
    promise: str
    role: str

    @classmethod
    def of(cls, value: Value, as_centre: bool, shares_remark: bool) -> "_ValueRow":
        figure = figure_of(value if shares_remark else replace(value, remark=""), as_centre)
        own = f"· {value.remark}" if value.remark and not shares_remark else ""
        rest = " ".join(filter(None, (figure.bracket, figure.unit, own)))
        role = "figure" if value.headline else "accent"
        label, main, rest, promise = map(one_line, (value.label, figure.main, rest, figure.promise))
        return cls(label, main, rest, promise, role)

    @property
    def whole(self) -> int:
        """The digits before its first decimal point, by which figures are lined up."""
        return len(match[0]) if (match := _WHOLE.match(self.main)) else 0

    @property
    def is_number(self) -> bool:
        return bool(self.whole) and " " not in self.main

    def lines(self, labels: int, whole: int, width: int) -> Iterator[Line]:
        label = self.label
        if cell_len(label) > labels:
            yield from wrapped(label, width, indent=" ")
            label = ""
        start, indent = (f" {fitted(label, labels)}  ", ""), (" " * (labels + 3), "")
        room, gap = width - labels - 3, " " * (whole - self.whole if self.whole else 0)
        text = f"{self.main} {self.rest}".rstrip()
        for index, ((part, _),) in enumerate(wrapped(text, room, indent=gap)):
            end = 0 if index else len(gap + self.main)
            yield [indent if index else start, (part[:end], self.role), (part[end:], "")]
