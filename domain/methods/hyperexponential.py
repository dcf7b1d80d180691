"""The hyperexponential model: classes of defects, each found at its own rate."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from operator import add

from domain.core.contract import NOT_NEGATIVE, POSITIVE, Arguments, Context, Input, Kind, Model
from domain.core.errors import InputError
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.core.value import Doubt
from domain.inputs.shared import TARGET_INPUTS, time_input
from domain.intervals.number import N, exp
from domain.presenting.formulas.rate_curve import RATE_REQUIREMENTS, RateCurve, by_testing


def _over_classes(term: Callable[[N, N], N], a: N, *rest: N) -> N:
    """`rest` is p1, b1, p2, b2, ... and then t."""
    *classes, t = rest
    terms = (p * term(b, t) for p, b in zip(classes[::2], classes[1::2], strict=True))
    return a * reduce(add, terms)


def intensity(a: N, *rest: N) -> N:
    return _over_classes(lambda b, t: b * exp(-(b * t)), a, *rest)


def failures(a: N, *rest: N) -> N:
    return _over_classes(lambda b, t: 1 - exp(-(b * t)), a, *rest)


def rate_curve(arguments: Arguments) -> RateCurve:
    weights, rates = arguments["p"], arguments["b"]
    if len(weights) != len(rates):
        raise InputError(f"needs a rate for each weight: {len(weights)}, not {len(rates)}", "b")
    parameters = [("a", arguments["a"])]
    labels: dict[str, str] = {}
    for index, (p, b) in enumerate(zip(weights, rates, strict=True), 1):
        parameters += [(f"p{index}", p), (f"b{index}", b)]
        labels |= {f"p{index}": f"Weights ({index})", f"b{index}": f"Rates ({index})"}
    slowest = min(rates, key=lambda rate: rate.lo)
    return RateCurve(parameters, 1 / slowest, intensity, failures, labels=labels)


def compute(arguments: Arguments, context: Context) -> Result:
    result = rate_curve(arguments).result(arguments, context)
    total = reduce(add, arguments["p"])
    if 1 in total:
        return result
    doubt = Doubt("weights", "the weights cannot sum to 1", "Give each class its share.")
    result = replace(result, values=tuple(value.doubted(doubt) for value in result.values))
    return result.warning(f"The weights cannot sum to 1: their sum is {total}.")


MODEL = Model(
    id="hyperexponential",
    title="Hyperexponential",
    purpose="The failure rate where classes of defects are found at different rates.",
    formula="λ(t) = a Σ p_i b_i exp(-b_i t)\nfailures by t = a Σ p_i (1 - exp(-b_i t))",
    assumptions=(
        "Each class of defects (new code, reused code) decays on its own; fixes add none.",
        "The weights should sum to 1. Each varies freely in its range, so the range is cautious.",
    ),
    inputs=(
        Input(
            "a",
            "Total failures",
            "a, the failures that endless testing would find",
            Kind.RANGE,
            POSITIVE,
            "100 +- 5%",
        ),
        Input(
            "p",
            "Weights",
            "p, each class's share of the defects, separated by ;",
            Kind.RANGES,
            NOT_NEGATIVE,
            "0.7 +- 3%; 0.3 +- 3%",
        ),
        Input(
            "b",
            "Rates",
            "b, each class's detection rate, separated by ;",
            Kind.RANGES,
            POSITIVE,
            "0.05 +- 20%; 0.2 +- 10%",
            measure=Measure.RATE,
        ),
        time_input("20 +- 2%"),
        *TARGET_INPUTS,
    ),
    compute=compute,
    usual_requirements=RATE_REQUIREMENTS,
    settle=by_testing(rate_curve),
    table_inputs=("p", "b"),
)
