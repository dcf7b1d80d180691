"""The periods in which a log is drawn as bars."""

import math
from typing import NamedTuple

import numpy as np

from domain.core.timescale import SECONDS
from domain.forecast import default_horizon, nearest_round
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period
from domain.presenting.outlook.question import Question
from domain.presenting.times import TimeFormat

_MOST_BARS = 56  # one a column, at 80 columns
_HORIZONS_BACK = 8  # any more, and the forecast is a sliver. The total shows all of the log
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
    "year": SECONDS["years"],
}


class Periods(NamedTuple):
    edges: Floats  # the last period ends now, so it is never cut short
    length: float
    name: str


def periods_of(question: Question) -> Periods:
    history, horizon = question.history, question.horizon
    logged = usual_period(history.log)
    past = min(history.age, _HORIZONS_BACK * max(horizon, logged, default_horizon(history.whole)))
    shown = past + min(horizon, past)
    length, name = _round_period(question.say, max(shown / _MOST_BARS, logged), logged)
    count = max(math.ceil(past / length - 1e-6), 1)
    edges = np.maximum(history.now - length * np.arange(count, -1, -1), history.start)
    if past == history.age:
        edges[0] = history.start
    if history.log.kind == "counts":
        edges = _snapped(edges, history.known_times)
    return Periods(edges, length, name)


def _round_period(say: TimeFormat, least: float, logged: float) -> tuple[float, str]:
    if say.calendar:
        for name, seconds in _NAMED.items():
            length = seconds / SECONDS[say.calendar.unit]
            if 0.96 * least <= length < 60 * least:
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
