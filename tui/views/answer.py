"""What the answer says: a badge, one figure, and statements in order of need."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from domain.catalogue import CATALOGUE, find_model
from domain.core.errors import InputError
from domain.core.result import Listing, Result
from domain.core.value import RangeKind, Value
from domain.presenting.figure_text import figure_text, is_shown
from domain.presenting.grammar import sentence
from domain.presenting.numbers import likelihood
from sessions.evaluation.assessment import NEWER_METHOD, Assessment
from sessions.evaluation.comparisons import first_value, in_words
from sessions.evaluation.verdict import SIGNS, Status, Verdict
from sessions.evaluation.verdict_words import chance_together, limit_lines
from tui.views.banner import SIGN_ROLES, Badge, Banner, Rank, Statement
from tui.views.fields import INPUT, Field, input_labels
from tui.views.figures import figure_of, figure_with_scope
from tui.views.reader_words import in_app_words

_VERDICT_TONES = {Status.MET: "good", Status.UNDECIDED: "unsure"}
_PLAIN_BADGES = {"plain": "answer", "good": "good", "unsure": "unsure", "bad": "bad"}


def answer_banner(
    assessment: Assessment,
    last_good: Result | None,
    fields: Sequence[Field],
    active: Field,
    as_centre: bool,
    listings: Sequence[Listing] = (),
) -> Banner:
    """`active` is the field that was last visited. What it asks for is always shown."""
    result = assessment.result
    if result is None:
        return _without_result(assessment, last_good, active, as_centre)
    verdict = assessment.verdict
    value = leading_value(verdict, result)
    statements: list[Statement] = []
    if verdict:
        statements += _verdict_statements(assessment, verdict, value)
    summary = list(_summary(result, active, fields, as_centre))
    lists_limits = bool(verdict and verdict.is_joint)
    if lists_limits or (verdict and verdict.timing):  # the main sentence is about something else
        summary = [
            one._replace(rank=Rank.MORE) if one.rank is Rank.SUMMARY else one for one in summary
        ]
    statements += [*summary[:1], *_news(listings), *summary[1:]]
    statements += difference_statements(assessment)
    statements += warning_statements(result)
    statements += _offers(result)
    if lists_limits:  # no one figure stands for them
        return Banner(badge_of(assessment), claim_of(assessment), statements=statements)
    figure = figure_with_scope(value, as_centre)
    says = ""
    if not as_centre and any(value.says == statement.text for statement in statements):
        says = value.says
    # A formula's range may be written large, and then Details has the only text of it to copy.
    shown = value.name if figure.range and not as_centre else ""
    badge, claim = badge_of(assessment), claim_of(assessment)
    return Banner(badge, claim, figure, statements, says=says, shown_value=shown)


def leading_value(verdict: Verdict | None, result: Result) -> Value:
    """The value that decides the verdict; without one, the first headline."""
    with suppress(InputError):
        if verdict and verdict.conditions:
            return first_value(verdict.conditions, result)
    return (result.headlines or result.values)[0]


def badge_of(assessment: Assessment) -> Badge:
    result, verdict = assessment.result, assessment.verdict
    if result is None:
        return Badge("no result", "fault")
    if verdict and verdict.status is Status.INVALID:
        return Badge("invalid", "fault")
    if verdict:
        return Badge(verdict.status, _VERDICT_TONES.get(verdict.status, "bad"))
    return Badge(result.badge or _PLAIN_BADGES[result.tone], result.tone)


def claim_of(assessment: Assessment) -> str:
    """The requirement in words, with its chance."""
    calculation, verdict = assessment.calculation, assessment.verdict
    if verdict is None:
        return ""
    if verdict.status is Status.INVALID:
        return f"The requirement cannot be read: {verdict.why}"
    if verdict.is_joint and assessment.result:
        return chance_together(assessment.result, verdict)
    words = in_words(calculation.requirement, find_model(calculation.model), assessment.result)
    if verdict.chance is None:
        return words
    return f"{words}: {likelihood(verdict.chance)} likely"


def limits_statement(assessment: Assessment) -> Statement:
    """Each of several limits, with its own sign and chance."""
    limits = limit_lines(assessment)
    items = tuple((f"{SIGNS[status]} {text}", SIGN_ROLES[SIGNS[status]]) for status, text in limits)
    return Statement("; ".join(text for _, text in limits), rank=Rank.REASON, items=items)


def difference_statements(assessment: Assessment) -> Iterator[Statement]:
    labels = {}
    if assessment.result:
        labels = {value.name: value.label for value in assessment.result.values}
    for differences, opening, role in (
        (assessment.differences, "Differs from the saved result", "alarm"),
        (assessment.revised, NEWER_METHOD.capitalize(), "warning"),
    ):
        rank = Rank.DIFFERENCE
        for found in differences:
            name = labels.get(found.name, found.name)
            text = f"{opening}: {name} was saved as {found.saved}, and is now {found.now}."
            yield Statement(text, role, rank, "! ")
            rank = Rank.LESSER_WARNING


def _verdict_statements(
    assessment: Assessment, verdict: Verdict, value: Value
) -> Iterator[Statement]:
    if verdict.status is Status.INVALID:
        yield Statement("Press m for the usual requirements.", "muted", Rank.REMEDY)
        return
    if verdict.doubts:
        text = f"In doubt: {verdict.doubts[0].text}"
        yield Statement(sentence(in_app_words(text)), "warning", Rank.REASON)
    if verdict.is_joint:
        yield limits_statement(assessment)
    # The reason repeats the figure, so it is needed only where it has more to say.
    misleads = not value.is_bounded or verdict.is_overruled
    if misleads and not verdict.doubts and verdict.status is Status.UNDECIDED:
        yield Statement(sentence(in_app_words(verdict.why)), rank=Rank.REASON)
    elif value.cross_checks or verdict.limits or verdict.doubts or value.kind is RangeKind.NONE:
        yield Statement(sentence(in_app_words(verdict.why)), rank=Rank.DETAIL)
    rank = Rank.REMEDY
    if verdict.timing:
        has_date = verdict.timing.passes is not None
        yield Statement(verdict.timing.says, "strong" if has_date else "", rank, sign="→ ")
        rank = Rank.MORE if has_date else rank
    if verdict.remedy:
        yield Statement(in_app_words(verdict.remedy), rank=rank, sign="→ ")


def _summary(
    result: Result, active: Field, fields: Sequence[Field], as_centre: bool
) -> Iterator[Statement]:
    """The summary and the answers to targets. A sentence that is both is said once."""
    ranks: dict[str, Rank] = {}
    for index, text in enumerate(result.summary):
        ranks[text] = Rank.SUMMARY if index == 0 else Rank.MORE
    targets = [(active, Rank.ASKED), *((field, Rank.TARGET) for field in fields)]
    for field, rank in targets:
        if not field.text or field.answer not in result:
            continue
        value = result[field.answer]
        if is_shown(value):
            text = value.says
            if not text:
                text = sentence(f"{value.label}: {figure_text(value, as_centre).with_unit}")
            ranks[text] = min(ranks.get(text, rank), rank)
    for text, rank in ranks.items():
        role = "strong" if rank is Rank.ASKED else ""
        yield Statement(text, role, rank)


def _news(listings: Sequence[Listing]) -> Iterator[Statement]:
    for listing in listings:
        if listing.says:
            yield Statement(listing.says, "warning" if listing.marked else "", Rank.TARGET)


def warning_statements(result: Result) -> Iterator[Statement]:
    count = len(result.warnings)
    for index, text in enumerate(result.warnings):
        sign = f"! {index + 1}/{count} " if count > 1 else "! "
        rank = Rank.LESSER_WARNING if index else Rank.WARNING
        yield Statement(in_app_words(text), "warning", rank, sign)


def _offers(result: Result) -> Iterator[Statement]:
    offered = {offer.model for offer in result.carry_overs}
    titles = [entry.title for entry in CATALOGUE if entry.id in offered]
    if titles:
        where = titles[0] if len(titles) == 1 else "another model"
        yield Statement(f"Press f to carry this over to {where}.", "muted", Rank.OFFER)


def _without_result(
    assessment: Assessment, last_good: Result | None, active: Field, as_centre: bool
) -> Banner:
    error = assessment.outcome.errors[0]
    labels = {"data": "Data"} | input_labels(assessment.calculation)
    label = labels.get(error.field, error.field)
    text = sentence(error.reason)
    if label:
        text = sentence(f"{label}: {error.reason}")
    if error.field and active.key == INPUT + error.field:  # the reason stands beside the field
        text = f"{label} needs mending: see below."
    statements = [Statement(text, "bad", Rank.ASKED), *difference_statements(assessment)]
    if last_good is None:
        return Banner(Badge("no result", "fault"), statements=statements)
    if last_good.summary:
        statements.append(Statement(last_good.summary[0], "muted", Rank.MORE))
    figure = figure_of(leading_value(None, last_good), as_centre)._replace(promise="")
    return Banner(Badge("out of date", "fault"), figure=figure, statements=statements, stale=True)
