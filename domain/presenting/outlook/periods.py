"""The periods in which a log is drawn as bars."""

import math

import numpy as np

from domain.core.timescale import SECONDS
from domain.forecast.history import History
from domain.forecast.round_times import default_horizon, nearest_round
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period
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


def periods_of(history: History, say: TimeFormat, horizon: float) -> tuple[Floats, float, str]:
    """Their edges, their length and its name. The last ends now, so it is never cut short."""
    own = usual_period(history.log)
    past = min(history.age, _HORIZONS_BACK * max(horizon, own, default_horizon(history.whole)))
    shown = past + min(horizon, past)
    period, name = _period(say, max(shown / _MOST_BARS, own), own)
    count = max(math.ceil(past / period - 1e-6), 1)
    edges = np.maximum(history.now - period * np.arange(count, -1, -1), history.start)
    edges[0] = history.start if past == history.age else edges[0]
    if history.log.kind == "counts":
        ends = history.marks[0]
        places = np.round(np.interp(edges, ends, np.arange(len(ends)))).astype(np.intp)
        edges = ends[np.unique([*places, len(ends) - 1, min(places[0], len(ends) - 2)])]
    return edges, period, name


def _period(say: TimeFormat, least: float, own: float) -> tuple[float, str]:
    if say.calendar:
        for name, seconds in _NAMED.items():
            period = seconds / SECONDS[say.calendar.unit]
            if 0.96 * least <= period < 60 * least:
                return period, name
    unit = own or 1.0
    period = nearest_round(least / unit)
    period = unit * (period if period >= 0.9 * least / unit else nearest_round(2 * period))
    return period, say.length(period).removeprefix("1 ")
