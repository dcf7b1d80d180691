"""One HTML page that needs nothing beside it, and prints well."""

import html
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path

from domain.core.plots import Plot
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.blocks import (
    Block,
    Callout,
    Chart,
    Code,
    Heading,
    KeyFigures,
    Paragraph,
    TextTable,
)
from sessions.reports.charts import svg
from sessions.reports.charts.labels import as_markup
from sessions.reports.session_outline import UNTITLED, session_outline
from sessions.reports.table_cells import CHOSEN
from sessions.safe_text import inert

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
{body}
</body>
</html>
"""
_SIGNS = {"good": "✓ ", "unsure": "? ", "bad": "✕ ", "plain": ""}  # for a mono printer
_DIGIT_SPACE = "\u2007"
_POINT_SPACE = "\u2008"


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    parts = []
    outline = session_outline(session, assessments)
    for are_small, blocks in groupby(outline, lambda b: isinstance(b, Chart) and not b.wide):
        text = "\n".join(map(_block, blocks))
        if are_small:
            text = f'<div class="plots">\n{text}\n</div>'
        parts.append(text)
    style = Path(__file__).with_name("report.css").read_text("utf-8")
    title = as_markup(session.title or UNTITLED)
    return _PAGE.format(title=title, style=style, body="\n".join(parts))


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"<h{level}>{as_markup(text)}</h{level}>"
        case Paragraph(text, tone):
            return f'<p class="{tone or "plain"}">{html.escape(inert(text))}</p>'
        case Code(text):
            return f"<pre>{html.escape(inert(text))}</pre>"
        case Callout():
            return _callout(block)
        case KeyFigures(figures):
            cards = (
                f"<div><dt>{label}</dt><dd>{figure}</dd><dd class='aside'>{sure}</dd></div>"
                for label, figure, sure in (map(as_markup, card) for card in figures)
            )
            return f"<dl>{''.join(cards)}</dl>".replace(" .. ", "&nbsp;..&nbsp;")
        case Chart(figure, caption, wide):
            picture = svg.plot(figure, wide) if isinstance(figure, Plot) else svg.bars(figure, wide)
            return f"<figure><figcaption>{as_markup(caption)}</figcaption>\n{picture}\n</figure>"
        case TextTable():
            return _table(block)


def _callout(callout: Callout) -> str:
    kind = "decision" if callout.main else "requirement"
    badge = f'<span class="badge">{_SIGNS[callout.news]}{as_markup(callout.badge)}</span>'
    lines = "".join(f"<p>{as_markup(line)}</p>" for line in callout.lines)
    words = f"<div><strong>{as_markup(callout.title)}</strong>{lines}</div>"
    return f'<section class="{kind} {callout.news}">{badge}{words}</section>'


def _table(table: TextTable) -> str:
    lines = []
    for index, (first, *rest) in enumerate(table.rows):
        opening = "<tr>"
        if index == table.chosen:
            opening = '<tr class="chosen">'
            first = f"{CHOSEN} {first}"
        lines.append(f"{opening}{_cells('td', (first, *rest), table.numeric)}</tr>")
    head = _cells("th", table.headers, table.numeric)
    body = "\n".join(lines)
    inside = f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody>"
    return f'<div class="table"><table>\n{inside}\n</table></div>'


def _cells(tag: str, cells: Iterable[str], numeric: Sequence[int]) -> str:
    parts = []
    for index, cell in enumerate(cells):
        if index in numeric:
            parts.append(f'<{tag} class="number">{as_markup(_aligned(cell))}</{tag}>')
        else:
            parts.append(f"<{tag}>{as_markup(cell)}</{tag}>")
    return "".join(parts)


def _aligned(cell: str) -> str:
    """The spaces after a number become as wide as the digits and the point that they stand for."""
    text = cell.rstrip(" ")
    if text != cell and "." not in text:
        text += _POINT_SPACE
    return text.ljust(len(cell), _DIGIT_SPACE)
