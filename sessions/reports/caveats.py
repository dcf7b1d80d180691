"""What someone who only decides needs of a warning. How to type things is for the appendix."""

import re

from domain.catalogue import find_model
from sessions.document.data_warnings import ACCEPTED, doubts_of, shown_warnings
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment

_SENTENCE_END = re.compile(r"(?<=[.?!])\s+(?=[A-Z])")
_TYPED = re.compile(r"(?<![\w-])--[a-z]|\w=\S|\w <= \d|`")  # a flag, an input or a command


def caveats(session: Session, assessment: Assessment) -> list[str]:
    """The warnings that bear on the decision: not those on how commas and columns were read."""
    if assessment.result is None:
        return []
    of_reading = set(assessment.outcome.on_typing)
    if data_set := session.data_set(assessment.calculation.data):
        doubts = doubts_of(data_set)
        of_reading |= {
            w for w in shown_warnings(data_set) if w.removeprefix(ACCEPTED) not in doubts
        }
    return [warning for warning in assessment.result.warnings if warning not in of_reading]


def without_hints(text: str, assessment: Assessment) -> str:
    """Less the sentences that say what to type. It may leave nothing."""
    model = find_model(assessment.calculation.model)
    labels = [re.escape(spec.label) for spec in model.inputs] if model else []
    names_a_field = re.compile(rf"\b(?:[Ss]et|[Cc]lear|in) (?:{'|'.join([*labels, 'Data'])})\b")
    sentences = _SENTENCE_END.split(text)
    return " ".join(s for s in sentences if not (_TYPED.search(s) or names_a_field.search(s)))


def in_short(warning: str, assessment: Assessment) -> str:
    """Its first sentence says what is wrong, so that always stays."""
    first, *rest = _SENTENCE_END.split(warning, maxsplit=1)
    return " ".join(filter(None, [first, *(without_hints(text, assessment) for text in rest)]))
