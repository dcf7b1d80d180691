"""The counts beside their trend, as a table and as plots."""

import math
from dataclasses import replace
from fractions import Fraction

from domain.core.contract import Context
from domain.core.plots import Plot, Series
from domain.core.result import Column, Table
from domain.core.timescale import Calendar
from domain.methods.secondary.periods import Periods
from domain.methods.secondary.trend import TrendFit

_POINTS = 200
_CURVE_STEPS = 60


def period_table(fit: TrendFit, periods: Periods) -> Table:
    k, correction = len(periods.ends), fit.correction
    blank = (None,) * k
    keys = ("period", "end", "found", "trend", "corrected", "secondary")
    rows = zip(
        range(1, k + 1),
        periods.ends,
        periods.counts,
        fit.trend.values(k),
        correction.curve.values(k) if correction else blank,
        correction.secondary if correction else blank,
        strict=True,
    )
    return Table("periods", "By period", tuple(Column(c, c.title()) for c in keys), tuple(rows))


def trend_plots(
    fit: TrendFit, periods: Periods, calendar: Calendar | None, context: Context
) -> tuple[Plot, Plot]:
    k = len(periods.ends)
    stride = math.ceil(k / _POINTS)
    label = "found" if stride == 1 else f"found (1 period in {stride})"
    found = tuple(map(float, periods.counts[::stride]))
    middles = tuple(end - periods.length / 2 for end in periods.ends[::stride])
    series = [Series(label, middles, found, "points")]
    places = [Fraction(i * (k - 1), _CURVE_STEPS) for i in range(_CURVE_STEPS + 1)]
    x = tuple(middles[0] + float(place) * periods.length for place in places)
    curves = {"trend": fit.trend} | ({"corrected": fit.correction.curve} if fit.correction else {})
    for name, curve in curves.items():
        series.append(Series(name, x, tuple(float(curve.at(place)) for place in places)))
    x_label = "date" if calendar else context.unit
    plot = Plot("trend", "Trend", x_label, "defects per period", tuple(series), calendar=calendar)
    # Bars would hide the corrected trend, which runs below them, so it has a view of its own.
    bars = Series(label, periods.ends[::stride], found, "bars")
    return replace(plot, name="rate", title="Per period", series=(bars, series[1])), plot
