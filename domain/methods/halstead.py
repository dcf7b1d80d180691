"""Halstead: errors from program volume."""

from dataclasses import replace

from domain.core.contract import (
    NOT_NEGATIVE,
    POSITIVE,
    Arguments,
    Condition,
    Context,
    Input,
    Kind,
    Model,
    UsualRequirement,
)
from domain.core.digits import as_decimal, number
from domain.core.result import Result
from domain.intervals.number import N
from domain.presenting.formulas.estimate import Estimate
from domain.presenting.formulas.values import range_text

_ROUGH = "Defects from volume is a rough prior: a first guess, until testing says more."


def errors(volume: N, e_critical: N) -> N:
    return volume / e_critical


def compute(arguments: Arguments, context: Context) -> Result:
    volume, e_critical = arguments["volume"], arguments["e_critical"]
    estimate = Estimate(errors, [("volume", volume), ("e_critical", e_critical)])
    value = estimate.value("errors", "Errors", headline=True)
    value = replace(value, says=f"Expect {range_text(value)} errors in the code before testing.")
    result = Result((value,), summary=(value.says, _ROUGH))
    if context.plots:
        reach = 2 * float(volume.centre) or 1
        plot = estimate.plot("Errors", ("volume", "errors"), along=0, start=0, end=reach)
        result = replace(result, plots=(plot,))
    if e_critical.lo < 2000 or e_critical.hi > 500_000:
        result = replace(result, notes=("Per error is outside its usual range, 2,000 to 500,000.",))
    return estimate.explained(result, value, context)


def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    if not condition.at_most or condition.limit is None or condition.limit <= 0:
        return ""
    most = as_decimal(condition.limit) * arguments["e_critical"].lo
    return f"A volume of under {number(most, rounding='down')} would meet it."


MODEL = Model(
    id="halstead",
    title="Halstead",
    purpose="Errors to expect in new code, from its volume.",
    formula="errors = V / E",
    assumptions=(
        "Errors are made at a steady rate per unit of volume.",
        "E is empirical: 2000 to 500000 have been reported, and 3000 is usual.",
        "The range covers the ranges of the inputs, not the error of the rule itself.",
    ),
    inputs=(
        Input(
            "volume",
            "Volume",
            "volume V in bits; faultcast measure counts it from source",
            Kind.RANGE,
            NOT_NEGATIVE,
            "10000 +- 10%",
        ),
        Input(
            "e_critical",
            "Per error",
            "volume E written between two errors; 3000 is usual",
            Kind.RANGE,
            POSITIVE,
            "3000 +- 500",
        ),
    ),
    compute=compute,
    usual_requirements=(UsualRequirement("At most {} errors", "errors <= {}"),),
    settle=settle,
)
