"""What would get a requirement met."""

import math
from bisect import bisect_left
from collections.abc import Callable

from domain.contract import Condition
from domain.outlook.enquiry import Enquiry
from domain.outlook.futures import Draws, Futures
from domain.outlook.phrasing import whole
from domain.outlook.predictor import span
from domain.outlook.round_times import nearest_round, usual_period

_SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2)  # of the log's length
_DAYS = (1, 2, 4, 7, 14, 21, 28, 42, 56, 90, 120, 180, 270, 365, 730)


def advice(enquiry: Enquiry, condition: Condition) -> str:
    """A sentence, or nothing."""
    limit, name = condition.limit, condition.name
    if limit is None or not condition.at_most:
        return ""
    if name in ("open", "time_to_open"):
        return _closing(enquiry, name, limit)
    if name == "in_field":
        return _in_field(enquiry)
    figures: dict[str, Callable[[Futures], Draws]] = {
        "forecast": lambda futures: futures.failures(enquiry.horizon),
        "remaining": lambda futures: futures.failures(math.inf),
        "intensity": lambda futures: futures.rate(),
        "time_to_intensity": lambda futures: futures.time_to_rate(enquiry.target_rate or 0.0),
    }
    if name not in figures:
        return ""

    def met(wait: float) -> bool:
        return span(figures[name](enquiry.prospect.after_quiet(wait)), enquiry.level)[2] <= limit

    return quiet_time(enquiry, met)


def quiet_time(enquiry: Enquiry, met: Callable[[float], bool]) -> str:
    """The shortest round spell with no failure after which `met` holds, as a sentence."""
    say, waits = enquiry.say, _waits(enquiry)
    place = bisect_left(waits, True, key=met)
    if place == len(waits):
        return f"Even {say.length(waits[-1])} with no new {say.noun} would not settle it."
    return f"Another {say.length(waits[place])} with no new {say.noun} would settle it."


def _waits(enquiry: Enquiry) -> list[float]:
    subject = enquiry.subject
    waits = [nearest_round(share * subject.age) for share in _SHARES]
    if enquiry.say.calendar and subject.age > 14 * subject.one_day:
        waits = [days * subject.one_day for days in _DAYS if days * subject.one_day <= waits[-1]]
    if period := usual_period(subject.log):
        waits = [period * math.ceil(wait / period - 1e-9) for wait in waits]
    return sorted(set(waits))


def _in_field(enquiry: Enquiry) -> str:
    if (enquiry.subject.day or 0.0) < enquiry.subject.now:
        return "The range narrows with each week in the field."
    return "Only time in the field will narrow this much: its first weeks tell the most."


def _closing(enquiry: Enquiry, name: str, limit: float) -> str:
    backlog = enquiry.prospect.backlog
    horizon, most = (enquiry.horizon, limit) if name == "open" else (limit, enquiry.target_open)
    if backlog is None or most is None or not 0 <= horizon <= 1e6 * enquiry.subject.now:
        return ""
    excess = span(backlog.at(horizon), enquiry.level)[2] - most
    if excess <= 0:
        return ""
    when = enquiry.say.within(horizon)
    return f"To be sure of it, close {whole(math.ceil(excess))} more than usual {when}."
