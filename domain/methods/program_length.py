"""Program length and volume from the vocabulary."""

from dataclasses import replace

from domain.core.contract import Arguments, Context, Input, Kind, Limits, Model, UsualRequirement
from domain.core.result import Result
from domain.intervals.number import N, log2
from domain.presenting.formulas.estimate import Estimate
from domain.presenting.formulas.values import range_text


def length(operators: N, operands: N) -> N:
    return operators * log2(operators) + operands * log2(operands)


def volume(operators: N, operands: N) -> N:
    return length(operators, operands) * log2(operators + operands)


def compute(arguments: Arguments, context: Context) -> Result:
    long = Estimate(length, [(name, arguments[name]) for name in ("operators", "operands")])
    large = replace(long, formula=volume)
    tokens = long.value("length", "Length", "tokens", headline=True)
    bits = large.value("volume", "Volume", "bits", headline=True)
    tokens = replace(
        tokens, says=f"Expect a program of {range_text(tokens)} operators and operands."
    )
    result = Result((tokens, bits), summary=(tokens.says,))
    if context.plots:
        reach = 2 * float(arguments["operands"].centre)
        plots = (
            estimate.plot(
                value.label, ("distinct operands", value.unit), along=1, start=1, end=reach
            )
            for estimate, value in ((long, tokens), (large, bits))
        )
        result = replace(result, plots=tuple(plots))
    return long.explained(result, tokens, context)


MODEL = Model(
    id="program-length",
    title="Program length",
    purpose="Length and volume of a program, from its vocabulary.",
    formula="N = n1 log2 n1 + n2 log2 n2\nV = N log2(n1 + n2)",
    assumptions=(
        "Halstead's length equation holds: the code has little repetition or dead weight.",
        "The range covers the ranges of the inputs, not the error of the rule itself.",
    ),
    inputs=(
        Input(
            "operators",
            "Operators",
            "distinct operators n1: keywords, signs and called names",
            Kind.RANGE,
            Limits(at_least=1),
            "20 +- 2",
        ),
        Input(
            "operands",
            "Operands",
            "distinct operands n2: variables and constants",
            Kind.RANGE,
            Limits(at_least=1),
            "50 +- 5",
        ),
    ),
    compute=compute,
    usual_requirements=(
        UsualRequirement("At most {} tokens long", "length <= {}"),
        UsualRequirement("A volume of at most {}", "volume <= {}"),
    ),
)
