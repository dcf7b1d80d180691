"""Musa's basic execution-time model."""

from domain.core.contract import POSITIVE, Arguments, Context, Input, Kind, Model
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.inputs.shared import TARGET_INPUTS, time_input
from domain.intervals.number import N, exp
from domain.presenting.formulas.rate_curve import RATE_REQUIREMENTS, RateCurve, by_testing


def intensity(b0: N, t0: N, c: N, t: N) -> N:
    return exp(-(c * t / (b0 * t0))) / t0


def failures(b0: N, t0: N, c: N, t: N) -> N:
    return b0 * (1 - exp(-(c * t / (b0 * t0))))


def rate_curve(arguments: Arguments) -> RateCurve:
    parameters = [(name, arguments[name]) for name in ("b0", "t0", "c")]
    scale = arguments["b0"] * arguments["t0"] / arguments["c"]
    return RateCurve(parameters, scale, intensity, failures)


def compute(arguments: Arguments, context: Context) -> Result:
    return rate_curve(arguments).result(arguments, context)


MODEL = Model(
    id="musa",
    title="Musa basic",
    purpose="How often it will fail after a time of testing.",
    formula="z(t) = exp(-C t / (B0 T0)) / T0\nfailures by t = B0 (1 - exp(-C t / (B0 T0)))",
    assumptions=(
        "The intensity is proportional to the defects that remain.",
        "Each failure's defect is fixed at once, and the fix adds none.",
        "Testing meets failures C times as fast as use does; z is the intensity in use.",
    ),
    inputs=(
        Input(
            "b0",
            "Total failures",
            "B0, the failures that endless testing would find",
            Kind.RANGE,
            POSITIVE,
            "100 +- 10%",
        ),
        Input(
            "t0",
            "Initial MTTF",
            "T0, the mean time to failure when testing starts",
            Kind.RANGE,
            POSITIVE,
            "10 +- 2",
            measure=Measure.DURATION,
        ),
        Input(
            "c",
            "Compression",
            "C, how many times faster testing meets failures than use",
            Kind.RANGE,
            POSITIVE,
            "5 +- 10%",
        ),
        time_input("200 +- 5%"),
        *TARGET_INPUTS,
    ),
    compute=compute,
    usual_requirements=RATE_REQUIREMENTS,
    settle=by_testing(rate_curve),
)
