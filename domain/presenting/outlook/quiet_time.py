"""The time without a failure that would get a requirement met, where that may well happen."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from domain.core.contract import Condition, Context
from domain.core.data import FailureLog
from domain.core.memo import Memo
from domain.core.value import Value
from domain.forecast import History, nearest_round
from domain.numerics.binning import usual_period
from domain.presenting.outlook.question import Question

# The waits that are tried: round lengths near these shares of the log's, or these days.
_SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2)
_DAYS = (1, 2, 4, 7, 14, 21, 28, 42, 56, 90, 120, 180, 270, 365, 730)
_LEAST_CHANCE = 0.05  # of so long a quiet: hoping for a rarer one is no plan

Recalculation = Callable[[FailureLog, Context], Iterable[Value]]
"""The ranges that must all meet the limit, the cheapest first: they are made only as needed."""


def quiet_time(question: Question, is_met: Callable[[float], bool]) -> str:
    """A sentence, or nothing. `is_met` is told how long the quiet lasts."""
    say, history, deadline = question.say, question.history, math.inf
    if say.calendar:
        deadline = question.horizon
    if history.day is not None and history.day > history.now:
        deadline = min(deadline, history.day - history.now)
    waits = [
        wait
        for wait in round_waits(history)
        if wait < deadline and np.mean(question.paths.failures(wait) == 0) >= _LEAST_CHANCE
    ]
    place = bisect_left(waits, True, key=is_met)
    if place == len(waits):
        return ""
    return f"Another {say.length(waits[place])} with no new {say.noun} would settle it."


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

    return quiet_time(question, is_met)


def round_waits(history: History) -> list[float]:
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
