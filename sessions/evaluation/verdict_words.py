"""A verdict on several limits in words, the same on the screen, in the commands and in reports."""

from domain.catalogue import find_model
from domain.core.result import Result
from domain.presenting.grammar import capitalised, joined, sentence
from domain.presenting.numbers import likelihood
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.comparisons import first_value, in_words
from sessions.evaluation.verdict import Status, Verdict


def chance_together(result: Result, verdict: Verdict) -> str:
    """ "Release 4.2, on 31 Mar 2027: 71% likely to meet both limits"."""
    about = first_value(verdict.limits[0].conditions, result).about
    limits = "both limits" if len(verdict.limits) == 2 else f"all {len(verdict.limits)} limits"
    opening = capitalised(joined(about, _common_time(result, verdict), by=", "))
    if verdict.chance is None:
        met = sum(limit.status is Status.MET for limit in verdict.limits)
        return joined(opening, f"{met} of {len(verdict.limits)} limits met", by=": ")
    return joined(opening, f"{likelihood(verdict.chance)} likely to meet {limits}", by=": ")


def reason_beyond_limits(verdict: Verdict) -> str:
    """What the limits' own figures and chances do not show. Nothing, mostly."""
    if verdict.doubts:
        return sentence(f"In doubt: {verdict.doubts[0].text}")
    return sentence(verdict.why) if verdict.is_overruled else ""


def limit_words(assessment: Assessment, limit: Verdict) -> str:
    """With its time, where the others have another."""
    result, verdict = assessment.result, assessment.verdict
    assert result is not None and verdict is not None
    words = capitalised(
        in_words(limit.conditions, find_model(assessment.calculation.model), result)
    )
    if _common_time(result, verdict):
        return words
    return joined(words.removesuffix(" by then"), first_value(limit.conditions, result).when)


def limit_lines(assessment: Assessment) -> list[tuple[Status, str]]:
    """Each of several conditions in words, with its chance if it has one."""
    lines = []
    for limit in assessment.verdict.limits if assessment.verdict else ():
        outcome = limit.status.value if limit.chance is None else likelihood(limit.chance)
        lines.append((limit.status, f"{limit_words(assessment, limit)}: {outcome}"))
    return lines


def _common_time(result: Result, verdict: Verdict) -> str:
    """ "on 31 Mar 2027" and "by 31 Mar 2027" are the same time."""
    whens = (first_value(limit.conditions, result).when for limit in verdict.limits)
    times = {when.partition(" ")[2]: when for when in whens if when}
    return next(iter(times.values())) if len(times) == 1 else ""
