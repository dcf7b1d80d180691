"""Reasons not to sign on the outlook's figures."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from statistics import median

from domain.core.value import Doubt
from domain.forecast.history import History
from domain.forecast.releases import Release, single_bugs
from domain.numerics.sampling import central_interval
from domain.presenting.outlook.question import Question

FEW = 5
TESTED_REACH = 3  # times the length of the log
_ENOUGH = 15
_HIGHEST_LEVEL = 0.99
_LEAST_PERIODS = 3
_NEARLY_ALL, _HARDLY_ANY = 0.75, 0.02
_LEAST_OTHERS, _RECENT_OTHERS = 2, 6


def doubts(question: Question, reach: float) -> tuple[Doubt, ...]:
    """Those on a figure that looks this far ahead."""
    return (
        *release_doubts(question),
        *_of_the_log(question),
        *_of_the_reach(question, reach),
        *_of_the_others(question, reach),
    )


def release_doubts(question: Question) -> tuple[Doubt, ...]:
    """A release is not clean because its bugs were filed under no release, or under another."""
    history, nouns = question.history, question.say.nouns
    release, bugs = history.release, single_bugs(history.whole)
    if release is None or bugs is None:
        return ()
    remedy = f"Set Release to all, or to one that the log's {nouns} are marked with."
    if not len(release.rows):
        return (Doubt("empty-release", f"no {nouns} are marked {release.name}", remedy),)
    # Since the release began, and since its last bug: the habit of marking them may have lapsed.
    began = min(float(release.times[0]), math.inf if release.day is None else release.day)
    windows = (began, 0.5, 1), (float(release.times[-1]), _NEARLY_ALL, FEW)
    for since, share, least in windows:
        labels = (bugs.releases or ())[bisect_right(bugs.times, since) :]
        blank = sum(not label.strip() for label in labels)
        if blank > share * len(labels) and blank >= least:
            text = f"{blank:,} of the last {len(labels):,} {nouns} name no release"
            remedy = "Fill in their releases, or set Release to all."
            return (Doubt("unmarked-bugs", f"{text}, and may be {release.name}'s", remedy),)
    if successor := _took_over(history, release):
        text = f"{nouns} stop being marked {release.name} on the day that {successor} came out"
        remedy = "That says nothing of its quality: set Release to latest, or to all."
        return (Doubt("superseded", text, remedy),)
    return ()


def _took_over(history: History, release: Release) -> str:
    """The next release, if each bug is simply filed under whichever is the newest."""
    day = math.inf if release.day is None else release.day
    dated = ((one.day, one.name) for one in history.releases if one.day is not None)
    later = [(date, name) for date, name in dated if day < date < history.now]
    if not later:
        return ""
    handover, name = min(later)

    def every(after: float, until: float) -> int:
        return sum(one.found(after, until) for one in history.labelled)

    had_all = release.found(day, handover) >= _NEARLY_ALL * every(day, handover)
    since = every(handover, history.now)
    has_none = since >= FEW and release.found(handover, history.now) <= _HARDLY_ANY * since
    return name if had_all and has_none else ""


def backlog_doubts(question: Question) -> tuple[Doubt, ...]:
    backlog = question.prospect.backlog
    if not (backlog and backlog.lifetimes.inherited):
        return ()
    text = "more bugs were fixed than found, so the log does not show all that are open"
    return (Doubt("unseen-bugs", text, "Add the bugs that were open at the start to period 1."),)


def _of_the_log(question: Question) -> Iterator[Doubt]:
    prospect, history = question.prospect, question.history
    if prospect.record.failed:
        yield Doubt(
            "overrun",
            "most of the latest forecasts on this log were too low",
            "Find out what keeps raising the rate, and wait until it has settled.",
        )
    bulk = prospect.anomalies.bulk
    if bulk > 3 * (history.failures - bulk) and history.failures - bulk < _ENOUGH:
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
    prospect, history = question.prospect, question.history
    if prospect.learned_from or reach <= history.age * (1 + 1e-9):
        return
    remedy = "Ask about a shorter time, or keep testing."
    if history.failures < FEW:
        text = f"under {FEW} {question.say.nouns} are too few to see further than the log is long"
        yield Doubt("few-failures", text, remedy)
        return
    # Where all that is to come has a bound, that bound holds for any horizon.
    far = TESTED_REACH * history.age * 1.001 < reach < math.inf
    if far and central_interval(prospect.remaining, question.level)[2] == math.inf:
        text = f"this looks more than {TESTED_REACH} times as far ahead as the log is long"
        yield Doubt("far-ahead", text, remedy)


def _of_the_others(question: Question, reach: float) -> Iterator[Doubt]:
    """With no date to line them up by, earlier releases can still show that a lull may not last."""
    history, release = question.history, question.history.release
    if release is None or history.day is not None or not (reach and history.failures):
        return
    age = history.now - float(release.times[0])
    scaled = []
    for other in history.labelled:
        then = float(other.times[0]) + age
        if other is not release and then + min(reach, age) <= history.now:
            size = min(history.failures / other.found(-math.inf, then), 1)
            scaled.append(size * other.found(then, then + reach))
    if len(scaled) < _LEAST_OTHERS:
        return
    high = central_interval(question.prospect.paths.failures(reach), question.level)[2]
    if median(scaled[-_RECENT_OTHERS:]) > high:
        text = "most earlier releases went on to show more than this from the same age"
        yield Doubt("earlier-releases", text, "Give the dates of release, to learn from them.")
