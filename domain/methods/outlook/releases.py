"""Which releases an answer is about, what it learned from, and what would add to that."""

from collections.abc import Iterator

from domain.core.data import FailureLog
from domain.core.result import Choice
from domain.forecast import Forecast, releases_of
from domain.inputs.release_dates import ALL, LATEST
from domain.presenting.numbers import counted, whole
from domain.presenting.outlook.doubts import release_doubts
from domain.presenting.outlook.question import Question


def title(question: Question, asked: str | None) -> str:
    """What the main sentence opens with: any parts, and the release if there could be another."""
    history, parts = question.whole.history, [part.name for part in question.parts]
    if history.release and (asked or len(history.releases) > 1):
        return ", ".join([history.release.name, *parts])
    if len(history.labelled) > 1 and not parts:
        return "All releases"
    return ", ".join(parts)


def newest_first(log: FailureLog) -> list[str]:
    """The names of those that have a bug or a date."""
    return [one.name for one in reversed(releases_of(log, ()))]


def choices(question: Question) -> tuple[Choice, ...]:
    """The newest first."""
    history, say = question.history, question.say
    if not history.labelled:
        return ()
    found = [Choice(ALL, "All releases together", say.count(history.whole.failures))]
    for one in reversed(history.releases):
        when = "no date" if one.named_day is None else say.moment(one.named_day)
        found.append(Choice(one.name, one.name, f"{say.count(len(one.rows))}, {when}"))
    return (*found, Choice(LATEST, "The latest", "whichever that is, as the log grows"))


def facts(question: Question) -> Iterator[tuple[str, str]]:
    history, say = question.whole.history, question.say
    if history.release:
        yield "Release", history.release.name
    elif len(history.labelled) > 1:
        yield "Release", "all together"
    if question.parts:
        yield "Only", ", ".join(part.name for part in question.parts)
    if history.named_day is not None:
        label = "Released" if question.wait_for_release is None else "Release day"
        yield label, say.moment(history.named_day)
    yield "Data up to", say.moment(history.now)
    yield "Forecast to", say.moment(history.now + question.horizon)


def defaults(question: Question) -> dict[str, str]:
    history, found = question.history, {}
    if history.labelled:
        found["release"] = history.release.name if history.release else "all together"
    dated = sum(one.day is not None for one in history.releases)
    if history.named_day is not None:
        found["released"] = question.say.moment(history.named_day)
    elif dated:
        found["released"] = f"{dated} of {len(history.releases)} set"
    return found


def warnings(question: Question) -> Iterator[str]:
    history, say = question.history, question.say
    release, total = history.release, history.whole.failures
    if question.forecast.is_ongoing and history.day is not None and history.day >= history.now:
        yield (
            "While development is ongoing, no rise after release day is allowed for. "
            "If the code is frozen for this release, set Development to stopped."
        )
    if release is None:
        return
    blank = total - sum(len(one.rows) for one in history.labelled)
    if blank > total / 10 and not release_doubts(question):
        yield (
            f"{whole(blank)} of {whole(total)} {say.nouns} name no release. "
            f"They are left out, though some may belong to {release.name}."
        )
    if question.forecast.is_ongoing:  # which takes no account of release days
        return
    if history.day is None and len(history.labelled) > 1:
        yield (
            f"{release.name} has no date of release. Reports often jump on that day. To allow "
            f"for that and learn from earlier releases, set Ship dates to {_example(question)}."
        )
    elif _lacks_other_dates(question.forecast) and not question.forecast.learned_from:
        yield (
            "The other releases have no dates, so the range is wide. To learn from them, set "
            f"Ship dates to {_example(question)}."
        )


def notes(question: Question) -> Iterator[str]:
    history, forecast, say = question.history, question.forecast, question.say
    count = len(history.labelled)
    if history.release is None and count:
        every = f"all {count} releases together" if count > 1 else f"all the {say.nouns}"
        yield f"This is {every}. For one alone, set Release, say to {history.labelled[-1].name}."
    elif forecast.learned_from:
        others = counted(forecast.learned_from, "other release")
        yield f"What follows release day is learned from {others}."
    elif forecast.is_near_release and not _lacks_other_dates(forecast):
        yield (
            "With no earlier release to learn from, what follows release day comes from other "
            "projects. A log that also has earlier releases, with their dates, would narrow it."
        )
    elif history.day is None and count == 1 and not forecast.is_ongoing:
        yield "Reports often jump on release day. Set Ship dates to its date to allow for that."
    elif history.day is None and not count and len(history.releases) > 1:
        yield (
            f"The log does not say which release each {say.noun} affects, so this is all of them "
            "together. With that column, the outlook would learn from the earlier releases."
        )


def narrowing_input(question: Question) -> str:
    """The input that would narrow the ranges, if there is one."""
    if _lacks_other_dates(question.forecast) and not question.forecast.learned_from:
        return "The other releases' dates, in Ship dates, would narrow the range."
    return ""


def _lacks_other_dates(forecast: Forecast) -> bool:
    """Is there another release whose date would be of use?"""
    return forecast.is_near_release and any(one.day is None for one in forecast.history.labelled)


def _example(question: Question) -> str:
    when = "YYYY-MM-DD" if question.say.calendar else "TIME"
    return "; ".join(f"{one.name}={when}" for one in question.history.labelled[-2:])
