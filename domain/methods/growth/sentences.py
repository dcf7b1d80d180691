"""The answer in plain words."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from domain.core.digits import number
from domain.core.value import Value
from domain.methods.growth.analysis import Study
from domain.methods.growth.titles import title
from domain.presenting.numbers import amount, between, percent, whole
from domain.presenting.outlook.doubts import FEW

_PLANS = ("time_to_intensity", "time_to_reliability", "release_time", "failure_time")
_MOST_SENTENCES = 4
_BLOCKS = 8
_WORTH_SAYING = 1.4  # a change of rate by this factor


def worded(study: Study, values: Sequence[Value]) -> dict[str, Value]:
    """By name, each main one with its sentence."""
    named = {value.name: value for value in values}
    says = {
        "remaining": _remaining(study, named["remaining"], named["forecast"]),
        "intensity": _rate(study, named["intensity"]),
        "reliability": _reliability(study, named["reliability"]),
        **{name: _plan(study, named[name]) for name in _PLANS if name in named},
    }
    return named | {name: replace(named[name], says=text) for name, text in says.items()}


def summary(study: Study, values: Mapping[str, Value]) -> tuple[str, ...]:
    """The forecast, then what was asked for, then the rest as room allows."""
    names = [name for name in ("forecast", *_PLANS, "intensity", "remaining") if name in values]
    return tuple(values[name].says for name in names[:_MOST_SENTENCES])


def _sure(study: Study) -> str:
    if study.fits_poorly:
        return "but the fit is poor"
    level = f"{percent(study.plan.confidence)} sure"
    return f"{level} if the curve holds" if study.plan.model else level


def _rate(study: Study, rate: Value) -> str:
    say, observed, high = study.say, study.observed, rate.high or 0.0
    if rate.value is None or observed.failures < FEW:
        seen = say.count(observed.failures) if observed.failures else f"No {say.nouns}"
        most = max(high, rate.cross_checks[0].high or 0.0)
        return f"{seen} in {say.length(observed.end)}: the rate is under {say.rate(most)}."
    length, per = say.per(max(rate.value, high / 20))
    now = f"{amount(rate.value * length)} {per} now"
    if rate.value * observed.end < 0.01:
        now = "next to none now"
    if study.plan.model and study.fit:
        return f"By the {title(study.fit)} curve, the rate is {now}."
    ends = observed.equal_ends(_BLOCKS)
    peak = float(np.max(np.diff(observed.found_by(ends), prepend=0) / np.diff(ends, prepend=0)))
    since = f", down from {amount(peak * length)}" * (peak > _WORTH_SAYING * rate.value)
    return {
        "falling": f"{say.nouns.capitalize()} are getting rarer: {now}{since}.",
        "rising": f"The rate is rising: {now}.",
        "flat": f"The rate is flat: {now}.",
        "unknown": f"The rate is {now}, with no clear trend at present.",
    }[study.question.prospect.own.trend]


def _remaining(study: Study, left: Value, forecast: Value) -> str:
    if left.value is None or left.ends is None or not study.fit:
        return "This log cannot say how many defects are left."
    (low, high), about = left.ends, whole(left.value)
    if study.fit.remaining < (forecast.value or 0) - 0.5:
        return "The curve has fewer left than the forecast, so it cannot say how many are."
    if high == math.inf:
        return f"Perhaps {about} more in all, but this log puts no upper limit on it."
    span, most = between(math.floor(low), max(1, math.ceil(high))), left.cross_checks[0].high or 0
    count = "Probably no" if about == "0" else f"About {about}"
    said = f"{count} more in all ({span}, {_sure(study)})"
    if most == math.inf:
        return f"{said}. The outlook sets no limit."
    return f"{said}. The outlook allows {whole(most)}." if most > math.ceil(high) else f"{said}."


def _reliability(study: Study, chance: Value) -> str:
    low, high = chance.ends or (0.0, 1.0)
    ends = f"{number(low, 2, 'down')} to {number(high, 2, 'up')}"
    mission = study.context.duration(study.plan.mission)
    if chance.value is None:
        return f"The chance of no failure in {mission} is {ends} ({_sure(study)})."
    about = number(chance.value, 2)
    return f"The chance of no failure in {mission} is {about} ({ends}, {_sure(study)})."


def _plan(study: Study, value: Value) -> str:
    plan, say = study.plan, study.say
    if value.name == "release_time":
        return _release(study, value)
    if value.name == "failure_time":
        return _failure(study, value)
    goal = f"{percent(plan.target_reliability or 0)} reliable"
    if value.name == "time_to_intensity":
        goal = f"under {say.target(plan.target_intensity or 0)}"
    if value.value is None:
        return f"This log cannot say when it will be {goal}."
    if value.value == 0:
        certain = value.high == value.cross_checks[0].high == 0 and not value.doubts
        return f"Already {goal}." if certain else f"Perhaps {goal} already, but that is not sure."
    return f"Probably {goal} {_when(study, value, 0.0)}."


def _release(study: Study, value: Value) -> str:
    if value.value is None:
        return "This log cannot say when more testing will stop paying."
    if value.value <= study.observed.end:
        return "More testing probably costs more than it saves."
    return f"Testing stops paying {_when(study, value, study.observed.end)}."


def _failure(study: Study, value: Value) -> str:
    name = f"{study.say.noun.capitalize()} {whole(study.plan.failure or 0)}"
    if value.value is None:
        return f"{name} may never come." if study.fit else f"{name} cannot be foreseen yet."
    if value.low is None:
        return f"{name} had come by {study.say.moment(value.value)}."
    return f"{name} should come {_when(study, value, study.observed.end)}."


def _when(study: Study, value: Value, start: float) -> str:
    middle, low, high = (max((x or 0) - start, 0) for x in (value.value, value.low, value.high))
    return f"{study.say.after(middle, 2)} ({study.say.waits(low, high)}, {_sure(study)})"
