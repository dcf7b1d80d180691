"""The answer where F0 and A are fitted. It guarantees nothing, and the outlook must bear it out."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.core.contract import Arguments, Condition, Context
from domain.core.data import FailureLog
from domain.core.digits import as_decimal, number
from domain.core.plots import Plot, Series
from domain.core.result import Result, Tone
from domain.core.timescale import Measure
from domain.core.value import RangeKind, Value
from domain.intervals.interval import Interval
from domain.methods.dynamics import words
from domain.methods.dynamics.checks import CurveChecks, curve_checks
from domain.methods.dynamics.comparison import Curves
from domain.methods.dynamics.curve import curve_result, observed_in, questions_of
from domain.methods.dynamics.evidence import CONFIDENCE, FittedCurve, fitted_curve, p_value
from domain.methods.dynamics.fit import NoDecay
from domain.numerics.arrays import quietly
from domain.presenting.formulas.target import read_target
from domain.presenting.outlook import remarks
from domain.presenting.outlook.outlook import POOR_FIT
from domain.presenting.outlook.periods import periods_of
from domain.presenting.outlook.plots import per_period_plot
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.quiet_time import quiet_time_needed
from domain.presenting.outlook.summary import news
from domain.presenting.outlook.values import forecast

Ranges = dict[str, tuple[float, float]]

_MOMENTS = ("time_to_target", "time_until", "kth_time", "kth_time_discrete")
_NOTE = (
    "The estimates are by least squares, and the ranges by likelihood on the same curve. "
    "A requirement is met only if the outlook agrees."
)


@quietly
def fitted_result(arguments: Arguments, context: Context) -> Result:
    log: FailureLog = arguments["data"]
    curve = context.memo.get(
        ("dynamics", log), lambda: fitted_curve(log, observed_in(log, context))
    )
    checks = curve_checks(arguments, context)
    question = checks.outlook.question
    if isinstance(curve, NoDecay):
        return _no_fit(log, str(curve), question)
    f0, a = Interval(as_decimal(curve.f0)), Interval(as_decimal(curve.a))
    questions = questions_of(f0, a, arguments, context)
    result = curve_result(questions, arguments, _time_to_target(curve, arguments, context))
    ranges = _ranges(curve, log, arguments)
    misfit = _misfit(curve, log)
    values = (_estimate(value, ranges, checks, bool(misfit)) for value in result.values)
    named = words.worded(question, arguments, (*values, p_value(curve.test)))
    ahead = forecast(question)
    tone, badge = (Tone.UNSURE, "poor fit") if misfit else news(question, ahead)
    shared = remarks.warnings(question, {"forecast": ahead}, None, log.end)
    doubt = misfit or _outrun(curve, log, ahead)
    blanks = {"f0": number(curve.f0), "a": number(curve.a)}
    blanks |= {} if arguments["t"] else {"t": remarks.defaults(question)["until"]}
    return replace(
        result,
        values=tuple(named.values()),
        summary=words.summary(question, named),
        plots=(_per_period(question, curve), *result.plots) if context.plots else (),
        warnings=(*filter(None, (doubt, _stretched(result, ranges))), *shared, *result.warnings),
        notes=(_NOTE, *result.notes),
        tone=tone,
        badge=badge,
        defaults={**result.defaults, **blanks},
    )


@quietly
def quiet_time_for(arguments: Arguments, context: Context, condition: Condition) -> str:
    if condition.name not in ("remaining", "intensity") or not condition.at_most or arguments["t"]:
        return ""

    def figures(log: FailureLog, context: Context) -> Iterator[Value]:
        later = {**arguments, "data": log}
        yield from curve_checks(later, context).of(condition.name)
        result = fitted_result(later, context)
        yield result[condition.name if condition.name in result else "remaining"]

    return quiet_time_needed(curve_checks(arguments, context).outlook.question, condition, figures)


def _time_to_target(curve: FittedCurve, arguments: Arguments, context: Context) -> Value | None:
    if not (target := read_target(arguments)):
        return None
    excess = math.log(curve.f0) + math.log(curve.a) - float(target.centre.ln())
    time, kind = max(excess, 0) / curve.a, RangeKind.ESTIMATE
    return Value(
        "time_to_target", "Time to target", time, kind=kind, unit=context.unit, headline=True
    )


def _ranges(curve: FittedCurve, log: FailureLog, arguments: Arguments) -> Ranges:
    if _is_refuted(curve, log):
        return {}
    total, rate, left = curve.bounds.total, curve.bounds.rate, curve.bounds.remaining
    ranges = {"f0": (max(total[0], min(log.failures, curve.f0)), total[1]), "a": rate}
    return ranges if arguments["t"] else ranges | {"remaining": left}


def _is_refuted(curve: FittedCurve, log: FailureLog) -> bool:
    """Once nearly all is found, least squares falls a little short of it as often as not."""
    return log.failures - curve.f0 > math.sqrt(log.failures) / 2


def _misfit(curve: FittedCurve, log: FailureLog) -> str:
    advice = "Rely on the outlook, which needs no curve."
    if _is_refuted(curve, log):
        return f"The curve has fewer defects than were found. {advice}"
    if curve.test and curve.test.is_poor:
        return f"Defects came less evenly than the curve allows. {advice}"
    return ""


def _stretched(result: Result, ranges: Ranges) -> str:
    if all(low <= (result[name].value or 0) <= high for name, (low, high) in ranges.items()):
        return ""
    return "Two ways of fitting the curve disagree. Its ranges are stretched to hold both."


def _outrun(curve: FittedCurve, log: FailureLog, ahead: Value) -> str:
    if curve.f0 * math.exp(-curve.a * log.end) >= (ahead.value or 0) - 0.5:
        return ""
    return f"The outlook expects more than the curve has left. {ahead.says}"


def _estimate(value: Value, ranges: Ranges, checks: CurveChecks, is_poor: bool) -> Value:
    if value.kind is RangeKind.NONE:
        return value
    found = value.as_estimate()
    if value.name in ranges and value.value is not None:
        low, high = ranges[value.name]
        low, high = min(low, value.value), max(high, value.value)
        found = replace(found, low=low, high=high, kind=RangeKind.CONFIDENCE, level=CONFIDENCE)
    measure = Measure.MOMENT if value.name in _MOMENTS else value.measure
    doubts = (POOR_FIT,) if is_poor else ()
    return replace(found, cross_checks=checks.of(value.name), doubts=doubts, measure=measure)


def _per_period(question: Question, curve: FittedCurve) -> Plot:
    plot = per_period_plot(question)
    _, period, _ = periods_of(question.history, question.say, question.horizon)
    times = np.linspace(0, question.history.now + question.horizon, 60)
    rates = period * curve.f0 * curve.a * np.exp(-curve.a * times)
    line = Series("curve", tuple(times.tolist()), tuple(rates.tolist()))
    return replace(plot, series=(*plot.series, line))


def _no_fit(log: FailureLog, finding: str, question: Question) -> Result:
    context, plots = question.context, []
    if context.plots:
        observed = observed_in(log, context)
        points = Curves(1, 1, None).found_by(observed.times, observed.found).points()
        found = Plot("found", "Found", context.unit, "found", points, calendar=log.calendar)
        plots = [per_period_plot(question), found]
    labels = {"remaining": "Defects left", "f0": "Initial defects", "a": "Find rate"}
    values = [Value(*pair, None, text="no estimate", headline=True) for pair in labels.items()]
    return Result(
        (*values, Value("max_deviation", "Largest deviation", None)),
        ("This log cannot say how many defects are left.", finding),
        plots=tuple(plots),
        warnings=("The curve does not fit this log. Rely on the outlook, which needs no curve.",),
        tone=Tone.UNSURE,
        badge="no fit",
    )
