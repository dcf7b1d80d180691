"""Marks in a log of how it was kept, and not of how the software behaves."""

from dataclasses import dataclass

import numpy as np

from domain.forecast.history import History

_LEAST_BULK = 10
_TIMES_USUAL = 8


@dataclass(frozen=True)
class Anomalies:
    bulk: int  # failures that were entered together, as by an import; 0 if none stand out
    bulk_time: float
    silence: float  # since the last failure, if that is out of keeping with the rest; else 0


def anomalies_of(history: History) -> Anomalies:
    times, counts = _batches(history)
    if not counts.any():
        return Anomalies(0, 0.0, 0.0)
    top = int(counts.argmax())
    around = np.delete(counts, top)[max(top - 5, 0) : top + 5]
    usual = float(np.sort(around)[-2:].mean()) if len(around) else 0.0
    lone_period = history.log.kind == "counts" and len(counts) < 4
    least = max(_LEAST_BULK, _TIMES_USUAL * usual, history.failures / 10)
    bulk = int(counts[top]) if counts[top] >= least and not lone_period else 0
    return Anomalies(bulk, float(times[top]), _silence(history, times[counts > 0]))


def _batches(history: History) -> tuple[np.ndarray, np.ndarray]:
    """Failures by period, by day or by moment, whichever the log has."""
    times, totals = history.marks
    if history.log.kind == "counts":
        return times[1:], np.diff(totals)
    if history.whole.calendar and history.age > 14 * (day := history.one_day):
        times = np.minimum(np.maximum(np.ceil(times / day), 1) * day, history.now)
    return np.unique(times, return_counts=True)


def _silence(history: History, times: np.ndarray) -> float:
    quiet = history.now - float(times[-1])
    longest = float(np.diff(times).max(initial=0))
    odd = history.failures >= 5 and quiet > max(4 * longest, history.age / 5)
    return quiet if odd else 0.0
