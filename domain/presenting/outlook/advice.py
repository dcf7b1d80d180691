"""What would get a requirement met."""

import math
from bisect import bisect_left
from collections.abc import Callable

from domain.core.contract import Condition
from domain.forecast.round_times import nearest_round
from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period
from domain.numerics.sampling import central_interval
from domain.presenting.numbers import whole
from domain.presenting.outlook.question import Question

_SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2)  # of the log's length
_DAYS = (1, 2, 4, 7, 14, 21, 28, 42, 56, 90, 120, 180, 270, 365, 730)


def advice(question: Question, condition: Condition) -> str:
    """A sentence, or nothing."""
    limit, name = condition.limit, condition.name
    if limit is None or not condition.at_most:
        return ""
    if name in ("open", "time_to_open"):
        return _closing(question, name, limit)
    if name == "in_field":
        return _in_field(question)
    figures: dict[str, Callable[[SamplePaths], Floats]] = {
        "forecast": lambda paths: paths.failures(question.horizon),
        "remaining": lambda paths: paths.failures(math.inf),
        "intensity": lambda paths: paths.rate(),
        "time_to_intensity": lambda paths: paths.time_to_rate(question.target_rate or 0.0),
    }
    if name not in figures:
        return ""

    def met(wait: float) -> bool:
        return (
            central_interval(figures[name](question.prospect.after_quiet(wait)), question.level)[2]
            <= limit
        )

    return quiet_time(question, met)


def quiet_time(question: Question, met: Callable[[float], bool]) -> str:
    """The shortest round spell with no failure after which `met` holds, as a sentence."""
    say, waits = question.say, _waits(question)
    place = bisect_left(waits, True, key=met)
    if place == len(waits):
        return f"Even {say.length(waits[-1])} with no new {say.noun} would not settle it."
    return f"Another {say.length(waits[place])} with no new {say.noun} would settle it."


def _waits(question: Question) -> list[float]:
    history = question.history
    waits = [nearest_round(share * history.age) for share in _SHARES]
    if question.say.calendar and history.age > 14 * history.one_day:
        waits = [days * history.one_day for days in _DAYS if days * history.one_day <= waits[-1]]
    if period := usual_period(history.log):
        waits = [period * math.ceil(wait / period - 1e-9) for wait in waits]
    return sorted(set(waits))


def _in_field(question: Question) -> str:
    if (question.history.day or 0.0) < question.history.now:
        return "The range narrows with each week in the field."
    return "Only time in the field will narrow this much: its first weeks tell the most."


def _closing(question: Question, name: str, limit: float) -> str:
    backlog = question.prospect.backlog
    horizon, most = (question.horizon, limit) if name == "open" else (limit, question.target_open)
    if backlog is None or most is None or not 0 <= horizon <= 1e6 * question.history.now:
        return ""
    excess = central_interval(backlog.at(horizon), question.level)[2] - most
    if excess <= 0:
        return ""
    when = question.say.within(horizon)
    return f"To be sure of it, close {whole(math.ceil(excess))} more than usual {when}."
