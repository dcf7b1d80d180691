"""One session recomputed, compared with its saved results, and judged."""

from dataclasses import dataclass

from domain.presenting.numbers import counted
from sessions.evaluation.assessment import Assessment, assess_one
from sessions.evaluation.evaluator import Evaluator
from sessions.reports.outline import findings
from sessions.safe_text import one_line
from sessions.storage.session_file import SessionFile


@dataclass(frozen=True)
class SessionCheck:
    path: str
    assessments: tuple[Assessment, ...] = ()
    notices: tuple[str, ...] = ()
    objections: tuple[str, ...] = ()  # to the session as a whole: each fails it
    error: str = ""  # why it could not be read

    @property
    def passed(self) -> bool:
        return not (self.error or self.objections) and all(a.passes for a in self.assessments)

    @property
    def tally(self) -> str:
        sound = sum(assessment.passes for assessment in self.assessments)
        judged = sum(assessment.verdict is not None for assessment in self.assessments)
        total = counted(len(self.assessments), "calculation")
        return f"{sound} of {total} ok, {judged} with a requirement"


def checked(path: str, file: SessionFile, detail: int, tolerance: float | None) -> SessionCheck:
    evaluator = Evaluator(file.session)
    assessments = [assess_one(evaluator, c, detail, tolerance) for c in file.session.calculations]
    # A misspelt `requirement` must not let a release through.
    objections = [notice.text for notice in file.notices if notice.decisive]
    if not assessments:
        objections.append("the session holds no calculations")
    notices = tuple(notice.text for notice in file.notices)
    return SessionCheck(path, tuple(assessments), notices, tuple(objections))


def remarks(assessment: Assessment) -> list[str]:
    """A line each. Whoever relies on a requirement must see the reasons to distrust what met it."""
    lines = [finding.text for finding in findings(assessment)]
    if assessment.result and assessment.verdict:
        reason = assessment.verdict.reason
        unsaid = (w for w in assessment.result.warnings if w.rstrip(".") not in reason)
        lines += [f"Warning: {warning}" for warning in unsaid]
    return list(map(one_line, lines))
