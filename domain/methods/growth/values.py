"""The named figures."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import gammaincinv

from domain.core.timescale import Measure
from domain.core.value import Covers, RangeKind, Value
from domain.curves.families.growth_model import FARTHEST
from domain.curves.profile_likelihood import Bounded
from domain.methods.growth import planning
from domain.methods.growth.analysis import Study
from domain.methods.growth.figures import NO_ESTIMATE, NOT_KNOWN, as_value, checked, is_automatic
from domain.presenting.outlook.values import NO_END, forecast

UNREACHABLE = "cannot be reached"
NOT_EXPECTED = "not expected to come"
_ALMOST_ONE = 1 - 1e-12  # no log can show a reliability of 1
_RECORD = (Covers.RECORD,)
_NOW = np.zeros(1)


def values(study: Study) -> tuple[Value, ...]:
    ahead = forecast(study.question)
    return (ahead, *_remaining(study, ahead), *_rates(study), *_plans(study), *_record(study))


def _remaining(study: Study, ahead: Value) -> Iterator[Value]:
    label, checks = "Defects remaining", (study.plan.check("remaining"),)
    if not (study.fit and study.curves):
        yield Value("remaining", label, None, text=NO_ESTIMATE, headline=True)
        return
    curves = study.curves
    left = own = curves.memo.get(("left",), lambda: curves.bounded(lambda p: p.remaining()))
    if is_automatic(study):  # what is left cannot be less than what is about to come
        left = Bounded(max(own.value, ahead.value or 0), own.low, max(own.high, ahead.high or 0))
    remaining = as_value(study, "remaining", label, left, beyond=NO_END)
    yield replace(remaining, headline=True, cross_checks=checks)

    most = max(left.value, *(one.remaining for one in study.fits.close))
    finite = math.isfinite(most)
    yield Value(
        "remaining_most",
        "Most left by a likely curve",
        most if finite else None,
        kind=RangeKind.ESTIMATE,
        text="" if finite else NO_END,
        doubts=remaining.doubts,
        cross_checks=checks,
    )
    yield Value("model", "Curve", None, text=study.fit.model.id)
    mean = curves.bounded(lambda paths: paths.ahead(np.array([study.plan.horizon / study.unit])))
    yield checked(study, "expected", "The curve's own forecast", mean)


def _rates(study: Study) -> Iterator[Value]:
    observed, plan, curves, context = study.observed, study.plan, study.curves, study.context
    if curves:
        rate = curves.bounded(lambda paths: paths.rate_ahead(_NOW)).times(1 / study.unit)
        hazard = curves.bounded(lambda paths: paths.hazard(_NOW, plan.mission / study.unit))
    else:
        rate = _constant_count(observed.failures, plan.confidence).times(1 / observed.end)
        hazard = rate.times(plan.mission)
    yield replace(checked(study, "intensity", "Rate now", rate, context.per_unit), headline=True)

    longest = FARTHEST * observed.end
    mean, low, high = (
        math.inf if part * longest < 1 else 1 / part for part in (rate.value, rate.high, rate.low)
    )
    mttf = Bounded(mean, min(low, longest), high)
    yield checked(study, "mttf", "MTTF", mttf, context.unit, "too long to estimate")

    chance, low, high = (math.exp(-part) for part in (hazard.value, hazard.high, hazard.low))
    reliability = Bounded(min(chance, _ALMOST_ONE), min(low, _ALMOST_ONE), high)
    label = f"Chance of no failure in {context.duration(plan.mission)}"
    yield checked(study, "reliability", label, reliability)


def _constant_count(failures: float, confidence: float) -> Bounded:
    """Garwood's exact interval for the mean of a Poisson count."""
    tail = (1 - confidence) / 2
    high = float(gammaincinv(failures + 1, 1 - tail))
    if not failures:
        return Bounded(math.nan, 0.0, high)
    return Bounded(failures, float(gammaincinv(failures, tail)), high)


def _plans(study: Study) -> Iterator[Value]:
    plan, curves, unit = study.plan, study.curves, study.unit
    if plan.target_intensity is not None:
        wait = planning.time_to_rate(curves, plan.target_intensity * unit) if curves else NOT_KNOWN
        yield _ahead(study, "time_to_intensity", "Time to the target rate", wait)
    if plan.target_reliability is not None:
        most = -math.log(plan.target_reliability)
        wait = planning.time_to_hazard(curves, plan.mission / unit, most) if curves else NOT_KNOWN
        yield _ahead(study, "time_to_reliability", "Time to the reliability aim", wait)
    if plan.break_even is not None:
        wait = planning.cheapest_wait(curves, plan.break_even * unit) if curves else NOT_KNOWN
        wait = wait if plan.break_even < math.inf else Bounded(0.0, 0.0, 0.0)
        never = "none: testing keeps paying"
        yield _moment(study, "release_time", "Cheapest release time", wait, never)
    if plan.failure is not None:
        yield _failure_time(study, plan.failure)


def _ahead(study: Study, name: str, label: str, wait: Bounded) -> Value:
    value = checked(study, name, label, wait.times(study.unit), study.context.unit, UNREACHABLE)
    return replace(value, headline=True, measure=Measure.AHEAD)


def _moment(study: Study, name: str, label: str, wait: Bounded, beyond: str) -> Value:
    time = wait.times(study.unit, study.observed.end)
    value = checked(study, name, label, time, study.context.unit, beyond)
    return replace(value, headline=True, measure=Measure.MOMENT)


def _failure_time(study: Study, failure: int) -> Value:
    observed, curves, label = study.observed, study.curves, f"Time of failure {failure}"
    if (more := failure - observed.failures) >= 1:
        confidence = study.plan.confidence
        wait = planning.failures_ahead(curves, (more,), confidence)[0] if curves else NOT_KNOWN
        value = _moment(study, "failure_time", label, wait, NOT_EXPECTED)
        return replace(value, kind=RangeKind.PREDICTION)
    return Value(
        "failure_time",
        label,
        float(observed.times[np.searchsorted(observed.found, failure)]),
        unit=study.context.unit,
        remark="already seen" + (", in the period that ends then" if observed.grouped else ""),
        headline=True,
        covers=_RECORD,
        measure=Measure.MOMENT,
    )


def _record(study: Study) -> Iterator[Value]:
    observed, trend, context = study.observed, study.fits.trend, study.context
    text = "too few data" if trend.factor is None else ""
    yield Value("laplace", "Trend score", trend.factor, text=text, covers=_RECORD)
    mean = float(trend.running_mean[-1]) if len(trend.running_mean) else None
    what, unit = ("rate", context.per_unit) if observed.grouped else ("gap", context.unit)
    yield Value("running_mean", f"Mean {what} so far", mean, unit=unit, covers=_RECORD)
    yield Value("failures", "Failures seen", round(observed.failures), covers=_RECORD)
    for name, label, time in (
        ("end", "Time observed", observed.end),
        ("horizon", "Time ahead", study.plan.horizon),
        ("mission", "Mission time", study.plan.mission),
    ):
        yield Value(name, label, time, unit=context.unit, covers=_RECORD)
