"""Marks in a log of how it was kept, and not of how the software behaves."""

from dataclasses import dataclass

import numpy as np

from domain.outlook.record.subject import Subject

_LEAST_BULK = 10
_TIMES_USUAL = 8


@dataclass(frozen=True)
class Oddities:
    bulk: int  # failures that were entered together, as by an import; 0 if none stand out
    bulk_time: float
    silence: float  # since the last failure, if that is out of keeping with the rest; else 0


def oddities_of(subject: Subject) -> Oddities:
    times, counts = _batches(subject)
    if not counts.any():
        return Oddities(0, 0.0, 0.0)
    top = int(counts.argmax())
    around = np.delete(counts, top)[max(top - 5, 0) : top + 5]
    usual = float(np.sort(around)[-2:].mean()) if len(around) else 0.0
    lone_period = subject.log.kind == "counts" and len(counts) < 4
    least = max(_LEAST_BULK, _TIMES_USUAL * usual, subject.failures / 10)
    bulk = int(counts[top]) if counts[top] >= least and not lone_period else 0
    return Oddities(bulk, float(times[top]), _silence(subject, times[counts > 0]))


def _batches(subject: Subject) -> tuple[np.ndarray, np.ndarray]:
    """Failures by period, by day or by moment, whichever the log has."""
    times, totals = subject.marks
    if subject.log.kind == "counts":
        return times[1:], np.diff(totals)
    if subject.whole.calendar and subject.age > 14 * (day := subject.one_day):
        times = np.minimum(np.maximum(np.ceil(times / day), 1) * day, subject.now)
    return np.unique(times, return_counts=True)


def _silence(subject: Subject, times: np.ndarray) -> float:
    quiet = subject.now - float(times[-1])
    longest = float(np.diff(times).max(initial=0))
    odd = subject.failures >= 5 and quiet > max(4 * longest, subject.age / 5)
    return quiet if odd else 0.0
