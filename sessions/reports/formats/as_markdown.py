"""Markdown, for a wiki or a merge request."""

import re
from collections.abc import Sequence

from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.outline import Block, Code, Heading, Paragraph, TextTable, outline
from sessions.safe_text import inert, one_line

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
# An underscore inside a word is not markup, and names are easier to read with it bare.
_MARKUP = re.compile(r"[\\`*\[\]|#~$<>&]|(?<![^\W_])_|_(?![^\W_])")
_LINE_START = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)](?= |$))")


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    return "\n\n".join(filter(None, map(_block, outline(session, assessments)))) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * level} {_escaped(text)}"
        case Paragraph(text, tone):
            lines = (_LINE_START.sub(r"\1\\\2", _escaped(line)) for line in inert(text).split("\n"))
            return "  \n".join(f"> {line}" if tone == "warning" else line for line in lines)
        case Code(text):
            return f"```\n{text}\n```"
        case TextTable(headers, rows, numeric):
            rule = ["---:" if i in numeric else "---" for i in range(len(headers))]
            head, *body = ([_escaped(cell) for cell in row] for row in (headers, *rows))
            return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *body))
    return ""


def _escaped(text: str) -> str:
    return _MARKUP.sub(
        lambda match: _ENTITIES.get(match[0], "\\" + match[0]), one_line(text).strip()
    )
