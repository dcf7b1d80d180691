"""What a fitted curve shows. It guarantees nothing, and the outlook must bear it out."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from domain.core.contract import Arguments, Condition, Context
from domain.core.data import FailureLog
from domain.core.digits import as_decimal, number
from domain.core.plots import Plot, Series
from domain.core.result import Tone
from domain.core.timescale import Measure
from domain.core.value import RangeKind, Value
from domain.intervals.interval import Interval
from domain.methods.dynamics.cross_checks import cross_checks, outlook_of, p_value
from domain.methods.dynamics.fit import LEVEL, FittedCurve, NoDecay, fitted_curve
from domain.methods.dynamics.result import CurvePresenter, observed_points
from domain.numerics.binning import CumulativeCounts
from domain.presenting.doubts import POOR_FIT
from domain.presenting.numbers import between, whole
from domain.presenting.outlook.outlook import Outlook
from domain.presenting.plots import line, on_calendar
from domain.presenting.presenter import News, Presenter
from domain.presenting.sentences import (
    LEFT_UNKNOWN,
    MOST_SENTENCES,
    bracketed,
    outlook_allows,
    sure_if_the_curve_holds,
)
from domain.presenting.values import NO_ESTIMATE

_CURVE_POINTS = 60
_MOMENTS = ("time_to_target", "time_until", "kth_time", "kth_time_discrete")
_RELY = "Rely on the outlook, which needs no curve."


def fitted_presenter(arguments: Arguments, context: Context) -> Presenter:
    log: FailureLog = arguments["data"]
    curve = context.memo.get(("dynamics", log), lambda: fitted_curve(log))
    if isinstance(curve, NoDecay):
        return NoFitPresenter(curve, arguments, context)
    return FittedPresenter(curve, arguments, context)


class FittedPresenter(CurvePresenter):
    def __init__(self, curve: FittedCurve, arguments: Arguments, context: Context) -> None:
        f0, a = Interval(as_decimal(curve.f0)), Interval(as_decimal(curve.a))
        super().__init__(f0, a, arguments, context)
        self.curve = curve
        self.log: FailureLog = arguments["data"]
        self.outlook = outlook_of(self.log, arguments, context)

    def time_to_target(self, target: Interval) -> Value:
        return Value(
            "time_to_target",
            "Time to target",
            self.curve.time_to_rate(target),
            kind=RangeKind.ESTIMATE,
            unit=self.context.unit,
            headline=True,
        )

    def values(self) -> Iterator[Value]:
        for value in super().values():
            value = self._with_sentence(self._as_estimate(value))
            yield self.outlook.unless_ongoing(value) if value.name == "remaining" else value
        yield p_value(self.curve.test)

    def summary(self) -> list[str]:
        said = self.sentences_of("remaining", "time_to_target", "time_until", "kth_time")
        if self.outlook.is_ongoing:
            return [self.outlook.forecast.says, *said][:MOST_SENTENCES]
        checks = self.figures["remaining"].cross_checks
        said.append(outlook_allows(max(checks, key=lambda check: check.high or 0.0)))
        total, found = whole(self.curve.f0), whole(self.log.failures)
        said.append(f"The curve starts from {total} defects; {found} are found.")
        return said[:MOST_SENTENCES]

    def warnings(self) -> Iterator[str]:
        ahead = self.outlook.forecast
        if self._misfit:
            yield f"{self._misfit} {_RELY}"
        elif self.curve.remaining(self.log.end) < (ahead.value or 0) - 0.5:
            yield f"The outlook expects more than the curve has left. {ahead.says}"
        if any(self.figures[name].ends != ends for name, ends in self._ranges.items()):
            yield "Two ways of fitting the curve disagree. Its ranges are stretched to hold both."
        yield from self.outlook.warnings()
        yield from super().warnings()

    def notes(self) -> Iterator[str]:
        yield (
            "The estimates are by least squares, and the ranges by likelihood on the same curve. "
            "A requirement is met only if the outlook agrees."
        )
        yield from super().notes()

    def plots(self) -> Iterator[Plot]:
        f0, a = self.curve.f0, self.curve.a
        times = np.linspace(0, self.log.end + self.outlook.horizon, _CURVE_POINTS)

        def per_period(period: float) -> Series:
            return line("curve", times, period * f0 * a * np.exp(-a * times))

        yield self.outlook.per_period_plot(per_period)
        yield from super().plots()

    def news(self) -> News:
        if self._misfit:
            return News(Tone.UNSURE, "poor fit")
        return self.outlook.news()

    def defaults(self) -> dict[str, str]:
        fitted = {"f0": number(self.curve.f0), "a": number(self.curve.a)}
        taken = self.outlook.defaults()
        return (
            super().defaults() | fitted | {"t": taken["until"], "development": taken["development"]}
        )

    def remedy(self, condition: Condition) -> str:
        return _remedy(self, self.outlook, condition)

    @cached_property
    def _misfit(self) -> str:
        if self.curve.is_refuted(self.log.failures):
            return "The curve has fewer defects than were found."
        if self.curve.test and self.curve.test.is_poor:
            return "Defects came less evenly than the curve allows."
        return ""

    @cached_property
    def _ranges(self) -> dict[str, tuple[float, float]]:
        """The confidence intervals of the figures that have one."""
        curve, found = self.curve, self.log.failures
        if curve.is_refuted(found):
            return {}
        fewest, most = curve.bounds.total
        ranges = {"f0": (max(fewest, min(found, curve.f0)), most), "a": curve.bounds.rate}
        if not self.arguments["t"]:
            ranges["remaining"] = curve.bounds.remaining
        return ranges

    def _as_estimate(self, value: Value) -> Value:
        if value.kind is RangeKind.NONE:
            return value
        checks = cross_checks(self.outlook, self.arguments, value.name)
        found = replace(value.as_estimate(), cross_checks=checks)
        if value.name in self._ranges and value.value is not None:
            low, high = self._ranges[value.name]
            low, high = min(low, value.value), max(high, value.value)
            found = replace(found, low=low, high=high, kind=RangeKind.CONFIDENCE, level=LEVEL)
        if value.name in _MOMENTS:
            found = replace(found, measure=Measure.MOMENT)
        if self._misfit:
            found = found.doubted(POOR_FIT)
        return found

    def _with_sentence(self, value: Value) -> Value:
        match value.name:
            case "remaining":
                says = self._left(value)
            case "time_to_target":
                says = f"The curve reaches the target {self._when(value)}."
            case "time_until":
                says = f"The curve is down to {self.arguments['left']} {self._when(value)}."
            case "kth_time":
                says = f"The curve finds defect {self.arguments['k']} {self._when(value)}."
            case _:
                return value
        return replace(value, says=says)

    def _left(self, left: Value) -> str:
        if self._misfit:
            return "The curve fits this log poorly, so it cannot say how many are left."
        count = round(left.value or 0)
        few = {0: "Probably none are left", 1: "About 1 defect is left"}
        said = few.get(count, f"About {whole(count)} defects are left")
        if left.low is None or left.high is None:
            when = self.outlook.say.at(float(self.analysis.t.centre))
            return f"{said} {when}, if the curve holds."
        ends = between(math.floor(left.low), float(np.ceil(left.high)))
        return f"{said} {bracketed(ends, sure_if_the_curve_holds(LEVEL))}."

    def _when(self, time: Value) -> str:
        if time.value is None or time.value == math.inf:
            return "at no time that it can name"
        if time.value > self.log.end:
            return self.outlook.say.after(time.value - self.log.end, 2)
        return self.outlook.say.at(time.value)


class NoFitPresenter(Presenter):
    def __init__(self, finding: NoDecay, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.finding = finding
        self.outlook = outlook_of(arguments["data"], arguments, context)

    def values(self) -> Iterator[Value]:
        labels = {"remaining": "Defects left", "f0": "Initial defects", "a": "Find rate"}
        for name, label in labels.items():
            yield Value(name, label, None, text=NO_ESTIMATE, headline=True)
        yield Value("max_deviation", "Largest deviation", None)

    def summary(self) -> tuple[str, str]:
        return LEFT_UNKNOWN, str(self.finding)

    def warnings(self) -> Iterator[str]:
        yield f"The curve does not fit this log. {_RELY}"

    def plots(self) -> Iterator[Plot]:
        log = self.outlook.log
        observed = CumulativeCounts.of(log).without_ties()
        series = tuple(observed_points(observed.times, observed.found))
        yield self.outlook.per_period_plot()
        yield on_calendar(Plot("found", "Found", self.context.unit, "found", series), log.calendar)

    def news(self) -> News:
        return News(Tone.UNSURE, "no fit")

    def remedy(self, condition: Condition) -> str:
        return _remedy(self, self.outlook, condition)


def _remedy(presenter: Presenter, outlook: Outlook, condition: Condition) -> str:
    name, arguments = condition.name, presenter.arguments
    if name not in ("remaining", "intensity") or not condition.at_most or arguments["t"]:
        return ""

    def figures(log: FailureLog, context: Context) -> Iterator[Value]:
        later = {**arguments, "data": log}
        yield from cross_checks(outlook_of(log, later, context), later, name)
        fitted = fitted_presenter(later, context).figures
        yield fitted.get(name, fitted["remaining"])  # with no fit, that has no figure either

    return outlook.remedy_for_fit(condition, presenter.figures.get(name), figures)
