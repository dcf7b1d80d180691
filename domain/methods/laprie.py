"""The Kanoun-Laprie model: an intensity that falls toward a floor."""

from dataclasses import replace

from domain.core.contract import NOT_NEGATIVE, POSITIVE, Arguments, Context, Input, Kind, Model
from domain.core.errors import InputError
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.inputs.shared import TARGET_INPUTS, time_input
from domain.intervals.interval import Interval
from domain.intervals.number import N, exp
from domain.presenting.formulas.rate_curve import RATE_REQUIREMENTS, RateCurve, by_testing
from domain.presenting.formulas.values import guaranteed


def published(p1: N, p2: N, xi1: N, xi2: N, t: N) -> N:
    first, second = exp(-(xi1 * t)), exp(-(xi2 * t))
    return (p1 * xi1 * first + p2 * xi2 * second) / (p1 * first + p2 * second)


def intensity(p1: N, p2: N, xi1: N, xi2: N, t: N) -> N:
    """The same, divided through: at large t the published form is 0/0. `p2` must be above 0."""
    gap = xi1 - xi2
    first_share = 1 - 1 / (1 + p1 / p2 * exp(-(gap * t)))
    return xi2 + gap * first_share


def rate_curve(arguments: Arguments) -> RateCurve:
    # The formula is symmetric. The class that lasts goes second, so that the exponential decays.
    classes = sorted("12", key=lambda i: (arguments[f"p{i}"].lo > 0, -arguments[f"xi{i}"].centre))
    parameters = [(name + i, arguments[name + i]) for name in ("p", "xi") for i in classes]
    p1, p2, xi1, xi2 = (interval for _, interval in parameters)
    if p2.lo == 0:
        raise InputError("p1 and p2 cannot both reach 0", "p2")
    floor = xi2 if p1.hi == 0 else xi1.minimum(xi2)
    if p1.lo == 0:  # the first class may be absent, and then the second alone sets the floor
        floor = Interval(floor.lo, xi2.hi)
    return RateCurve(parameters, 1 / xi1.maximum(xi2), intensity, published=published, floor=floor)


def compute(arguments: Arguments, context: Context) -> Result:
    curve = rate_curve(arguments)
    result = curve.result(arguments, context)
    p1, p2, xi1, xi2 = (interval for _, interval in curve.parameters)
    centre = min(xi1.centre, xi2.centre) if p1.hi else xi2.centre
    assert curve.floor is not None
    floor = guaranteed("floor", "Floor", curve.floor, Interval(centre))
    result = replace(result, values=(*result.values, replace(floor, unit=context.per_unit)))
    if 1 in p1 + p2:
        return result
    note = "The weights do not sum to 1; only their ratio counts."
    return replace(result, notes=(*result.notes, note))


def _class_inputs(i: int, weight: str, rate: str) -> tuple[Input, Input]:
    return (
        Input(f"p{i}", f"Weight {i}", f"the weight of class {i}", Kind.RANGE, NOT_NEGATIVE, weight),
        Input(
            f"xi{i}",
            f"Rate {i}",
            f"the failure rate of class {i}",
            Kind.RANGE,
            POSITIVE,
            rate,
            measure=Measure.RATE,
        ),
    )


MODEL = Model(
    id="laprie",
    title="Laprie",
    purpose="A failure rate that settles at a floor, and does not fall to zero.",
    formula=(
        "μ(t) = (p1 ξ1 exp(-ξ1 t) + p2 ξ2 exp(-ξ2 t))\n       / (p1 exp(-ξ1 t) + p2 exp(-ξ2 t))"
    ),
    assumptions=(
        "The intensity starts at the weighted mean of the two rates and falls toward the lower.",
        "No amount of testing brings it below that floor, min(xi1, xi2).",
    ),
    inputs=(
        *_class_inputs(1, "0.6 +- 10%", "0.1 +- 10%"),
        *_class_inputs(2, "0.4 +- 10%", "0.01 +- 10%"),
        time_input("20 +- 5%"),
        *TARGET_INPUTS,
    ),
    compute=compute,
    usual_requirements=RATE_REQUIREMENTS,
    settle=by_testing(rate_curve),
)
