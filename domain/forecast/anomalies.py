"""Signs in a log of how it was kept, and not of how the software behaves."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from domain.forecast.history import History
from domain.numerics.arrays import Floats

_LEAST_FOR_A_HABIT = 5  # failures: fewer do not show how a log is usually kept
_LEAST_BULK = 10
_TIMES_USUAL = 8  # a bulk entry is so many times the largest batches around it
_NEARLY_ALL, _HARDLY_ANY = 0.75, 0.02  # shares of the bugs


class Unmarked(NamedTuple):
    """Of the latest bugs, so many name no release."""

    blank: int
    latest: int


@dataclass(frozen=True)
class Anomalies:
    bulk: int  # failures that were entered together, as by an import; 0 if none stand out
    bulk_time: float
    silence: float  # since the last failure, if that is out of keeping with the rest; else 0
    unmarked: Unmarked | None  # they may be those of the release that is asked about
    successor: str  # the release that took all new bugs over from it, on the day it came out


def anomalies_of(history: History) -> Anomalies:
    times, counts = _batches(history)
    if not counts.any():
        return Anomalies(bulk=0, bulk_time=0.0, silence=0.0, unmarked=None, successor="")
    largest = int(counts.argmax())
    return Anomalies(
        bulk=_bulk(history, counts, largest),
        bulk_time=float(times[largest]),
        silence=_silence(history, times[counts > 0]),
        unmarked=_unmarked(history),
        successor=_successor(history),
    )


def _batches(history: History) -> tuple[Floats, Floats]:
    """Failures by period, by day or by moment, whichever the log has."""
    times, day = history.observed.times, history.one_day
    if history.observed.grouped:
        return times, history.observed.counts
    if history.whole.calendar and history.age > 14 * day:
        times = np.minimum(np.maximum(np.ceil(times / day), 1) * day, history.now)
    times, counts = np.unique(times, return_counts=True)
    return times, counts.astype(float)


def _bulk(history: History, counts: Floats, largest: int) -> int:
    if history.observed.grouped and len(counts) < 4:  # too few periods for one to stand out
        return 0
    around = np.delete(counts, largest)[max(largest - 5, 0) : largest + 5]
    usual = float(np.sort(around)[-2:].mean()) if len(around) else 0.0
    if counts[largest] < max(_LEAST_BULK, _TIMES_USUAL * usual, history.failures / 10):
        return 0
    return int(counts[largest])


def _silence(history: History, times: Floats) -> float:
    quiet = history.now - float(times[-1])
    longest_gap = float(np.diff(times).max(initial=0))
    if history.failures >= _LEAST_FOR_A_HABIT and quiet > max(4 * longest_gap, history.age / 5):
        return quiet
    return 0.0


def _unmarked(history: History) -> Unmarked | None:
    release, bugs = history.release, history.bugs
    if release is None or bugs is None:
        return None
    began = float(release.times[0])
    if release.day is not None:
        began = min(began, release.day)
    # Since the release began, and since its last bug: the habit of marking them may have lapsed.
    windows = (began, 0.5, 1), (float(release.times[-1]), _NEARLY_ALL, _LEAST_FOR_A_HABIT)
    for since, share, least in windows:
        labels = (bugs.releases or ())[bisect_right(bugs.times, since) :]
        blank = sum(not label.strip() for label in labels)
        if blank > share * len(labels) and blank >= least:
            return Unmarked(blank, len(labels))
    return None


def _successor(history: History) -> str:
    """The next release, if each bug is simply filed under whichever is the newest."""
    release, now = history.release, history.now
    if release is None or release.day is None:
        return ""
    dated = ((one.day, one.name) for one in history.releases if one.day is not None)
    later = [(day, name) for day, name in dated if release.day < day < now]
    if not later:
        return ""
    handover, name = min(later)
    before = sum(one.found(release.day, handover) for one in history.labelled)
    since = sum(one.found(handover, now) for one in history.labelled)
    had_all = release.found(release.day, handover) >= _NEARLY_ALL * before
    has_none = since >= _LEAST_FOR_A_HABIT and release.found(handover, now) <= _HARDLY_ANY * since
    if had_all and has_none:
        return name
    return ""
