"""When bugs were found and closed, in one form for single bugs and for counts."""

from dataclasses import dataclass

import numpy as np

from domain.core.data import FailureCounts
from domain.forecast.history import History
from domain.forecast.releases import single_bugs
from domain.numerics.arrays import Floats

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
        def total(events: Floats) -> Floats:
            order = events.argsort()
            totals = np.concatenate(([0.0], self.weights[order].cumsum()))
            return totals[np.searchsorted(events[order], times, side="right")]

        return np.asarray(np.round(total(self.found) - total(self.closed)) + 0.0)


def lifetimes_of(history: History) -> Lifetimes | None:
    """`None` where the log does not say what was closed."""
    bugs, log, now = single_bugs(history.whole), history.log, history.now
    if bugs is None or bugs.closed is None:
        return _from_counts(log) if log.kind == "counts" and log.fixed is not None else None
    found, closed = np.array(bugs.times), np.array(bugs.closed)
    closed[closed > now] = np.inf
    own = np.ones(len(found), bool)
    if history.release:
        own = np.isin(np.arange(len(found)), history.release.rows)
    others = Lifetimes(found[~own], closed[~own], np.ones((~own).sum()), 0.0, now)
    project = None if own.all() else others
    return Lifetimes(found[own], closed[own], np.ones(own.sum()), history.start, now, project)


def _from_counts(log: FailureCounts) -> Lifetimes:
    """Counts do not say which bugs were fixed. As in trackers, the newer are taken as likelier."""
    firsts = np.arange(len(log.ends))[:: -(-len(log.ends) // _MOST_PERIODS)]
    ends = np.array(log.ends)[np.append(firsts[1:], len(log.ends)) - 1]
    counts, fixed = (np.add.reduceat(np.array(x, float), firsts) for x in (log.counts, log.fixed))
    inherited = max(int((fixed - counts).cumsum().max()), 0)
    counts[0] += inherited
    widths = np.diff(ends, prepend=0.0)
    found, left = ends - widths / 2, np.zeros(len(ends))
    closings = []
    for period, end in enumerate(ends):
        left[period] = counts[period]
        closings.append(_shared_out(fixed[period], left, 1 / (np.abs(end - found) + log.end / 20)))
        left = left - closings[-1]
    weights = np.array([*closings, left])
    when, which = np.nonzero(weights > 1e-9)
    closed = np.append(ends - widths / 4, np.inf)[when]
    return Lifetimes(found[which], closed, weights[when, which], 0.0, log.end, None, inherited)


def _shared_out(fixes: float, waiting: Floats, appeal: Floats) -> Floats:
    """The fixes among groups of open bugs, none of which gets more than it has."""
    if fixes >= waiting.sum() - 1e-9:
        return waiting.copy()
    efforts = np.concatenate(([0.0], np.geomspace(1e-3, 1e4, 40))) / appeal.max()
    taken = -np.expm1(-efforts[:, None] * appeal) * waiting
    taken[-1] = waiting
    totals = taken.sum(axis=1)
    above = max(int(np.searchsorted(totals, fixes)), 1)
    share = (fixes - totals[above - 1]) / (totals[above] - totals[above - 1])
    return np.asarray(taken[above - 1] + share * (taken[above] - taken[above - 1]))
