"""A result: the answer in words first, then its figures, and what to beware of."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from domain.printing import bounds, centre_radius
from domain.result import Result, Value
from sessions import wording
from sessions.evaluation.requirements import Status
from sessions.safe_text import one_line
from tui.views.text import BLANK, Line, faded, length, wrapped

if TYPE_CHECKING:
    from sessions.evaluation.assessment import Assessment

STATUS_ROLES = {Status.MET: "good", Status.UNDECIDED: "warning"}


def assessment_lines(
    assessment: Assessment,
    last_good: Result | None,
    labels: Mapping[str, str],
    width: int,
    as_centre: bool,
) -> list[Line]:
    if assessment.result:
        return [
            *finding_lines(assessment, width),
            *result_lines(assessment.result, width, as_centre),
        ]
    # An input's own error stands beside its field; here it is only named.
    errors = assessment.outcome.errors
    lines = wrapped(f"{'Out of date' if last_good else 'No result'}: {errors[0]}", width, "alarm")
    if not last_good:
        return [*lines, *finding_lines(assessment, width)]
    if field := errors[0].field:
        lines = wrapped(f"Out of date: see {labels.get(field, field)}", width, "alarm")
    return [*lines, *faded(result_lines(last_good, width, as_centre))]


def finding_lines(assessment: Assessment, width: int, indent: str = "") -> Iterator[Line]:
    if verdict := assessment.verdict:
        text = f"{verdict.status.capitalize()}: {verdict.conditions}"
        if verdict.status is Status.INVALID:
            text = f"Invalid requirement: {verdict.reason}"
        yield from wrapped(text, width, STATUS_ROLES.get(verdict.status, "alarm"), indent)
    for difference in assessment.differences:
        yield from wrapped(f"Differs: {difference}", width, "alarm", indent)


def summary_lines(result: Result, width: int) -> list[Line]:
    return [line for text in result.summary for line in wrapped(text, width, "strong", " ", "")]


def result_lines(result: Result, width: int, as_centre: bool) -> list[Line]:
    lines = summary_lines(result, width)
    for value in result.headlines:
        lines += _value_lines(value, width, as_centre)
    for warning in result.warnings:
        lines += wrapped(warning, width, "warning", "  ", first="! ")
    if others := [v for v in result.values if not v.headline and wording.is_shown(v)]:
        lines.append(BLANK)
    for value in others:
        lines += _value_lines(value, width, as_centre)
    for note in result.notes:
        lines += [BLANK, *wrapped(note, width, "muted")]
    return lines


def _value_lines(value: Value, width: int, as_centre: bool) -> list[Line]:
    """On one line where there is room; else the label, the figure and its promise in turn."""
    figure = wording.figure(value, as_centre)
    unit = one_line(wording.with_unit(value, as_centre).removeprefix(figure))
    role = "figure" if value.headline else "accent"
    label, amount = (one_line(value.label), ""), [(f"  {figure}", role), (unit, "")]
    promise = (f"  {one_line(wording.promise(value))}".rstrip(), "muted")
    lines: list[Line]
    if length([label, *amount, promise]) <= width:
        lines = [[label, *amount, promise]]
    else:
        if length([label, *amount]) <= width:
            lines = [[label, *amount]]
        elif length(amount) <= width:
            lines = [*wrapped(value.label, width), amount]
        else:
            named = f"{value.label},{unit}" if unit else value.label
            lines = [*wrapped(named, width), *wrapped(figure, width, role, "  ")]
        lines += wrapped(wording.promise(value), width, "muted", "  ") if promise[0] else []
    if not (value.interval and value.interval.is_thin):
        show = centre_radius if as_centre else bounds
        for method, low, high in value.beside:
            lines += wrapped(f"{method} {show(low, high, 3)}", width, "muted", "  ")
    return lines
