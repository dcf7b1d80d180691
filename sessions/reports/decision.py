"""Can a release be signed on this session? The decision, and each requirement behind it."""

from collections import Counter
from collections.abc import Iterator, Sequence

from domain.presenting.grammar import capitalised, joined, with_full_stop
from domain.presenting.numbers import counted
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.requirements import Status
from sessions.reports.blocks import Callout
from sessions.reports.outline import NEWS, faults, requirement_words
from sessions.storage.toml_reader import loads
from sessions.storage.toml_writer import dumps

_MISSPELT = "The session file seems to have a misspelt setting, which may hide a requirement."
_STATES = {Status.NOT_MET: "not met", Status.INVALID: "unreadable", Status.UNDECIDED: "undecided"}


def decision(session: Session, assessments: Sequence[Assessment]) -> Callout:
    """It is good news only where `faultcast check` would pass."""
    counts = Counter(a.verdict.status for a in assessments if a.verdict)
    problems = [f"{a.calculation.name}: {p.text}" for a in assessments for p in faults(a)]
    if _may_hide_something(session):
        problems.append(_MISSPELT)
    tally = _tally(counts)
    tally_sentence = f"{capitalised(tally)}."
    if counts[Status.NOT_MET]:
        return Callout("Not met", "bad", f"Do not sign off: {tally}.", problems, main=True)
    if problems or counts[Status.INVALID]:
        title = "Do not sign off yet: this assessment needs mending."
        return Callout("Needs work", "bad", title, [tally_sentence, *problems], main=True)
    if counts[Status.UNDECIDED]:
        return Callout("Undecided", "unsure", f"Do not sign off yet: {tally}.", main=True)
    if counts:
        warnings = {w for a in assessments if a.verdict and a.result for w in a.result.warnings}
        advice: Sequence[str] = ()
        if warnings:
            advice = [f"{counted(len(warnings), 'warning')} below should be read before signing."]
        return Callout("Met", "good", tally_sentence, advice, main=True)
    title = "There is no answer to report."
    lead = leading(assessments)
    if lead and lead.result and lead.result.summary:
        title = lead.result.summary[0]
    return Callout("No decision", "plain", title, [tally_sentence], main=True)


def requirements(assessments: Sequence[Assessment]) -> Iterator[Callout]:
    """The worst first."""
    for assessment in _worst_first(assessments):
        verdict = assessment.verdict
        if verdict is None:
            continue
        lines = [with_full_stop(f"{assessment.calculation.name}. {verdict.why}")]
        chance = with_full_stop(verdict.chance_in_words)
        prospects = joined(chance, with_full_stop(verdict.remedy)).strip()
        if prospects:
            lines.append(prospects)
        title = capitalised(requirement_words(assessment))
        yield Callout(capitalised(verdict.status), NEWS[verdict.status], title, lines)


def leading(assessments: Sequence[Assessment]) -> Assessment | None:
    """The calculation that the report's main chart is from: one of data with a requirement."""
    answered = [assessment for assessment in assessments if assessment.result]
    judged = [assessment for assessment in answered if assessment.verdict] or answered
    return min(_worst_first(judged), key=lambda a: not a.calculation.data, default=None)


def _worst_first(assessments: Sequence[Assessment]) -> list[Assessment]:
    """Those with no requirement come last."""
    ordered = []
    for status in reversed(Status):
        ordered += [a for a in assessments if a.verdict and a.verdict.status is status]
    return ordered + [a for a in assessments if not a.verdict]


def _tally(counts: Counter[Status]) -> str:
    total = counts.total()
    if total == 0:
        return "no requirement is set"
    if total == 1:
        (status,) = counts
        return f"the requirement is {_STATES.get(status, 'met')}"
    if counts[Status.MET] == total == 2:
        return "both requirements are met"
    if counts[Status.MET] == total:
        return f"all {total} requirements are met"
    parts = []
    for status, state in _STATES.items():
        if counts[status] == 1:
            parts.append(f"1 is {state}")
        elif counts[status]:
            parts.append(f"{counts[status]} are {state}")
    return f"of {counted(total, 'requirement')}, {' and '.join(parts)}"


def _may_hide_something(session: Session) -> bool:
    """Unknown keys are kept with the session, so the reader can be asked about them again."""
    saved = [value for c in session.calculations for value in c.results.values()]
    extras = [session.extra, *(c.extra for c in session.calculations)]
    extras += [*(data_set.extra for data_set in session.data_sets), *(v.extra for v in saved)]
    if not any(extras):
        return False
    _, notices = loads(dumps(session))
    return any(notice.decisive for notice in notices)
