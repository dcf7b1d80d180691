"""A log as the likelihood reads it: in scaled time, and condensed when it is long.

The unit of scaled time is the time of the last failure. Unlike the time observed, it keeps the
parameters near 1 however long the failure-free tail is.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaln

from domain.numerics.arrays import Floats, Indices, peaks, quietly
from domain.numerics.binning import CumulativeCounts

EXACT_ROWS = 2000  # a log up to this long is fitted row by row
_FINE_BINS = 160
_COARSE_BINS = 12
_DROPS = 24


@dataclass(frozen=True, eq=False)
class Nodes:
    """Points with weights: a sum over the data is a weighted sum over these."""

    at: Floats
    weights: Floats

    def condensed(self, starts: Indices) -> Nodes:
        """Two Gauss nodes for each bin. They sum any cubic over the bin exactly."""
        sizes = np.diff(starts, append=len(self.at))
        total = np.add.reduceat(self.weights, starts)
        share = self.weights / np.repeat(np.where(total > 0, total, 1), sizes)
        mean = np.add.reduceat(share * self.at, starts)
        offset = self.at - np.repeat(mean, sizes)
        squares = share * offset * offset
        variance = np.add.reduceat(squares, starts)
        wide = variance > (1e-9 * mean) ** 2
        lean = np.add.reduceat(squares * offset, starts) / (2 * np.where(wide, variance, np.inf))
        half = np.where(wide, np.sqrt(lean**2 + variance), 0)
        upper = np.where(wide, (half - lean) / (2 * half), 1)
        at = np.concatenate([mean + lean - half, mean + lean + half])
        weights = np.concatenate([total * (1 - upper), total * upper])
        return Nodes(np.maximum(at[weights > 0], 0), weights[weights > 0])


@dataclass(frozen=True, eq=False)
class Sample:
    unit: float  # one unit of scaled time, in the log's own unit
    end: float
    failures: float
    first: float  # the earliest time above 0 that the data resolve
    grouped: bool
    rows: Nodes  # failure times; or the end and count of each period
    ranks: Nodes  # for times: the share of all failures found before each failure
    gaps: Nodes  # for times: the time spent at each such share, the tail included

    @property
    def edges(self) -> Floats:
        return np.concatenate(([0.0], self.rows.at))

    def condensed(self, bins: int, focus: Indices) -> Sample:
        """Merge neighbouring rows, but keep the detail at both ends and about each `focus` row."""
        at, size = self.rows.at, len(self.rows.at)
        if size <= 5 * bins:
            return self
        near = np.geomspace(1, size, bins // 3).astype(np.intp)
        by_time = np.append(np.linspace(0, 1, bins), np.geomspace(self.first, 1, bins))
        marks = [np.searchsorted(at, by_time), np.linspace(0, size, bins).astype(np.intp)]
        marks += [row + side * near for row in (0, size, *focus) for side in (-1, 1)]
        starts = np.unique(np.concatenate([*marks, focus]).clip(0, size - 1))
        if self.grouped:
            ends = at[np.append(starts[1:], size) - 1]
            return replace(self, rows=Nodes(ends, np.add.reduceat(self.rows.weights, starts)))
        rows, ranks, gaps = (part.condensed(starts) for part in (self.rows, self.ranks, self.gaps))
        return replace(self, rows=rows, ranks=ranks, gaps=gaps)


@dataclass(frozen=True, eq=False)
class Samples:
    """One log at three levels of detail."""

    observed: CumulativeCounts
    exact: Sample  # gives the log-likelihood that is reported
    fine: Sample  # is searched
    coarse: Sample  # picks the starts
    drops: Nodes  # likely times of a sudden drop in the rate, and the failures found by each
    constant: float  # the part of the log-likelihood that no parameter touches

    @staticmethod
    @quietly
    def of(observed: CumulativeCounts) -> Samples:
        """Needs a time observed above 0."""
        exact = _scaled(observed)
        # Rounded, the same log in another unit is the same bits, and so takes the same search.
        steady = _rounded(exact)
        rows = _drops(steady)
        fine = steady
        if len(steady.rows.at) > EXACT_ROWS:
            fine = steady.condensed(_FINE_BINS, rows[:4])
        drops = Nodes(steady.rows.at[rows], np.cumsum(steady.rows.weights)[rows])
        coarse = steady.condensed(_COARSE_BINS, rows[:0])
        return Samples(observed, exact, fine, coarse, drops, _constant(exact))


def _scaled(observed: CumulativeCounts) -> Sample:
    times, counts = observed.times, observed.counts
    busy = counts > 0
    last = float(times[busy].max(initial=0))
    unit = max(last or observed.end, observed.end * 1e-100)
    if observed.grouped:
        keep = busy | np.append(busy[1:], True)  # a run of empty periods is one empty period
        times, counts = times[keep], counts[keep]
    return _sample(unit, times / unit, counts, observed.end / unit, observed.grouped)


def _sample(unit: float, at: Floats, counts: Floats, end: float, grouped: bool) -> Sample:
    failures = float(counts.sum())
    first = max(float(np.min(at, where=at > 0, initial=1.0)), 1e-100)
    shares = waits = np.zeros(1)  # only the models of gaps read these, and they need times
    if not grouped:
        shares = np.arange(len(at) + 1) / max(failures, 1)
        waits = np.diff(at, prepend=0.0, append=end)
    ranks = Nodes(shares[:-1], np.ones(len(shares) - 1))
    return Sample(
        unit, end, failures, first, grouped, Nodes(at, counts), ranks, Nodes(shares, waits)
    )


def _rounded(sample: Sample) -> Sample:
    mantissa, exponent = np.frexp(np.append(sample.rows.at, sample.end))
    at = np.ldexp(np.rint(mantissa * 2.0**36), exponent - 36)
    if sample.grouped and (np.diff(at[:-1]) <= 0).any():
        return sample
    return _sample(sample.unit, at[:-1], sample.rows.weights, float(at[-1]), sample.grouped)


def _drops(sample: Sample) -> Indices:
    """The rows after which a step down in a constant rate fits best."""
    at, before = sample.rows.at, np.cumsum(sample.rows.weights)
    after = sample.failures - before
    early, late = before / at, after / (sample.end - at)
    fit = before * np.log(early) + np.where(after > 0, after * np.log(late), 0)
    return peaks(np.where((early > late) & (at > 0), fit, -np.inf), _DROPS)


def _constant(sample: Sample) -> float:
    if not sample.grouped:
        return -sample.failures * math.log(sample.unit)
    # x·ln x - x - ln x!, which cancels for a large count; Stirling's series does not.
    x = sample.rows.weights[sample.rows.weights > 0]
    stirling = -0.5 * np.log(2 * np.pi * x) - 1 / (12 * x)
    return float(np.where(x < 1e4, x * np.log(x) - x - gammaln(x + 1), stirling).sum())
