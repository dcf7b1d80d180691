"""The curves' figures as values, each checked against the outlook."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from domain.core.timescale import Measure
from domain.core.value import Covers, RangeKind, Value
from domain.curves.profile_likelihood import Bounded
from domain.methods.growth.analysis import Analysis, Settings
from domain.methods.growth.sentences import title
from domain.presenting.doubts import POOR_FIT
from domain.presenting.outlook.outlook import Outlook
from domain.presenting.values import NO_END, NO_ESTIMATE, or_words, recorded, statistic

NOT_EXPECTED = "not expected to come"

_UNREACHABLE = "cannot be reached"
_NEXT_TO_NONE = 1e-3  # a lower bound of 2e-21 failures reads better as 0


def cross_check(outlook: Outlook, settings: Settings, name: str) -> Value:
    """The outlook's range of the value of that name."""
    check, mission = outlook.check, settings.mission
    reliable_rate = -math.log(settings.target_reliability or 1) / mission
    makers: dict[str, Callable[[], Value]] = {
        "remaining": check.remaining,
        "expected": check.expected,
        "intensity": check.rate,
        "mttf": check.mttf,
        "reliability": lambda: check.reliability(mission),
        "time_to_intensity": lambda: check.wait_for_rate(settings.target_rate or 0),
        "time_to_reliability": lambda: check.wait_for_rate(reliable_rate),
        "release_time": lambda: check.moment_of_rate(settings.break_even or 0),
        "failure_time": lambda: check.moment_of_failure(settings.failure or 0),
    }
    return makers[name]()


def in_step(analysis: Analysis, found: Bounded, check: Value) -> Bounded:
    """Each estimate within the other's range, or the answer would contradict its own forecast."""
    if not analysis.is_automatic or check.ends is None:
        return found
    least, most = check.ends
    middle = math.inf if check.value is None else check.value
    value = min(max(found.value, least), most)
    return Bounded(value, min(found.low, middle), max(found.high, middle))


