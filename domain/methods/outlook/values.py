"""The figures that only the outlook gives. Each is read from the same sample paths."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.core.timescale import Measure
from domain.core.value import Doubt, RangeKind, Value
from domain.forecast import OpenBugs
from domain.numerics.arrays import Floats
from domain.presenting.numbers import likelihood, outward, sure, whole
from domain.presenting.outlook.doubts import forecast_doubts, release_doubts
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.values import count_range, predicted, reach_of, unsaid
from domain.presenting.sentences import bracketed
from domain.presenting.values import recorded

_UNSEEN_BUGS = Doubt(
    "unseen-bugs",
    "more bugs were fixed than found, so the log does not show all that are open",
    "Add the bugs that were open at the start to period 1.",
)


def chance(question: Question, limit: int) -> Value:
    say, share = question.say, float(np.mean(question.failures <= limit))
    most = f"at most {say.count(limit, 'more')}" if limit else f"no {say.nouns}"
    return Value(
        "chance",
        f"Chance of {most}",
        min(max(share, 0.001), 0.999),  # so few paths can show neither 0 nor 1
        kind=RangeKind.ESTIMATE,
        headline=True,
        doubts=forecast_doubts(question, question.horizon),
        about=question.about,
        says=f"{most.capitalize()} {say.within(question.horizon)}: {likelihood(share)} likely.",
    )


def in_field(question: Question) -> Iterator[Value]:
    """From release day to the horizon, if that day comes before it."""
    history, horizon = question.history, question.horizon
    if history.day is None or history.day >= history.now + horizon:
        return
    wait, seen, samples = history.day - history.now, 0, question.failures
    if wait > 0:
        samples = samples - question.paths.failures(wait)
    elif wait < 0:
        seen = round(history.failures - float(history.total(history.day)))
    length = question.say.length(horizon - wait)
    value = predicted(question, "in_field", f"First {length} in the field", seen + samples, horizon)
    says = f"About {whole(value.value or 0)} in the first {length} after release"
    says += f" {count_range(value)}"
    if seen:
        says += f", {whole(seen)} so far"
    # On release day it is the forecast over again, and a forecast to that day has no use for it.
    is_news = bool(history.days_to_release) and horizon - wait > 1.001 * history.one_day
    yield replace(value, says=f"{says}.", headline=is_news)


def rate_now(question: Question) -> Value:
    rates = question.paths.rate()
    low, middle, high = question.interval(rates)
    per = question.say.unit_for(middle, high)
    ends = outward(low * per.length, high * per.length)
    value = replace(
        predicted(question, "intensity", "Rate now", rates, 0.0),
        kind=RangeKind.CREDIBLE,
        unit=question.context.per_unit,
        measure=Measure.RATE,
        says=f"About {per.text(middle)} now {bracketed(ends, sure(question.level))}.",
    )
    if per.length == 1:
        return value
    return replace(value, remark=f"about {per.text(middle)}", said_per=(per.length, per.name))


def time_to_rate(question: Question, target: float) -> Value:
    goal = f"under {question.say.target(target)}"
    return _wait(question, "time_to_intensity", goal, question.forecast.time_to_rate(target))


def open_later(question: Question, backlog: OpenBugs) -> Value:
    horizon, when = question.horizon, question.at_horizon
    later = predicted(question, "open", f"Open {when}", backlog.at(horizon), horizon)
    count = f"about {whole(later.value)}" if later.value else "probably none"
    says = f"{whole(backlog.now)} open now; {count} {when} {count_range(later)}."
    return replace(later, says=says, when=when).doubted(*_unseen(backlog))


def open_now(question: Question, backlog: OpenBugs) -> Value:
    now = replace(recorded("open_now", "Open now", backlog.now), about=question.about)
    return now.doubted(*release_doubts(question), *_unseen(backlog))


def open_bugs(question: Question, backlog: OpenBugs, target: int | None) -> Iterator[Value]:
    later = open_later(question, backlog)
    yield later
    if target is not None:
        goal = f"down to {whole(target)} open"
        waits = backlog.time_to(target)
        waits[waits > question.forecast.in_sight] = math.inf
        wait = _wait(question, "time_to_open", goal, waits)
        if backlog.now <= target < (later.high or 0):
            wait = replace(wait, says=f"Already {goal}, but new bugs may take it back above that.")
        yield wait.doubted(*_unseen(backlog))
    yield open_now(question, backlog)


def _unseen(backlog: OpenBugs) -> list[Doubt]:
    return [_UNSEEN_BUGS] if backlog.lifetimes.inherited else []


def history_figures(question: Question) -> Iterator[Value]:
    history, say, unit = question.history, question.say, question.context.unit
    doubts = forecast_doubts(question, 0.0)
    yield Value("trend", "Trend", None, text=question.forecast.trend.direction, doubts=doubts)
    yield Value("development", "Development", None, text=question.forecast.development.word)
    for jump in question.forecast.jumps[-1:]:
        yield Value(
            "jump",
            "Latest jump in the rate",
            jump.time,
            kind=RangeKind.ESTIMATE,
            unit=unit,
            text=say.moment(jump.time) if say.calendar else "",
            measure=Measure.MOMENT,
        )
    seen = recorded("failures", f"{say.nouns.capitalize()} seen", history.failures)
    yield seen.doubted(*release_doubts(question))
    yield recorded("end", "Time observed", history.age, unit)
    yield recorded("horizon", "Time ahead", question.horizon, unit)


def _wait(question: Question, name: str, goal: str, waits: Floats) -> Value:
    reach = reach_of(question, waits)
    value = replace(
        predicted(question, name, f"Time until {goal}", waits, reach, endless="not in sight"),
        unit=question.context.unit,
        measure=Measure.AHEAD,
        says=_wait_sentence(question, goal, waits),
    )
    if not value.says:
        value = unsaid(value, _unknown_wait(question, goal, waits))
    if value.low != math.inf:
        return value
    # No log can prove "never". What it shows is that the wait is long.
    long = min(question.history.age, question.forecast.in_sight)
    if waits.min() > question.horizon:
        return replace(value, low=max(question.horizon, long))
    return replace(value, low=long)


def _wait_sentence(question: Question, goal: str, waits: Floats) -> str:
    """Nothing where the log cannot say."""
    say = question.say
    low, middle, high = question.interval(waits)
    if high == 0:
        return f"Already {goal}."
    if middle == 0:
        return f"Probably {goal} already ({likelihood(float(np.mean(waits == 0)))} likely)."
    # An open-ended date is no answer if it is far off, or if the rate is only wandering.
    if high < math.inf or (middle <= question.history.age and not question.forecast.is_ongoing):
        ends = bracketed(say.waits(low, high), sure(question.level))
        return f"Probably {goal} {say.after(middle, 2)} {ends}."
    return ""


def _unknown_wait(question: Question, goal: str, waits: Floats) -> str:
    unknown = f"when it will be {goal}"
    soon = float(np.mean(waits <= question.horizon))
    if soon >= 0.05:
        unknown += f": {likelihood(soon)} likely {question.say.within(question.horizon)}"
    return unknown
