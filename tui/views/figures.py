"""A result's values: one as the dominant figure, or all of them lined up."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from rich.cells import cell_len

from domain.core.result import Result
from domain.core.timescale import Measure
from domain.core.value import Value
from domain.presenting.figure_text import FigureText, figure_text, is_shown
from domain.presenting.grammar import as_heading, joined
from sessions.safe_text import one_line
from tui.views.banner import Rank, Statement
from tui.views.text import Line, fitted, spaced, wrapped

_ALERTS = Rank.DIFFERENCE, Rank.WARNING, Rank.LESSER_WARNING
_LESSER = Rank.OFFER, Rank.DETAIL


def figure_of(value: Value, as_centre: bool) -> FigureText:
    """On the screen a range reads "3 to 5"."""
    return figure_text(value, as_centre, "to")


def figure_with_scope(value: Value, as_centre: bool) -> FigureText:
    """Its label names the release and the part that it is of."""
    figure = figure_of(value, as_centre)
    return figure._replace(label=joined(value.about, figure.label, by=" · "))


def detail_lines(
    result: Result | None,
    statements: Sequence[Statement],
    width: int,
    as_centre: bool,
    said: str = "",
) -> list[Line]:
    """`statements` are those that the answer had no room for. `said` names its own figure."""
    alerts: list[Line] = []
    main: list[Line] = []
    lesser: list[Line] = []
    # A count's own row says all that its sentence does. A wait's sentence has the date.
    counts = [one for one in result.values if one.measure is Measure.NONE] if result else []
    in_rows = {one.says for one in counts if one.outcomes and not one.is_only_words}
    for statement in statements:
        if statement.text in in_rows:
            continue
        if statement.rank in _ALERTS:
            alerts += statement.lines(width)
        elif statement.rank in _LESSER:
            lesser += statement.lines(width)
        else:
            main += statement.lines(width)
    if not result:
        return spaced([alerts, main, lesser])
    shown = [_in_unit_said(one) for one in result.values if is_shown(one) and one.name != said]
    values = list(_value_lines(shown, width, as_centre))
    notes = [wrapped(note, width, "muted") for note in result.notes]
    return spaced([alerts, main, values, lesser, *notes])


def _in_unit_said(value: Value) -> Value:
    """A rate in the unit that the answer speaks in."""
    if value.said_per is None:
        return value
    length, unit = value.said_per
    middle, low, high = (x and x * length for x in (value.value, value.low, value.high))
    return replace(value, value=middle, low=low, high=high, unit=unit, remark="")


def _value_lines(values: Sequence[Value], width: int, as_centre: bool) -> Iterator[Line]:
    """Values with the same promise stand together, so that it is said once."""
    shown = sorted(values, key=lambda value: not value.headline)
    remarks = Counter(value.remark for value in shown)
    rows = [
        _ValueRow.of(value, as_centre, shares_remark=remarks[value.remark] > 1) for value in shown
    ]
    # Labels, figures and ranges each start in one column.
    mains = max((len(row.main) for row in rows if row.rest and " " not in row.main), default=0)
    rows = [row._replace(main=row.main.ljust(mains)) for row in rows]
    figures = max((cell_len(f"{row.main} {row.rest}") for row in rows), default=0)
    longest = max((cell_len(row.label) for row in rows), default=0)
    labels = min(longest, max(width - figures - 3, min(longest, 26), width * 2 // 5), width // 2)
    promises = sorted(dict.fromkeys(row.promise for row in rows), key=lambda text: not text)
    for promise in promises:
        if promise or len(promises) > 1:
            yield from wrapped(as_heading(promise) or "Other figures", width, "heading")
        for row in rows:
            if row.promise == promise:
                yield from row.lines(labels, width)


class _ValueRow(NamedTuple):
    label: str
    main: str
    rest: str
    promise: str
    role: str

    @classmethod
    def of(cls, value: Value, as_centre: bool, shares_remark: bool) -> "_ValueRow":
        """A remark that no other value shares stands in the row, and not in its heading."""
        own_remark = ""
        if value.remark and not shares_remark:
            own_remark = f"· {value.remark}"
            value = replace(value, remark="")
        figure = figure_of(value, as_centre)
        rest = joined(figure.bracket, figure.unit, own_remark)
        role = "figure" if value.headline else "accent"
        label, main, rest, promise = map(one_line, (value.label, figure.main, rest, figure.promise))
        return cls(label, main, rest, promise, role)

    def lines(self, labels: int, width: int) -> Iterator[Line]:
        label = self.label
        if cell_len(label) > labels:
            yield from wrapped(label, width, indent=" ")
            label = ""
        text = f"{self.main} {self.rest}".rstrip()
        first, *others = (part for [(part, _)] in wrapped(text, width - labels - 3))
        end = len(self.main)
        yield [(f" {fitted(label, labels)}  ", ""), (first[:end], self.role), (first[end:], "")]
        for part in others:
            yield [(" " * (labels + 3), ""), (part, "")]
