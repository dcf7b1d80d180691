"""A failure log as arrays, and the same log cut short."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from domain.data import FailureLog, FailureTimes
from domain.growth.arrays import Array

# 0.6 * 5 must count as the end of period 3, in any unit of time.
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True, eq=False)
class LogArrays:
    """The failures `found` by each of the `times`: failure times, or the ends of periods."""

    times: Array
    found: Array
    end: float
    grouped: bool

    @staticmethod
    def of(log: FailureLog) -> LogArrays:
        if isinstance(log, FailureTimes):
            numbers = np.arange(1.0, log.failures + 1)
            return LogArrays(np.array(log.times, float), numbers, float(log.end), grouped=False)
        found = np.cumsum(np.array(log.counts, float))
        return LogArrays(np.array(log.ends, float), found, float(log.end), grouped=True)

    @property
    def failures(self) -> float:
        return float(self.found[-1]) if len(self.found) else 0.0

    @property
    def counts(self) -> Array:
        return np.diff(self.found, prepend=0.0)

    def until(self, time: float) -> LogArrays:
        """As if observation had stopped at `time`; counts stop at the last period ended by then."""
        if time >= self.end:
            return self
        rows = int(np.searchsorted(self.times, time * _ROUNDING, "right"))
        last = float(self.times[rows - 1]) if rows else 0.0
        end = last if self.grouped else max(time, last)
        return LogArrays(self.times[:rows], self.found[:rows], end, self.grouped)

    def block_ends(self, most: int) -> Array:
        """The ends of blocks of equal time, or of about equally many whole periods."""
        if not self.grouped:
            return np.linspace(0, self.end, most + 1)[1:]
        rows = np.unique(np.linspace(0, len(self.times), most + 1).round().astype(np.intp))
        ends: Array = self.times[rows[1:] - 1]
        return ends

    def found_by(self, times: Array) -> Array:
        """Failures by each time. Those of a period are taken as spread evenly over it."""
        found = np.append(0.0, self.found)
        if self.grouped:
            return np.asarray(np.interp(times, np.append(0.0, self.times), found))
        seen: Array = found[np.searchsorted(self.times, times * _ROUNDING, "right")]
        return seen
