"""The session at a glance: one verdict on the whole, and each calculation's in a few lines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from domain.core.digits import bounds, number
from domain.presenting.figure_text import FigureText, range_tag
from domain.presenting.numbers import counted
from sessions.document.session import Calculation, Session
from tui.views.banner import Badge, Banner, Rank, Statement, figure_lines
from tui.views.text import BLANK, Line, Span, abridged, length, shortened, wrapped

if TYPE_CHECKING:
    from sessions.evaluation.assessment import Assessment

Assessed = Callable[[Calculation], "Assessment | None"]

_SAVED = Badge("as saved", "waiting")
_WIDEST_TITLE = 56
_CHECKING = "being checked"
# From worst to best. The worst gives the session its badge.
_STATES = {
    "with no result": Badge("no result", "fault"),
    "not met": Badge("not met", "bad"),
    "invalid": Badge("invalid", "fault"),
    "unlike its saved result": Badge("differs", "fault"),
    _CHECKING: Badge("checking", "waiting"),
    "undecided": Badge("undecided", "unsure"),
    "met": Badge("met", "good"),
    "with no requirement": Badge("session", "plain"),
}


def mark(assessment: Assessment | None) -> Span:
    """One character for the state of a calculation, and its role."""
    if assessment is None:
        return " ", ""
    sign, role = _STATES[_state(assessment)].mark
    return sign or " ", role


def saved_banner(calculation: Calculation) -> Banner:
    """Until the first result comes."""
    if not calculation.results:
        return Banner()
    first, *others = _saved_figures(calculation)
    statements = [Statement(f"{other.label}: {other.amount}", "muted") for other in others]
    return Banner(_SAVED, figure=first, statements=statements)


def session_banner(session: Session, assessed: Assessed, notices: Sequence[str]) -> Banner:
    states = Counter(_state(assessed(calculation)) for calculation in session.calculations)
    present = [state for state in _STATES if states[state]]
    worst = present[0]
    tally = ", ".join(f"{states[state]} {state}" for state in present)
    total = counted(len(session.calculations), "calculation")
    statements = [
        Statement(f"{total}: {tally}.", rank=Rank.ASKED),
        *(Statement(notice, "warning", Rank.WARNING, "! ") for notice in notices),
    ]
    if _STATES[worst].tone in ("fault", "bad", "unsure") and len(session.calculations) > 1:
        names = ", ".join(c.name for c in session.calculations if _state(assessed(c)) == worst)
        statements.append(Statement(f"Look first at {names}.", rank=Rank.REMEDY, sign="→ "))
    if notes := session.notes.strip():
        statements.append(Statement(" ".join(notes[:2000].split()), "muted", Rank.SUMMARY))
    return Banner(_STATES[worst], session.title or "Untitled session", statements=statements)


def overview_lines(
    session: Session,
    assessed: Assessed,
    left_over: Sequence[Statement],
    width: int,
    as_centre: bool,
) -> list[Line]:
    lines: list[Line] = []
    for statement in left_over:
        if statement.rank is Rank.WARNING:
            lines += statement.lines(width)
    is_roomy = width > 70 or len(session.calculations) < 5
    for calculation in session.calculations:
        if lines and is_roomy:
            lines.append(BLANK)
        if assessment := assessed(calculation):
            lines += _assessed_lines(assessment, width, as_centre)
        else:
            lines += _pending_lines(calculation, width)
    if session.data_sets:
        names = ", ".join(data_set.name for data_set in session.data_sets)
        lines += [BLANK, *wrapped(f"Data: {names}", width, "muted")]
    return lines


def _state(assessment: Assessment | None) -> str:
    if assessment is None:
        return _CHECKING
    if assessment.result is None:
        return "with no result"
    status = assessment.verdict.status if assessment.verdict else "with no requirement"
    if assessment.differences and status != "not met":
        return "unlike its saved result"
    return status


def _title(sign: Span, name: str, width: int, badge: Badge | None = None) -> Line:
    end: list[Span] = []
    if badge:
        end.append((f" {badge.word.upper()}", badge.mark[1]))
    name = abridged(name, min(width, _WIDEST_TITLE) - 2 - length(end))
    return [sign, (f" {name}", "strong"), *end]


def _pending_lines(calculation: Calculation, width: int) -> Iterator[Line]:
    if calculation.results:
        yield _title(_SAVED.mark, calculation.name, width, _SAVED)
        figure = _saved_figures(calculation)[0]
        text = f"{figure.label}: {figure.amount} · {figure.promise}"
    else:
        yield _title(_SAVED.mark, calculation.name, width)
        text = "calculating"
    yield from wrapped(text, width, "muted", indent="  ")


def _assessed_lines(assessment: Assessment, width: int, as_centre: bool) -> Iterator[Line]:
    # The first screen needs none of this.
    from tui.views.answer import (
        badge_of,
        claim_of,
        difference_statements,
        leading_value,
        limits_statement,
        warning_statements,
    )
    from tui.views.figures import figure_with_scope

    result = assessment.result
    badge = badge_of(assessment)
    room = width - 2
    if result is None or result.badge or assessment.verdict:
        yield _title(mark(assessment), assessment.calculation.name, width, badge)
    else:
        yield _title(mark(assessment), assessment.calculation.name, width)
    lines: list[Line] = []
    if result is None:
        lines += shortened(wrapped(str(assessment.outcome.errors[0]), room, "bad"), 2, room)
    else:
        if claim := claim_of(assessment):
            lines += wrapped(claim, room, badge.mark[1])
        value = leading_value(assessment.verdict, result)
        figure = figure_with_scope(value, as_centre)
        brief = figure._replace(promise=range_tag(value))
        shorter = min(figure, brief, key=lambda one: len(figure_lines(one, room)))
        if assessment.verdict and assessment.verdict.is_joint:
            lines += limits_statement(assessment).lines(room)
        else:
            lines += figure_lines(shorter, room)
    for statement in difference_statements(assessment):
        lines += statement.lines(room)
    if result and result.warnings:
        lines += shortened(next(warning_statements(result)).lines(room), 1, room)
    yield from ([("  ", ""), *line] for line in lines)


def _saved_figures(calculation: Calculation) -> list[FigureText]:
    figures = []
    for name, saved in calculation.results.items():
        label = name.replace("_", " ").capitalize()  # its own comes with its model, not loaded yet
        ends = ""
        if saved.low is not None and saved.high is not None and saved.low < saved.high:
            ends = bounds(saved.low, saved.high, joiner="to")
        main = saved.text or number(saved.value)
        figures.append(FigureText(label, main, ends, promise=_CHECKING))
    return figures
