"""What a log with effort says: what further effort would find, and which kind finds defects."""

import math
from collections.abc import Iterator

import numpy as np

from domain.core.contract import Arguments, Condition, Context
from domain.core.result import Result, Tone
from domain.core.value import Value
from domain.methods.effort.analysis import EffortStudy, study_of
from domain.methods.effort.doubts import cautions, notes
from domain.methods.effort.effects import EffortEffect, Finding, effects
from domain.methods.effort.plan import usual_effort
from domain.methods.effort.plots import plots
from domain.methods.effort.tables import at_average_effort, tables
from domain.methods.effort.values import estimates, plan_length, record
from domain.numerics.bisection import least_count
from domain.numerics.sampling import central_interval
from domain.presenting.grammar import listed
from domain.presenting.numbers import amount, between, whole
from domain.presenting.outlook.advice import advice

_LITTLE_TESTED = 0.6  # of what average effort would have found
_FARTHEST = 5  # times the log's length: no advice looks further


def answer(arguments: Arguments, context: Context) -> Result:
    study = study_of(arguments, context)
    found = effects(study.best, study.level)
    cautioned = cautions(study, found)
    doubts = [(one.doubt, one.of_the_plan) for one in cautioned if one.doubt]
    forecast, remaining, total = estimates(study)
    general = [doubt for doubt, of_the_plan in doubts if not of_the_plan]
    figures = Result(record(study))
    return Result(
        values=(
            forecast.doubted(*(doubt for doubt, _ in doubts)),
            remaining.doubted(*general),
            total.doubted(*general),
            *figures.values,
        ),
        summary=(forecast.says, _finders(study, found), *_last_period(study), remaining.says),
        tables=tuple(tables(study, found)) if context.tables else (),
        plots=tuple(plots(study, found)) if context.plots else (),
        warnings=tuple(one.warning for one in cautioned),
        notes=(_second_opinion(forecast), *notes(study)),
        tone=Tone.UNSURE if doubts else Tone.PLAIN,
        badge="in doubt" if doubts else "",
        defaults={
            "covariates": figures["covariates"].text,
            "link": study.best.link,
            "plan": f"{plan_length(study, len(study.plan.efforts))} as usual",
        },
    )


def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    if condition.name not in ("forecast", "remaining") or not condition.at_most:
        return ""
    study, limit = study_of(arguments, context), condition.limit or 0
    each = study.spread.exposure(usual_effort(study.log, 1))[:, 0]
    then = study.exposure[:, -1] if condition.name == "forecast" else np.full(len(each), math.inf)

    def will_do(periods: int) -> bool:
        return central_interval(study.spread.finds(then, periods * each), study.level)[2] <= limit

    periods = least_count(will_do, _FARTHEST * study.log.periods)
    if periods is None:
        return "By this fit, the usual effort will not bring it that low soon."
    if periods == 0:
        return advice(study.outlook, condition)  # the fit has nothing against it
    length = plan_length(study, periods, "more")
    return f"By this fit it takes about {length} of the usual effort. The outlook must then agree."


def _finders(study: EffortStudy, found: list[EffortEffect]) -> str:
    finders = [effect for effect in found if effect.finding is Finding.MORE]
    if study.told == ():
        return "No column of effort is used, so every period counts the same."
    if not finders:
        return "No kind of effort clearly finds more defects in this log."
    first = finders[0]
    gain, low, high = first.gain
    names = listed([effect.name for effect in finders])
    more = f"{amount(first.step)} more" + (f" of {first.name}" if finders[1:] else "")
    ends = f"{amount(low, 2, 'down')} to {amount(high, 2, 'up')}%"
    return f"What finds defects: {names}. {more} in a period finds {amount(gain)}% more ({ends})."


def _second_opinion(forecast: Value) -> str:
    (outlook,) = forecast.cross_checks
    expected = between(outlook.low or 0, outlook.high or 0)
    return (
        f"The outlook, which ignores effort, expects {expected} in that time. On real logs its "
        "ranges have held more often than this model's."
    )


def _last_period(study: EffortStudy) -> Iterator[str]:
    """Was that a quiet week, or a week without testing?"""
    expected, average = study.best.expected()[-1], at_average_effort(study)[-1]
    if expected < _LITTLE_TESTED * average and average >= study.data.counts[-1] + 1:
        yield (
            f"The last period was lightly tested: it found {study.data.counts[-1]}, where average "
            f"effort would find about {whole(average)}."
        )
