"""What can be done about a requirement that is not met: another limit, another date, or a wait."""

import math
from bisect import bisect_left
from collections.abc import Callable

from domain.core.contract import Condition
from domain.core.timescale import Measure
from domain.core.value import Value
from domain.forecast import SamplePaths
from domain.numerics.arrays import Floats
from domain.presenting.grammar import joined
from domain.presenting.numbers import amount
from domain.presenting.outlook.development import ASK_BY_A_DATE
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.quiet_time import (
    Recalculation,
    quiet_time,
    quiet_time_for_fit,
    round_waits,
)

_Figure = Callable[[SamplePaths, float], Floats]
"""A figure in each path, as it will be after a wait."""


def remedy_for_paths(question: Question, condition: Condition, value: Value) -> str:
    """For a figure that is read off the sample paths."""
    limit, figure = condition.limit, _figure(question, condition.name)
    if limit is None:
        return ""
    if figure is None or not condition.at_most:
        return passing_limit(question, condition, value)

    def is_met(wait: float) -> bool:
        return question.upper_bound(figure(question.forecast.after_quiet(wait), 0.0)) <= limit

    # What a part's own quiet would do is not known: its paths follow the whole log's.
    other = "" if question.parts else quiet_time(question, is_met)
    other = other or _later(question, figure, limit)
    if not other and condition.name == "forecast":
        other = _sooner(question, limit)
    elif not other and value.high == math.inf and question.say.calendar:
        other = f"This log sets no upper limit on it. {ASK_BY_A_DATE}"
    return joined(passing_limit(question, condition, value), other)


def remedy_for_fit(
    question: Question, condition: Condition, value: Value | None, figures: Recalculation
) -> str:
    passing = passing_limit(question, condition, value) if value else ""
    if question.forecast.is_ongoing:  # a curve would take the quiet for the end
        return passing
    return joined(passing, quiet_time_for_fit(question, condition, figures))


def passing_limit(question: Question, condition: Condition, value: Value) -> str:
    """The tightest limit that the value and its cross-checks all meet. Nothing if there is none."""
    ranges = [one.ends or (0.0, math.inf) for one in (value, *value.cross_checks)]
    say, low, high = question.say, min(low for low, _ in ranges), max(high for _, high in ranges)
    if not condition.at_most:
        if not 0 < low < math.inf or value.measure in (Measure.RATE, Measure.AHEAD):
            return ""
        return f"At least {amount(low, 3, 'down')} would pass."
    if high == math.inf:
        return ""
    if value.measure is Measure.AHEAD and say.calendar:
        return f"The first date that would pass is {say.moment(say.now + high)}."
    if value.measure is Measure.RATE and say.calendar:
        per = say.unit_as_typed(condition.limit or high)
        return f"At most {amount(high * per.length, 3, 'up')} {per.name} would pass."
    digits = 15 if high.is_integer() else 3
    return f"{joined('At most', amount(high, digits, 'up'), value.unit)} would pass."


def _figure(question: Question, name: str) -> _Figure | None:
    """`None` for one that waiting does not lower."""

    def failures(paths: SamplePaths, wait: float, horizon: float) -> Floats:
        return paths.failures(wait + horizon) - paths.failures(wait)

    figures: dict[str, _Figure] = {
        "forecast": lambda paths, wait: failures(paths, wait, question.horizon),
        "remaining": lambda paths, wait: failures(paths, wait, math.inf),
        "intensity": lambda paths, wait: paths.rate(wait),
        "time_to_intensity": lambda paths, wait: (
            paths.time_to_rate(question.target_rate or 0) - wait
        ),
    }
    return figures.get(name)


def _later(question: Question, figure: _Figure, limit: float) -> str:
    """The first time from which the figure is within the limit, as the rate falls."""
    if question.forecast.is_ongoing:
        return ""
    for wait in round_waits(question.history):
        if question.upper_bound(figure(question.paths, wait)) <= limit:
            when = question.say.after(wait, before_a_date="from")
            return f"This limit should pass {when}, if testing goes on."
    return ""


def _sooner(question: Question, limit: float) -> str:
    """The farthest horizon, in whole days, whose failures are within the limit."""
    say, day = question.say, question.history.one_day
    if not say.calendar:
        return ""

    def is_over(days: int) -> bool:
        return question.upper_bound(question.paths.failures(end_of(days))) > limit

    def end_of(days: int) -> float:
        return say.end_of_day(say.now + days * day) - say.now

    days = bisect_left(range(1, math.ceil(question.horizon / day)), True, key=is_over)
    if days < 7:  # so near a date is of no use
        return ""
    return f"This limit would pass for a forecast to {say.moment(say.now + end_of(days))}."
