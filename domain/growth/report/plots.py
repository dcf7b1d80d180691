"""The plots, as plain data. The first two are the outlook's, with the chosen curve drawn in."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from domain.growth.arrays import Array
from domain.growth.curves.law import MOST_UNSEEN, Paths
from domain.growth.inference.best_fit import Fit
from domain.growth.inference.curve_set import CurveSet
from domain.growth.inference.profile_region import envelope
from domain.growth.inference.trend_test import SIGNIFICANT
from domain.growth.report.titles import title
from domain.growth.study import Study
from domain.outlook.report.periods import periods_of
from domain.outlook.report.plots import per_period_plot, total_plot
from domain.plots import Band, Mark, Plot, Series
from domain.printing import percent
from domain.provenance import RangeKind
from domain.thinning import thinned

_MOST_POINTS = 200
_CURVE_POINTS = 60
_RATE_BINS = 20
_OVERLAID = 3


def plots(study: Study) -> Iterator[Plot]:
    bars, total = per_period_plot(study.enquiry), total_plot(study.enquiry)
    fit, curves = study.fit, study.curves
    if fit:
        bars = replace(bars, series=(*bars.series, _per_period(study, fit)))
        total = replace(total, series=(*total.series, _mean(study, fit, 0.0)))
    yield bars
    yield replace(total, name="failures")
    # The rest share its axis of time.
    blank = replace(total, series=(), bands=(), marks=())
    if fit and curves:
        yield _intensity(study, fit, curves, blank)
        lines = (_mean(study, one, study.plan.horizon) for one in overlaid(study))
        series = (total.series[0], *lines)
        yield replace(total, name="models", title="Curves", series=series, bands=())
        yield _residuals(study, fit, blank)
    yield from _trends(study, blank)


def overlaid(study: Study) -> list[Fit]:
    named = [fit for model in study.plan.overlay if (fit := study.fits.fitted(model))]
    usual = [one for one in dict.fromkeys([study.fit, *study.fits.ranking]) if one]
    return named or usual[:_OVERLAID]


def _series(label: str, x: Array, y: Array, style: Literal["line", "points"] = "line") -> Series:
    x, y = thinned(x, _MOST_POINTS), thinned(y, _MOST_POINTS)
    return Series(label, tuple(x.tolist()), tuple(y.tolist()), style)


def _band(label: str, x: Array, low: Array, high: Array) -> Band:
    return Band(label, tuple(x.tolist()), tuple(low.tolist()), tuple(high.tolist()))


def _per_period(study: Study, fit: Fit) -> Series:
    _, period, _ = periods_of(study.enquiry.subject, study.say, study.plan.horizon)
    end = study.history.end
    times = np.linspace(min(period, end) / 2, end, _CURVE_POINTS)
    return _series("curve", times, fit.paths.rate(times / study.unit)[0] * period / study.unit)


def _mean(study: Study, fit: Fit, horizon: float) -> Series:
    """A fitted curve through the log and on over the horizon."""
    history, paths = study.history, fit.paths
    past = np.linspace(0, history.end, _CURVE_POINTS)
    mean = paths.mean(past / study.unit)[0]
    if not horizon:
        return _series("curve", past, mean)
    waits = np.linspace(0, horizon, _CURVE_POINTS // 4)[1:]
    mean = np.append(mean, mean[-1] + paths.ahead(waits / study.unit)[0])
    mean[mean > MOST_UNSEEN * history.failures] = np.inf
    return _series(title(fit), np.append(past, history.end + waits), mean)


def _intensity(study: Study, fit: Fit, curves: CurveSet, blank: Plot) -> Plot:
    history, unit, plan = study.history, study.unit, study.plan
    ends = history.block_ends(int(np.clip(history.failures / 4, 4, _RATE_BINS)))
    lengths = np.diff(ends, prepend=0.0)
    rates = np.diff(history.found_by(ends), prepend=0.0) / lengths
    # Some rates are infinite at time 0, and would flatten the rest of the plot.
    past = np.linspace(lengths[0] / 2, history.end, _CURVE_POINTS, endpoint=False)
    waits = np.linspace(0, plan.horizon, _CURVE_POINTS // 4)

    def course(paths: Paths) -> Array:
        return np.hstack([paths.rate(past / unit), paths.rate_ahead(waits / unit)]) / unit

    every = curves.over(course)
    rate, low, high = envelope(np.where(every > MOST_UNSEEN * rates.max(), np.inf, every))
    times = np.append(past, history.end + waits)
    band = _band(f"{percent(plan.confidence)} range", times, low, high)
    target = [Mark("target", "y", plan.target_intensity)] if plan.target_intensity else []
    return replace(
        blank,
        name="intensity",
        title="Rate",
        y_label=f"{study.say.nouns} {study.context.per_unit}",
        series=(
            _series("found", ends - lengths / 2, rates, "points"),
            _series("curve", times, rate),
        ),
        bands=(replace(band, kind=RangeKind.CONFIDENCE),),
        marks=(Mark("now", "x", history.end), *target),
    )


def _residuals(study: Study, fit: Fit, blank: Plot) -> Plot:
    def make() -> tuple[Series, ...]:
        times, found = (thinned(x, _MOST_POINTS) for x in (history.times, history.found))
        misses = found - fit.paths.exposure(exact, times / exact.unit)[0]
        zero = _series(title(fit), np.array([0, history.end]), np.zeros(2))
        return _series("found", times, misses, "points"), zero

    history, exact = study.history, study.fits.samples.exact
    series = study.fits.memo.get(("residuals", fit), make)
    label = f"{study.say.nouns} above the curve"
    return replace(blank, name="residuals", title="Misfit", y_label=label, series=series)


def _trends(study: Study, blank: Plot) -> Iterator[Plot]:
    history, trend, context = study.history, study.fits.trend, study.context
    if trend.factor is not None:
        limits = np.full(2, SIGNIFICANT)
        yield replace(
            blank,
            name="trend",
            title="Trend",
            y_label="below the band: improving",
            series=(_series("score", trend.times, trend.laplace),),
            bands=(_band("no trend", np.array([0, history.end]), -limits, limits),),
        )
    if history.failures:
        label = f"failures {context.per_unit}" if history.grouped else f"{context.unit} a failure"
        means = (_series("mean so far", trend.times, trend.running_mean),)
        yield replace(blank, name="running_mean", title="Mean", y_label=label, series=means)
