"""Other ways to forecast a living project. Each takes weekly counts, and gives a 90% range for
the total of each of so many weeks ahead."""

import warnings

import numpy as np
from scipy.stats import nbinom

PATHS = 2000
_ENDS = (0.05, 0.95)
_LEAST_TOTALS = 8  # AutoETS fits no shorter series

_SMOOTHINGS = np.array([0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.45])
_SIZES = np.array([0.3, 0.6, 1, 2, 4, 8, 16, 64])  # of the negative binomial: small is bursty


def _ranges_of_paths(weekly_paths, horizons):
    totals = np.maximum(weekly_paths.cumsum(axis=1), 0)
    return [np.quantile(totals[:, weeks - 1], _ENDS, method="nearest") for weeks in horizons]


def resampling(counts, horizons):
    """Weeks drawn from the last 26, as Monte Carlo delivery tools do."""
    random = np.random.default_rng(0)
    return _ranges_of_paths(random.choice(counts[-26:], (PATHS, max(horizons))), horizons)


def local_level(counts, horizons):
    """level += a * (count - level), with `a` and the dispersion weighed by their likelihood."""
    smoothing, size = (grid.ravel() for grid in np.meshgrid(_SMOOTHINGS, _SIZES))
    levels = [np.full(len(size), counts[:8].mean() + 0.05)]
    for count in counts:
        levels.append(np.maximum(levels[-1] + smoothing * (count - levels[-1]), 0.01))
    chances = size / (size + np.array(levels[:-1]))
    log_likelihood = nbinom.logpmf(counts[:, None], size, chances)[-156:].sum(axis=0)
    weights = np.exp(log_likelihood - log_likelihood.max())

    random = np.random.default_rng(0)
    drawn = random.choice(len(size), PATHS, p=weights / weights.sum())
    level, smoothing, size, weeks = levels[-1][drawn], smoothing[drawn], size[drawn], []
    for _ in range(max(horizons)):
        weeks.append(random.negative_binomial(size, size / (size + level)))
        level = np.maximum(level + smoothing * (weeks[-1] - level), 0.01)
    return _ranges_of_paths(np.array(weeks).T, horizons)


def auto_ets_by_paths(counts, horizons):
    paths = _auto_ets(counts).simulate(max(horizons), n_paths=PATHS, seed=0)
    return _ranges_of_paths(paths, horizons)


def auto_ets(counts, horizons):
    """On the logged totals of stretches as long as the horizon, which suits it best.

    Where there are too few of those, by sample paths of the weekly counts.
    """
    ranges = []
    for weeks in horizons:
        totals = counts[len(counts) % weeks :].reshape(-1, weeks).sum(axis=1)
        if len(totals) < _LEAST_TOTALS:
            ranges += auto_ets_by_paths(counts, [weeks])
            continue
        forecast = _auto_ets(np.log1p(totals)).predict(1, level=[90])
        ends = np.expm1([forecast["lo-90"][0], forecast["hi-90"][0]])
        ranges.append(np.maximum(np.round(ends), 0))
    return ranges


def _auto_ets(series):
    from statsforecast.models import AutoETS

    with warnings.catch_warnings(action="ignore"):
        return AutoETS().fit(np.asarray(series, float))
