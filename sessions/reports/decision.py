"""Can a release be signed on this session? The decision, and each requirement behind it."""

from collections import Counter
from collections.abc import Iterator, Sequence

from domain.presenting.grammar import capitalised, joined, with_full_stop
from domain.presenting.numbers import counted
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.verdict import Status, Verdict
from sessions.evaluation.verdict_words import chance_together, reason_beyond_limits
from sessions.reports.blocks import Block, Callout, Paragraph
from sessions.reports.caveats import caveats, in_short, without_hints
from sessions.reports.outline import NEWS, faults, limit_table, requirement_words, table_blocks
from sessions.storage.toml_reader import loads
from sessions.storage.toml_writer import dumps

_MISSPELT = "The session file seems to have a misspelt setting, which may hide a requirement."
_TROUBLED = 3  # parts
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
        warnings = {w for a in assessments if a.verdict for w in caveats(session, a)}
        advice: Sequence[str] = ()
        if warnings:
            advice = [f"{counted(len(warnings), 'warning')} below should be read before signing."]
        return Callout("Met", "good", tally_sentence, advice, main=True)
    title = "There is no answer to report."
    lead = leading(assessments)
    if lead and lead.result and lead.result.summary:
        title = lead.result.summary[0]
    return Callout("No decision", "plain", title, [tally_sentence], main=True)


def requirements(assessments: Sequence[Assessment]) -> Iterator[Block]:
    """The worst first."""
    for assessment in _worst_first(assessments):
        if assessment.verdict:
            yield _requirement(assessment, assessment.verdict)
            yield from limit_table(assessment)


def _requirement(assessment: Assessment, verdict: Verdict) -> Callout:
    name, title = assessment.calculation.name, capitalised(requirement_words(assessment))
    lines = [f"{name}. {in_short(with_full_stop(verdict.why), assessment)}"]
    chance = with_full_stop(verdict.chance_in_words)
    if verdict.is_joint and assessment.result:  # its table has the figures
        title, chance = chance_together(assessment.result, verdict), ""
        reason = reason_beyond_limits(verdict)
        lines = [in_short(reason, assessment)] if reason else []
    advice = without_hints(with_full_stop(verdict.advice), assessment)
    if prospects := joined(chance, advice):
        lines.append(prospects)
    return Callout(capitalised(verdict.status), NEWS[verdict.status], title, lines)


def troubled_parts(assessment: Assessment) -> Iterator[Block]:
    for table in assessment.result.tables if assessment.result else ():
        if table.listing and table.listing.says:
            yield Paragraph(table.listing.says, "answer")
            _, *blocks = table_blocks(table, 4, _TROUBLED, rest="")  # less its heading
            yield from blocks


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
