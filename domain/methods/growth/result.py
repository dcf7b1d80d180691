"""From the growth model's arguments to its result, and to what would settle a requirement."""

from collections.abc import Iterator

from domain.core.contract import Arguments, Condition, Context
from domain.core.data import FailureLog
from domain.core.result import Result, Tone
from domain.core.value import Value
from domain.methods.growth import remarks
from domain.methods.growth import sentences as words
from domain.methods.growth.analysis import plan_of, study_of
from domain.methods.growth.carry_over import carry_overs
from domain.methods.growth.plots import plots
from domain.methods.growth.tables import tables
from domain.methods.growth.values import values
from domain.numerics.arrays import quietly
from domain.presenting.outlook.advice import advice
from domain.presenting.outlook.quiet_time import quiet_time_needed
from domain.presenting.outlook.summary import news

_FALL_WHEN_QUIET = (
    "remaining",
    "expected",
    "intensity",
    "time_to_intensity",
    "time_to_reliability",
)
_RISE_WHEN_QUIET = ("mttf", "reliability")


@quietly
def answer(arguments: Arguments, context: Context) -> Result:
    study = study_of(plan_of(arguments, context))
    named = words.worded(study, values(study))
    listed = tuple(tables(study)) if context.tables else ()
    carried, refusals = ((), ()) if context.headlines_only else carry_overs(study)
    context.progress(0.95, "Writing the result")
    tone, badge = news(study.question, named["forecast"])
    blanks = remarks.defaults(study)
    return Result(
        tuple(named.values()),
        words.summary(study, named),
        listed,
        tuple(plots(study)) if context.plots else (),
        tuple(remarks.warnings(study, named, arguments)),
        (*remarks.notes(study, named), *refusals),
        carried,
        Tone.UNSURE if study.fits_poorly and tone is not Tone.BAD else tone,
        badge,
        {name: text for name, text in blanks.items() if arguments[name] is None},
    )


@quietly
def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    plan, name = plan_of(arguments, context), condition.name
    if name == "forecast":
        return advice(plan.outlook.question, condition)
    if name not in (_FALL_WHEN_QUIET if condition.at_most else _RISE_WHEN_QUIET):
        return ""
    fixed = {"until": None, "horizon": plan.horizon, "mission": plan.mission}

    def figures(log: FailureLog, context: Context) -> Iterator[Value]:
        later = plan_of({**arguments, **fixed, "data": log}, context)
        yield later.check(name)
        yield from (value for value in values(study_of(later)) if value.name == name)

    return quiet_time_needed(plan.outlook.question, condition, figures)
