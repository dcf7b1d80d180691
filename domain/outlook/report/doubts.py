"""Reasons not to sign on the outlook's figures."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from statistics import median

from domain.outlook.enquiry import Enquiry
from domain.outlook.predictor import span
from domain.outlook.record.releases import Release, single_bugs
from domain.outlook.record.subject import Subject
from domain.provenance import Doubt

FEW = 5
TESTED_REACH = 3  # times the length of the log
_ENOUGH = 15
_HIGHEST_LEVEL = 0.99
_LEAST_PERIODS = 3
_NEARLY_ALL, _HARDLY_ANY = 0.75, 0.02
_LEAST_OTHERS, _RECENT_OTHERS = 2, 6


def doubts(enquiry: Enquiry, reach: float) -> tuple[Doubt, ...]:
    """Those on a figure that looks this far ahead."""
    return (
        *release_doubts(enquiry),
        *_of_the_log(enquiry),
        *_of_the_reach(enquiry, reach),
        *_of_the_others(enquiry, reach),
    )


def release_doubts(enquiry: Enquiry) -> tuple[Doubt, ...]:
    """A release is not clean because its bugs were filed under no release, or under another."""
    subject, nouns = enquiry.subject, enquiry.say.nouns
    release, bugs = subject.release, single_bugs(subject.whole)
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
    if successor := _took_over(subject, release):
        text = f"{nouns} stop being marked {release.name} on the day that {successor} came out"
        remedy = "That says nothing of its quality: set Release to latest, or to all."
        return (Doubt("superseded", text, remedy),)
    return ()


def _took_over(subject: Subject, release: Release) -> str:
    """The next release, if each bug is simply filed under whichever is the newest."""
    day = math.inf if release.day is None else release.day
    dated = ((one.day, one.name) for one in subject.releases if one.day is not None)
    later = [(date, name) for date, name in dated if day < date < subject.now]
    if not later:
        return ""
    handover, name = min(later)

    def every(after: float, until: float) -> int:
        return sum(one.found(after, until) for one in subject.labelled)

    had_all = release.found(day, handover) >= _NEARLY_ALL * every(day, handover)
    since = every(handover, subject.now)
    has_none = since >= FEW and release.found(handover, subject.now) <= _HARDLY_ANY * since
    return name if had_all and has_none else ""


def backlog_doubts(enquiry: Enquiry) -> tuple[Doubt, ...]:
    backlog = enquiry.prospect.backlog
    if not (backlog and backlog.tickets.inherited):
        return ()
    text = "more bugs were fixed than found, so the log does not show all that are open"
    return (Doubt("unseen-bugs", text, "Add the bugs that were open at the start to period 1."),)


def _of_the_log(enquiry: Enquiry) -> Iterator[Doubt]:
    prospect, subject = enquiry.prospect, enquiry.subject
    if prospect.record.failed:
        yield Doubt(
            "overrun",
            "most of the latest forecasts on this log were too low",
            "Find out what keeps raising the rate, and wait until it has settled.",
        )
    bulk = prospect.oddities.bulk
    if bulk > 3 * (subject.failures - bulk) and subject.failures - bulk < _ENOUGH:
        yield Doubt(
            "bulk-entry",
            f"nearly all the {enquiry.say.nouns} were entered at once, so their times say little",
            "Use the times at which they were found.",
        )
    if subject.log.kind == "counts" and len(subject.log.ends) < _LEAST_PERIODS:
        yield Doubt(
            "few-periods",
            "so few periods cannot show which way the rate is going",
            "Count in shorter periods, or wait for more.",
        )
    if enquiry.level > _HIGHEST_LEVEL:
        yield Doubt(
            "untested-level",
            "ranges above 99% have not been checked against real logs",
            "Set the confidence to 99% or less.",
        )


def _of_the_reach(enquiry: Enquiry, reach: float) -> Iterator[Doubt]:
    prospect, subject = enquiry.prospect, enquiry.subject
    if prospect.learned_from or reach <= subject.age * (1 + 1e-9):
        return
    remedy = "Ask about a shorter time, or keep testing."
    if subject.failures < FEW:
        text = f"under {FEW} {enquiry.say.nouns} are too few to see further than the log is long"
        yield Doubt("few-failures", text, remedy)
        return
    # Where all that is to come has a bound, that bound holds for any horizon.
    far = TESTED_REACH * subject.age * 1.001 < reach < math.inf
    if far and span(prospect.remaining, enquiry.level)[2] == math.inf:
        text = f"this looks more than {TESTED_REACH} times as far ahead as the log is long"
        yield Doubt("far-ahead", text, remedy)


def _of_the_others(enquiry: Enquiry, reach: float) -> Iterator[Doubt]:
    """With no date to line them up by, earlier releases can still show that a lull may not last."""
    subject, release = enquiry.subject, enquiry.subject.release
    if release is None or subject.day is not None or not (reach and subject.failures):
        return
    age = subject.now - float(release.times[0])
    scaled = []
    for other in subject.labelled:
        then = float(other.times[0]) + age
        if other is not release and then + min(reach, age) <= subject.now:
            size = min(subject.failures / other.found(-math.inf, then), 1)
            scaled.append(size * other.found(then, then + reach))
    if len(scaled) < _LEAST_OTHERS:
        return
    high = span(enquiry.prospect.futures.failures(reach), enquiry.level)[2]
    if median(scaled[-_RECENT_OTHERS:]) > high:
        text = "most earlier releases went on to show more than this from the same age"
        yield Doubt("earlier-releases", text, "Give the dates of release, to learn from them.")
