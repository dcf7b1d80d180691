"""The plots, as plain data. The first two are the outlook's, with the chosen curve drawn in."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from domain.core.plots import Band, Mark, Plot, Series
from domain.core.value import RangeKind
from domain.curves.confidence_set import ConfidenceSet
from domain.curves.families.growth_model import MOST_UNSEEN, Curves
from domain.curves.fitting import Fit
from domain.curves.profile_likelihood import envelope
from domain.methods.growth.analysis import Study
from domain.methods.growth.titles import title
from domain.numerics.arrays import Floats, thinned
from domain.numerics.trend_test import SIGNIFICANT
from domain.presenting.numbers import percent
from domain.presenting.outlook.periods import periods_of
from domain.presenting.outlook.plots import per_period_plot, total_plot

_MOST_POINTS = 200
_CURVE_POINTS = 60
_RATE_BINS = 20
_OVERLAID = 3


def plots(study: Study) -> Iterator[Plot]:
    bars, total = per_period_plot(study.question), total_plot(study.question)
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


def _series(label: str, x: Floats, y: Floats, style: Literal["line", "points"] = "line") -> Series:
    x, y = thinned(x, _MOST_POINTS), thinned(y, _MOST_POINTS)
    return Series(label, tuple(x.tolist()), tuple(y.tolist()), style)


def _band(label: str, x: Floats, low: Floats, high: Floats) -> Band:
    return Band(label, tuple(x.tolist()), tuple(low.tolist()), tuple(high.tolist()))


def _per_period(study: Study, fit: Fit) -> Series:
    _, period, _ = periods_of(study.question.history, study.say, study.plan.horizon)
    end = study.observed.end
    times = np.linspace(min(period, end) / 2, end, _CURVE_POINTS)
    return _series("curve", times, fit.curves.rate(times / study.unit)[0] * period / study.unit)


def _mean(study: Study, fit: Fit, horizon: float) -> Series:
    """A fitted curve through the log and on over the horizon."""
    observed, paths = study.observed, fit.curves
    past = np.linspace(0, observed.end, _CURVE_POINTS)
    mean = paths.mean(past / study.unit)[0]
    if not horizon:
        return _series("curve", past, mean)
    waits = np.linspace(0, horizon, _CURVE_POINTS // 4)[1:]
    mean = np.append(mean, mean[-1] + paths.ahead(waits / study.unit)[0])
    mean[mean > MOST_UNSEEN * observed.failures] = np.inf
    return _series(title(fit), np.append(past, observed.end + waits), mean)


def _intensity(study: Study, fit: Fit, curves: ConfidenceSet, blank: Plot) -> Plot:
    observed, unit, plan = study.observed, study.unit, study.plan
    ends = observed.equal_ends(int(np.clip(observed.failures / 4, 4, _RATE_BINS)))
    lengths = np.diff(ends, prepend=0.0)
    rates = np.diff(observed.found_by(ends), prepend=0.0) / lengths
    # Some rates are infinite at time 0, and would flatten the rest of the plot.
    past = np.linspace(lengths[0] / 2, observed.end, _CURVE_POINTS, endpoint=False)
    waits = np.linspace(0, plan.horizon, _CURVE_POINTS // 4)

    def course(paths: Curves) -> Floats:
        return np.hstack([paths.rate(past / unit), paths.rate_ahead(waits / unit)]) / unit

    every = curves.over(course)
    rate, low, high = envelope(np.where(every > MOST_UNSEEN * rates.max(), np.inf, every))
    times = np.append(past, observed.end + waits)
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
        marks=(Mark("now", "x", observed.end), *target),
    )


def _residuals(study: Study, fit: Fit, blank: Plot) -> Plot:
    def make() -> tuple[Series, ...]:
        times, found = (thinned(x, _MOST_POINTS) for x in (observed.times, observed.found))
        misses = found - fit.curves.exposure(exact, times / exact.unit)[0]
        zero = _series(title(fit), np.array([0, observed.end]), np.zeros(2))
        return _series("found", times, misses, "points"), zero

    observed, exact = study.observed, study.fits.samples.exact
    series = study.fits.memo.get(("residuals", fit), make)
    label = f"{study.say.nouns} above the curve"
    return replace(blank, name="residuals", title="Misfit", y_label=label, series=series)


def _trends(study: Study, blank: Plot) -> Iterator[Plot]:
    observed, trend, context = study.observed, study.fits.trend, study.context
    if trend.factor is not None:
        limits = np.full(2, SIGNIFICANT)
        yield replace(
            blank,
            name="trend",
            title="Trend",
            y_label="below the band: improving",
            series=(_series("score", trend.times, trend.laplace),),
            bands=(_band("no trend", np.array([0, observed.end]), -limits, limits),),
        )
    if observed.failures:
        label = f"failures {context.per_unit}" if observed.grouped else f"{context.unit} a failure"
        means = (_series("mean so far", trend.times, trend.running_mean),)
        yield replace(blank, name="running_mean", title="Mean", y_label=label, series=means)
