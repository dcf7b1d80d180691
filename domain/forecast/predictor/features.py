"""What the learned part is told about a log. Nothing here depends on the unit of time.

The log runs from time 0 to 1. A relative rate is over the log's mean rate. Logarithms, roots and
asinh tame long tails, and a small number added inside a logarithm or a divisor keeps it finite.

The weights are fitted to these very formulas: after any change here, train them again.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from domain.core.data import FailureLog, FailureTimes
from domain.forecast.predictor.bins import COARSE_BINS, SAME_TIME, binned, without_spikes
from domain.forecast.predictor.draws import AHEAD
from domain.forecast.predictor.past_rate import PastRate, fit_past_rate
from domain.forecast.predictor.regression import shrunk_dispersion
from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins

Named: TypeAlias = dict[str, float]

# The time constants of two exponentially weighted moving averages (EWMA) of the rate.
_EWMA_SPANS = np.array([[0.08], [0.45]])
_SPIKE_WEIGHT = 0.3  # spikes count for this much in the recent rate, as a few do come again
_LARGEST_BATCH = 0.1  # of the failures in a length of the log, which never passes without several
# The last tenth of the log. Not 0.9, which is the very middle of a bin in a log of 5 or 15 periods:
# rounding would put that bin on either side, depending on the unit of time.
_LAST_TENTH = 0.90123


@dataclass(frozen=True, eq=False)
class Features:
    """The inputs of the ensemble, and what else the rules and the prediction need of a log."""

    values: Named
    age: float  # the length of the log, in its own unit
    scale: float  # the failures that each counted one stands for
    bins: Bins
    despiked: Bins
    past: PastRate
    log_mean_rate: float  # failures per length of the log, spikes left out
    log_recent_rate: float  # relative
    overdispersion: float  # over short times, the variance of a count is 1 + this times its mean
    last_quarter_over_peak: float  # its failures, over those of the busiest quarter


def features_of(log: FailureLog) -> Features:
    bins, scale = binned(log)
    despiked = without_spikes(bins)
    past = fit_past_rate(despiked)

    log_failures = float(np.log(despiked.failures + 0.5))
    log_ewma = float(_log_relative_ewmas(despiked).mean())
    ewmas_with_spikes = _log_relative_ewmas(bins)
    short_ewma, long_ewma = ewmas_with_spikes
    log_rate_with_spikes = ewmas_with_spikes.mean() + np.log(bins.failures + 0.5)
    spike_effect = log_rate_with_spikes - log_ewma - log_failures

    values = {
        "log_failures": log_failures,
        "log_ewma_rate": log_ewma + log_failures,
        "sqrt_sd_of_fitted_log_rate_now": past.log_rate_sds[0] ** 0.5,
        "asinh_fitted_log_relative_rate_now": np.arcsinh(past.log_rates[0]),
        "log_dispersion_between_eighths": np.log(_neighbour_dispersion(bins.merged(8))),
        "log_local_dispersion_in_16_bins": np.log(_local_dispersion(bins.merged(16))),
        "abs_log_short_over_long_ewma": abs(short_ewma - long_ewma),
        "log_short_over_long_ewma": short_ewma - long_ewma,
        "log_ewma_relative_rate": log_ewma,
        "log_ewma_with_over_without_spikes": spike_effect,
        "log_number_of_bins": np.log(len(bins.counts)),
        "log_width_of_last_bin": np.log(bins.widths[-1]),
        **_rate_profile(despiked),
        **_failure_timing(despiked),
        **_clustering(bins, despiked),
        **_goodness_of_fit(past),
        **_extrapolation(past),
        **_gaps_between_failures(log),
    }

    log_recent_rate = log_ewma + _SPIKE_WEIGHT * spike_effect
    overdispersion = max(_local_dispersion(despiked.merged(COARSE_BINS)) - 1, 0)
    largest_batch = _LARGEST_BATCH * np.exp(log_recent_rate + log_failures)
    totals_by_quarter = np.interp(np.linspace(0, 1, 5), despiked.edges, despiked.totals)
    quarters = np.diff(totals_by_quarter) + 1  # so that a log of few failures shows no decline
    return Features(
        values=values,
        age=log.end,
        scale=scale,
        bins=bins,
        despiked=despiked,
        past=past,
        log_mean_rate=log_failures + np.log(scale),
        log_recent_rate=log_recent_rate,
        overdispersion=min(overdispersion, largest_batch),
        last_quarter_over_peak=float(quarters[-1] / quarters.max()),
    )


def _rate_profile(bins: Bins) -> Named:
    """The rate in each eighth of the log, and in ever shorter stretches at its end."""
    totals = bins.totals

    def log_relative_rate(start: float, stop: float) -> float:
        before, after = np.interp([start, stop], bins.edges, totals)
        width = stop - start
        count = after - before + np.sqrt(width)  # a pseudo-count, smaller for a shorter stretch
        return float(np.log(count / width / (bins.failures + 1)))

    eighths = {
        f"log_relative_rate_in_eighth_{k}": log_relative_rate((k - 1) / 8, k / 8)
        for k in range(1, 9)
    }
    last_30_percent = log_relative_rate(1 - 0.3, 1)
    return {
        **eighths,
        "log_relative_rate_in_last_30_percent": last_30_percent,
        "log_relative_rate_in_last_16th": log_relative_rate(1 - 1 / 16, 1),
        "log_relative_rate_in_last_32nd": log_relative_rate(1 - 1 / 32, 1),
        "log_relative_rate_in_last_96th": log_relative_rate(1 - 1 / 96, 1),
        "log_last_30_percent_over_peak_eighth": last_30_percent - max(eighths.values()),
    }


def _failure_timing(bins: Bins) -> Named:
    """Quantiles of the failure times, and how long it has been quiet."""
    # One more failure, spread evenly, makes the total rise strictly and so have an inverse.
    totals = bins.totals + bins.edges
    failures = totals[-1]

    def time_of(failure: float) -> float:
        return float(np.interp(failure, totals, bins.edges))

    def log_time_since(failure: float) -> float:
        return float(np.log(1 - time_of(failure) + 0.01))

    return {
        "time_of_5_percent_of_failures": time_of(0.05 * failures),
        "time_of_25_percent_of_failures": time_of(0.25 * failures),
        "time_of_50_percent_of_failures": time_of(0.5 * failures),
        "log_time_since_5_percent_of_failures": log_time_since(0.05 * failures),
        "log_time_since_25_percent_of_failures": log_time_since(0.25 * failures),
        "log_time_since_50_percent_of_failures": log_time_since(0.5 * failures),
        "log_time_since_75_percent_of_failures": log_time_since(0.75 * failures),
        "log_time_since_90_percent_of_failures": log_time_since(0.9 * failures),
        "log_time_since_last_failure": log_time_since(failures - 1),
        "log_time_since_fourth_last_failure": log_time_since(failures - 4),
    }


def _clustering(bins: Bins, despiked: Bins) -> Named:
    """How far failures bunch together, on two scales of time."""
    coarse = bins.merged(COARSE_BINS)
    failures = bins.failures + 1
    in_spikes = bins.failures - despiked.failures
    in_late_spikes = (bins.counts - despiked.counts) @ (bins.middles > _LAST_TENTH)
    return {
        "log_local_dispersion_in_fine_bins": np.log(_local_dispersion(bins)),
        "log_local_dispersion_in_coarse_bins": np.log(_local_dispersion(coarse)),
        "sqrt_share_in_spikes": np.sqrt(abs(in_spikes / failures)),
        "sqrt_share_in_spikes_of_last_tenth": np.sqrt(abs(in_late_spikes / failures)),
        "log_share_in_fullest_coarse_bin": np.log((coarse.counts.max() + 1) / failures),
        "log_size_biased_mean_bin_count": np.log((bins.counts @ bins.counts + 1) / failures),
    }


def _goodness_of_fit(past: PastRate) -> Named:
    """Which family of shapes explains the log, and how well."""
    values = {"log_dispersion_around_flexible_fit": np.log(past.dispersion)}
    for family, dispersion in past.residual_dispersion.items():
        values[f"log_dispersion_around_{family}"] = np.log(dispersion)
    for family, log_posterior in past.log_posterior.items():
        values[f"log1p_surprisal_of_{family}"] = np.log1p(-np.minimum(log_posterior, 0))
    return values


def _extrapolation(past: PastRate) -> Named:
    """Where the fitted shapes lead, and how sure they are. Times ahead are in ages of the log."""
    change = dict(zip(AHEAD, past.log_rates - past.log_rates[0], strict=True))
    sd = dict(zip(AHEAD, past.log_rate_sds, strict=True))
    return {
        "asinh_fitted_log_change_0.2_ahead": np.arcsinh(change[0.2]),
        "asinh_fitted_log_change_1_ahead": np.arcsinh(change[1]),
        "asinh_fitted_log_change_3_ahead": np.arcsinh(change[3]),
        "asinh_slope": np.arcsinh(past.slope),
        "asinh_z_score_of_slope": np.arcsinh(past.slope / past.slope_sd),
        "log_sd_of_fitted_log_rate_now": np.log(sd[0]),
        "log_sd_of_fitted_log_rate_0.2_ahead": np.log(sd[0.2]),
        "log_sd_of_fitted_log_rate_1_ahead": np.log(sd[1]),
        "log_sd_of_slope": np.log(past.slope_sd),
        "chance_that_rate_is_falling": past.chance_falling,
    }


def _gaps_between_failures(log: FailureLog) -> Named:
    """Marks of a log of dated reports, which is less steady than one of a test's running time.

    It opens with its first failure, and its failures come in bunches or on whole days.
    """
    if isinstance(log, FailureTimes) and log.failures >= 3:
        return _gap_statistics(np.array(log.times) / log.end)
    # A log without gaps has the same features, all 0.
    names = _gap_statistics(np.array([0.0, 0.5, 1.0]))
    return dict.fromkeys(names, 0.0)


def _gap_statistics(times: Floats) -> Named:
    gaps = np.diff(times)
    count = len(gaps)
    # Each gap is measured against the mean of the nine around it, which takes out the trend.
    first = np.maximum(np.arange(count) - 4, 0)
    last = np.minimum(np.arange(count) + 5, count)
    local_mean_gaps = (times[last] - times[first]) / (last - first)
    relative_gaps = gaps / (local_mean_gaps + 1e-9)

    def excess_of_gaps_under(size: float) -> float:
        """A soft count of such gaps, less what a Poisson process gives, in tenths of all gaps."""
        excess = np.exp(-relative_gaps / size).sum() - count * size / (1 + size)
        return float(10 * excess / (count + 5))

    early = min(10, count)
    mean_early_gap = times[early] / (early + 1)
    first_over_early = (times[0] + 1e-7) / (mean_early_gap + 1e-7)
    shortest_gap = gaps.min(initial=1, where=gaps > SAME_TIME)
    return {
        "has_failure_times": 1.0,
        "log_first_time_over_early_gaps": np.log(first_over_early + 0.003),
        # Adding 5 and 3 brings these two near the 0 that a log without gaps has.
        "log_time_of_first_failure": np.log(times[0] + 1e-4) + 5,
        "log_shortest_gap_over_mean_gap": np.log(shortest_gap * count + 0.01) + 3,
        "asinh_excess_of_tied_gaps": np.arcsinh(excess_of_gaps_under(1e-4)),
        "asinh_excess_of_very_short_gaps": np.arcsinh(excess_of_gaps_under(0.01)),
        "asinh_excess_of_short_gaps": np.arcsinh(excess_of_gaps_under(0.2)),
    }


def _log_relative_ewmas(bins: Bins) -> Floats:
    """The short and the long moving average of the rate, at the end of the log."""
    weights = np.diff(np.exp((bins.edges - 1) / _EWMA_SPANS), axis=1)
    # Half a failure is Jeffreys' prior: a quiet spell does not prove a rate of 0.
    rates = (weights @ bins.rates + 0.5 / _EWMA_SPANS[:, 0]) / weights.sum(axis=1)
    return np.asarray(np.log(rates / (bins.failures + 0.5)))


def _neighbour_dispersion(bins: Bins) -> float:
    """Variance over mean, from how each two neighbours split their failures. A trend adds to it."""
    counts, widths = bins.counts, bins.widths
    in_pair = counts[1:] + counts[:-1]
    share = widths[1:] / (widths[1:] + widths[:-1])
    binomial_variance = in_pair * share * (1 - share)
    chi_squares = (counts[1:] - in_pair * share) ** 2 / (binomial_variance + 1e-9)
    return shrunk_dispersion(chi_squares.sum(), np.minimum(in_pair, 1).sum())


def _local_dispersion(bins: Bins) -> float:
    """Variance over mean within each three bins, once their slope is taken out."""
    if len(bins.counts) < 3:
        return 1.0
    counts = sliding_window_view(bins.counts, 3)
    widths = sliding_window_view(bins.widths, 3)
    totals = counts.sum(axis=1)
    second_difference = np.array([1, -2, 1]) / widths
    poisson_variance = totals / widths.sum(axis=1) * (second_difference**2 * widths).sum(axis=1)
    chi_squares = (second_difference * counts).sum(axis=1) ** 2 / (poisson_variance + 1e-9)
    # A chance failure in a very short period is no sign of a batch.
    ceiling = 3 + 2 * totals * widths.min(axis=1) / widths.max(axis=1)
    weights = totals / (totals + 3)  # three bins with few failures say little
    return shrunk_dispersion(weights @ np.minimum(chi_squares, ceiling), weights.sum())
