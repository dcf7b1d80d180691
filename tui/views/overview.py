"""The session at a glance; or, while it is empty, what the product is for."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from rich.cells import cell_len

from sessions.document.session import Calculation, Session
from sessions.safe_text import one_line
from tui.views.text import BLANK, Line, abridged, fitted, wrapped

if TYPE_CHECKING:
    from sessions.evaluation.assessment import Assessment

_NOTE_LINES = 5
_PURPOSE = "How reliable is your software, and how sure can you be?"
_IN_HAND = (
    ("a failure log", "press o and open it: CSV, xlsx, Jira"),
    ("only a design", "Halstead, Program length"),
    ("rates, even rough", "Musa basic and the three below it"),
    ("pass/fail tests", "Staged tests, Mills seeding"),
    ("a saved session", "press o and review it"),
)
_FIRST_STEPS = (
    "Down picks a model, and Tab edits it. Type 10 +- 2 or 8..12 for a range. "
    "E opens an example, ? the help."
)


def overview_lines(
    session: Session,
    assessed: Callable[[Calculation], Assessment | None],
    notices: Sequence[str],
    width: int,
    as_centre: bool,
) -> list[Line]:
    lines = wrapped(session.title, width, "figure") if session.title else []
    notes = wrapped(session.notes, width) if session.notes.strip() else []
    lines += notes[:_NOTE_LINES]
    if len(notes) > _NOTE_LINES:
        lines.append([("… N shows all the notes", "muted")])
    for notice in notices:
        lines += wrapped(notice, width, "warning", "  ", first="! ")
    if lines:
        lines.append(BLANK)
    if not session.calculations:
        return [*lines, *_welcome(width)]
    names = min(
        max(cell_len(c.name) for c in session.calculations), max(width // 3 - 2, width - 70)
    )
    for calculation in session.calculations:
        lines += _calculation(calculation, assessed(calculation), names, width, as_centre)
    if session.data_sets:
        lines += [
            BLANK,
            *wrapped("Data: " + ", ".join(d.name for d in session.data_sets), width, "muted"),
        ]
    return lines


def mark(assessment: Assessment | None) -> tuple[str, str]:
    """One character for the state of a calculation, and its role."""
    if assessment is None:
        return " ", ""
    if assessment.result is None or assessment.differences:
        return "!", "alarm"
    if assessment.verdict is None:
        return " ", ""
    marks = {"met": ("✓", "good"), "undecided": ("?", "warning"), "not met": ("×", "alarm")}
    return marks.get(assessment.verdict.status, ("!", "alarm"))


def _welcome(width: int) -> Iterator[Line]:
    yield from wrapped(_PURPOSE, width, "figure")
    yield BLANK
    yield [(fitted("If you have", 19), "heading"), ("use" if width >= 55 else "", "heading")]
    for have, use in _IN_HAND:
        if width >= 55:
            yield [(fitted(have, 19), "strong"), (use, "")]
        else:
            yield from wrapped(f"{have}: {use}", width, indent="  ", first="")
    yield BLANK
    yield from wrapped(_FIRST_STEPS, width)


def _calculation(
    calculation: Calculation, assessment: Assessment | None, names: int, width: int, as_centre: bool
) -> Iterator[Line]:
    from sessions import wording  # an empty session's first screen needs none of this
    from tui.views.result import finding_lines

    start = [mark(assessment), (f" {abridged(calculation.name, names)}  ", "strong")]
    room = width - names - 4
    if assessment is None:
        yield [*start, ("calculating", "muted")]
        return
    if (result := assessment.result) is None:
        yield [*start, (fitted(f"no result: {assessment.outcome.errors[0]}", room), "bad")]
    else:
        first = result.headlines[0]
        figure, bare = wording.with_unit(first, as_centre), wording.figure(first, as_centre)
        # Words give way before the number or its kind does, and at last it takes its own lines.
        forms = (
            (f"{first.label} {figure}", wording.range_name(first)),
            (f"{first.label} {figure}", wording.range_tag(first)),
            (f"{first.name} {figure}", wording.range_tag(first)),
            (f"{first.name} {bare}", wording.range_tag(first)),
            (f"{first.name} {bare}", wording.range_tag(first).removeprefix("guaranteed")),
        )
        if form := next((f for f in forms if cell_len(" ".join(f).rstrip()) <= room), None):
            yield [*start, (one_line(form[0]), "accent"), (f" {form[1]}".rstrip(), "muted")]
        else:
            yield start
            yield from wrapped(" ".join(forms[0]), width, "accent", "    ")
    yield from finding_lines(assessment, width, "    ")
    if result and (count := len(result.warnings)):
        more = f" (+{count - 1})" if count > 1 else ""
        text = (
            textwrap.shorten(result.warnings[0], max(2 * width - 24, 20), placeholder=" …") + more
        )
        yield from wrapped(text, width, "warning", "      ", first="    ! ")