@dataclass(frozen=True, eq=False)
class GrowthValues:
    analysis: Analysis
    outlook: Outlook

    def all(self) -> Iterator[Value]:
        yield self.outlook.forecast
        yield from self._remaining()
        yield from self._rates()
        for value in self._plans():
            yield replace(value, headline=True)
        yield from self._record()

    def _remaining(self) -> Iterator[Value]:
        analysis, ahead, label = self.analysis, self.outlook.forecast, "Defects remaining"
        if analysis.fit is None:
            yield Value("remaining", label, None, text=NO_ESTIMATE, headline=True)
            return
        left = analysis.remaining()
        if analysis.is_automatic:  # what is left cannot be less than what is about to come
            value, high = max(left.value, ahead.value or 0), max(left.high, ahead.high or 0)
            left = Bounded(value, left.low, high)
        checks = (self.outlook.check.remaining(),)
        remaining = self._ranged("remaining", label, left, beyond=NO_END)
        yield replace(remaining, headline=True, cross_checks=checks)
        most = Value(
            "remaining_most",
            "Most left by a likely curve",
            max(left.value, *(fit.remaining for fit in analysis.fits.close)),
            kind=RangeKind.ESTIMATE,
            doubts=remaining.doubts,
            cross_checks=checks,
        )
        yield or_words(most, NO_END)
        yield Value("model", "Curve", None, text=analysis.fit.model.id)
        yield self._checked("expected", "The curve's own forecast", analysis.expected())

    def _rates(self) -> Iterator[Value]:
        analysis, context = self.analysis, self.analysis.context
        rate = self._checked("intensity", "Rate now", analysis.rate, context.per_unit)
        yield replace(rate, headline=True)
        yield self._checked("mttf", "MTTF", analysis.mttf(), context.unit, "too long to estimate")
        label = f"Chance of no failure in {context.duration(analysis.settings.mission)}"
        yield self._checked("reliability", label, analysis.reliability())

    def _plans(self) -> Iterator[Value]:
        analysis, settings = self.analysis, self.analysis.settings
        if settings.target_rate is not None:
            wait = analysis.wait_for_rate(settings.target_rate)
            yield self._wait("time_to_intensity", "Time to the target rate", wait)
        if settings.target_reliability is not None:
            wait = analysis.wait_for_reliability(settings.target_reliability)
            yield self._wait("time_to_reliability", "Time to the reliability aim", wait)
        if settings.break_even is not None:
            time = analysis.cheapest_release(settings.break_even)
            never = "none: testing keeps paying"
            yield self._moment("release_time", "Cheapest release time", time, never)
        if settings.failure is not None:
            yield self._failure_time(settings.failure)

    def _failure_time(self, failure: int) -> Value:
        observed, label = self.analysis.observed, f"Time of failure {failure}"
        if failure > observed.failures:
            (time,) = self.analysis.failure_times((failure - observed.failures,))
            value = self._moment("failure_time", label, time, NOT_EXPECTED)
            return replace(value, kind=RangeKind.PREDICTION)
        unit = self.analysis.context.unit
        seen = recorded("failure_time", label, observed.time_of(failure), unit)
        remark = "already seen"
        if observed.grouped:
            remark += ", in the period that ends then"
        return replace(seen, remark=remark, measure=Measure.MOMENT)

    def _record(self) -> Iterator[Value]:
        analysis, context = self.analysis, self.analysis.context
        observed, trend = analysis.observed, analysis.fits.trend
        yield statistic("laplace", "Trend score", trend.factor)
        if observed.grouped:
            yield recorded("running_mean", "Mean rate so far", trend.mean, context.per_unit)
        else:
            yield recorded("running_mean", "Mean gap so far", trend.mean, context.unit)
        yield recorded("failures", "Failures seen", round(observed.failures))
        yield recorded("end", "Time observed", observed.end, context.unit)
        yield recorded("horizon", "Time ahead", analysis.settings.horizon, context.unit)
        yield recorded("mission", "Mission time", analysis.settings.mission, context.unit)

    def _wait(self, name: str, label: str, wait: Bounded) -> Value:
        value = self._checked(name, label, wait, self.analysis.context.unit, _UNREACHABLE)
        return replace(value, measure=Measure.AHEAD)

    def _moment(self, name: str, label: str, time: Bounded, beyond: str) -> Value:
        value = self._checked(name, label, time, self.analysis.context.unit, beyond)
        return replace(value, measure=Measure.MOMENT)

    def _checked(
        self, name: str, label: str, found: Bounded, unit: str = "", beyond: str = NO_ESTIMATE
    ) -> Value:
        check = cross_check(self.outlook, self.analysis.settings, name)
        value = self._ranged(name, label, in_step(self.analysis, found, check), unit, beyond)
        return replace(value, cross_checks=(check,))

    def _ranged(
        self, name: str, label: str, found: Bounded, unit: str = "", beyond: str = NO_ESTIMATE
    ) -> Value:
        """`beyond` is said in place of an infinite estimate."""
        analysis = self.analysis
        value = Value(
            name,
            label,
            found.value,
            found.low,
            found.high,
            RangeKind.CONFIDENCE,
            analysis.settings.confidence,
            unit=unit,
            remark="at a constant rate",
            covers=(Covers.CHANCE,),
        )
        if analysis.is_automatic:
            covers = (Covers.CHANCE, Covers.SCATTER, Covers.MODEL_CHOICE)
            low = self._without_sliver(found.low, unit)
            value = replace(value, low=low, remark="by the curves", covers=covers)
        elif analysis.fit:
            value = replace(value, remark=f"by {title(analysis.fit)}")
        if analysis.fits_poorly:
            value = value.doubted(POOR_FIT)
        if math.isnan(found.value):
            return replace(value, value=None, text=NO_ESTIMATE)
        return or_words(value, beyond)

    def _without_sliver(self, low: float, unit: str) -> float:
        context, failures = self.analysis.context, low
        if unit == context.per_unit:
            failures = low * self.analysis.observed.end
        if unit != context.unit and failures < _NEXT_TO_NONE:
            return 0.0
        return low
