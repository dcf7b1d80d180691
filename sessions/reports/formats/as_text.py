"""Plain text, for a terminal or a mail."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.outline import Block, Code, Heading, Paragraph, TextTable, outline
from sessions.safe_text import inert, one_line

WIDTH = 100
_NARROWEST_COLUMN = 24


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    return render(outline(session, assessments)) + "\n"


def render(blocks: Iterable[Block], width: int = WIDTH) -> str:
    return "\n\n".join(filter(None, (_block(block, width) for block in blocks)))


def _block(block: Block, width: int) -> str:
    match block:
        case Heading(text, level):
            text = one_line(text)
            return f"{text}\n{'=-'[level - 1] * min(len(text), width)}" if level < 3 else f"{text}:"
        case Paragraph(text):
            return "\n".join(textwrap.fill(line, width) for line in inert(text).split("\n"))
        case Code(text):
            return textwrap.indent(inert(text), "    ")
        case TextTable():
            return _grid(block, width)
    return ""


def _grid(grid: TextTable, width: int) -> str:
    """The widest columns give way, and their cells wrap, until the table fits."""
    rows = [[one_line(cell) for cell in row] for row in (grid.headers, *grid.rows)]
    widths = [max(map(_cells, column)) for column in zip(*rows, strict=True)]
    widths = [min(column, width) for column in widths]
    while sum(widths) + 2 * len(widths) > width and max(widths) > _NARROWEST_COLUMN:
        widths[widths.index(max(widths))] -= 1
    lines = []
    for row in rows:
        wrapped = (textwrap.wrap(cell, size or 1) for cell, size in zip(row, widths, strict=True))
        for parts in zip_longest(*wrapped, fillvalue=""):
            padded = (_pad(part, widths[i], i in grid.numeric) for i, part in enumerate(parts))
            lines.append(("  " + "  ".join(padded)).rstrip())
    return "\n".join(lines)


def _pad(text: str, width: int, right: bool) -> str:
    gap = " " * (width - _cells(text))
    return gap + text if right else text + gap


def _cells(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
