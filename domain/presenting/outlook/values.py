"""The named figures. Each is read from the same futures."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.core.timescale import Measure
from domain.core.value import Covers, RangeKind, Value
from domain.forecast.backlog.open_bugs import OpenBugs
from domain.numerics.arrays import Floats
from domain.numerics.sampling import central_interval
from domain.presenting.numbers import amount, between, likelihood, percent, whole
from domain.presenting.outlook.doubts import FEW, backlog_doubts, doubts, release_doubts
from domain.presenting.outlook.question import Question

NO_END = "no end in sight"
NOT_IN_SIGHT = "not in sight"
_COVERS = (Covers.CHANCE, Covers.SCATTER, Covers.MODEL_CHOICE, Covers.CHANGE)
_RECORD = (Covers.RECORD,)


def values(question: Question) -> tuple[Value, ...]:
    return (
        forecast(question),
        *_chance(question),
        *_in_field(question),
        intensity(question),
        *([time_to_intensity(question)] if question.target_rate else []),
        remaining(question),
        *_backlog(question),
        *_trend(question),
        *_record(question),
    )


def forecast(question: Question) -> Value:
    say, horizon = question.say, question.horizon
    label = f"{say.nouns.capitalize()} {say.within(horizon)}"
    value = _ranged(question, "forecast", label, question.forecast, horizon)
    middle = value.value or 0
    count = (
        f"About {whole(middle)} more" if middle else "Probably no more" if value.high else "No more"
    )
    sure = _sure(question, value)
    says = f"{count} {say.noun if middle == 1 else say.nouns} {say.within(horizon)} {sure}."
    return replace(
        value, says=says if len(says) <= 75 else f"{count} {say.within(horizon)} {sure}."
    )


def remaining(question: Question) -> Value:
    say, samples = question.say, question.prospect.remaining
    label = f"All {say.nouns} still to come"
    value = _ranged(question, "remaining", label, samples, math.inf, NO_END)
    if value.low == math.inf:
        # No log can prove that failures will never end. What is sure is the forecast's own floor.
        value = replace(value, low=_floor(question))
    if question.history.failures < FEW and not question.prospect.learned_from:
        value = replace(value, high=math.inf)
    if value.value is None or value.high == math.inf:
        floor = f": at least {whole(value.low)}" if value.low else ""
        says = f"This log cannot say how many {say.nouns} are left in all{floor}."
        return replace(value, says=says)
    count = f"About {whole(value.value)}" if value.value else "Probably no"
    return replace(value, says=f"{count} more in all {_sure(question, value)}.")


def intensity(question: Question) -> Value:
    rates = question.prospect.paths.rate()
    value = _ranged(question, "intensity", "Rate now", rates, 0.0)
    low, middle, high = central_interval(rates, question.level)
    length, per = question.say.per(max(middle, high / 20))
    ends = f"{amount(low * length, 2, 'down')} to {amount(high * length, 2, 'up')}"
    return replace(
        value,
        kind=RangeKind.CREDIBLE,
        unit=question.context.per_unit,
        measure=Measure.RATE,
        remark=f"about {amount(middle * length)} {per}" if length != 1 else "",
        says=f"About {amount(middle * length)} {per} now ({ends}, {percent(question.level)} sure).",
    )


def time_to_intensity(question: Question) -> Value:
    goal = f"under {question.say.target(question.target_rate or 0.0)}"
    return _wait(question, "time_to_intensity", goal, question.time_to_rate)


def _ranged(
    question: Question, name: str, label: str, samples: Floats, reach: float, endless: str = NO_END
) -> Value:
    low, middle, high = central_interval(samples, question.level)
    return Value(
        name,
        label,
        middle if middle < math.inf else None,
        low,
        high,
        RangeKind.PREDICTION,
        question.level,
        text="" if middle < math.inf else endless,
        headline=True,
        covers=_COVERS,
        doubts=doubts(question, reach),
        outcomes=tuple(samples.tolist()),
    )


def _floor(question: Question) -> float:
    far = question.prospect.paths.failures(max(question.horizon, 10 * question.history.age))
    return central_interval(far, question.level)[0]


def _sure(question: Question, value: Value) -> str:
    low, high = value.ends or (0, math.inf)
    sure = f"{percent(question.level)} sure"
    return f"({between(low, high)}, {sure})" if high else f"({sure})"


def _wait(question: Question, name: str, goal: str, waits: Floats) -> Value:
    say = question.say
    low, middle, high = central_interval(waits, question.level)
    reach = high if high < math.inf else 0.0
    value = _ranged(question, name, f"Time until {goal}", waits, reach, NOT_IN_SIGHT)
    if low == math.inf:
        low = max(question.horizon if waits.min() > question.horizon else 0.0, question.history.age)
    sure = f"{percent(question.level)} sure"
    if high == 0:
        says = f"Already {goal}."
    elif middle == 0:
        says = f"Probably {goal} already ({likelihood(float(np.mean(waits == 0)))} likely)."
    elif high < math.inf or middle <= question.history.age:  # a far, open-ended date is no answer
        says = f"Probably {goal} {say.after(middle, 2)} ({say.waits(low, high)}, {sure})."
    else:
        soon, when = float(np.mean(waits <= question.horizon)), say.within(question.horizon)
        chance = f": {likelihood(soon)} likely {when}" if soon >= 0.05 else ""
        says = f"This log cannot say when it will be {goal}{chance}."
    return replace(value, low=low, unit=question.context.unit, measure=Measure.AHEAD, says=says)


def _chance(question: Question) -> Iterator[Value]:
    if question.limit is None:
        return
    say, chance = question.say, float(np.mean(question.forecast <= question.limit))
    most = f"at most {say.count(question.limit, 'more')}" if question.limit else f"no {say.nouns}"
    yield Value(
        "chance",
        f"Chance of {most}",
        min(max(chance, 0.001), 0.999),  # so few futures can show neither 0 nor 1
        kind=RangeKind.ESTIMATE,
        headline=True,
        doubts=doubts(question, question.horizon),
        says=f"{most.capitalize()} {say.within(question.horizon)}: {likelihood(chance)} likely.",
    )


def _in_field(question: Question) -> Iterator[Value]:
    history, say, horizon = question.history, question.say, question.horizon
    if history.day is None or history.day >= history.now + horizon:
        return
    wait = history.day - history.now
    seen = round(history.failures - float(history.total(history.day))) if wait < 0 else 0
    before = question.prospect.paths.failures(wait) if wait > 0 else 0.0
    label = f"First {say.length(horizon - wait)} in the field"
    value = _ranged(question, "in_field", label, seen + question.forecast - before, horizon)
    says = (
        f"About {whole(value.value or 0)} in the first {say.length(horizon - wait)} after release "
        f"{_sure(question, value)}{f', {whole(seen)} so far' if seen else ''}."
    )
    # On release day it is the forecast over again.
    yield replace(value, says=says, headline=bool(history.days_to_release))


def _backlog(question: Question) -> Iterator[Value]:
    backlog = question.prospect.backlog
    if backlog is None:
        return
    unseen = backlog_doubts(question)
    later = _open(question, backlog).doubted(*unseen)
    yield later
    if (target := question.target_open) is not None:
        goal = f"down to {whole(target)} open"
        wait = _wait(question, "time_to_open", goal, backlog.time_to(target)).doubted(*unseen)
        if backlog.now <= target < (later.high or 0):
            wait = replace(wait, says=f"Already {goal}, but new bugs may take it back above that.")
        yield wait
    unsure = (*release_doubts(question), *unseen)
    yield Value("open_now", "Open now", backlog.now, covers=_RECORD, doubts=unsure)


def _open(question: Question, backlog: OpenBugs) -> Value:
    when = question.say.after(question.horizon)
    when = f"on {when.removeprefix('by ')}" if when.startswith("by ") else when
    value = _ranged(
        question, "open", f"Open {when}", backlog.at(question.horizon), question.horizon
    )
    count = f"about {whole(value.value)}" if value.value else "probably none"
    later = f"{count} {when} {_sure(question, value)}"
    return replace(value, says=f"{whole(backlog.now)} open now; {later}.")


def _trend(question: Question) -> Iterator[Value]:
    own = question.prospect.own
    yield Value("trend", "Trend", None, text=own.trend, doubts=doubts(question, 0.0))
    for time, _, _ in question.prospect.jumps[-1:]:
        yield Value(
            "jump",
            "Latest jump in the rate",
            time,
            kind=RangeKind.ESTIMATE,
            unit=question.context.unit,
            text=question.say.moment(time) if question.say.calendar else "",
            measure=Measure.MOMENT,
        )


def _record(question: Question) -> Iterator[Value]:
    history, unit = question.history, question.context.unit
    seen = f"{question.say.nouns.capitalize()} seen"
    yield Value("failures", seen, history.failures, covers=_RECORD, doubts=release_doubts(question))
    yield Value("end", "Time observed", history.age, unit=unit, covers=_RECORD)
    yield Value("horizon", "Time ahead", question.horizon, unit=unit, covers=_RECORD)
