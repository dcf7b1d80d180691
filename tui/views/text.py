"""Styled lines. Users' text enters only through these, and is never read as markup."""

from collections.abc import Callable, Iterator, Sequence

from rich.cells import cell_len, chop_cells, set_cell_size

from sessions.safe_text import one_line, wrap

Span = tuple[str, str]
"""Text, and its role in `colours.py`."""

Line = Sequence[Span]
Builder = Callable[[int, int], Sequence[Line]]
"""Lines for a width and a height."""

BLANK: Line = ()


def wrapped(
    text: str, width: int, role: str = "", indent: str = "", first: str | None = None
) -> list[Line]:
    """`first` starts the first line, and `indent` the others. A range stays on one line."""
    lines: list[Line] = []
    room = max(width - len(indent), 4)
    start = indent if first is None else first
    for piece in wrap(text, room, keep_brackets=True):
        parts = [piece]
        if cell_len(piece) > room:  # wide letters take two cells each
            parts = chop_cells(piece, room)
        for part in parts:
            lines.append([(start + part, role)])
            start = indent
    return lines


def fitted(text: str, width: int, right: bool = False) -> str:
    """Exactly `width` cells: padded, or cut with an ellipsis."""
    text = one_line(text)
    spare = width - cell_len(text)
    if spare >= 0:
        if right:
            return " " * spare + text
        return text + " " * spare
    if width <= 0:
        return ""
    return set_cell_size(text, width - 1) + "…"


def abridged(name: str, width: int) -> str:
    """As `fitted`, but cut in the middle: names that are alike mostly differ at the end."""
    name = one_line(name)
    if cell_len(name) <= width:
        return fitted(name, width)
    end = name[len(name) - width // 3 :]
    return fitted(name, width - cell_len(end)) + end


def length(line: Line) -> int:
    return sum(cell_len(text) for text, _ in line)


def flowed(items: Sequence[Line], width: int, gap: str = "  ") -> list[Line]:
    """Items side by side, on as many lines as they need."""
    lines: list[list[Span]] = []
    for item in items:
        if lines and length(lines[-1]) + len(gap) + length(item) <= width:
            lines[-1] += [(gap, ""), *item]
        else:
            lines.append(list(item))
    return list(lines)


def padded(line: Line, width: int) -> Line:
    return [*line, (" " * (width - length(line)), "")]


def spaced(parts: Sequence[Sequence[Line]]) -> list[Line]:
    """Those of the parts that have any lines, with a blank one between them."""
    lines: list[Line] = []
    for part in parts:
        if lines and part:
            lines.append(BLANK)
        lines += part
    return lines


def with_term(term: str, role: str, lines: Sequence[Line]) -> Iterator[Line]:
    """An entry of a two-column list: the term starts its first line, and blanks the others."""
    for line in lines:
        yield [(term, role), *line]
        term = " " * cell_len(term)


def shortened(lines: list[Line], count: int, width: int) -> list[Line]:
    """At most `count` of the lines of a wrapped text, with a sign that there was more."""
    if count == 0 or len(lines) <= count:
        return lines[:count]
    *start, (text, role) = lines[count - 1]
    end = fitted(f"{text} …", width - length(start)).rstrip()
    return [*lines[: count - 1], [*start, (end, role)]]


def faded(lines: Sequence[Line]) -> list[Line]:
    return [[(text, "muted") for text, _ in line] for line in lines]
