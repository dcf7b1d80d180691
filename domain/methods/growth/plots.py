"""The fitted curves, drawn. Every plot takes its axis of time from the outlook's `total`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.core.plots import Mark, Plot, Series
from domain.core.value import RangeKind
from domain.curves.families.growth_model import MOST_UNSEEN, Curves
from domain.curves.fitting import Fit
from domain.curves.profile_likelihood import envelope
from domain.methods.growth.analysis import Analysis
from domain.methods.growth.sentences import title
from domain.numerics.arrays import Floats, thinned
from domain.numerics.trend_test import SIGNIFICANT
from domain.presenting.plots import band, line, marks_at, points, range_band

_MOST_POINTS = 200
_CURVE_POINTS = 60
_AHEAD_POINTS = 15
_RATE_BINS = 20


def per_period(analysis: Analysis, fit: Fit, period: float) -> Series:
    end, unit = analysis.observed.end, analysis.unit
    times = np.linspace(min(period, end) / 2, end, _CURVE_POINTS)
    return line("curve", times, fit.curves.rate(times / unit)[0] * period / unit)


def mean(analysis: Analysis, fit: Fit) -> Series:
    times = np.linspace(0, analysis.observed.end, _CURVE_POINTS)
    return line("curve", times, fit.curves.mean(times / analysis.unit)[0])


def overlay(analysis: Analysis, total: Plot) -> Plot:
    """Several curves through the log, and on over the horizon."""
    observed, lines = analysis.observed, []
    waits = np.linspace(0, analysis.settings.horizon, _AHEAD_POINTS)[1:]
    for fit in analysis.overlaid:
        past = mean(analysis, fit)
        means = np.append(past.y, past.y[-1] + fit.curves.ahead(waits / analysis.unit)[0])
        means[means > MOST_UNSEEN * observed.failures] = np.inf
        lines.append(line(title(fit), np.append(past.x, observed.end + waits), means))
    found = total.series[0]
    return replace(total, name="models", title="Curves", series=(found, *lines), bands=())


def rate(analysis: Analysis, total: Plot, nouns: str) -> Plot:
    observed, unit, settings = analysis.observed, analysis.unit, analysis.settings
    bins = observed.equal_bins(int(np.clip(observed.failures / 4, 4, _RATE_BINS)))
    # Some rates are infinite at time 0, and would flatten the rest of the plot.
    past = np.linspace(bins.widths[0] / 2, observed.end, _CURVE_POINTS, endpoint=False)
    waits = np.linspace(0, settings.horizon, _AHEAD_POINTS)

    def rates(curves: Curves) -> Floats:
        return np.hstack([curves.rate(past / unit), curves.rate_ahead(waits / unit)]) / unit

    assert analysis.among is not None
    every = analysis.among.over(rates)
    best, low, high = envelope(np.where(every > MOST_UNSEEN * bins.rates.max(), np.inf, every))
    times = np.append(past, observed.end + waits)
    found = points("found", bins.edges[1:] - bins.widths / 2, bins.rates)
    y_label = f"{nouns} {analysis.context.per_unit}"
    return replace(
        _plot(total, "intensity", "Rate", y_label, found, line("curve", times, best)),
        bands=(range_band(settings.confidence, times, low, high, RangeKind.CONFIDENCE),),
        marks=(Mark("now", "x", observed.end), *marks_at("target", "y", settings.target_rate)),
    )


def residuals(analysis: Analysis, fit: Fit, total: Plot, nouns: str) -> Plot:
    observed, exact = analysis.observed, analysis.fits.samples.exact

    def misses() -> Series:
        times, found = thinned(observed.times, _MOST_POINTS), thinned(observed.found, _MOST_POINTS)
        return points("found", times, found - fit.curves.exposure(exact, times / exact.unit)[0])

    found = analysis.fits.memo.get(("residuals", fit), misses)
    zero = line(title(fit), (0, observed.end), (0, 0))
    return _plot(total, "residuals", "Misfit", f"{nouns} above the curve", found, zero)


def trends(analysis: Analysis, total: Plot) -> Iterator[Plot]:
    observed, trend, context = analysis.observed, analysis.fits.trend, analysis.context
    times = thinned(trend.times, _MOST_POINTS)
    if trend.factor is not None:
        score = line("score", times, thinned(trend.laplace, _MOST_POINTS))
        level = band("no trend", (0, observed.end), [-SIGNIFICANT] * 2, [SIGNIFICANT] * 2)
        plot = _plot(total, "trend", "Trend", "below the band: improving", score)
        yield replace(plot, bands=(level,))
    if observed.failures:
        label = f"failures {context.per_unit}" if observed.grouped else f"{context.unit} a failure"
        means = line("mean so far", times, thinned(trend.running_mean, _MOST_POINTS))
        yield _plot(total, "running_mean", "Mean", label, means)


def _plot(total: Plot, name: str, heading: str, y_label: str, *series: Series) -> Plot:
    return Plot(name, heading, total.x_label, y_label, series, calendar=total.calendar)
