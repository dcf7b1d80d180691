"""Can a release be signed on this session? The decision, and each requirement behind it."""

from collections import Counter
from collections.abc import Iterator, Sequence

from domain.presenting.grammar import capitalised, with_full_stop
from domain.presenting.numbers import counted, likelihood
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.requirements import Status
from sessions.reports.blocks import Callout
from sessions.reports.outline import NEWS, faults, requirement_words
from sessions.storage.toml_reader import loads
from sessions.storage.toml_writer import dumps

_MISSPELT = "The session file seems to have a misspelt setting, which may hide a requirement."
_VERBS = {Status.NOT_MET: "not met", Status.INVALID: "unreadable", Status.UNDECIDED: "undecided"}


def decision(session: Session, assessments: Sequence[Assessment]) -> Callout:
    """It is good news only where `faultcast check` would pass."""
    counts = Counter(a.verdict.status for a in assessments if a.verdict)
    problems = [f"{a.calculation.name}: {p.text}" for a in assessments for p in faults(a)]
    problems += [_MISSPELT] * _may_hide_something(session)
    tally = _tally(counts)
    if counts[Status.NOT_MET]:
        return Callout("Not met", "bad", f"Do not sign off: {tally}.", problems, True)
    if problems or counts[Status.INVALID]:
        title = "Do not sign off yet: this assessment needs mending."
        return Callout("Needs work", "bad", title, [f"{capitalised(tally)}.", *problems], True)
    if counts[Status.UNDECIDED]:
        return Callout("Undecided", "unsure", f"Do not sign off yet: {tally}.", (), True)
    if counts:
        warnings = {w for a in assessments if a.verdict and a.result for w in a.result.warnings}
        advice = [f"{counted(len(warnings), 'warning')} below should be read before signing."]
        return Callout("Met", "good", f"{capitalised(tally)}.", advice if warnings else (), True)
    lead = leading(assessments)
    answer = lead.result.summary[:1] if lead and lead.result else ()
    title = answer[0] if answer else "There is no answer to report."
    return Callout("No decision", "plain", title, [f"{capitalised(tally)}."], True)


def requirements(assessments: Sequence[Assessment]) -> Iterator[Callout]:
    """The worst first."""
    for assessment in _worst_first(assessments):
        if verdict := assessment.verdict:
            lines = [with_full_stop(f"{assessment.calculation.name}. {verdict.why}")]
            chance = verdict.chance
            odds = "" if chance is None else f"Meeting it is {likelihood(chance)} likely. "
            lines += filter(None, [f"{odds}{with_full_stop(verdict.remedy)}".strip()])
            title = capitalised(requirement_words(assessment))
            yield Callout(capitalised(verdict.status), NEWS[verdict.status], title, lines)


def leading(assessments: Sequence[Assessment]) -> Assessment | None:
    """The calculation that the report's main chart is from: one of data with a requirement."""
    answered = [assessment for assessment in assessments if assessment.result]
    judged = [assessment for assessment in answered if assessment.verdict] or answered
    return min(_worst_first(judged), key=lambda a: not a.calculation.data, default=None)


def _worst_first(assessments: Sequence[Assessment]) -> list[Assessment]:
    order = list(Status)
    return sorted(assessments, key=lambda a: -order.index(a.verdict.status) if a.verdict else 1)


def _tally(counts: Counter[Status]) -> str:
    total = counts.total()
    if total < 2:
        state = _VERBS.get(next(iter(counts), Status.MET), "met")
        return f"the requirement is {state}" if total else "no requirement is set"
    if counts[Status.MET] == total:
        return "both requirements are met" if total == 2 else f"all {total} requirements are met"
    parts = [
        f"{counts[status]} {'is' if counts[status] == 1 else 'are'} {state}"
        for status, state in _VERBS.items()
        if counts[status]
    ]
    return f"of {counted(total, 'requirement')}, {' and '.join(parts)}"


def _may_hide_something(session: Session) -> bool:
    """Unknown keys are kept with the session, so the reader can be asked about them again."""
    saved = [value for c in session.calculations for value in c.results.values()]
    extras = [session.extra, *(c.extra for c in session.calculations)]
    extras += [*(data_set.extra for data_set in session.data_sets), *(v.extra for v in saved)]
    return any(extras) and any(notice.decisive for notice in loads(dumps(session))[1])
