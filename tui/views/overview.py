"""The session at a glance; or, while it is empty, what the product is for."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from rich.cells import cell_len

from sessions.document import Calculation, Session
from tui.views.text import BLANK, Line, fitted, wrapped

if TYPE_CHECKING:
    from sessions.assessment import Assessment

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
    lines += wrapped(session.notes, width) if session.notes.strip() else []
    for notice in notices:
        lines += wrapped(notice, width, "warning", "  ", first="! ")
    if lines:
        lines.append(BLANK)
    if not session.calculations:
        return [*lines, *_welcome(width)]
    names = min(max(cell_len(c.name) for c in session.calculations), width // 3)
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
    from sessions import phrases  # an empty session's first screen needs none of this
    from tui.views.result import finding_lines

    start = [mark(assessment), (f" {fitted(calculation.name, names)}  ", "strong")]
    room = width - names - 4
    if assessment is None:
        yield [*start, ("calculating", "muted")]
        return
    if (result := assessment.result) is None:
        yield [*start, (fitted(f"no result: {assessment.outcome.errors[0]}", room), "bad")]
    else:
        first = (result.headlines or result.values)[0]
        figure = phrases.with_unit(first, as_centre)
        # A number is never cut: words give way, and then it takes a line of its own.
        forms = (
            f"{phrases.headline(result, as_centre)}",
            f"{first.label} {figure}",
            f"{first.name} {figure}",
            f"{first.name} {phrases.figure(first, as_centre)}",
        )
        if text := next((form for form in forms if cell_len(form) <= room), ""):
            kind = (
                f"  {phrases.range_name(first)}"
                if text != forms[0] or len(result.headlines) == 1
                else ""
            )
            shown = kind if cell_len(text + kind) <= room else ""
            yield [*start, (fitted(text, cell_len(text)), "accent"), (shown, "muted")]
        else:
            yield start
            yield from wrapped(forms[1], width, "accent", "    ")
    yield from finding_lines(assessment, width, "    ")
    if result and (count := len(result.warnings)):
        more = f" (+{count - 1})" if count > 1 else ""
        yield [(fitted(f"    ! {result.warnings[0]}", width - len(more)) + more, "warning")]
