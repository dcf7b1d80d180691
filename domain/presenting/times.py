"""The counts, rates and times of one log, as an engineer would say them."""

import math
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from domain.core.contract import Context
from domain.core.data import FailureLog, is_from_git
from domain.core.result import Cell
from domain.core.timescale import SECONDS, Calendar, day_in_words, month_in_words
from domain.presenting.grammar import quantity
from domain.presenting.numbers import amount, outward, whole

PLURALS = {"bug": "bugs", "fix": "fixes", "failure": "failures"}

_RATE_UNITS = ("years", "months", "weeks", "days", "hours", "minutes", "seconds")
_SHORTEST_IN_DATES = 2 * SECONDS["days"]
_LAST_YEAR = 9000  # the calendar ends soon after


class RateUnit(NamedTuple):
    length: float  # in the log's unit: 7.0
    name: str  # "a week"

    def amount(self, rate: float, digits: int = 2) -> str:
        return amount(rate * self.length, digits)

    def text(self, rate: float, digits: int = 2) -> str:
        """ "3 a week"."""
        return f"{self.amount(rate, digits)} {self.name}"


@dataclass(frozen=True)
class TimeFormat:
    context: Context
    calendar: Calendar | None
    now: float
    noun: str  # "bug", "fix" or "failure"
    preferred: RateUnit | None = None  # so that an answer keeps to one unit

    @classmethod
    def of(cls, log: FailureLog, context: Context) -> "TimeFormat":
        return cls(context, log.calendar, log.end, noun_of(log))

    @property
    def nouns(self) -> str:
        return PLURALS[self.noun]

    def count(self, failures: float, more: str = "") -> str:
        """ "1 bug", "1,200 more bugs"."""
        return quantity(whole(failures), self.noun, self.nouns, more)

    def length(self, time: float, digits: int = 4) -> str:
        """ "20,000 hours"."""
        return quantity(self._length_figure(time, digits), self.context.one_unit, self.context.unit)

    def period(self, time: float) -> str:
        """A length to follow "per" or "the next": "hour", "500 hours"."""
        if self._length_figure(time, 4) == "1":
            return self.context.one_unit
        return self.length(time)

    def moment(self, time: float) -> str:
        """A date, or "time 120" where the log has no calendar."""
        if not self.calendar:
            name = self.context.one_unit if self.context.time_unit else "time"
            return f"{name} {amount(time, 4)}"
        when = self._when(self.calendar, time)
        if isinstance(when, datetime):
            return f"{day_in_words(when)} {when:%H:%M}"
        return day_in_words(when)

    def end_of_day(self, time: float) -> float:
        """What a typed date stands for: the end of the day that `moment` names."""
        if not self.calendar:
            return time
        return self.calendar.end_of(self.calendar.last_day(time))

    def cell(self, time: float) -> Cell:
        """For a table: a date, or the number itself."""
        if self.calendar:
            return self.moment(time)
        return time

    def at(self, time: float) -> str:
        if self.calendar:
            return f"on {self.moment(time)}"
        return f"at {self.moment(time)}"

    def within(self, horizon: float) -> str:
        """ "by 31 Mar 2027", or "in the next 500 hours"."""
        if self._is_dated(horizon):
            return f"by {self.moment(self.now + horizon)}"
        return f"in the next {self.period(horizon)}"

    def after(self, wait: float, digits: int = 4, before_a_date: str = "by") -> str:
        """ "by 31 Mar 2027", or "in 500 hours"."""
        if self._is_dated(wait):
            return f"{before_a_date} {self.moment(self.now + wait)}"
        return f"in {self.length(wait, digits)}"

    def waits(self, low: float, high: float) -> str:
        """A range of times ahead."""
        calendar = self.calendar
        if not calendar:
            if high == math.inf:
                return f"{amount(low, 2, 'down')} or more"
            return outward(low, high)
        # Days would be false precision in a range of months.
        in_months = (high - low) * SECONDS[calendar.unit] > SECONDS["quarters"]

        def end(wait: float) -> str:
            if not wait:
                return "now"
            if in_months:
                return month_in_words(self._when(calendar, self.now + wait))
            return self.moment(self.now + wait)

        if high == math.inf:
            return f"{end(low)} or later"
        return f"{end(low)} to {end(high)}"

    def since(self, time: float) -> str:
        """ "since 3 Nov 2026"."""
        if not self.calendar or self.now * SECONDS[self.calendar.unit] < _SHORTEST_IN_DATES:
            return f"since {self.moment(time)}"
        return f"since {day_in_words(self.calendar.moment(time))}"

    def during(self, start: float, stop: float) -> str:
        """ "in 2011", "from Mar to Sep 2026" or "from 3 Mar to 9 May 2026"."""
        calendar = self.calendar
        if not calendar or (stop - start) * SECONDS[calendar.unit] < _SHORTEST_IN_DATES:
            return self.around(start, stop)
        first, last = calendar.moment(start).date(), calendar.last_day(stop)
        if (first, last) == (date(first.year, 1, 1), date(first.year, 12, 31)):
            return f"in {first.year}"
        is_short = (stop - start) * SECONDS[calendar.unit] < 5 * SECONDS["months"]
        since, until = map(day_in_words if is_short else month_in_words, (first, last))
        return f"from {since.removesuffix(f' {last.year}')} to {until}"

    def around(self, start: float, stop: float) -> str:
        """The middle of a stretch: "around 9 Sep 2026", or "around Sep 2026" if it is long."""
        calendar, middle = self.calendar, (start + stop) / 2
        if calendar and (stop - start) * SECONDS[calendar.unit] >= 2 * SECONDS["weeks"]:
            return f"around {month_in_words(calendar.moment(middle))}"
        return f"around {self.moment(middle)}"

    def rate(self, rate: float) -> str:
        return self.unit_for(rate).text(rate)

    def target(self, rate: float) -> str:
        return self.unit_as_typed(rate).text(rate, 3)

    def unit_for(self, rate: float, high: float = 0.0) -> RateUnit:
        """One in which this rate, and the `high` end of its range, are handy numbers."""
        rate = max(rate, high / 20)
        if self.preferred and 0.1 <= rate * self.preferred.length < 1000:
            return self.preferred
        if self.calendar:
            return self._calendar_unit_for(rate, self.calendar)
        # Hours of testing are not hours of the clock, so they are never turned into weeks.
        power = math.ceil(-math.log10(max(rate, 1e-300) / 0.5))
        if power <= 0:
            return self._own_unit
        length = 10.0 ** min(power, 300)
        return RateUnit(length, f"per {self.length(length)}")

    def unit_as_typed(self, rate: float) -> RateUnit:
        """For a rate that was typed: the unit in which it is whole, if there is one."""
        if self.calendar:
            for name in reversed(_RATE_UNITS):
                unit = rate_unit(name, self.calendar)
                count = round(rate * unit.length, 6)
                if 1 <= count < 1000 and count.is_integer():
                    return unit
        elif rate >= 0.01:
            return self._own_unit
        return self.unit_for(rate)

    @property
    def _own_unit(self) -> RateUnit:
        return RateUnit(1.0, _each(self.context.one_unit))

    def _calendar_unit_for(self, rate: float, calendar: Calendar) -> RateUnit:
        """The shortest in which about one failure or more comes."""
        units = {name: rate_unit(name, calendar) for name in _RATE_UNITS}
        name = "years"
        for shorter in _RATE_UNITS:
            if rate * units[shorter].length >= 0.95:
                name = shorter
        week = units["weeks"].length
        if name == "days" and rate * week < 70 and self.now > 4 * week:
            name = "weeks"
        if week <= 1 and units[name].length < 1:  # a log of weeks or months says nothing of days
            return rate_unit(calendar.unit, calendar)
        return units[name]

    def _length_figure(self, time: float, digits: int) -> str:
        if self.calendar and self.calendar.unit == "days" and time >= 2:
            time = round(time)
        return amount(time, digits)

    def _when(self, calendar: Calendar, time: float) -> date:
        """With the time of day, in a log that is too short for dates alone."""
        if self.now * SECONDS[calendar.unit] < _SHORTEST_IN_DATES:
            return calendar.moment(time)
        return calendar.last_day(time)

    def _is_dated(self, wait: float) -> bool:
        calendar = self.calendar
        if not calendar or calendar.moment(self.now + wait).year > _LAST_YEAR:
            return False
        return wait * SECONDS[calendar.unit] >= SECONDS["days"]


def rate_unit(name: str, calendar: Calendar) -> RateUnit:
    """`name` is a key of SECONDS."""
    return RateUnit(SECONDS[name] / SECONDS[calendar.unit], _each(name.removesuffix("s")))


def _each(unit: str) -> str:
    if f"{unit}s" not in SECONDS:
        return f"per {unit}"
    if unit == "hour":
        return "an hour"
    return f"a {unit}"


def noun_of(log: FailureLog) -> str:
    if is_from_git(log):
        return "fix"
    return "bug" if _is_from_a_tracker(log) else "failure"


def _is_from_a_tracker(log: FailureLog) -> bool:
    if log.kind == "times":
        return bool(log.closed or log.releases)
    return log.fixed is not None or bool(log.bugs and _is_from_a_tracker(log.bugs))
