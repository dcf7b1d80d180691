"""What the curves are called, and the sentences that say their figures."""

import math
from dataclasses import replace

from domain.core.digits import number
from domain.core.value import Value
from domain.curves.fitting import MODELS, Fit, FitStatus
from domain.methods.growth.analysis import Analysis
from domain.presenting.numbers import between, outward, percent, sure, whole
from domain.presenting.outlook.outlook import Outlook
from domain.presenting.sentences import (
    FEW_FAILURES,
    LEFT_UNKNOWN,
    about_more,
    bracketed,
    cannot_say,
    outlook_allows,
    rate_under,
    sure_if_the_curve_holds,
)
from domain.presenting.times import TimeFormat

CURVE_TITLES = {model.id: model.id.title() for model in MODELS} | {
    "delayed-s": "Delayed S",
    "truncated-normal": "Truncated normal",
    "inflection-s": "Inflection S",
    "gumbel-max": "Gumbel max",
    "log-normal": "Log-normal",
    "log-logistic": "Log-logistic",
    "power-law": "Power law",
}
STATUS_TITLES = {
    FitStatus.CONVERGED.value: "fitted",
    FitStatus.BOUNDARY.value: "at an edge",
    FitStatus.LIMIT.value: "at a limit",
    FitStatus.FAILED.value: "no fit",
}


def title(fit: Fit) -> str:
    return CURVE_TITLES[fit.model.id]


def falls_short(fit: Fit, outlook: Outlook) -> bool:
    """Has the curve fewer defects left than the outlook expects within the horizon?"""
    return fit.remaining < (outlook.forecast.value or 0) - 0.5


def with_sentence(analysis: Analysis, outlook: Outlook, value: Value) -> Value:
    say, settings = outlook.say, analysis.settings
    match value.name:
        case "remaining":
            says = _remaining(analysis, outlook, value)
        case "intensity":
            says = _rate(analysis, outlook, value)
        case "reliability":
            says = _reliability(analysis, value)
        case "time_to_intensity":
            says = _goal(analysis, say, value, f"under {say.target(settings.target_rate or 0)}")
        case "time_to_reliability":
            goal = f"{percent(settings.target_reliability or 0)} reliable"
            says = _goal(analysis, say, value, goal)
        case "release_time":
            says = _release(analysis, say, value)
        case "failure_time":
            says = _failure(analysis, say, value)
        case _:
            return value
    return replace(value, says=says)


def _remaining(analysis: Analysis, outlook: Outlook, left: Value) -> str:
    if left.value is None or left.ends is None or analysis.fit is None:
        return LEFT_UNKNOWN
    if falls_short(analysis.fit, outlook):
        return "The curve has fewer left than the forecast, so it cannot say how many are."
    (low, high), (check,) = left.ends, left.cross_checks
    if high == math.inf:
        return f"Perhaps {whole(left.value)} more in all, but this log puts no upper limit on it."
    ends = _promised(analysis, between(math.floor(low), max(1, math.ceil(high))))
    said = f"{about_more(left.value)} in all {ends}."
    if (check.high or 0) > math.ceil(high):
        return f"{said} {outlook_allows(check)}"
    return said


def _rate(analysis: Analysis, outlook: Outlook, rate: Value) -> str:
    say, observed, high = outlook.say, analysis.observed, rate.high or 0.0
    if rate.value is None or observed.failures < FEW_FAILURES:
        most = max(high, rate.cross_checks[0].high or 0.0)
        return f"{rate_under(say, observed.failures, observed.end, most)}."
    per = say.unit_for(rate.value, high)
    now = f"{per.text(rate.value)} now"
    if rate.value * observed.end < 0.01:
        now = "next to none now"
    if analysis.fit and not analysis.is_automatic:
        return f"By the {title(analysis.fit)} curve, the rate is {now}."
    return outlook.trend_sentence(now, per)


def _reliability(analysis: Analysis, chance: Value) -> str:
    ends = outward(*chance.ends or (0.0, 1.0))
    mission = analysis.context.duration(analysis.settings.mission)
    figure = f"{ends} {_promised(analysis)}"
    if chance.value is not None:
        figure = f"{number(chance.value, 2)} {_promised(analysis, ends)}"
    return f"The chance of no failure in {mission} is {figure}."


def _goal(analysis: Analysis, say: TimeFormat, wait: Value, goal: str) -> str:
    if wait.value is None:
        return cannot_say(f"when it will be {goal}")
    if wait.value > 0:
        return f"Probably {goal} {_when(analysis, say, wait, 0.0)}."
    if wait.high == wait.cross_checks[0].high == 0 and not wait.doubts:
        return f"Already {goal}."
    return f"Perhaps {goal} already, but that is not sure."


def _release(analysis: Analysis, say: TimeFormat, time: Value) -> str:
    if time.value is None:
        return cannot_say("when more testing will stop paying")
    if time.value <= say.now:
        return "More testing probably costs more than it saves."
    return f"Testing stops paying {_when(analysis, say, time, say.now)}."


def _failure(analysis: Analysis, say: TimeFormat, time: Value) -> str:
    name = f"{say.noun.capitalize()} {whole(analysis.settings.failure or 0)}"
    if time.value is None and analysis.fit:
        return f"{name} may never come."
    if time.value is None:
        return f"{name} cannot be foreseen yet."
    if time.low is None:
        return f"{name} had come by {say.moment(time.value)}."
    return f"{name} should come {_when(analysis, say, time, say.now)}."


def _when(analysis: Analysis, say: TimeFormat, value: Value, start: float) -> str:
    middle, low, high = (max((x or 0) - start, 0) for x in (value.value, value.low, value.high))
    return f"{say.after(middle, 2)} {_promised(analysis, say.waits(low, high))}"


def _promised(analysis: Analysis, ends: str = "") -> str:
    """The range in brackets, with how far it can be trusted."""
    if analysis.fits_poorly:
        return bracketed(ends, "but the fit is poor")
    if analysis.settings.model:
        return bracketed(ends, sure_if_the_curve_holds(analysis.settings.confidence))
    return bracketed(ends, sure(analysis.settings.confidence))
