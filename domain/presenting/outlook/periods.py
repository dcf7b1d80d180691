"""How much of a log and its future a plot shows, and the periods in which it is drawn as bars."""

import math
from typing import NamedTuple

import numpy as np

from domain.core.timescale import SECONDS
from domain.forecast import default_horizon, nearest_round
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period
from domain.presenting.outlook.question import Question
from domain.presenting.times import TimeFormat

_PAST_OVER_FUTURE = 1.8  # so that the future has over a third of the width
_MOST_PAST_OVER_FUTURE = 12  # in the whole history, so that the range still shows
_HORIZONS_BACK, _HORIZONS_BACK_IF_ONGOING = 8, 4
# At 80 columns, 27 bars have a gap between each two. Familiar periods are worth closer ones.
_MOST_BARS, _MOST_FAMILIAR_BARS = 27, 42
# Whole weeks, so that weekends do not show as a ripple.
_NAMED = {
    "minute": SECONDS["minutes"],
    "10 minutes": 10 * SECONDS["minutes"],
    "hour": SECONDS["hours"],
    "6 hours": 6 * SECONDS["hours"],
    "day": SECONDS["days"],
    "week": SECONDS["weeks"],
    "2 weeks": 2 * SECONDS["weeks"],
    "month": SECONDS["months"],
    "2 months": 2 * SECONDS["months"],
    "quarter": SECONDS["quarters"],
    "half year": 2 * SECONDS["quarters"],
    "year": SECONDS["years"],
}


class Extent(NamedTuple):
    past: float
    future: float


class Periods(NamedTuple):
    edges: Floats  # the last period ends now, so it is never cut short
    length: float
    name: str


def near_extent(question: Question) -> Extent:
    """The latest part of the log. The future goes on past the horizon if it would be a sliver."""
    history, horizon = question.history, question.horizon
    logged = usual_period(history.log)
    if question.forecast.is_ongoing:
        past = _HORIZONS_BACK_IF_ONGOING * max(horizon, 3 * logged, 14 * history.one_day)
    else:
        past = _HORIZONS_BACK * max(horizon, logged, default_horizon(history.whole))
    past = min(past, history.age)
    return Extent(past, max(horizon, past / _PAST_OVER_FUTURE))


def whole_extent(question: Question) -> Extent:
    age = question.history.age
    least = min(age / _MOST_PAST_OVER_FUTURE, question.forecast.in_sight)
    return Extent(age, max(question.horizon, least))


def periods_of(question: Question, extent: Extent) -> Periods:
    history, past = question.history, extent.past
    shown = past + min(extent.future, past)
    length, name = _round_period(question.say, shown, usual_period(history.log))
    count = max(math.ceil(past / length - 1e-6), 1)
    if past < history.age:  # a part of a period would add to the past's share of the width
        count = max(math.floor(past / length + 0.05), 1)
    edges = np.maximum(history.now - length * np.arange(count, -1, -1), history.start)
    if past == history.age:
        edges[0] = history.start
    if history.log.kind == "counts":
        edges = _snapped(edges, history.known_times)
    return Periods(edges, length, name)


def _round_period(say: TimeFormat, shown: float, logged: float) -> tuple[float, str]:
    """The shortest that gives few enough bars. A week and the log's own period are familiar."""
    least = max(shown / _MOST_BARS, logged)
    least_if_familiar = max(shown / _MOST_FAMILIAR_BARS, logged)
    if least_if_familiar == logged:
        least = logged
    if say.calendar:
        for name, seconds in _NAMED.items():
            length = seconds / SECONDS[say.calendar.unit]
            if 0.96 * (least_if_familiar if name == "week" else least) <= length < 60 * least:
                return length, name
    unit = logged or 1.0
    multiple = nearest_round(least / unit)
    if multiple < 0.9 * least / unit:
        multiple = nearest_round(2 * multiple)
    return unit * multiple, say.period(unit * multiple)


def _snapped(edges: Floats, logged: Floats) -> Floats:
    """Each at the nearest edge of the log's own periods, with at least one period left."""
    last = len(logged) - 1
    places = np.round(np.interp(edges, logged, np.arange(len(logged)))).astype(np.intp)
    return np.asarray(logged[np.unique([*places, last, min(places[0], last - 1)])])
