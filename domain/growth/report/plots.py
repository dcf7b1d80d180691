"""The plots, as plain data."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from domain.contract import Context
from domain.growth.arrays import Array
from domain.growth.curves.law import MOST_UNSEEN
from domain.growth.inference.best_fit import Fit
from domain.growth.inference.profile_region import envelope
from domain.growth.inference.trend_test import SIGNIFICANT
from domain.growth.study import Study
from domain.plots import Band, Plot, Series
from domain.printing import percent
from domain.thinning import thinned

_MOST_POINTS = 200
_CURVE_POINTS = 80
_FORECAST_POINTS = 10
_RATE_BINS = 20
_OVERLAID = 3


def plots(study: Study, context: Context) -> Iterator[Plot]:
    history, unit = study.history, context.unit
    seen = _series("observed", history.times, history.found, "points")
    yield _failures(study, seen, unit)
    yield _intensity(study, context)
    if study.planner:
        named = [study.fitted(model) for model in study.question.overlay]
        fits = [one for one in named if one] or study.ranking[:_OVERLAID]
        yield Plot("models", "Models", unit, "failures", (seen, *(_whole(study, f) for f in fits)))
        yield _residuals(study, study.planner.fit, unit)
    trend = study.trend
    if trend.factor is not None:
        limits = np.full(2, SIGNIFICANT)
        steady = _band("no trend", np.array([0, history.end]), -limits, limits)
        laplace = _series("Laplace factor", trend.times, trend.laplace)
        yield Plot("trend", "Trend", unit, "below the band: growth", (laplace,), (steady,))
    if history.failures:
        label = f"failures {context.per_unit}" if history.grouped else f"{unit} between failures"
        means = _series("running mean", trend.times, trend.running_mean)
        yield Plot("running_mean", "Mean", unit, label, (means,))


def _series(label: str, x: Array, y: Array, style: Literal["line", "points"] = "line") -> Series:
    x, y = thinned(x, _MOST_POINTS), thinned(y, _MOST_POINTS)
    return Series(label, tuple(x.tolist()), tuple(y.tolist()), style)


def _band(label: str, x: Array, low: Array, high: Array) -> Band:
    return Band(label, tuple(x.tolist()), tuple(low.tolist()), tuple(high.tolist()))


def _failures(study: Study, seen: Series, unit: str) -> Plot:
    history, question = study.history, study.question
    level = percent(question.confidence)
    waits = np.linspace(0, question.horizon, _FORECAST_POINTS + 1)
    ahead = [study.forecaster.forecast(wait, question.confidence) for wait in waits[1:].tolist()]
    counts = np.array([(0, 0, 0), *((one.median, one.low, one.high) for one in ahead)], float)
    median, low, high = (history.failures + counts).T
    series = [seen, _series("forecast", history.end + waits, median)]
    bands = [_band(f"{level} forecast", history.end + waits, low, high)]
    if study.planner:
        times = np.linspace(0, history.end, _CURVE_POINTS)
        mean, low, high = envelope(study.planner.region.cloud.mean(times / study.samples.fine.unit))
        series.insert(1, _series(study.planner.fit.law.id, times, mean))
        bands.insert(0, _band(f"{level} if it holds", times, low, high))
    return Plot("failures", "Failures", unit, "failures", tuple(series), tuple(bands))


def _intensity(study: Study, context: Context) -> Plot:
    history, scale = study.history, study.samples.fine.unit
    ends = history.block_ends(int(np.clip(history.failures / 4, 4, _RATE_BINS)))
    lengths = np.diff(ends, prepend=0.0)
    rates = np.diff(history.found_by(ends), prepend=0.0) / lengths
    series, bands = [_series("observed", ends - lengths / 2, rates, "points")], []
    if study.planner:
        cloud = study.planner.region.cloud
        # Some rates are infinite at time 0, and would flatten the rest of the plot.
        past = np.linspace(lengths[0] / 2, history.end, _CURVE_POINTS, endpoint=False)
        waits = np.linspace(0, study.question.horizon, _CURVE_POINTS // 4)
        both = np.hstack([cloud.rate(past / scale), cloud.rate_ahead(waits / scale)]) / scale
        rate, low, high = envelope(np.where(both > MOST_UNSEEN * rates.max(), np.inf, both))
        times = np.append(past, history.end + waits)
        series.append(_series(study.planner.fit.law.id, times, rate))
        bands.append(_band(f"{percent(study.question.confidence)} if it holds", times, low, high))
    label = f"failures {context.per_unit}"
    return Plot("intensity", "Intensity", context.unit, label, tuple(series), tuple(bands))


def _whole(study: Study, fit: Fit) -> Series:
    """A fitted curve through the log and on over the horizon."""
    history, paths, scale = study.history, fit.paths, study.samples.fine.unit
    past = np.linspace(0, history.end, _CURVE_POINTS)
    waits = np.linspace(0, study.question.horizon, _CURVE_POINTS // 4)[1:]
    before = paths.mean(past / scale)[0]
    mean = np.append(before, before[-1] + paths.ahead(waits / scale)[0])
    mean[mean > MOST_UNSEEN * history.failures] = np.inf
    return _series(fit.law.id, np.append(past, history.end + waits), mean)


def _residuals(study: Study, fit: Fit, unit: str) -> Plot:
    times = thinned(study.history.times, _MOST_POINTS)
    found = thinned(study.history.found, _MOST_POINTS)
    exact = study.samples.exact
    misses = found - fit.paths.exposure(exact, times / exact.unit)[0]
    zero = _series(fit.law.id, np.array([0, study.history.end]), np.zeros(2))
    series = (_series("observed", times, misses, "points"), zero)
    return Plot("residuals", "Residuals", unit, "failures above the fit", series)
