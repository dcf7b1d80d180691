"""Counts, rates and times as an engineer would say them."""

import math
from dataclasses import dataclass

from domain.core.contract import Context
from domain.core.data import FailureLog
from domain.core.digits import Rounding
from domain.core.timescale import SECONDS, Calendar, day_in_words
from domain.presenting.numbers import amount, whole

_RATE_UNITS = ("years", "months", "weeks", "days", "hours", "minutes", "seconds")
_SHORTEST_IN_DATES = 2 * SECONDS["days"]


@dataclass(frozen=True)
class TimeFormat:
    context: Context
    calendar: Calendar | None
    now: float
    noun: str  # "bug" or "failure"
    favourite: tuple[float, str] | None = None  # of `per`, so that an answer keeps to one unit

    @classmethod
    def of(cls, log: FailureLog, context: Context) -> "TimeFormat":
        bugs = log if log.kind == "times" else log.bugs
        tracked = bool(bugs and (bugs.closed or bugs.releases))
        tracked = tracked or (log.kind == "counts" and log.fixed is not None)
        return cls(context, log.calendar, log.end, "bug" if tracked else "failure")

    @property
    def nouns(self) -> str:
        return f"{self.noun}s"

    def count(self, amount: float, more: str = "") -> str:
        """ "1 bug", "1,200 more bugs"."""
        noun = self.noun if amount == 1 else self.nouns
        return " ".join(filter(None, (whole(amount), more, noun)))

    def length(self, time: float, digits: int = 4, rounding: Rounding = "nearest") -> str:
        """ "20,000 hours"."""
        if self.calendar and time * SECONDS[self.calendar.unit] >= _SHORTEST_IN_DATES:
            time = round(time) if self.calendar.unit == "days" else time
        figure = amount(time, digits, rounding)
        return f"{figure} {self._one_unit if figure == '1' else self.context.unit}"

    def moment(self, time: float) -> str:
        """A date, or "time 120" where the log has no calendar."""
        if not self.calendar:
            return f"{self._one_unit if self.context.time_unit else 'time'} {amount(time, 4)}"
        if self.now * SECONDS[self.calendar.unit] < _SHORTEST_IN_DATES:
            moment = self.calendar.moment(time)
            return f"{day_in_words(moment)} {moment:%H:%M}"
        return day_in_words(self.calendar.last_day(time))

    def at(self, time: float) -> str:
        return f"{'on' if self.calendar else 'at'} {self.moment(time)}"

    def within(self, horizon: float) -> str:
        """ "by 31 Mar 2027", or "in the next 500 hours"."""
        if self._dated(horizon):
            return f"by {self.moment(self.now + horizon)}"
        return f"in the next {self.length(horizon).removeprefix('1 ')}"

    def after(self, wait: float, digits: int = 4) -> str:
        """ "by 31 Mar 2027", or "in 500 hours"."""
        if self._dated(wait):
            return f"by {self.moment(self.now + wait)}"
        return f"in {self.length(wait, digits)}"

    def waits(self, low: float, high: float) -> str:
        """A range of times ahead."""
        if self.calendar:
            # Days would be false precision in a range of months.
            wide = (high - low) * SECONDS[self.calendar.unit] > SECONDS["quarters"]
            ends = (self.moment(self.now + wait) for wait in (low, high))
            first, last = (" ".join(end.split()[1:3]) if wide else end for end in ends)
            first = first if low else "now"
            last = f"to {last}" if high < math.inf else "or later"
            return f"{first} {last}"
        first = amount(low, 2, "down")
        return f"{first} to {amount(high, 2, 'up')}" if high < math.inf else f"{first} or more"

    def per(self, rate: float) -> tuple[float, str]:
        """A span in which this rate gives a handy number, and its name: 7.0, "a week"."""
        if self.favourite and 0.1 <= rate * self.favourite[0] < 1000:
            return self.favourite
        if self.calendar:
            own = SECONDS[self.calendar.unit]
            spans = {unit: SECONDS[unit] / own for unit in _RATE_UNITS}
            handy = [unit for unit, span in spans.items() if rate * span >= 0.95]
            unit = handy[-1] if handy else "years"
            if unit == "days" and rate * spans["weeks"] < 70 and self.now > 4 * spans["weeks"]:
                unit = "weeks"
            if own >= SECONDS["weeks"]:
                unit = unit if spans[unit] >= 1 else self.calendar.unit
            return spans.get(unit, 1.0), _each(unit[:-1])
        # Hours of testing are not hours of the clock, so they are never turned into weeks.
        span = 10.0 ** min(max(math.ceil(-math.log10(max(rate, 1e-300) / 0.5)), 0), 300)
        return span, _each(self._one_unit) if span == 1 else f"per {self.length(span)}"

    def rate(self, rate: float) -> str:
        """ "3 a week"."""
        span, name = self.per(rate)
        return f"{amount(rate * span)} {name}"

    def target(self, rate: float) -> str:
        span, name = self.typed_in(rate)
        return f"{amount(rate * span, 3)} {name}"

    def typed_in(self, rate: float) -> tuple[float, str]:
        """As `per`, for a rate that was typed: the unit in which it is whole, if there is one."""
        if not self.calendar:
            return (1.0, _each(self._one_unit)) if rate >= 0.01 else self.per(rate)
        for unit in reversed(_RATE_UNITS):
            count = round(rate * self.span_of(unit)[0], 6)
            if 1 <= count < 1000 and count.is_integer():
                return self.span_of(unit)
        return self.per(rate)

    def span_of(self, unit: str) -> tuple[float, str]:
        """As `per`, for a unit of the calendar."""
        own = self.calendar.unit if self.calendar else unit
        return SECONDS[unit] / SECONDS[own], _each(unit[:-1])

    def _dated(self, time: float) -> bool:
        calendar = self.calendar
        if not calendar or calendar.moment(self.now + time).year > 9000:
            return False
        return time * SECONDS[calendar.unit] >= SECONDS["days"]

    @property
    def _one_unit(self) -> str:
        return self.context.per_unit.removeprefix("per ")


def _each(unit: str) -> str:
    if unit + "s" not in SECONDS:
        return f"per {unit}"
    return "an hour" if unit == "hour" else f"a {unit}"
