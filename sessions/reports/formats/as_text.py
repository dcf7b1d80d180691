"""Plain text, for a terminal or a mail."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, zip_longest

from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.blocks import Block, Callout, Code, Heading, KeyFigures, Paragraph, TextTable
from sessions.reports.session_outline import session_outline
from sessions.reports.table_cells import CHOSEN
from sessions.safe_text import inert, one_line

WIDTH = 100
_NARROWEST_COLUMN = 12
_GLUE = "\ue000"  # stands for a space at which a line must not break


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    return render(session_outline(session, assessments)) + "\n"


def render(blocks: Iterable[Block], width: int = WIDTH) -> str:
    return "\n\n".join(filter(None, ("\n".join(block_lines(block, width)) for block in blocks)))


def block_lines(block: Block, width: int) -> list[str]:
    match block:
        case Heading(text, level):
            lines = _wrapped(one_line(text) + ":" * (level > 3), width)
            return [*lines, "=-~"[level - 1] * max(map(_cells, lines))] if level < 4 else lines
        case Paragraph(text):
            return _wrapped(text, width)
        case Code(text):
            return textwrap.indent(inert(text), "    ").split("\n")
        case Callout(badge, _, title, lines):
            rest = [line for text in lines for line in _wrapped(text, width, "    ")]
            return [*_wrapped(f"[{badge.upper()}] {title}", width), *rest]
        case KeyFigures(figures):
            rows = [(label, ", ".join(filter(None, rest))) for label, *rest in figures]
            return list(_grid(TextTable((), rows), width)) if rows else []
        case TextTable():
            return list(_grid(block, width))
    return []


def _wrapped(text: str, width: int, indent: str = "") -> list[str]:
    """A range stays on one line."""
    lines = inert(text).replace(" .. ", f"{_GLUE}..{_GLUE}").split("\n")
    room = max(width - len(indent), 1)
    parts = (p for line in lines for p in textwrap.wrap(line, room, break_on_hyphens=False) or [""])
    return [(indent + part.replace(_GLUE, " ")).rstrip() for part in parts]


def _grid(grid: TextTable, width: int) -> Iterator[str]:
    heads = [grid.headers] if grid.headers else []
    rows = [[one_line(cell) for cell in row] for row in (*heads, *grid.rows)]
    widths = _widths(rows, len(heads), grid.numeric, width)
    fitting = sum(end <= width for end in accumulate(size + 2 for size in widths))
    if 1 < fitting < len(widths):  # the other columns follow, beside the first again
        yield from _grid(_columns(grid, range(fitting)), width)
        if (rest := _columns(grid, [0, *range(fitting, len(widths))])).rows:
            yield from ("", *_grid(rest, width))
        return
    for index, row in enumerate(rows, -len(heads)):
        cells = zip(row, widths, strict=True)
        wrapped = ([c] if _cells(c) <= size else _wrapped(c, size) for c, size in cells)
        mark = f"{CHOSEN} " if index == grid.chosen else "  "
        for parts in zip_longest(*wrapped, fillvalue=""):
            padded = (_pad(part, widths[i], i in grid.numeric) for i, part in enumerate(parts))
            yield (mark + "  ".join(padded)).rstrip()
            mark = "  "


def _columns(grid: TextTable, kept: Sequence[int]) -> TextTable:
    """Less the rows that are blank in them."""
    filled = [i for i, row in enumerate(grid.rows) if any(row[column] for column in kept[1:])]
    return TextTable(
        [grid.headers[column] for column in kept if grid.headers],
        [[grid.rows[i][column] for column in kept] for i in filled],
        [place for place, column in enumerate(kept) if column in grid.numeric],
        filled.index(grid.chosen) if grid.chosen in filled else None,
    )


def _widths(rows: list[list[str]], heads: int, numeric: Sequence[int], width: int) -> list[int]:
    """Columns give way until the table fits: each time the one where the fewest cells must wrap.

    No number or word is ever split, so a table of many columns may still not fit.
    """
    columns = list(zip(*rows, strict=True))
    sizes = [list(map(_cells, column)) for column in columns]
    widths = [min(max(column), width) for column in sizes]
    least = []
    for index, column in enumerate(columns):
        words = (word for cell in column for word in cell.replace(" .. ", "_.._").split())
        whole = max(sizes[index][heads:], default=0) if index in numeric else _NARROWEST_COLUMN
        least.append(max(whole, min(max(map(_cells, words), default=0), width // 2)))

    def cost(index: int) -> tuple[float, int]:
        return sum(size >= widths[index] for size in sizes[index]) / widths[index], -widths[index]

    while sum(widths) + 2 * len(widths) > width:
        if not (loose := [i for i, size in enumerate(widths) if size > least[i]]):
            break
        widths[min(loose, key=cost)] -= 1
    return widths


def _pad(text: str, width: int, right: bool) -> str:
    gap = " " * (width - _cells(text))
    return gap + text if right else text + gap


def _cells(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
