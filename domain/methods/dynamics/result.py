"""What the curve shows, whether F0 and A are given or fitted."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from domain.core.contract import Arguments, Context
from domain.core.errors import InputError
from domain.core.plots import Mark, Plot, Series
from domain.core.result import Column, Table
from domain.core.value import Value
from domain.inputs.shared import read_target
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.methods.dynamics import formulas
from domain.methods.dynamics.analysis import Analysis
from domain.methods.dynamics.comparison import (
    Comparison,
    largest_gap,
    largest_gap_percent,
    sum_of_squares,
)
from domain.numerics.arrays import Floats, thinned
from domain.presenting.formulas.estimate import Estimate
from domain.presenting.formulas.values import centres_of, guaranteed
from domain.presenting.plots import band, line, on_calendar, points
from domain.presenting.presenter import Presenter
from domain.presenting.tables import titled
from domain.presenting.values import recorded

_PLOT_POINTS = 120


class CurvePresenter(Presenter):
    def __init__(self, f0: Interval, a: Interval, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.analysis = Analysis(f0, a, arguments, context)

    @abstractmethod
    def time_to_target(self, target: Interval) -> Value: ...

    def values(self) -> Iterator[Value]:
        analysis, arguments, context = self.analysis, self.arguments, self.context
        f0, a, step = analysis.f0, analysis.a, analysis.step
        yield self.estimate(formulas.remaining).value("remaining", "Defects left", headline=True)
        yield replace(guaranteed("f0", "Initial defects", f0, Interval(f0.centre)), headline=True)
        yield replace(guaranteed("a", "Find rate", a, Interval(a.centre)), unit=context.per_unit)
        if target := read_target(arguments):
            yield self.time_to_target(target)
        if left := arguments["left"]:
            label = f"Time until {left} are left"
            time = _in_one_pass("time_until", label, formulas.time_until, f0, a, left)
            yield replace(time, unit=context.unit, headline=True)
        if arguments["k"]:
            yield from self._times_of_defect(arguments["k"])
        yield self.estimate(formulas.found).value("found", "Found, by the curve")
        if step:
            in_steps = partial(formulas.found_in_steps, step=step)
            yield _in_one_pass("found_discrete", "Found, discrete", in_steps, f0, a, analysis.t)
        yield self.estimate(formulas.intensity).value("intensity", "Failure rate", context.per_unit)
        yield from self._deviations()

    def warnings(self) -> Iterator[str]:
        if self.analysis.step is None:
            yield "Discrete time is left out, as the find rate is 1 or more. Give a shorter Step."

    def notes(self) -> Iterator[str]:
        if not self.analysis.f0.whole:
            yield "The discrete count takes F0 as a whole number."

    def tables(self) -> Iterator[Table]:
        counts, times = self.analysis.comparisons
        yield _table("found", "Defects found by time", Column("t", "Time"), counts)
        yield _table("times", "Time of each defect", Column("k", "Defect"), times)

    def plots(self) -> Iterator[Plot]:
        analysis, unit = self.analysis, self.context.unit
        counts, times = analysis.comparisons
        sweep = 2, 0, analysis.reach  # the third input, the time, from 0 to there
        found = self.estimate(formulas.found).plot("Found", (unit, "found"), *sweep)
        x = np.array(found.series[0].x)
        series = (*_lines(analysis.forms.found_by(x)), *observed_points(counts.x, counts.observed))
        bands = found.bands or (band("90% of runs", x, *analysis.forms.scatter(x)),)
        yield self._over_the_log(replace(found, series=series, bands=bands))

        series = (*_lines(times), *observed_points(times.x, times.observed))
        each = Plot("kth", "Each defect", "defect number", unit, series)
        if found.bands:
            k = thinned(times.x, _PLOT_POINTS)
            ends = [forms.time_of(k).continuous for forms in analysis.extremes]
            low, high = (np.nan_to_num(end, nan=np.inf) for end in ends)
            each = replace(each, bands=(band("range", k, low, high),))
        yield each

        left = self.estimate(formulas.remaining).plot("Remaining", (unit, "defects"), *sweep)
        yield self._over_the_log(left)

    def defaults(self) -> dict[str, str]:
        return {"step": self.context.duration(1)}

    def estimate(self, formula: Formula) -> Estimate:
        analysis = self.analysis
        return Estimate(formula, [("f0", analysis.f0), ("a", analysis.a), ("t", analysis.t)])

    def _times_of_defect(self, k: int) -> Iterator[Value]:
        f0, a, unit = self.analysis.f0, self.analysis.a, self.context.unit
        fewest, label = formulas.whole_total(f0).lo, f"Time of defect {k}"
        if k > fewest:
            raise InputError(f"there may be only {fewest} defects", "k")
        if k < f0.lo:
            time = _in_one_pass("kth_time", label, partial(formulas.kth_time, k=k), f0, a)
            yield replace(time, unit=unit)
        else:
            yield Value("kth_time", label, math.inf, text="may never come in the continuous form")
        by_count = partial(formulas.kth_time_by_count, k=k)
        time = _in_one_pass("kth_time_discrete", f"{label}, discrete", by_count, f0, a)
        yield replace(time, unit=unit)

    def _deviations(self) -> Iterator[Value]:
        """How far the forms lie from the data, and from each other."""
        (counts, times), unit = self.analysis.comparisons, self.context.unit
        for name, label, columns, of in (
            ("max_deviation", "Largest deviation", counts, "defects"),
            ("max_time_deviation", "Largest time deviation", times, unit),
        ):
            yield recorded(name, label, largest_gap(columns.continuous, columns.observed), of)
            discrete = largest_gap(columns.discrete, columns.observed)
            yield recorded(f"{name}_discrete", f"{label}, discrete", discrete, of)
        share = largest_gap_percent(counts)
        yield recorded("max_deviation_percent", "Largest deviation, in percent", share)
        gap = largest_gap(times.continuous, times.discrete)
        yield recorded("max_time_gap", "Largest gap, continuous to discrete", gap, unit)
        yield recorded("sum_of_squares", "Sum of squares", sum_of_squares(counts))

    def _over_the_log(self, plot: Plot) -> Plot:
        log = self.analysis.log
        if log is None:
            return plot
        return on_calendar(replace(plot, marks=(Mark("now", "x", log.end),)), log.calendar)


def observed_points(x: Floats, y: Floats) -> Iterator[Series]:
    if not np.isnan(y).all():
        yield points("observed", thinned(x, _PLOT_POINTS), thinned(y, _PLOT_POINTS))


def _lines(columns: Comparison) -> Iterator[Series]:
    for label, y in (("continuous", columns.continuous), ("discrete", columns.discrete)):
        if not np.isnan(y).all():
            yield line(label, thinned(columns.x, _PLOT_POINTS), thinned(y, _PLOT_POINTS))


def _table(name: str, title: str, axis: Column, columns: Comparison) -> Table:
    figures = np.column_stack((columns.x, columns.observed, columns.continuous, columns.discrete))
    rows = np.where(np.isnan(figures), np.array(None), figures).tolist()
    headings = (axis, *titled("observed", "continuous", "discrete"))
    return Table(name, title, headings, tuple(map(tuple, rows)))


def _in_one_pass(name: str, label: str, formula: Formula, *box: Interval) -> Value:
    """For a formula in which each range occurs once, so that one pass is already tight."""
    return guaranteed(name, label, formula(*box), formula(*centres_of(box)))
