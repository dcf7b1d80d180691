"""The time without a failure that would get a requirement met."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import replace

from domain.core.contract import Condition, Context
from domain.core.data import FailureLog
from domain.core.memo import Memo
from domain.core.value import Value
from domain.forecast import History, SamplePaths, nearest_round
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period
from domain.presenting.outlook.question import Question

# The waits that are tried: round lengths near these shares of the log's, or these days.
_SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2)
_DAYS = (1, 2, 4, 7, 14, 21, 28, 42, 56, 90, 120, 180, 270, 365, 730)

Recalculation = Callable[[FailureLog, Context], Iterable[Value]]
"""The ranges that must all meet the limit, the cheapest first: they are made only as needed."""


def quiet_time_for_forecast(question: Question, condition: Condition) -> str:
    """A sentence, or nothing where the condition is not one that quiet would help."""
    figures: dict[str, Callable[[SamplePaths], Floats]] = {
        "forecast": lambda paths: paths.failures(question.horizon),
        "remaining": lambda paths: paths.failures(math.inf),
        "intensity": lambda paths: paths.rate(),
        "time_to_intensity": lambda paths: paths.time_to_rate(question.target_rate or 0.0),
    }
    figure, limit = figures.get(condition.name), condition.limit
    if figure is None or limit is None or not condition.at_most:
        return ""

    def is_met(wait: float) -> bool:
        return question.upper_bound(figure(question.forecast.after_quiet(wait))) <= limit

    return _quiet_time(question, is_met)


def quiet_time_for_fit(question: Question, condition: Condition, figures: Recalculation) -> str:
    """Each trial adds a quiet spell to the log, and the method calculates it anew."""
    context, history = question.context, question.history
    # The trials keep their fits apart, so that they do not crowd out those of real logs.
    kept: dict[float, tuple[FailureLog, Memo]] = context.memo.get(("quiet", history), dict)

    def is_met(wait: float) -> bool:
        if wait not in kept:
            kept[wait] = history.log_at(history.now + wait), Memo()
        log, memo = kept[wait]
        bare = replace(context, plots=False, tables=False, memo=memo)
        return all(_meets(condition, value) for value in figures(log, bare))

    return _quiet_time(question, is_met)


def _quiet_time(question: Question, is_met: Callable[[float], bool]) -> str:
    say, waits = question.say, _round_waits(question.history)
    place = bisect_left(waits, True, key=is_met)
    if place == len(waits):
        return f"Even {say.length(waits[-1])} with no new {say.noun} would not settle it."
    return f"Another {say.length(waits[place])} with no new {say.noun} would settle it."


def _round_waits(history: History) -> list[float]:
    waits = [nearest_round(share * history.age) for share in _SHARES]
    if history.whole.calendar and history.age > 14 * history.one_day:
        waits = [days * history.one_day for days in _DAYS if days * history.one_day <= waits[-1]]
    if period := usual_period(history.log):
        waits = [period * math.ceil(wait / period - 1e-9) for wait in waits]
    return sorted(set(waits))


def _meets(condition: Condition, value: Value) -> bool:
    if value.ends is None or condition.limit is None or value.doubts:
        return False
    low, high = value.ends
    if condition.at_most:
        return high <= condition.limit
    return low >= condition.limit
