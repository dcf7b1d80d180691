"""Markdown, for a wiki or a merge request."""

import re
from collections.abc import Iterable, Sequence

from domain.presenting.grammar import joined
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.blocks import Block, Callout, Code, Heading, KeyFigures, Paragraph, TextTable
from sessions.reports.session_outline import session_outline
from sessions.reports.table_cells import CHOSEN
from sessions.safe_text import inert, one_line

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
# An underscore inside a word is not markup, and names are easier to read with it bare.
_MARKUP = re.compile(r"[\\`*\[\]|#~$<>&]|(?<![^\W_])_|_(?![^\W_])")
_LINE_START = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)](?= |$))")


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    return markdown(session_outline(session, assessments))


def markdown(blocks: Iterable[Block]) -> str:
    return joined(*map(_block, blocks), by="\n\n") + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * level} {_escaped(text)}"
        case Paragraph(text, tone):
            quote = "> " if tone in ("warning", "bad") else ""
            return "  \n".join(quote + _line(line) for line in inert(text).split("\n"))
        case Code(text):
            return f"```\n{text}\n```"
        case Callout(badge, _, title, lines, main=True):
            return "  \n".join((f"**{badge.upper()}. {_escaped(title)}**", *map(_line, lines)))
        case Callout(badge, _, title, lines):
            return "  \n  ".join((f"- **{badge}:** {_escaped(title)}", *map(_line, lines)))
        case KeyFigures(figures):
            return "\n".join(_key_figure(*figure) for figure in figures)
        case TextTable(headers, rows, numeric, chosen):
            rule = ["---:" if i in numeric else "---" for i in range(len(headers))]
            head, *body = ([_escaped(cell) for cell in row] for row in (headers, *rows))
            if chosen is not None:
                body[chosen][0] = f"{CHOSEN} {body[chosen][0]}"
            return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *body))
    return ""


def _key_figure(label: str, figure: str, sure: str) -> str:
    text = f"- {_line(label)}: **{_escaped(figure)}**"
    if sure:
        text += f", {_escaped(sure)}"
    return text


def _line(text: str) -> str:
    return _LINE_START.sub(r"\1\\\2", _escaped(text))


def _escaped(text: str) -> str:
    return _MARKUP.sub(
        lambda match: _ENTITIES.get(match[0], "\\" + match[0]), one_line(text).strip()
    )
