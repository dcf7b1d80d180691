"""A result's values: one as the dominant figure, or all of them lined up."""

from collections.abc import Callable, Iterator, Sequence

from rich.cells import cell_len

from domain.printing import number
from domain.provenance import RangeKind
from domain.result import Result, Value
from sessions import wording
from sessions.safe_text import one_line
from tui.views.banner import Figure, Rank, Statement
from tui.views.text import BLANK, Line, fitted, wrapped

_ALERTS = Rank.DIFFERENCE, Rank.WARNING, Rank.LESSER_WARNING
_LESSER = Rank.OFFER, Rank.DETAIL


def figure_of(value: Value, as_centre: bool) -> Figure:
    amount = wording.figure(value, as_centre)
    unit = wording.with_unit(value, as_centre).removeprefix(amount).strip()
    amount = amount.replace(" .. ", " to ")
    main, rest = amount, ""
    statistical = value.kind not in (RangeKind.GUARANTEED, RangeKind.CONDITIONAL)
    if statistical and value.low is not None and value.high is not None and not value.interval:
        centre = value.text or number(value.value)
        if amount.startswith(f"{centre} "):
            main, rest = centre, amount.removeprefix(centre).strip()
    return Figure(value.label, amount, unit, wording.promise(value), main, rest)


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
    shown = sorted(filter(wording.is_shown, result.values), key=lambda value: not value.headline)
    figures = [(value, figure_of(value, as_centre)) for value in shown]
    mains = max((cell_len(f.main) for _, f in figures if _is_one_number(f)), default=0)
    rests = max((cell_len(f"{f.rest} {f.unit}") for _, f in figures), default=0)
    longest = max((cell_len(value.label) for value in shown), default=0)
    labels = min(longest, max(width - mains - rests - 4, width * 2 // 5))
    promises = sorted(dict.fromkeys(f.promise for _, f in figures), key=lambda text: not text)
    for promise in promises:
        if promise or len(promises) > 1:
            title = promise[:1].upper() + promise[1:] or "Other figures"
            yield from wrapped(title, width, "heading")
        for value, figure in figures:
            if figure.promise == promise:
                yield from _row(figure, value.headline, labels, mains, width)


def _is_one_number(figure: Figure) -> bool:
    return " " not in figure.main and cell_len(figure.main) < 12


def _row(figure: Figure, headline: bool, labels: int, mains: int, width: int) -> Iterator[Line]:
    role = "figure" if headline else "accent"
    main = one_line(figure.main).rjust(mains if _is_one_number(figure) else 0)
    rest = one_line(" ".join(filter(None, (figure.rest, figure.unit))))
    room = width - labels - 3
    label = one_line(figure.label)
    if cell_len(label) > labels:
        yield from wrapped(label, width, indent=" ")
        label = ""
    start = f" {fitted(label, labels)}  ", ""
    if cell_len(f"{main} {rest}".rstrip()) <= room:
        yield [start, (main, role), (f" {rest}".rstrip(), "")]
        return
    for row, line in enumerate(wrapped(f"{figure.amount} {figure.unit}", room, role)):
        yield [(" " * (labels + 3), "") if row else start, *line]
