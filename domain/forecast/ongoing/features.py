"""What the forecast is told of a living project: its recent rates, and how much they have varied.

The constants are fitted to these very formulas: after any change here, fit them again.
"""

import math
from dataclasses import dataclass

import numpy as np

from domain.forecast.ongoing.local_level import local_level
from domain.forecast.ongoing.recent_counts import RecentCounts, neighbour_scatter
from domain.forecast.predictor import LEAST_BATCH
from domain.numerics.arrays import Floats

# The time constants of exponentially weighted moving averages (EWMA) of the rate, in weeks.
_SPANS = (104, 26, 8, 1)
_PSEUDO_COUNTS = 2  # failures, which draw each of them towards the one before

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
    shortness = 91 / (91 + days)
    level, smoothing, dispersion = local_level(recent)
    week_variance = 1 / (level + 0.1) + dispersion  # of a week's count over its mean
    values = {
        "log_weekly_rate": math.log(7 * math.exp(ewmas[8]) + 0.1),
        "log_1_over_8_week_ewma": over_8_weeks[1],
        "log_26_over_8_week_ewma": over_8_weeks[26],
        "log_104_over_8_week_ewma": over_8_weeks[104],
        "log_104_over_8_if_short": shortness * over_8_weeks[104],
        "log_evenness_of_8_weeks": of_roots[8] - of_roots[104] + over_8_weeks[104],
        "log_level_over_8_week_ewma": math.log(level / 7) - ewmas[8],
        "size_of_last_weeks_change": abs(over_8_weeks[1]),
        "rise_over_104_week_ewma": max(-over_8_weeks[104], 0.0),
        "poisson_error_of_8_weeks": float(recent.weights(56) @ counts + 1) ** -0.5,
        "log_variance_of_a_week": math.log(week_variance),
        "log_variance_of_the_level": math.log(smoothing**2 * week_variance + 0.0005),
        "shortness": shortness,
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


def _batch_size(recent: RecentCounts) -> float:
    """The variance of a step's count over its mean, less 1."""
    squares, by_chance = neighbour_scatter(recent.counts, recent.exposure)
    weights = recent.weights(_BATCH_MEMORY)[1:]
    dispersion = (weights @ squares + 2) / (weights @ by_chance + 2)
    return float(np.clip(dispersion - 1, LEAST_BATCH, _LARGEST_BATCH))
