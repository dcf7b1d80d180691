"""The delayed S-shaped model."""

from dataclasses import replace

from domain.core.contract import POSITIVE, Arguments, Context, Input, Kind, Model
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.inputs.shared import TARGET_INPUTS, time_input
from domain.intervals.expressions.literals import LARGEST
from domain.intervals.interval import Interval
from domain.intervals.number import N, exp, ln, maximum, through
from domain.presenting.formulas.rate_curve import RATE_REQUIREMENTS, RateCurve, by_testing
from domain.presenting.formulas.values import guaranteed, reciprocal


def _hump(x: N) -> N:
    return x * exp(-x)


def intensity(a: N, b: N, t: N) -> N:
    return a * b * through(_hump, b * t)


def failures(a: N, b: N, t: N) -> N:
    """(1 + x) exp(-x) is written as one exponential, whose slope does not cancel at small x."""
    return a * through(lambda x: 1 - exp(ln(1 + x) - x), b * t)


def ceiling(a: N, b: N, t: N) -> N:
    """The intensity starts at 0 and peaks at t = 1/b: a target met before then is lost again."""
    return a * b * through(_hump, maximum(b * t, 1))


def rate_curve(arguments: Arguments) -> RateCurve:
    parameters = [(name, arguments[name]) for name in ("a", "b")]
    return RateCurve(parameters, 1 / arguments["b"], intensity, failures, ceiling=ceiling)


def compute(arguments: Arguments, context: Context) -> Result:
    result = rate_curve(arguments).result(arguments, context)
    peak = 1 / arguments["b"]
    if arguments["t"].lo >= peak.hi:
        return result
    result = _checked_at_peak(result, arguments["a"] * arguments["b"] * _hump(Interval(1)))
    return result.warning(f"The rate may still be rising: it peaks at {peak} {context.unit}.")


def _checked_at_peak(result: Result, peak: Interval) -> Result:
    """A low rate that has yet to rise meets no limit: judge the rate and MTTF up to the peak."""
    now, label = result["intensity"], "the peak still to come"
    assert now.interval is not None
    reach = Interval(now.interval.lo, min(max(peak.hi, now.interval.hi), LARGEST))
    highest = guaranteed("intensity", label, reach, now.interval)
    checks = {"intensity": highest, "mttf": reciprocal(highest, "mttf", label)}
    values = []
    for value in result.values:
        if value.name in checks:
            value = replace(value, cross_checks=(replace(checks[value.name], unit=value.unit),))
        values.append(value)
    return replace(result, values=tuple(values))


MODEL = Model(
    id="s-shaped",
    title="S-shaped",
    purpose="The failure rate where testers start slowly and then speed up.",
    formula="λ(t) = a b^2 t exp(-b t)\nfailures by t = a (1 - (1 + b t) exp(-b t))",
    assumptions=(
        "A defect is first seen and then isolated, each at the rate b; fixes add none.",
        "The basic S-shaped model (B, K) and Ohba's model (a, b) are this one formula.",
        "The intensity rises until t = 1/b, so a low value before then is no sign of quality.",
    ),
    inputs=(
        Input(
            "a",
            "Total failures",
            "a (or B), the failures that endless testing would find",
            Kind.RANGE,
            POSITIVE,
            "100 +- 10%",
        ),
        Input(
            "b",
            "Rate",
            "b (or K), the rate at which one defect is detected",
            Kind.RANGE,
            POSITIVE,
            "0.1 +- 20%",
            measure=Measure.RATE,
        ),
        time_input("10 +- 20%"),
        *TARGET_INPUTS,
    ),
    compute=compute,
    usual_requirements=RATE_REQUIREMENTS,
    settle=by_testing(rate_curve),
)
