"""Growth fit: trend, fitted models, bounds, forecast and release planning from a failure log."""

from domain.contract import (
    NOT_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    Arguments,
    Context,
    DataInput,
    Input,
    Kind,
    Limits,
    Model,
)
from domain.data import FailureCounts
from domain.errors import InputError
from domain.growth.arrays import quietly
from domain.growth.curves.law import FARTHEST
from domain.growth.inference.best_fit import LAWS
from domain.growth.log_arrays import LogArrays
from domain.growth.report import carry_over, plots, tables, values, words
from domain.growth.study import StudyPlan, study
from domain.printing import number
from domain.result import Result

_IDS = tuple(law.id for law in LAWS)
_COSTS = ("cost_test_fix", "cost_field_fix", "cost_testing")
_WEEKLY = (21, 25, 17, 19, 13, 16, 9, 11, 10, 5, 8, 4, 6, 3, 2, 4, 1, 2, 2, 1)
_TIMES = Limits(at_least=1e-100, at_most=1e100)  # so that rates and their squares stay finite


@quietly
def compute(arguments: Arguments, context: Context) -> Result:
    history, cautions = _history(arguments)
    found = study(history, _question(arguments, history), context.progress)
    named = values.values(found, context)
    carried, refusals = carry_over.carry_overs(found, context.progress)
    context.progress(0.95, "Writing the result")
    return Result(
        named,
        words.summary(found, context),
        tuple(tables.tables(found)),
        tuple(plots.plots(found, context)) if context.plots else (),
        (*cautions, *words.warnings(found)),
        (*words.notes(found), *refusals),
        tuple(carried),
    )


def _history(arguments: Arguments) -> tuple[LogArrays, list[str]]:
    whole, until = LogArrays.of(arguments["data"]), arguments["until"]
    if whole.end == 0:
        raise InputError("no time was observed: the log must end after time 0", "data")
    if not 1e-100 <= whole.end <= 1e100:
        raise InputError(f"the log ends at {number(whole.end)}: use another unit of time", "data")
    if until is None:
        return whole, []
    history = whole.until(until)
    if history.end == 0:
        raise InputError(f"no period ends by then: the first ends at {whole.times[0]:g}", "until")
    # Time that nobody observed must not pass for time without a failure.
    if until > whole.end * (1 + 1e-9):
        return history, [f"The log ends at {number(whole.end)}, before until: all of it is used."]
    return history, []


def _question(arguments: Arguments, history: LogArrays) -> StudyPlan:
    for name in ("horizon", "mission"):
        if (arguments[name] or 0) > FARTHEST * history.end:
            raise InputError(f"must be at most {FARTHEST} times the time observed", name)
    in_test, in_field, testing = (arguments[name] for name in _COSTS)
    blank = [name for name in _COSTS if arguments[name] is None]
    if 0 < len(blank) < len(_COSTS):
        raise InputError("is needed too: the cheapest release time takes all three costs", blank[0])
    return StudyPlan(
        horizon=arguments["horizon"] or 0.2 * history.end,
        confidence=arguments["confidence"],
        mission=arguments["mission"] or history.end / max(history.failures, 1),
        model=None if arguments["model"] == "best" else arguments["model"],
        overlay=tuple(dict.fromkeys(arguments["overlay"] or ())),
        target_intensity=arguments["target_intensity"],
        target_reliability=arguments["target_reliability"],
        next_failures=arguments["next"],
        failure=arguments["failure"],
        costs=None if blank else (in_test, in_field, testing),
    )


def _number(name: str, label: str, meaning: str, limits: Limits, default: str = "") -> Input:
    return Input(name, label, meaning, Kind.NUMBER, limits, required=False, default=default)


MODEL = Model(
    id="growth",
    title="Growth fit",
    purpose="Whether reliability is growing, the failures to come and those left, from a log.",
    formula=(
        "failure times  log L = Σ ln λ(t_i) - m(T)\n"
        "counts         log L = Σ (x_i ln Δm_i - ln x_i!) - m(T)\n"
        "for 18 curves m(t), with intensity λ = dm/dt"
    ),
    assumptions=(
        "Testing goes on as it did of late: the same effort, and no large new code.",
        "Bounds and planning hold only if the chosen model does; the forecast needs no one model.",
        "The models take failures as independent, and each fix as made at once.",
    ),
    inputs=(
        _number(
            "horizon", "Horizon", "time to forecast; 20% of the time observed if blank", _TIMES
        ),
        _number("confidence", "Confidence", "level of every range", PROBABILITY, "0.9"),
        _number("until", "Data until", "use only the data up to this time; all if blank", _TIMES),
        Input(
            "model",
            "Model",
            "the model for bounds and planning; best is the best by AIC",
            Kind.CHOICE,
            required=False,
            default="best",
            choices=("best", *_IDS),
        ),
        Input(
            "overlay",
            "Overlay",
            "the models to draw together; the three best if blank",
            Kind.CHOICES,
            required=False,
            choices=_IDS,
        ),
        _number(
            "mission",
            "Mission time",
            "time to run without a failure; the mean gap so far if blank",
            _TIMES,
        ),
        _number(
            "target_intensity",
            "Target rate",
            "gives the testing time to this intensity",
            POSITIVE,
        ),
        _number(
            "target_reliability",
            "Reliability aim",
            "gives the testing time to this reliability over the mission",
            PROBABILITY,
        ),
        Input(
            "next",
            "Next failures",
            "how many of the next failures to list",
            Kind.COUNT,
            Limits(at_least=1, at_most=100),
            required=False,
            default="5",
        ),
        Input(
            "failure",
            "Failure number",
            "gives the time of this failure, counted from the start of the log",
            Kind.COUNT,
            Limits(at_least=1, at_most=1e15),
            required=False,
        ),
        _number("cost_test_fix", "Fix in test", "cost of a fix during testing", NOT_NEGATIVE),
        _number("cost_field_fix", "Fix in field", "cost of a fix after release", NOT_NEGATIVE),
        _number("cost_testing", "Testing cost", "cost of one unit of testing time", POSITIVE),
    ),
    compute=compute,
    data=DataInput(
        "failure times, or failures counted per period",
        ("times", "counts"),
        example=FailureCounts(tuple(float(week) for week in range(1, len(_WEEKLY) + 1)), _WEEKLY),
        example_name="Made-up weekly counts",
    ),
)
