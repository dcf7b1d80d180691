"""A verdict on several limits in words, the same on the screen, in the commands and in reports."""

from domain.catalogue import find_model
from domain.core.result import Result
from domain.presenting.grammar import capitalised, joined
from domain.presenting.numbers import likelihood
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.comparisons import comparisons, in_words
from sessions.evaluation.requirements import Status, Verdict


def chance_together(result: Result, verdict: Verdict) -> str:
    """ "Release 4.2, on 31 Mar 2027: 71% likely to meet both limits"."""
    assert verdict.chance is not None
    about = comparisons(verdict.limits[0].conditions)[0].value_in(result).about
    limits = "both limits" if len(verdict.limits) == 2 else f"all {len(verdict.limits)} limits"
    opening = capitalised(joined(about, result.when, by=", "))
    return f"{opening}: {likelihood(verdict.chance)} likely to meet {limits}"


def limit_lines(assessment: Assessment) -> list[tuple[Status, str]]:
    """Each of several conditions in words, with its chance if it has one."""
    model, verdict = find_model(assessment.calculation.model), assessment.verdict
    lines = []
    for limit in verdict.limits if verdict else ():
        words = capitalised(in_words(limit.conditions, model, assessment.result))
        outcome = limit.status.value if limit.chance is None else likelihood(limit.chance)
        lines.append((limit.status, f"{words}: {outcome}"))
    return lines
