"""What is asked of an outlook, with the blanks filled in."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from domain.core.contract import TIMESCALE, Arguments, Context
from domain.core.errors import InputError
from domain.forecast.forecast import Forecast, forecast_of
from domain.forecast.history import History
from domain.forecast.predictor import calibrated_waits
from domain.forecast.round_times import default_horizon
from domain.inputs.release_dates import read_release_dates
from domain.numerics.arrays import Floats
from domain.presenting.times import TimeFormat

_DAYS_IN_THE_FIELD = 90
_FARTHEST = 1e6  # times the length of the log
_IN_SIGHT = 25
_MONTHLY_BARS = 680  # days


@dataclass(frozen=True, eq=False)
class Question:
    prospect: Forecast
    context: Context
    horizon: float
    level: float
    limit: int | None = None
    target_rate: float | None = None
    target_open: int | None = None

    @property
    def history(self) -> History:
        return self.prospect.history

    @cached_property
    def say(self) -> TimeFormat:
        """Rates are said in the unit of the target, or else in that of the plot's bars."""
        history, say = self.history, TimeFormat.of(self.history.whole, self.context)
        if self.target_rate:
            return replace(say, favourite=say.typed_in(self.target_rate))
        if say.calendar and history.age > _MONTHLY_BARS * history.one_day:
            return replace(say, favourite=say.span_of("months"))
        return say

    @cached_property
    def forecast(self) -> Floats:
        return self.prospect.paths.failures(self.horizon)

    @cached_property
    def time_to_rate(self) -> Floats:
        """A wait out of all proportion to the log is as good as unknown."""
        waits = self.prospect.paths.time_to_rate(self.target_rate or 0.0)
        history = self.history
        waits = calibrated_waits(waits, history.age)
        field = 0.0 if history.day is None else history.day - history.now + 3650 * history.one_day
        return np.where(waits > max(_IN_SIGHT * history.age, field), math.inf, waits)


def question_of(arguments: Arguments, context: Context) -> Question:
    dates = read_release_dates(arguments["released"] or "", arguments[TIMESCALE])
    release = arguments["release"] or ""
    prospect = forecast_of(arguments["data"], context, arguments["until"], release, dates)
    if (arguments["horizon"] or 0) > _FARTHEST * prospect.history.now:
        raise InputError("must be at most a million times the length of the log", "horizon")
    if arguments["target_open"] is not None and not prospect.backlog:
        lack = "needs a log that says when each bug was closed, or how many were fixed each period"
        raise InputError(lack, "target_open")
    return Question(
        prospect,
        context,
        arguments["horizon"] or _horizon(prospect.history),
        arguments["confidence"],
        arguments["limit"],
        arguments["target_intensity"],
        arguments["target_open"],
    )


def _horizon(history: History) -> float:
    """Around a release, the question is its first months in the field."""
    field = _DAYS_IN_THE_FIELD * history.one_day if history.day is not None else 0.0
    if history.day is None or not history.whole.calendar or history.now > history.day + 4 * field:
        wait = max(history.day - history.now, 0.0) if history.day is not None else 0.0
        return wait + default_horizon(history.whole, history.age)
    return max(history.day - history.now, 0.0) + field
