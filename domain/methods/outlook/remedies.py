"""What would get a requirement met, for the figures that only the outlook gives."""

import math

from domain.forecast import OpenBugs
from domain.presenting.numbers import whole
from domain.presenting.outlook.question import FARTHEST_HORIZON, Question


def closings_needed(question: Question, backlog: OpenBugs, horizon: float, most_open: float) -> str:
    if not 0 <= horizon <= FARTHEST_HORIZON * question.history.now:
        return ""
    _, expected, high = question.interval(backlog.at(horizon))
    excess = high - most_open
    if not 0 < excess <= expected or most_open < 0:  # no more can be closed than will be open
        return ""
    when = question.say.within(horizon)
    return f"To be sure of it, close {whole(math.ceil(excess))} more than usual {when}."
