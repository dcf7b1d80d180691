"""One HTML page that needs nothing beside it, and prints well."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path

from domain.plots import Bars, Plot
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.charts import svg
from sessions.reports.charts.svg import as_markup
from sessions.reports.outline import Block, Code, Heading, Paragraph, TextTable, outline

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


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    parts = []
    for are_plots, blocks in groupby(
        outline(session, assessments), lambda b: isinstance(b, Plot | Bars)
    ):
        text = "\n".join(map(_block, blocks))
        parts.append(f'<div class="plots">\n{text}\n</div>' if are_plots else text)
    style = Path(__file__).with_name("report.css").read_text("utf-8")
    title = as_markup(session.title or "Reliability assessment")
    return _PAGE.format(title=title, style=style, body="\n".join(parts))


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"<h{level}>{as_markup(text)}</h{level}>"
        case Paragraph(text, tone):
            return f'<p class="{tone or "plain"}">{as_markup(text)}</p>'
        case Code(text):
            return f"<pre>{as_markup(text)}</pre>"
        case TextTable(headers, rows, numeric):
            body = "\n".join(_row("td", row, numeric) for row in rows)
            head = _row("th", headers, numeric)
            return f"<table>\n<thead>{head}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"
        case Plot():
            return _figure(block.title, svg.plot(block))
        case Bars():
            return _figure(block.caption, svg.bars(block))


def _row(tag: str, cells: Iterable[str], numeric: Sequence[int]) -> str:
    openings = f"<{tag}>", f'<{tag} class="number">'
    marked = (f"{openings[i in numeric]}{as_markup(cell)}</{tag}>" for i, cell in enumerate(cells))
    return f"<tr>{''.join(marked)}</tr>"


def _figure(caption: str, picture: str) -> str:
    return f"<figure><figcaption>{as_markup(caption)}</figcaption>\n{picture}\n</figure>"
