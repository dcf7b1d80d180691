"""The answer for given ranges of F0 and A. Data, if any, test the curve and check it."""

from collections.abc import Iterator
from dataclasses import replace

from domain.core.contract import Arguments, Condition, Context
from domain.core.data import FailureLog
from domain.core.digits import as_decimal, number
from domain.core.result import Result, Tone
from domain.core.value import Covers, Doubt, Value
from domain.intervals.interval import Interval
from domain.methods.dynamics import formulas
from domain.methods.dynamics.analysis import Questions
from domain.methods.dynamics.curve import curve_result, questions_of
from domain.presenting.formulas.target import read_target, time_to_target
from domain.presenting.formulas.values import finished, span

_MISFIT = Doubt(
    "poor-fit",
    "the curve fits the data poorly",
    "Leave Initial defects and Find rate blank to fit them, or use the outlook.",
)


def given_result(arguments: Arguments, context: Context) -> Result:
    questions = questions_of(arguments["f0"], arguments["a"], arguments, context)
    wait = None
    if target := read_target(arguments):
        rate, scale = questions.estimate(formulas.intensity), float((1 / questions.a).centre)
        wait = time_to_target(rate, target, scale, None, context)[0]
    result = curve_result(questions, arguments, wait)
    values = tuple(_worded(value, questions, arguments) for value in result.values)
    remaining, left = questions.estimate(formulas.remaining), result["remaining"]
    drivers, bars = remaining.drivers(left) if context.tables else ((), ())
    log: FailureLog | None = arguments["data"]
    time = {} if arguments["t"] else {"t": "end of data" if log else "the start"}
    result = replace(
        result,
        values=values,
        summary=tuple(value.says for value in values if value.says),
        tables=(*result.tables, remaining.methods(left), *drivers),
        plots=(*result.plots, *bars) if context.plots else (),
        defaults={**result.defaults, **time},
    )
    return finished(_beside(log, result, questions, arguments) if log and log.end else result)


def testing_needed(arguments: Arguments, context: Context, condition: Condition) -> str:
    """The time that brings the whole range of what is left, or of the rate, down to the limit."""
    name, limit = condition.name, condition.limit or 0
    if name not in ("remaining", "intensity") or not (condition.at_most and 0 < limit < 1e300):
        return ""
    questions = questions_of(arguments["f0"], arguments["a"], arguments, context)
    level = Interval(as_decimal(limit))
    left = level if name == "remaining" else level / questions.a
    time = formulas.time_until(questions.f0, questions.a, left).hi
    if time <= questions.t.lo:
        return ""
    whole, more = (number(x, rounding="up") for x in (time, time - questions.t.lo))
    provided = ", if the outlook then agrees" if arguments["data"] else ""
    return f"Testing for {whole} {context.unit} in all, or {more} more, would settle it{provided}."


def _worded(value: Value, questions: Questions, arguments: Arguments) -> Value:
    unit, time = questions.context.unit, questions.t
    if value.name == "remaining":
        when = f"after {time} {unit}" if time.hi else "at the start"
        return replace(value, says=f"{span(value)} defects are left {when}.")
    if value.name == "time_until":
        return replace(value, says=f"{arguments['left']} are left after {span(value)} {unit}.")
    if value.name == "kth_time":
        when = f"comes after {span(value)} {unit}" if value.interval else "may never come"
        return replace(value, says=f"Defect {arguments['k']} {when}.")
    return value


def _beside(log: FailureLog, result: Result, questions: Questions, arguments: Arguments) -> Result:
    from domain.methods.dynamics.checks import curve_checks
    from domain.methods.dynamics.evidence import goodness_of_given, p_value  # slow to load

    f0, a = questions.f0, questions.a
    test = questions.context.memo.get(("given", log, f0, a), lambda: goodness_of_given(log, f0, a))
    checks = curve_checks(arguments, questions.context)
    checked = (replace(value, cross_checks=checks.of(value.name)) for value in result.values)
    result = replace(result, values=(*checked, p_value(test)))
    if not (warnings := list(_misfits(log, questions, bool(test and test.is_poor)))):
        return result
    values = (v if Covers.RECORD in v.covers else v.doubted(_MISFIT) for v in result.values)
    return replace(
        result,
        values=tuple(values),
        warnings=(warnings[0], *result.warnings),
        tone=Tone.UNSURE,
        badge="poor fit",
    )


def _misfits(log: FailureLog, questions: Questions, is_poor: bool) -> Iterator[str]:
    if questions.f0.hi < log.failures:
        yield f"The curve does not fit: {log.failures} defects are found, more than it starts with."
    if is_poor:
        yield f"The curve fits the data poorly. {_MISFIT.remedy}"
