"""A log as counts in a few bins, on a clock that runs from 0 to 1, whatever its unit and size."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from domain.core.data import FailureLog, FailureTimes
from domain.core.errors import DataError
from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins, CumulativeCounts

# Fine bins show spikes and date jumps. The regressions take coarse ones, to be quick.
FINE_BINS = 192
COARSE_BINS = 48
# A larger log is scaled down to this size. Its Poisson noise is negligible by then, and the
# networks were trained on few logs that are larger.
MOST_FAILURES = 30_000

# Times closer than this share of the log are one time. The value is not round on purpose: recorded
# times are, and one that fell exactly on a threshold would change sides with the unit of time.
SAME_TIME = 1.234e-9
# A finer tick, over 8,000 to the log, is taken for continuous time. Not round, for the same reason.
_SHORTEST_TICK = 1.234e-4
_TICK_TOLERANCE = 0.01  # of a tick: allows for times that were written with few decimals
_SHORTEST_END_BIN = 0.26  # of a tick: a quarter or less, at either end, joins its neighbour

_SPIKE_WINDOW = 7  # a bin is compared with the three on each side
_RECURRING_SPIKES = 4  # so many spikes are batches, and no longer outliers


def binned(log: FailureLog) -> tuple[Bins, float]:
    """The log in fine bins, and how many failures each counted one stands for."""
    if not log.end > 0:
        raise DataError("no time has been observed yet: the log must end after time 0")
    if isinstance(log, FailureTimes):
        bins = _bins_of_times(np.array(log.times, float) / log.end)
    else:
        bins = _bins_of_periods(np.array(log.ends, float) / log.end, np.array(log.counts, float))
    bins = bins.merged(FINE_BINS)
    scale = max(1.0, bins.failures / MOST_FAILURES)
    return Bins(bins.edges, bins.counts / scale), scale


def without_spikes(bins: Bins) -> Bins:
    """A lone bin far above its neighbours, such as a bulk import, is cut to their level."""
    if len(bins.counts) <= _SPIKE_WINDOW:
        return bins
    padded = np.pad(bins.rates, _SPIKE_WINDOW // 2, mode="reflect")
    windows = np.sort(sliding_window_view(padded, _SPIKE_WINDOW), axis=1)
    # The third highest rate nearby: a spike two bins wide does not raise it, and a jump does.
    baseline = windows[:, -3] * bins.widths

    # Four times the baseline is no spike yet, nor are 8 failures in a quiet stretch.
    tolerance = 3 * baseline + 8
    # Where several bins pass that, failures come in batches. Tolerate twice as large a batch.
    recurring_excess = np.sort(bins.counts - baseline - tolerance)[-_RECURRING_SPIKES]
    tolerance += 2 * max(0.0, recurring_excess)

    # What a spike keeps shrinks gradually, so that one failure more or less never flips the answer.
    excess = np.maximum(bins.counts - baseline - tolerance, 0)
    allowance = tolerance / (1 + (3 * excess / tolerance) ** 2)
    # A spike in the last bin may be the start of a jump, so it keeps about 9 times the baseline.
    allowance[-1] = 8 * baseline[-1] + 8
    # Spikes may be all that there is. If only a handful of failures are left, each keeps up to 20.
    failures_left = np.minimum(bins.counts, baseline + allowance)[:-1].sum()
    allowance += 20 / (1 + (failures_left / 5) ** 2)
    return Bins(bins.edges, np.minimum(bins.counts, baseline + allowance))


def _bins_of_times(times: Floats) -> Bins:
    """Equal bins. If times are recorded in whole days or the like, the bins are those days."""
    edges = np.linspace(0, 1, FINE_BINS + 1)
    tick = _recording_tick(times)
    if tick is not None:
        edges = _edges_of_ticks(times[0], tick)
    counts = CumulativeCounts.of_times(times, 1.0).counts_until(edges[1:] + SAME_TIME)
    return Bins(edges, counts)


def _recording_tick(times: Floats) -> float | None:
    """The step that times were rounded to, if some are tied and every gap is a multiple of it."""
    all_gaps = np.diff(times)
    gaps = all_gaps[all_gaps > SAME_TIME]
    has_ties = len(gaps) < len(all_gaps)
    if not has_ties or len(gaps) < 3:
        return None
    tick = float(gaps.min(initial=1))
    multiples = gaps / tick
    if tick < _SHORTEST_TICK or np.abs(multiples - np.round(multiples)).max() > _TICK_TOLERANCE:
        return None
    return tick


def _edges_of_ticks(first_time: float, tick: float) -> Floats:
    first = first_time / tick
    if first < _TICK_TOLERANCE:
        to_end_of_tick = 1.0  # a time of 0 can only name the start of its day
    elif abs(first % 1 - 0.5) < _TICK_TOLERANCE:
        to_end_of_tick = 0.5  # times name the middle of their day
    else:
        to_end_of_tick = 0.0
    edges = tick * ((first + to_end_of_tick) % 1 + np.arange(1 / tick))
    margin = _SHORTEST_END_BIN * tick
    inner = edges[(edges > margin) & (edges < 1 - margin)]
    return np.concatenate(([0.0], inner, [1.0]))


def _bins_of_periods(ends: Floats, counts: Floats) -> Bins:
    """Ends are kept to 12 decimals, to drop binary noise. Periods that then end together join."""
    rounded_ends = np.maximum(np.round(ends, 12), 1e-12)
    edges, bin_of_period = np.unique(rounded_ends, return_inverse=True)
    return Bins(np.concatenate(([0.0], edges)), np.bincount(bin_of_period, counts).astype(float))
