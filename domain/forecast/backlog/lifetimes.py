"""When bugs were found and closed, in one form for single bugs and for counts."""

import math
from dataclasses import dataclass

import numpy as np

from domain.core.data import FailureCounts
from domain.forecast.history import History
from domain.numerics.arrays import Floats, Mask
from domain.numerics.binning import block_lasts, block_sums

_MOST_PERIODS = 96


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Each entry stands for `weights` bugs. Times are on the axis of the whole log."""

    found: Floats
    closed: Floats  # inf while open
    weights: Floats
    start: float
    now: float
    project: "Lifetimes | None" = None  # the other releases' bugs
    inherited: int = 0  # fixes of bugs that the log never saw found

    def open_at(self, times: Floats) -> Floats:
        return np.asarray(np.round(self.found_by(times) - self._total(self.closed, times)) + 0.0)

    def found_by(self, times: Floats) -> Floats:
        return self._total(self.found, times)

    def only(self, keep: Mask) -> "Lifetimes":
        return Lifetimes(
            self.found[keep], self.closed[keep], self.weights[keep], self.start, self.now
        )

    def _total(self, events: Floats, times: Floats) -> Floats:
        order = events.argsort()
        totals = np.concatenate(([0.0], self.weights[order].cumsum()))
        return totals[np.searchsorted(events[order], times, side="right")]


def lifetimes_of(history: History) -> Lifetimes | None:
    """`None` where the log does not say what was closed."""
    bugs, log, now = history.bugs, history.log, history.now
    if bugs is None or bugs.closed is None:
        if log.kind == "counts" and log.fixed is not None:
            return _from_counts(log)
        return None
    found, closed = np.array(bugs.times), np.array(bugs.closed)
    closed[closed > now] = np.inf
    own = np.ones(len(found), bool)
    if history.release:
        own = np.isin(np.arange(len(found)), history.release.rows)
    project = None
    if not own.all():
        project = Lifetimes(found[~own], closed[~own], np.ones((~own).sum()), 0.0, now)
    return Lifetimes(found[own], closed[own], np.ones(own.sum()), history.start, now, project)


def _from_counts(log: FailureCounts) -> Lifetimes:
    """Counts do not say which bugs were fixed. As in trackers, the newer are taken as likelier."""
    size = math.ceil(len(log.ends) / _MOST_PERIODS)
    ends = block_lasts(np.array(log.ends), size)
    counts = block_sums(np.array(log.counts, float), size)
    fixed = block_sums(np.array(log.fixed, float), size)
    inherited = max(int((fixed - counts).cumsum().max()), 0)
    counts[0] += inherited
    widths = np.diff(ends, prepend=0.0)
    found, left = ends - widths / 2, np.zeros(len(ends))
    closings = []
    for period, end in enumerate(ends):
        left[period] = counts[period]
        hazards = 1 / (np.abs(end - found) + log.end / 20)
        closings.append(_shared_out(fixed[period], left, hazards))
        left = left - closings[-1]
    weights = np.array([*closings, left])
    when, which = np.nonzero(weights > 1e-9)
    closed = np.append(ends - widths / 4, np.inf)[when]
    return Lifetimes(found[which], closed, weights[when, which], 0.0, log.end, inherited=inherited)


def _shared_out(fixes: float, waiting: Floats, hazards: Floats) -> Floats:
    """The fixes among groups of open bugs, by their hazards. None gets more than it has."""
    if fixes >= waiting.sum() - 1e-9:
        return waiting.copy()
    exposures = np.concatenate(([0.0], np.geomspace(1e-3, 1e4, 40))) / hazards.max()
    taken = -np.expm1(-exposures[:, None] * hazards) * waiting
    taken[-1] = waiting
    totals = taken.sum(axis=1)
    above = max(int(np.searchsorted(totals, fixes)), 1)
    share = (fixes - totals[above - 1]) / (totals[above] - totals[above - 1])
    return np.asarray(taken[above - 1] + share * (taken[above] - taken[above - 1]))
