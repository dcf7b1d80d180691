"""The formats of a report, and the one function that writes any of them."""

from collections.abc import Callable, Sequence
from pathlib import Path

from domain.core.errors import expect
from sessions.document.session import Session
from sessions.errors import SessionError
from sessions.evaluation.assessment import Assessment, assess_one
from sessions.evaluation.evaluator import Evaluator
from sessions.evaluation.outcome import PLOTS, TABLES
from sessions.reports.formats import as_csv, as_html, as_json, as_markdown, as_text

_WRITERS: dict[str, Callable[[Session, Sequence[Assessment]], str]] = {
    "text": as_text.report,
    "markdown": as_markdown.report,
    "html": as_html.report,
    "csv": as_csv.report,
    "json": as_json.report,
}
SUFFIXES = {"html": ".html", "markdown": ".md", "text": ".txt", "csv": ".csv", "json": ".json"}


def report(session: Session, format: str = "text", evaluator: Evaluator | None = None) -> str:
    """Recalculate the session and write it up as text, markdown, html, csv or json."""
    expect(session, Session, "session", "a Session")
    expect(format, str, "format", "the name of a format")
    if evaluator is not None:
        expect(evaluator, Evaluator, "evaluator", "an Evaluator")
    if format not in _WRITERS:
        raise SessionError(f'unknown report format "{format}": choose from {", ".join(_WRITERS)}')
    evaluator = evaluator or Evaluator(session)
    detail = PLOTS if format == "html" else TABLES
    assessments = [assess_one(evaluator, c, detail) for c in session.calculations]
    return _WRITERS[format](session, assessments)


def format_for(path: Path) -> str:
    """The format that a file's name asks for."""
    by_suffix = {suffix: name for name, suffix in SUFFIXES.items()} | {".htm": "html"}
    return by_suffix.get(path.suffix.lower(), "text")
