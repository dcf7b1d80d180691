"""What the learned part is told about a log. Nothing here depends on the unit of time."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from domain.core.data import FailureLog, FailureTimes
from domain.forecast.predictor.bins import COARSE, binned, without_spikes
from domain.forecast.predictor.past_rate import PastRate, read_past
from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins

RULE_FEATURES = 7
_EIGHTHS = np.linspace(0, 1, 9)
_LATEST = np.array([0.3, 1 / 16, 1 / 32, 1 / 96])
_MEMORIES = np.array([[0.08], [0.45]])
_SHARES = np.array([0.05, 0.25, 0.5, 0.75, 0.9])


@dataclass(frozen=True, eq=False)
class Portrait:
    """A log as the predictor sees it. Rates are logarithms, relative to `mean`."""

    fine: Bins
    scale: float  # the failures that each counted one stands for
    past: PastRate
    features: Floats
    mean: float  # failures per length of the log, spikes left out
    recent: float
    clumping: float  # over short times, the variance of a count is 1 + this times its mean
    calm: float  # the failures in the last quarter, over those in the busiest


def portray(log: FailureLog) -> Portrait:
    fine, scale = binned(log)
    even = without_spikes(fine)
    past = read_past(even)
    size = float(np.log(even.failures + 0.5))
    # Halfway between a short memory and a long one. Spikes count for a little.
    recent, with_spikes = float(_memories(even).mean()), float(_memories(fine).mean())
    spikes = with_spikes + np.log(fine.failures + 0.5) - recent - size
    # The first RULE_FEATURES are all that the linear rules see.
    features = np.concatenate(
        [
            [size, recent + size, past.doubt[0] ** 0.5, np.arcsinh(past.ahead[0])],
            _unrest(fine),
            [recent, spikes, np.log(len(fine.counts)), np.log(fine.widths[-1])],
            *(_history(even), _clumping(fine, even), _fits(past), _courses(past), _spacing(log)),
        ]
    )
    quarters = np.diff(np.interp(np.linspace(0, 1, 5), even.edges, even.totals)) + 1
    calm = float(quarters[-1] / quarters.max())
    recent += 0.3 * spikes
    # Batches are never so large that a length of the log would pass without several.
    clumping = min(max(_jitter(even.merged(COARSE)) - 1, 0), 0.1 * np.exp(recent + size))
    return Portrait(fine, scale, past, features, size + np.log(scale), recent, clumping, calm)


def _memories(bins: Bins) -> Floats:
    """Rates in which old failures fade away, quickly and slowly."""
    kept = np.diff(np.exp((bins.edges - 1) / _MEMORIES), axis=1)
    # Half a failure is Jeffreys' prior: a quiet spell does not prove a rate of 0.
    rates = (kept @ (bins.counts / bins.widths) + 0.5 / _MEMORIES[:, 0]) / kept.sum(axis=1)
    return np.asarray(np.log(rates / (bins.failures + 0.5)))


def _unrest(fine: Bins) -> Floats:
    """How unsteady the rate has been, and how far the two memories disagree."""
    short, long = _memories(fine)
    blocks = fine.merged(8)
    counts, widths = blocks.counts, blocks.widths
    both, share = counts[1:] + counts[:-1], widths[1:] / (widths[1:] + widths[:-1])
    squares = (counts[1:] - both * share) ** 2 / (both * share * (1 - share) + 1e-9)
    scatter = (squares.sum() + 2) / (np.minimum(both, 1).sum() + 2)
    return np.array([*np.log([scatter, _jitter(fine.merged(16))]), abs(short - long), short - long])


def _levels(bins: Bins, starts: Floats, stops: Floats) -> Floats:
    before, after = np.interp([starts, stops], bins.edges, bins.totals)
    widths = stops - starts
    return np.asarray(np.log((after - before + np.sqrt(widths)) / widths / (bins.failures + 1)))


def _history(bins: Bins) -> Floats:
    """The rate in each eighth and lately, when failures came, and how long it has been quiet."""
    eighths = _levels(bins, _EIGHTHS[:-1], _EIGHTHS[1:])
    latest = _levels(bins, 1 - _LATEST, np.ones(len(_LATEST)))
    # One more failure, spread evenly, makes the total rise strictly and so have an inverse.
    totals = bins.totals + bins.edges
    when = np.interp(_SHARES * totals[-1], totals, bins.edges)
    quiet = 1 - np.interp(totals[-1] - np.array([1, 4]), totals, bins.edges)
    ages = np.log(np.append(1 - when, quiet) + 0.01)
    return np.concatenate([eighths, latest, [latest[0] - eighths.max()], when[:3], ages])


def _clumping(fine: Bins, even: Bins) -> Floats:
    """How far failures bunch together, on two scales of time."""
    scales = [fine, fine.merged(COARSE)]
    jitters = np.log([_jitter(bins) for bins in scales])
    failures = fine.failures + 1
    spikes = (fine.failures - even.failures) / failures
    late_spikes = (fine.counts - even.counts) @ (fine.middles > 0.90123) / failures
    largest = np.log((scales[1].counts.max() + 1) / failures)
    batches = np.log((fine.counts @ fine.counts + 1) / failures)
    return np.concatenate(
        [jitters, np.sqrt(np.abs(np.array([spikes, late_spikes]))), [largest, batches]]
    )


def _jitter(bins: Bins) -> float:
    """Variance over mean within each three bins, once their slope is taken out."""
    if len(bins.counts) < 3:
        return 1.0
    counts, widths = sliding_window_view(bins.counts, 3), sliding_window_view(bins.widths, 3)
    contrast = np.array([1, -2, 1]) / widths
    totals = counts.sum(axis=1)
    chance = totals / widths.sum(axis=1) * (contrast**2 * widths).sum(axis=1)
    ratios = (contrast * counts).sum(axis=1) ** 2 / (chance + 1e-9)
    # A chance failure in a very short period is no sign of a batch.
    ratios = np.minimum(ratios, 3 + 2 * totals * widths.min(axis=1) / widths.max(axis=1))
    weights = totals / (totals + 3)
    return float((weights @ ratios + 2) / (weights.sum() + 2))


def _fits(past: PastRate) -> Floats:
    """Which family of shapes explains the log, and how well."""
    doubts = np.log1p(-np.minimum(past.evidence, 0))
    return np.concatenate([[np.log(past.scatter)], np.log(past.misfits), doubts])


def _courses(past: PastRate) -> Floats:
    """Where the shapes lead, and how sure they are of it."""
    changes = np.arcsinh(past.ahead[[2, 4, 6]] - past.ahead[0])
    slope = np.arcsinh([past.slope, past.slope / past.slope_doubt])
    doubts = np.log(np.append(past.doubt[[0, 2, 4]], past.slope_doubt))
    return np.concatenate([changes, slope, doubts, [past.falling]])


def _spacing(log: FailureLog) -> Floats:
    """Marks of a log of dated reports, which is less steady than one of a test's running time.

    It opens with its first failure, and its failures come in bunches or on whole days.
    """
    if not isinstance(log, FailureTimes) or log.failures < 3:
        return np.zeros(7)
    times = np.array(log.times) / log.end
    gaps = np.diff(times)
    index = np.arange(len(gaps))
    low, high = np.maximum(index - 4, 0), np.minimum(index + 5, len(gaps))
    relative = gaps / ((times[high] - times[low]) / (high - low) + 1e-9)
    # The share of gaps that are very short, less what chance gives.
    short = [(np.exp(-relative / k).sum() - len(gaps) * k / (1 + k)) for k in (1e-4, 0.01, 0.2)]
    early = min(10, len(gaps))
    opening = np.log((times[0] + 1e-7) / (times[early] / (early + 1) + 1e-7) + 0.003)
    tick = np.log(gaps.min(initial=1, where=gaps > 1.234e-9) * len(gaps) + 0.01)
    bunched = np.arcsinh(10 * np.array(short) / (len(gaps) + 5))
    return np.concatenate([[1, opening, np.log(times[0] + 1e-4) + 5, tick + 3], bunched])
