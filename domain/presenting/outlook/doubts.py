"""Reasons not to sign on a forecast, and the warnings about its log."""

import math
from collections.abc import Iterable, Iterator

from domain.core.data import is_from_git
from domain.core.timescale import day_in_words
from domain.core.value import Doubt
from domain.forecast import FARTHEST_ONGOING
from domain.presenting.doubts import Caution
from domain.presenting.numbers import counted
from domain.presenting.outlook.question import Question
from domain.presenting.sentences import FEW_FAILURES

_TESTED_REACH = 3  # times the length of the log: real forecasts were checked no further
_HIGHEST_LEVEL = 0.99
_ENOUGH_BESIDE_BULK = 15  # failures: with so many, an import does not drown the rest
_LEAST_PERIODS = 3
_STALE_DAYS = 30
_OVERRUN = Doubt(
    "overrun",
    "most of the latest forecasts on this log were too low",
    "Find out what keeps raising the rate, and wait until it has settled.",
)


def forecast_doubts(question: Question, reach: float) -> tuple[Doubt, ...]:
    """Those on a figure that looks this far ahead."""
    if question.parts:
        own = [_OVERRUN] if question.forecast.backtest.failed else []
        return tuple(dict.fromkeys((*forecast_doubts(question.whole, reach), *own)))
    return (
        *release_doubts(question),
        *_of_the_log(question),
        *_of_the_reach(question, reach),
        *_of_the_others(question, reach),
    )


def release_doubts(question: Question) -> tuple[Doubt, ...]:
    """A release is not clean because its bugs were filed under no release, or under another."""
    question = question.whole
    release, nouns = question.history.release, question.say.nouns
    if release is None:
        return ()
    if not len(release.rows):
        remedy = f"Set Release to all, or to one that the log's {nouns} are marked with."
        return (Doubt("empty-release", f"no {nouns} are marked {release.name}", remedy),)
    anomalies = question.forecast.anomalies
    if anomalies.unmarked:
        blank, latest = anomalies.unmarked
        text = f"{blank:,} of the last {latest:,} {nouns} name no release"
        remedy = "Fill in their releases, or set Release to all."
        return (Doubt("unmarked-bugs", f"{text}, and may be {release.name}'s", remedy),)
    if successor := anomalies.successor:
        text = f"{nouns} stop being marked {release.name} on the day that {successor} came out"
        remedy = "That says nothing of its quality: set Release to latest, or to all."
        return (Doubt("superseded", text, remedy),)
    return ()


def log_warnings(question: Question, doubts: Iterable[Doubt]) -> Iterator[str]:
    """The gravest first. `doubts` are those on the figures that are shown."""
    question = question.whole  # how the log was kept is no matter of one part
    say, until, anomalies = question.say, question.until, question.forecast.anomalies
    by_cause = {doubt.cause: doubt for doubt in doubts}
    for doubt in by_cause.values():
        yield Caution.of(doubt).warning
    if until is None or until >= question.log.end:
        yield from _end_beside_today(question)
    if until is not None and until > question.log.end * (1 + 1e-9):
        yield f"The log ends {say.at(say.now)}, before Data until. All of it is used."
    if anomalies.silence:
        yield (
            f"No {say.nouns} for the last {say.length(anomalies.silence, 2)}. That counts as good "
            "news: if testing or reporting had stopped, set Data until to when it did."
        )
    if anomalies.bulk and "bulk-entry" not in by_cause:
        yield (
            f"{say.count(anomalies.bulk)} came at once, {say.at(anomalies.bulk_time)}. "
            "If that was an import, the log is better without them."
        )


def _of_the_log(question: Question) -> Iterator[Doubt]:
    forecast, history = question.forecast, question.history
    if forecast.backtest.failed:
        yield _OVERRUN
    bulk = forecast.anomalies.bulk
    if bulk > 3 * (history.failures - bulk) and history.failures - bulk < _ENOUGH_BESIDE_BULK:
        yield Doubt(
            "bulk-entry",
            f"nearly all the {question.say.nouns} were entered at once, so their times say little",
            "Use the times at which they were found.",
        )
    if history.log.kind == "counts" and len(history.log.ends) < _LEAST_PERIODS:
        yield Doubt(
            "few-periods",
            "so few periods cannot show which way the rate is going",
            "Count in shorter periods, or wait for more.",
        )
    if question.level > _HIGHEST_LEVEL:
        yield Doubt(
            "untested-level",
            "ranges above 99% have not been checked against real logs",
            "Set the confidence to 99% or less.",
        )


def _of_the_reach(question: Question, reach: float) -> Iterator[Doubt]:
    forecast, history = question.forecast, question.history
    if forecast.is_ongoing and 1.01 * FARTHEST_ONGOING * history.one_day < reach < math.inf:
        text = "a living project cannot be forecast more than two years ahead"
        yield Doubt("far-ahead", text, "Ask about a shorter time.")
        return
    if forecast.learned_from or reach <= history.age * (1 + 1e-9):
        return
    longer = "use a longer log" if forecast.is_ongoing else "keep testing"
    remedy = f"Ask about a shorter time, or {longer}."
    if history.failures < FEW_FAILURES:
        few = f"under {FEW_FAILURES} {question.say.nouns}"
        text = f"{few} are too few to see further than the log is long"
        yield Doubt("few-failures", text, remedy)
        return
    # Where all that is to come has a bound, that bound holds for any horizon.
    far = _TESTED_REACH * history.age * 1.001 < reach < math.inf
    if far and question.upper_bound(forecast.remaining) == math.inf:
        text = f"this looks more than {_TESTED_REACH} times as far ahead as the log is long"
        yield Doubt("far-ahead", text, remedy)


def _of_the_others(question: Question, reach: float) -> Iterator[Doubt]:
    """With no date to line them up by, earlier releases can still show that a lull may not last."""
    earlier = question.forecast.as_earlier_releases(reach)
    if earlier and earlier > question.upper_bound(question.paths.failures(reach)):
        text = "most earlier releases went on to show more than this from the same age"
        yield Doubt("earlier-releases", text, "Give the dates of release, to learn from them.")


def _end_beside_today(question: Question) -> Iterator[str]:
    calendar, today = question.say.calendar, question.context.today
    if not (calendar and today):
        return
    last = calendar.last_day(question.history.now)
    days = (today - last).days
    log = question.history.log
    if days < 0 and log.kind == "counts" and len(log.ends) > 1:
        before = calendar.last_day(question.history.start + log.ends[-2])
        if before < today:
            yield (
                f"The last period runs to {day_in_words(last)} and is not over, yet it counts as "
                f"whole. To leave it out, set Data until to {day_in_words(before)}."
            )
    elif days > _STALE_DAYS:
        ago = counted(days // 365, "year") if days > 730 else counted(days, "day")
        renew = "pull any newer commits" if is_from_git(question.log) else "export it again"
        yield (
            f'The log ends on {day_in_words(last)}, {ago} ago. "Now" here means that day: '
            f"for today's outlook, {renew}."
        )
