"""Plain text, for a terminal or a mail."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, zip_longest

from domain.presenting.grammar import joined
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.blocks import Block, Callout, Code, Heading, KeyFigures, Paragraph, TextTable
from sessions.reports.session_outline import session_outline
from sessions.reports.table_cells import CHOSEN
from sessions.safe_text import inert, one_line, wrap

WIDTH = 100
_NARROWEST_COLUMN = 12
_UNDERLINES = "=-~"  # of the first levels of heading


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    return render(session_outline(session, assessments)) + "\n"


def render(blocks: Iterable[Block], width: int = WIDTH) -> str:
    return joined(*("\n".join(block_lines(block, width)) for block in blocks), by="\n\n")


def block_lines(block: Block, width: int) -> list[str]:
    match block:
        case Heading(text, level):
            if level > len(_UNDERLINES):
                return _lines(f"{one_line(text)}:", width)
            heading = _lines(one_line(text), width)
            return [*heading, _UNDERLINES[level - 1] * max(map(_cells, heading))]
        case Paragraph(text):
            return _lines(text, width)
        case Code(text):
            return textwrap.indent(inert(text), "    ").split("\n")
        case Callout(badge, _, title, lines):
            rest = [line for text in lines for line in _lines(text, width, "    ")]
            return [*_lines(f"[{badge.upper()}] {title}", width), *rest]
        case KeyFigures(figures) if figures:
            rows = [(label, joined(figure, sure, by=", ")) for label, figure, sure in figures]
            return list(_grid(TextTable(headers=(), rows=rows), width))
        case TextTable():
            return list(_grid(block, width))
    return []


def _lines(text: str, width: int, indent: str = "") -> list[str]:
    return [(indent + line).rstrip() for line in wrap(text, max(width - len(indent), 1))]


def _grid(grid: TextTable, width: int) -> Iterator[str]:
    heads = [grid.headers] if grid.headers else []
    rows = [[one_line(cell) for cell in row] for row in (*heads, *grid.rows)]
    widths = _widths(rows, len(heads), grid.numeric, width)
    fitting = sum(end <= width for end in accumulate(size + 2 for size in widths))
    if 1 < fitting < len(widths):  # the other columns follow, beside the first again
        yield from _grid(_columns(grid, range(fitting)), width)
        rest = _columns(grid, [0, *range(fitting, len(widths))])
        if rest.rows:
            yield from ("", *_grid(rest, width))
        return
    for index, row in enumerate(rows, -len(heads)):
        wrapped = []
        for cell, size in zip(row, widths, strict=True):
            if _cells(cell) <= size:
                wrapped.append([cell])
            else:
                wrapped.append(_lines(cell, size))
        mark = f"{CHOSEN} " if index == grid.chosen else "  "
        for parts in zip_longest(*wrapped, fillvalue=""):
            padded = (_pad(part, widths[i], i in grid.numeric) for i, part in enumerate(parts))
            yield (mark + "  ".join(padded)).rstrip()
            mark = "  "


def _columns(grid: TextTable, kept: Sequence[int]) -> TextTable:
    """Less the rows that are blank in them."""
    filled = [i for i, row in enumerate(grid.rows) if any(row[column] for column in kept[1:])]
    chosen = filled.index(grid.chosen) if grid.chosen in filled else None
    return TextTable(
        headers=[grid.headers[column] for column in kept if grid.headers],
        rows=[[grid.rows[i][column] for column in kept] for i in filled],
        numeric=[place for place, column in enumerate(kept) if column in grid.numeric],
        chosen=chosen,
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
        longest_word = min(max(map(_cells, words), default=0), width // 2)
        if index in numeric:
            least.append(max([longest_word, *sizes[index][heads:]]))
        else:
            least.append(max(longest_word, _NARROWEST_COLUMN))

    def cost(index: int) -> tuple[float, int]:
        return sum(size >= widths[index] for size in sizes[index]) / widths[index], -widths[index]

    while sum(widths) + 2 * len(widths) > width:
        shrinkable = [i for i, size in enumerate(widths) if size > least[i]]
        if not shrinkable:
            break
        widths[min(shrinkable, key=cost)] -= 1
    return widths


def _pad(text: str, width: int, right: bool) -> str:
    gap = " " * (width - _cells(text))
    if right:
        return gap + text
    return text + gap


def _cells(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
