"""What the outlook took development to be, why, and what follows for a total."""

from domain.core.value import Doubt
from domain.inputs.development import Development
from domain.presenting.outlook.question import Question

ASK_BY_A_DATE = "Ask for a number by a date, such as forecast <= 20."
NO_TOTAL_TEXT = "no total"
NO_TOTAL = Doubt(
    "ongoing", "development is ongoing", f"No limit on a total can be met. {ASK_BY_A_DATE}"
)

_EVIDENCE = {
    Development.GIT_HISTORY: "this is a git history",
    Development.SEVERAL_RELEASES: "the log spans several releases",
    Development.WHOLE_TRACKER: "this is years of a tracker",
    Development.NOT_DIED_AWAY: "the log has not died away",
    Development.ONE_RELEASE: "this is one release",
    Development.TEST_PHASE: "this is the log of a test",
    Development.DIED_AWAY: "the log has died away",
}


def no_total(question: Question) -> str:
    return f"Development is ongoing, so there is no total of {question.say.nouns} still to come."


def development_note(question: Question) -> str:
    """Nothing where the user has said which it is."""
    development = question.forecast.development
    if development not in _EVIDENCE:
        return ""
    taken = f"Development is taken as {development.word}, as {_EVIDENCE[development]}."
    if development.is_ongoing:
        return f"{taken} If the code is frozen but for fixes, set Development to stopped."
    return f"{taken} If features are still being added, set Development to ongoing."
