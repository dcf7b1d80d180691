"""What the app is for, while the session is empty; and what each group of models is for."""

from collections.abc import Iterator, Sequence

from domain.catalogue import CATALOGUE, get_model
from sessions.document.session import Session
from tui.views.banner import Banner, Rank, Statement
from tui.views.text import BLANK, Line, fitted, with_term, wrapped

_QUESTION = "How reliable is your software, and how sure can you be?"
_PURPOSE = (
    "Open a log of bugs or failures. Its outlook says how many more will come, when it will be "
    "quiet enough, and whether you can ship. Every answer comes with its range."
)
_STEPS = {
    "Start with a failure log": (
        ("o", "Open yours: a tracker's export, CSV, xlsx, JSON"),
        ("Down", "See the outlook of a sample log"),
        ("E", "Open a worked release decision"),
    ),
    "No log yet?": (
        ("M", "Measure source code, for the bugs to expect"),
        ("/", "Find a model: test plans, pass/fail runs, rates"),
    ),
    "On any model": (
        ("Tab", "Edit it. The answer follows each key"),
        ("m", "Say what it must meet, and get a verdict"),
        ("?", "Help"),
    ),
}


def welcome_banner(session: Session, notices: Sequence[str]) -> Banner:
    statements = [
        Statement(session.notes.strip() or _PURPOSE, rank=Rank.SUMMARY),
        *(Statement(notice, "warning", Rank.WARNING, "! ") for notice in notices),
    ]
    return Banner(claim=session.title or _QUESTION, statements=statements)


def welcome_lines(width: int) -> Iterator[Line]:
    for index, (title, steps) in enumerate(_STEPS.items()):
        if index > 0:
            yield BLANK
        yield [(title, "heading")]
        for key, text in steps:
            yield from with_term(fitted(f" {key}", 6), "figure", wrapped(text, width - 6))


def group_banner(group: str) -> Banner:
    return Banner(
        claim=group, statements=(Statement("Press Enter to unfold these models.", "muted"),)
    )


def group_lines(group: str, width: int) -> Iterator[Line]:
    for entry in CATALOGUE:
        if entry.group == group:
            yield [(entry.title, "figure")]
            yield from wrapped(get_model(entry.id).purpose, width, indent="  ")
