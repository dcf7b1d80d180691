"""The named figures."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import gammaincinv

from domain.contract import Context
from domain.growth.curves.law import FARTHEST
from domain.growth.inference.profile_region import Bounded
from domain.growth.planning import Planner, intensity
from domain.growth.study import Study
from domain.printing import number
from domain.provenance import Covers, RangeKind
from domain.result import Value

NO_TOTAL = "no finite total"
NO_ESTIMATE = "no estimate"
UNREACHABLE = "cannot be reached"
_ALMOST_ONE = 1 - 1e-12  # no log can show a reliability of 1
_NOT_KNOWN = Bounded(math.nan, 0.0, math.inf)


def values(study: Study, context: Context) -> tuple[Value, ...]:
    forecast, question = study.forecast, study.question
    return (
        Value(
            "forecast",
            f"Failures in the next {context.duration(question.horizon)}",
            forecast.median,
            forecast.low,
            forecast.high,
            RangeKind.PREDICTION,
            question.confidence,
            headline=True,
        ),
        *_remaining(study),
        *_rates(study, context),
        *_plans(study, context),
        *_trend(study, context),
        Value("failures", "Failures seen", round(study.history.failures)),
        Value("end", "Time observed", study.history.end, unit=context.unit),
        Value("horizon", "Horizon", question.horizon, unit=context.unit),
        Value("mission", "Mission time", question.mission, unit=context.unit),
    )


def _bounded(
    study: Study, name: str, label: str, found: Bounded, unit: str = "", beyond: str = NO_ESTIMATE
) -> Value:
    """`beyond` is said in place of an infinite estimate."""
    model = f"the {study.planner.fit.law.id} model" if study.planner else "a constant-rate model"
    finite = math.isfinite(found.value)
    return Value(
        name,
        label,
        found.value if finite else None,
        found.low,
        found.high,
        RangeKind.CONFIDENCE,
        study.question.confidence,
        unit=unit,
        text="" if finite else beyond if found.value > 0 else NO_ESTIMATE,
        remark=f"only if {model} holds",
    )


def _remaining(study: Study) -> Iterator[Value]:
    label = "Defects remaining"
    if not study.planner:
        yield Value("remaining", label, None, text=NO_ESTIMATE, headline=True)
        return
    estimates = study.planner.region.estimates
    remaining = _bounded(study, "remaining", label, estimates["remaining"], beyond=NO_TOTAL)
    most = max(one.remaining for one in study.close_fits)
    finite = math.isfinite(most)
    doubt = ""
    if study.rival:
        doubt = f"; close fits give {f'up to {number(most, 2)}' if finite else NO_TOTAL}"
    yield replace(remaining, remark=remaining.remark + doubt, headline=True)
    yield Value(
        "remaining_most",
        "Most by a close fit",
        most if finite else None,
        kind=RangeKind.ESTIMATE,
        text="" if finite else NO_TOTAL,
    )
    yield Value("model", "Model", None, text=study.planner.fit.law.id)
    yield _bounded(study, "expected", "The curve's mean in the horizon", estimates["expected"])


def _rates(study: Study, context: Context) -> Iterator[Value]:
    history, question = study.history, study.question
    if study.planner:
        estimates = study.planner.region.estimates
        rate, hazard = (
            estimates["intensity"].times(1 / study.samples.fine.unit),
            estimates["hazard"],
        )
    else:
        rate = _constant_count(history.failures, question.confidence).times(1 / history.end)
        hazard = rate.times(question.mission)
    now = _bounded(study, "intensity", "Failure intensity", rate, context.per_unit)
    yield replace(now, headline=True)

    longest = FARTHEST * history.end
    mean, low, high = (
        math.inf if part * longest < 1 else 1 / part for part in (rate.value, rate.high, rate.low)
    )
    mttf = Bounded(mean, min(low, longest), high)
    yield _bounded(study, "mttf", "MTTF", mttf, context.unit, "too long to estimate")

    chance, low, high = (math.exp(-part) for part in (hazard.value, hazard.high, hazard.low))
    reliability = Bounded(min(chance, _ALMOST_ONE), min(low, _ALMOST_ONE), high)
    label = f"Reliability over {context.duration(question.mission)}"
    yield _bounded(study, "reliability", label, reliability)


def _constant_count(failures: float, confidence: float) -> Bounded:
    """Garwood's exact interval for the mean of a Poisson count."""
    tail = (1 - confidence) / 2
    high = float(gammaincinv(failures + 1, 1 - tail))
    if not failures:
        return Bounded(math.nan, 0.0, high)
    return Bounded(failures, float(gammaincinv(failures, tail)), high)


def _plans(study: Study, context: Context) -> Iterator[Value]:
    question, planner, unit = study.question, study.planner, study.samples.fine.unit

    def plan(name: str, label: str, wait: Bounded, start: float, beyond: str) -> Value:
        value = _bounded(study, name, label, wait.times(unit, start), context.unit, beyond)
        return replace(value, headline=True)

    if question.target_intensity is not None:
        target = question.target_intensity * unit
        wait = planner.time_to(intensity, target) if planner else _NOT_KNOWN
        yield plan("time_to_intensity", "More testing, for the intensity", wait, 0, UNREACHABLE)
    if question.target_reliability is not None:
        mission, most = question.mission / unit, -math.log(question.target_reliability)
        wait = planner.time_to(lambda p, w: p.hazard(w, mission), most) if planner else _NOT_KNOWN
        yield plan("time_to_reliability", "More testing, for the reliability", wait, 0, UNREACHABLE)
    end = study.history.end
    if question.costs:
        wait = _cheapest(planner, question.costs, unit)
        yield plan("release_time", "Cheapest release time", wait, end, "none: testing keeps paying")
    if question.failure is not None:
        label, more = (
            f"Time of failure {question.failure}",
            question.failure - study.history.failures,
        )
        if more < 1:
            yield _past_failure(study, label, question.failure, context)
        else:
            wait = planner.failures_ahead(np.array([more]))[0] if planner else _NOT_KNOWN
            value = plan("failure_time", label, wait, end, "not expected to come")
            yield replace(value, kind=RangeKind.PREDICTION)


def _cheapest(planner: Planner | None, costs: tuple[float, float, float], unit: float) -> Bounded:
    in_test, in_field, testing = costs
    if in_field <= in_test:
        return Bounded(0.0, 0.0, 0.0)  # finding a defect early saves nothing
    return planner.cheapest(testing * unit / (in_field - in_test)) if planner else _NOT_KNOWN


def _past_failure(study: Study, label: str, failure: int, context: Context) -> Value:
    history = study.history
    time = float(history.times[np.searchsorted(history.found, failure)])
    remark = "already seen" + (", in the period that ends then" if history.grouped else "")
    return Value("failure_time", label, time, unit=context.unit, remark=remark, headline=True)


def _trend(study: Study, context: Context) -> Iterator[Value]:
    factor, means = study.trend.factor, study.trend.running_mean
    text = "too few data" if factor is None else ""
    yield Value("laplace", "Laplace factor", factor, text=text, covers=(Covers.RECORD,))
    mean = float(means[-1]) if len(means) else None
    if study.history.grouped:
        yield Value("running_mean", "Mean rate so far", mean, unit=context.per_unit)
    else:
        yield Value("running_mean", "Mean gap so far", mean, unit=context.unit)
