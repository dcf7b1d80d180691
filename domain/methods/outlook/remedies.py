"""What would get a requirement met, for the figures that only the outlook gives."""

import math

import numpy as np

from domain.forecast import OpenBugs
from domain.presenting.numbers import whole
from domain.presenting.outlook.question import FARTHEST_HORIZON, Question

_LATER = np.geomspace(1.05, 8, 24).tolist()  # the horizons that are tried, as multiples of this one


def closings_needed(question: Question, backlog: OpenBugs, horizon: float, most_open: float) -> str:
    if not 0 <= horizon <= FARTHEST_HORIZON * question.history.now:
        return ""
    _, expected, high = question.interval(backlog.at(horizon))
    excess = high - most_open
    if not 0 < excess <= expected or most_open < 0:  # no more can be closed than will be open
        return ""
    when = question.say.within(horizon)
    return f"To be sure of it, close {whole(math.ceil(excess))} more than usual {when}."


def first_date_with_few_open(question: Question, backlog: OpenBugs, most_open: float) -> str:
    say = question.say
    for multiple in _LATER:
        horizon = say.end_of_day(say.now + multiple * question.horizon) - say.now
        if horizon > question.forecast.in_sight:
            break
        if question.upper_bound(backlog.at(horizon)) <= most_open:
            return f"This limit would pass {say.after(horizon, before_a_date='on')}."
    return ""
