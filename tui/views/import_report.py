"""What the import screen says of a file: what it holds, what is in doubt, and its first rows."""

from sessions.document.data_summary import describe, kept_details
from sessions.importing import Ambiguous, Preview, ReadError, Reading
from sessions.importing.remarks import Advice
from tui.views.reader_words import as_field
from tui.views.text import BLANK, Line, fitted, wrapped

_WIDEST_COLUMN = 22


def finding_lines(outcome: Reading | ReadError, width: int) -> list[Line]:
    """Advice is left out: it is on offer as a menu."""
    if isinstance(outcome, Ambiguous):
        return wrapped(outcome.reason.worded(as_field, advice=False), width, "warning")
    if isinstance(outcome, ReadError):
        return wrapped(outcome.worded(as_field, advice=False), width, "bad")
    lines = wrapped(describe(outcome.data, outcome.time_unit), width, "figure")
    for warning in outcome.warnings:
        lines += wrapped(warning.worded(as_field, advice=False), width, "warning", "  ", "! ")
    return lines


def offered(outcome: Reading | ReadError) -> list[Advice]:
    if isinstance(outcome, ReadError):
        return list(outcome.advice)
    return [advice for warning in outcome.warnings for advice in warning.advice]


def advice_text(advice: Advice, is_answer: bool) -> str:
    """A question has named the setting already, so its answers need only the value."""
    settings = " ".join(as_field(*setting) for setting in advice.settings)
    text = advice.value if is_answer and not advice.also else settings
    return f"{text}: {advice.words}" if advice.words else text


def preview_lines(outcome: Reading | ReadError, preview: Preview, width: int) -> list[Line]:
    lines: list[Line] = []
    if isinstance(outcome, Reading):
        if kept := kept_details(outcome.data):
            lines += wrapped(f"Kept: {', '.join(kept).lower()}.", width)
        told = "\n".join(sentence.worded(as_field) for sentence in outcome.explanation)
        lines += [*wrapped(told, width, "muted"), BLANK]
    rows = [preview.columns, *preview.rows]
    widths = [
        min(max(len(row[i]) for row in rows if i < len(row)), _WIDEST_COLUMN)
        for i in range(max(map(len, rows)))
    ]
    for index, row in enumerate(rows):
        text = "  ".join(fitted(cell, size) for cell, size in zip(row, widths, strict=False))
        lines.append([(text, "" if index else "heading")])
    return lines
