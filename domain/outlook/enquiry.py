"""What is asked of an outlook, with the blanks filled in."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from domain.contract import TIMESCALE, Arguments, Context
from domain.errors import InputError
from domain.outlook.futures import Draws
from domain.outlook.phrasing import Phrasing
from domain.outlook.predictor import calibrated_waits
from domain.outlook.prospect import Prospect, prospect_of
from domain.outlook.record.release_dates import read_release_dates
from domain.outlook.record.subject import Subject
from domain.outlook.round_times import default_horizon

_DAYS_IN_THE_FIELD = 90
_FARTHEST = 1e6  # times the length of the log
_IN_SIGHT = 25
_MONTHLY_BARS = 680  # days


@dataclass(frozen=True, eq=False)
class Enquiry:
    prospect: Prospect
    context: Context
    horizon: float
    level: float
    limit: int | None = None
    target_rate: float | None = None
    target_open: int | None = None

    @property
    def subject(self) -> Subject:
        return self.prospect.subject

    @cached_property
    def say(self) -> Phrasing:
        """Rates are said in the unit of the target, or else in that of the plot's bars."""
        subject, say = self.subject, Phrasing.of(self.subject.whole, self.context)
        if self.target_rate:
            return replace(say, favourite=say.typed_in(self.target_rate))
        if say.calendar and subject.age > _MONTHLY_BARS * subject.one_day:
            return replace(say, favourite=say.span_of("months"))
        return say

    @cached_property
    def forecast(self) -> Draws:
        return self.prospect.futures.failures(self.horizon)

    @cached_property
    def time_to_rate(self) -> Draws:
        """A wait out of all proportion to the log is as good as unknown."""
        waits = self.prospect.futures.time_to_rate(self.target_rate or 0.0)
        subject = self.subject
        waits = calibrated_waits(waits, subject.age)
        field = 0.0 if subject.day is None else subject.day - subject.now + 3650 * subject.one_day
        return np.where(waits > max(_IN_SIGHT * subject.age, field), math.inf, waits)


def enquiry_of(arguments: Arguments, context: Context) -> Enquiry:
    dates = read_release_dates(arguments["released"] or "", arguments[TIMESCALE])
    release = arguments["release"] or ""
    prospect = prospect_of(arguments["data"], context, arguments["until"], release, dates)
    if (arguments["horizon"] or 0) > _FARTHEST * prospect.subject.now:
        raise InputError("must be at most a million times the length of the log", "horizon")
    if arguments["target_open"] is not None and not prospect.backlog:
        lack = "needs a log that says when each bug was closed, or how many were fixed each period"
        raise InputError(lack, "target_open")
    return Enquiry(
        prospect,
        context,
        arguments["horizon"] or _horizon(prospect.subject),
        arguments["confidence"],
        arguments["limit"],
        arguments["target_intensity"],
        arguments["target_open"],
    )


def _horizon(subject: Subject) -> float:
    """Around a release, the question is its first months in the field."""
    field = _DAYS_IN_THE_FIELD * subject.one_day if subject.day is not None else 0.0
    if subject.day is None or not subject.whole.calendar or subject.now > subject.day + 4 * field:
        wait = max(subject.day - subject.now, 0.0) if subject.day is not None else 0.0
        return wait + default_horizon(subject.whole, subject.age)
    return max(subject.day - subject.now, 0.0) + field
