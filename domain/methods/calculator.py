"""Any formula over ranges."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from domain.core.contract import SCOPE, Arguments, Context, Input, Kind, Model, UsualRequirement
from domain.core.errors import InputError, UndefinedError
from domain.core.plots import Bars, Plot
from domain.core.result import Result, Table
from domain.core.value import Value
from domain.intervals.expressions.evaluator import Evaluation
from domain.intervals.expressions.parser import FUNCTIONS, MAX_DEPTH, MAX_LENGTH, Expression, tokens
from domain.intervals.interval import Interval
from domain.intervals.search.budget import BUDGET, SearchEffort
from domain.presenting.formulas.values import (
    centres_of,
    finished,
    guaranteed,
    methods_table,
    range_text,
)

_EXAMPLES = {"mttf": "1000 +- 20%", "mttr": "2..6"}
_MOST_PLOTS = 3


def variables(typed: Mapping[str, str]) -> tuple[Input, ...]:
    """An input for each name in the expression, finished or not."""
    words = list(tokens(typed.get("expression", "")[:MAX_LENGTH]))
    calls = {word for word, after in pairwise(words) if after.text == "("}
    names = dict.fromkeys(
        word.text
        for word in words
        if word.kind == "name" and word not in calls and word.text not in (*FUNCTIONS, "expression")
    )
    meaning = "a variable of the expression; if blank, the session's variable of that name"
    return tuple(
        Input(
            name,
            name,
            meaning,
            Kind.RANGE,
            example=_EXAMPLES.get(name, ""),
            required=False,
            blank="shared",
        )
        for name in names
    )


def compute(arguments: Arguments, context: Context) -> Result:
    expression: Expression = arguments["expression"]
    typed = {name: x for name, x in arguments.items() if isinstance(x, Interval)}
    try:
        evaluation = Evaluation(expression, {**arguments[SCOPE], **typed})
    except InputError as error:
        raise InputError(error.reason, "expression", error.column) from None
    program = evaluation.program(as_typed=True)
    box = evaluation.box(program)
    try:
        at_centres = program(*centres_of(box))
    except UndefinedError:  # rounding alone puts the centre outside a domain
        at_centres = evaluation.range
    value = guaranteed("result", "Result", evaluation.range, at_centres, evaluation.tight)
    value = replace(value, headline=True, says=f"The result is {range_text(value, 4)}.")
    tables, plots = _explore(evaluation, value, context)
    methods = methods_table(value, program, box)
    result = Result(
        (value,), (value.says,), (*tables, methods), plots, warnings=expression.warnings
    )
    return finished(result)


def _explore(
    evaluation: Evaluation, value: Value, context: Context
) -> tuple[tuple[Table, ...], tuple[Plot | Bars, ...]]:
    """What drives the range, and the result along the inputs that matter most."""
    if evaluation.range.is_thin or not (context.tables or context.plots):
        return (), ()
    from domain.presenting.formulas.estimate import (  # loads numpy, which 1+1 can skip
        MOST_DRIVERS,
        Estimate,
    )

    program = evaluation.program()
    steps = [program.steps[index] for index in program.inputs]
    spellings = [step.text for step in steps]
    names = []
    for step in steps:
        if spellings.count(step.text) == 1:
            names.append(step.text)
        else:
            names.append(f"{step.text} at column {step.column}")
    inputs = list(zip(names, evaluation.box(program), strict=True))
    estimate = Estimate(program, inputs, SearchEffort(len(program.body) + 1, BUDGET // 2))
    tables, bars = estimate.drivers(value)
    if not bars or not context.plots or len(inputs) > MOST_DRIVERS:
        return tables, bars
    curves = []
    for name, _ in bars[0].bars[:_MOST_PLOTS]:
        along = names.index(name)
        curves.append(
            estimate.plot(f"By {name}"[:16], (name, "result"), along, *inputs[along][1].floats())
        )
    return tables, (*curves, *bars)


MODEL = Model(
    id="calculator",
    title="Calculator",
    purpose="The range of any formula over ranges.",
    formula="+ - * / ^, brackets, and " + ", ".join(FUNCTIONS),
    assumptions=(
        "A range is typed as [8, 12], 8..12, 10 +- 2, 10 +- 5% or <10; 2>.",
        "A name stands for one number wherever it occurs. Each typed range varies on its own.",
        f"An expression may have {MAX_LENGTH:,} characters and {MAX_DEPTH} levels of nesting.",
    ),
    inputs=(
        Input(
            "expression",
            "Formula",
            "a formula; each name in it gets a field",
            Kind.EXPRESSION,
            example="mttf / (mttf + mttr)",
        ),
    ),
    compute=compute,
    more_inputs=variables,
    usual_requirements=(
        UsualRequirement("A result of at most {}", "result <= {}"),
        UsualRequirement("A result of at least {}", "result >= {}"),
    ),
)
