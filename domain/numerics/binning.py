"""A failure log as arrays, and its failures counted in bins."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from domain.core.data import FailureLog
from domain.numerics.arrays import Floats

# 0.6 * 5 must count as the end of period 3, in any unit of time.
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True, eq=False)
class CumulativeCounts:
    """The failures `found` by each of the `times`: failure times, or the ends of periods."""

    times: Floats
    found: Floats
    end: float
    grouped: bool

    @staticmethod
    def of(log: FailureLog) -> CumulativeCounts:
        if log.kind == "times":
            return CumulativeCounts.of_times(np.array(log.times, float), float(log.end))
        found = np.cumsum(np.array(log.counts, float))
        return CumulativeCounts(np.array(log.ends, float), found, float(log.end), grouped=True)

    @staticmethod
    def of_times(times: Floats, end: float) -> CumulativeCounts:
        return CumulativeCounts(times, np.arange(1.0, len(times) + 1), end, grouped=False)

    @property
    def failures(self) -> float:
        return float(self.found[-1]) if len(self.found) else 0.0

    @property
    def counts(self) -> Floats:
        return np.diff(self.found, prepend=0.0)

    def until(self, time: float) -> CumulativeCounts:
        """As if observation had stopped at `time`; counts stop at the last period ended by then."""
        if time >= self.end:
            return self
        rows = int(np.searchsorted(self.times, time * _ROUNDING, "right"))
        last = float(self.times[rows - 1]) if rows else 0.0
        end = last if self.grouped else max(time, last)
        return CumulativeCounts(self.times[:rows], self.found[:rows], end, self.grouped)

    def without_ties(self) -> CumulativeCounts:
        """One row for all the failures at one time, and a last row at the end of the log."""
        if self.grouped:
            return self
        times = np.unique(np.append(self.times, self.end))
        found = np.searchsorted(self.times, times, "right").astype(float)
        return CumulativeCounts(times, found, self.end, grouped=False)

    def found_by(self, times: Floats | float) -> Floats:
        """Failures by each time. Those of a period are taken as spread evenly over it."""
        found = np.append(0.0, self.found)
        if self.grouped:
            return np.asarray(np.interp(times, np.append(0.0, self.times), found))
        return np.asarray(found[np.searchsorted(self.times, times * _ROUNDING, "right")])

    def time_of(self, failure: int) -> float:
        """When a failure that was seen came, or when its period ended. The first is number 1."""
        return float(self.times[np.searchsorted(self.found, failure)])

    def counts_until(self, ends: Floats) -> Floats:
        """The failures in the bins that end at these times. The first begins with the log."""
        return np.diff(self.found_by(ends), prepend=0.0)

    def equal_ends(self, most: int) -> Floats:
        """The ends of bins of equal time, or of about equally many whole periods."""
        if not self.grouped:
            return np.linspace(0, self.end, most + 1)[1:]
        rows = np.unique(np.linspace(0, len(self.times), most + 1).round().astype(np.intp))
        return np.asarray(self.times[rows[1:] - 1])

    def equal_bins(self, most: int) -> Bins:
        ends = self.equal_ends(most)
        return Bins(np.append(0.0, ends), self.counts_until(ends))


@dataclass(frozen=True, eq=False)
class Bins:
    """Counts between edges."""

    edges: Floats
    counts: Floats

    @property
    def widths(self) -> Floats:
        return np.diff(self.edges)

    @property
    def middles(self) -> Floats:
        return self.edges[:-1] + self.widths / 2

    @property
    def rates(self) -> Floats:
        return self.counts / self.widths

    @property
    def totals(self) -> Floats:
        """The failures up to each edge."""
        return np.concatenate(([0.0], np.cumsum(self.counts)))

    @property
    def failures(self) -> float:
        return float(self.counts.sum())

    def merged(self, most: int) -> Bins:
        """At most this many bins, of about equal width, where the edges run from 0 to 1."""
        if len(self.counts) <= most:
            return self
        # Rounding keeps an edge on the same side of the grid in every unit of time.
        cells = np.floor(np.round(self.edges * most, 6))
        kept = np.flatnonzero(np.diff(cells, prepend=-1))
        kept[-1] = len(self.counts)
        return Bins(self.edges[kept], np.add.reduceat(self.counts, kept[:-1]))


def block_sums(values: Floats, size: int) -> Floats:
    """The sum of each `size` neighbours. The last block may have fewer."""
    return np.add.reduceat(values, np.arange(0, len(values), size))


def block_lasts(values: Floats, size: int) -> Floats:
    """The last value of each of those blocks."""
    return np.append(values[size - 1 : -1 : size], values[-1])


def usual_period(log: FailureLog) -> float:
    """The median length of the latest periods, or 0 for single failures."""
    if log.kind == "times":
        return 0.0
    widths = sorted(b - a for a, b in pairwise((0.0, *log.ends[-200:])))
    return float(f"{widths[(len(widths) - 1) // 2]:.12g}")  # twelve digits drop binary noise
