"""Which releases an answer is about, what it learned from, and what would add to that."""

from collections.abc import Iterator

from domain.forecast.field.prediction import is_recent
from domain.presenting.numbers import counted, whole
from domain.presenting.outlook.doubts import release_doubts
from domain.presenting.outlook.question import Question


def release_warnings(question: Question) -> Iterator[str]:
    history, say = question.history, question.say
    release, total = history.release, history.whole.failures
    if release is None:
        return
    if (blank := _unlabelled(question)) > total / 10 and not release_doubts(question):
        yield (
            f"{whole(blank)} of {whole(total)} {say.nouns} name no release. "
            f"They are left out, though some may belong to {release.name}."
        )
    if history.day is None and len(history.labelled) > 1:
        yield (
            f"{release.name} has no date of release. Reports often jump on that day. To allow "
            "for that and learn from earlier releases, set Released to "
            f"{_example(question)}."
        )
    elif _undated(question) and not question.prospect.learned_from:
        yield (
            "The other releases have no dates, so the range is wide. To learn from them, set "
            f"Released to {_example(question)}."
        )


def release_notes(question: Question) -> Iterator[str]:
    history, say = question.history, question.say
    count = len(history.labelled)
    if history.release is None and count:
        every = f"all {count} releases together" if count > 1 else f"all the {say.nouns}"
        yield f"This is {every}. For one alone, set Release, say to {history.labelled[-1].name}."
    elif learned := question.prospect.learned_from:
        yield f"What follows release day is learned from {counted(learned, 'other release')}."
    elif is_recent(history, history.now) and not _undated(question):
        yield (
            "With no earlier release to learn from, what follows release day comes from other "
            "projects. A log that also has earlier releases, with their dates, would narrow it."
        )
    elif history.day is None and count == 1:
        yield "Reports often jump on release day. Set Released to its date to allow for that."
    elif history.day is None and not count and len(history.releases) > 1:
        yield (
            f"The log does not say which release each {say.noun} affects, so this is all of them "
            "together. With that column, the outlook would learn from the earlier releases."
        )


def _unlabelled(question: Question) -> int:
    history = question.history
    return history.whole.failures - sum(len(one.rows) for one in history.labelled)


def _undated(question: Question) -> bool:
    """Is there another release whose date would be of use?"""
    history = question.history
    return is_recent(history, history.now) and any(one.day is None for one in history.labelled)


def _example(question: Question) -> str:
    when = "YYYY-MM-DD" if question.say.calendar else "TIME"
    return "; ".join(f"{one.name}={when}" for one in question.history.labelled[-2:])
