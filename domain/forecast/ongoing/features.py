"""What the forecast is told of a living project: its recent rates, and how much they have varied.

The constants are fitted to these very formulas: after any change here, fit them again.
"""

import math
from dataclasses import dataclass

import numpy as np

from domain.forecast.ongoing.recent_counts import RecentCounts, neighbour_scatter
from domain.forecast.predictor import LEAST_BATCH
from domain.numerics.arrays import Floats

# The time constants of exponentially weighted moving averages (EWMA) of the rate, in weeks.
_SPANS = (104, 26, 8, 1)
_PSEUDO_COUNTS = 2  # failures, which draw each of them towards the one before

_VOLATILITY_MEMORY = 364  # days
_USUAL_VOLATILITY = 0.25  # a variance of log rates, which counts for as much as
_PRIOR_WINDOWS = 3  # so many of the log's own windows

_BATCH_MEMORY = 182  # days
_LARGEST_BATCH = 5


@dataclass(frozen=True, eq=False)
class Features:
    log_rate: float  # failures a working day, by the 8-week EWMA
    batch_size: float
    values: dict[str, float]


def features_of(recent: RecentCounts) -> Features:
    counts, days = recent.counts, float(recent.exposure.sum())
    ewmas = _log_ewmas(recent, counts)
    over_8_weeks = {weeks: ewma - ewmas[8] for weeks, ewma in ewmas.items()}
    # Roots give a burst on one day less weight than as many failures on separate days.
    of_roots = _log_ewmas(recent, np.sqrt(counts))
    shortness, youth = 91 / (91 + days), math.exp(-days / 728)
    values = {
        "log_weekly_rate": math.log(7 * math.exp(ewmas[8]) + 0.1),
        "log_1_over_8_week_ewma": over_8_weeks[1],
        "log_26_over_8_week_ewma": over_8_weeks[26],
        "log_104_over_8_week_ewma": over_8_weeks[104],
        "log_104_over_8_if_short": shortness * over_8_weeks[104],
        "log_evenness_of_8_weeks": of_roots[8] - of_roots[104] + over_8_weeks[104],
        "size_of_last_weeks_change": abs(over_8_weeks[1]),
        "rise_over_104_week_ewma": max(-over_8_weeks[104], 0.0),
        "poisson_error_of_8_weeks": float(recent.weights(56) @ counts + 1) ** -0.5,
        "log_volatility_of_1_week": _log_volatility(recent, 7),
        "log_volatility_of_4_weeks": _log_volatility(recent, 28),
        "log_volatility_of_13_weeks": _log_volatility(recent, 91),
        "shortness": shortness,
        "youth": youth,
        "sd_of_sixths_if_young": youth * _sd_of_sixths(recent),
    }
    return Features(ewmas[8], _batch_size(recent), values)


def _log_ewmas(recent: RecentCounts, counts: Floats) -> dict[int, float]:
    rate = (counts.sum() + 0.5) / recent.exposure.sum()  # Jeffreys' prior
    log_ewmas = {}
    for weeks in _SPANS:
        weights = recent.weights(7 * weeks)
        exposure = weights @ recent.exposure + _PSEUDO_COUNTS / rate
        rate = (weights @ counts + _PSEUDO_COUNTS) / exposure
        log_ewmas[weeks] = math.log(rate)
    return log_ewmas


def _log_volatility(recent: RecentCounts, days: int) -> float:
    """The variance of the change in the log rate from one window to the next, beyond chance."""
    size = recent.steps_in(days)
    counts = _window_sums(recent.counts, size) + 0.5
    log_rates = np.log(counts / _window_sums(recent.exposure, size))
    changes = log_rates[:-size] - log_rates[size:]
    by_chance = 1 / counts[:-size] + 1 / counts[size:]
    # The windows overlap, and those with few failures say little.
    weights = recent.weights(_VOLATILITY_MEMORY)[: len(changes)] / size
    weights *= _USUAL_VOLATILITY / (_USUAL_VOLATILITY + by_chance)
    excess = weights @ (changes**2 - by_chance) + _PRIOR_WINDOWS * _USUAL_VOLATILITY
    variance = max(excess / (weights.sum() + _PRIOR_WINDOWS), 0.0)
    return math.log(variance + 0.05)


def _window_sums(values: Floats, size: int) -> Floats:
    totals = np.cumsum(np.append(0.0, values))
    return np.asarray(totals[size:] - totals[:-size])


def _sd_of_sixths(recent: RecentCounts) -> float:
    """Of the log rate, beyond chance. It is large where the log begins with the project itself."""
    steps = np.arange(len(recent.counts) + 1)
    edges = np.linspace(0, steps[-1], 7)

    def sixths(values: Floats) -> Floats:
        return np.asarray(np.diff(np.interp(edges, steps, np.cumsum(np.append(0.0, values)))))

    counts = sixths(recent.counts) + 0.5
    variance = np.var(np.log(counts / sixths(recent.exposure)), ddof=1) - np.mean(1 / counts)
    return math.sqrt(max(float(variance), 0.0) + 0.02)


def _batch_size(recent: RecentCounts) -> float:
    """The variance of a step's count over its mean, less 1."""
    squares, by_chance = neighbour_scatter(recent.counts, recent.exposure)
    weights = recent.weights(_BATCH_MEMORY)[1:]
    dispersion = (weights @ squares + 2) / (weights @ by_chance + 2)
    return float(np.clip(dispersion - 1, LEAST_BATCH, _LARGEST_BATCH))
