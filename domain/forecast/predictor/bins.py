"""A log as counts in a few bins, on a clock that runs from 0 to 1, whatever its unit and size."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from domain.core.data import FailureLog, FailureTimes
from domain.core.errors import DataError
from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins, CumulativeCounts

FINE = 192
COARSE = 48
# Beyond this, more failures teach nothing more: the rate's own wandering is what is left.
MOST_FAILURES = 30_000


def binned(log: FailureLog) -> tuple[Bins, float]:
    """The log in fine bins, and how many failures each counted one stands for."""
    if not log.end > 0:
        raise DataError("no time has been observed yet: the log must end after time 0")
    if isinstance(log, FailureTimes):
        times = np.array(log.times, float) / log.end
        edges = _edges(times)
        bins = Bins(edges, CumulativeCounts.of_times(times, 1.0).counts_until(edges[1:] + 1.234e-9))
    else:
        bins = _periods(np.array(log.ends, float) / log.end, np.array(log.counts, float))
    bins = bins.merged(FINE)
    scale = max(1.0, bins.failures / MOST_FAILURES)
    return Bins(bins.edges, bins.counts / scale), scale


def without_spikes(bins: Bins) -> Bins:
    """A lone bin far above its neighbours, such as a bulk import, is cut to their level."""
    if len(bins.counts) < 8:
        return bins
    rates = np.pad(bins.counts / bins.widths, 3, mode="reflect")
    around = np.sort(sliding_window_view(rates, 7), axis=1)[:, -3] * bins.widths
    usual = 3 * around + 8
    # Batches that come again and again are the log's habit, and stay.
    usual += 2 * max(0.0, np.sort(bins.counts - around - usual)[-4])
    excess = np.maximum(bins.counts - around - usual, 0)
    # Gradual, so that one failure more or less never flips the answer.
    kept = usual / (1 + (3 * excess / usual) ** 2)
    # A spike in the last bin may be a jump, and spikes may be all that there is.
    kept[-1] = 8 * around[-1] + 8
    kept += 20 / (1 + (np.minimum(bins.counts, around + kept)[:-1].sum() / 5) ** 2)
    return Bins(bins.edges, np.minimum(bins.counts, around + kept))


def _edges(times: Floats) -> Floats:
    """Equal bins. If times are recorded in whole days or the like, the bins are those days."""
    gaps = np.diff(times)
    gaps = gaps[gaps > 1.234e-9]
    tick = float(gaps.min(initial=1))
    ticks = gaps / tick
    tied = 3 <= len(gaps) < len(times) - 1
    if not tied or tick < 1.234e-4 or np.abs(ticks - np.round(ticks)).max() > 0.01:
        return np.linspace(0, 1, FINE + 1)
    # A time names the start of its day if the first is 0, or else its middle or its end.
    start = times[0] / tick
    lead = 1 if start < 0.01 else 0.5 if abs(start % 1 - 0.5) < 0.01 else 0
    inner = tick * ((start + lead) % 1 + np.arange(1 / tick))
    return np.concatenate(([0.0], inner[(inner > 0.26 * tick) & (inner < 1 - 0.26 * tick)], [1.0]))


def _periods(ends: Floats, counts: Floats) -> Bins:
    """Periods too short to tell apart from their neighbour join it."""
    edges, cells = np.unique(np.maximum(np.round(ends, 12), 1e-12), return_inverse=True)
    return Bins(np.concatenate(([0.0], edges)), np.bincount(cells, counts).astype(float))
