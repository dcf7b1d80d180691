"""Units of time, and the calendar of a dated log."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum

from domain.core.errors import DataError

_DAY = 86400
_YEAR = 31_556_952  # the Gregorian mean
SECONDS = {
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": _DAY,
    "weeks": 7 * _DAY,
    "months": _YEAR // 12,
    "quarters": _YEAR // 4,
    "years": _YEAR,
}
"""The units that can be converted, and the length of each."""

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)

_MONTHS = {"months": 1, "quarters": 3, "years": 12}
_SHORT = {
    "seconds": "s sec secs",
    "minutes": "min mins",
    "hours": "h hr hrs",
    "days": "d",
    "weeks": "w wk wks",
    "months": "mo mos",
    "quarters": "",
    "years": "y yr yrs",
}
_SPELLINGS = {word: unit for unit in SECONDS for word in (unit, unit[:-1], *_SHORT[unit].split())}


class Measure(StrEnum):
    """How an input or a value is tied to time, and so what may be typed for it."""

    NONE = ""
    DURATION = "duration"  # 3 weeks, 8h
    MOMENT = "moment"  # on the log's axis: a date, or a duration from its start
    AHEAD = "time ahead"  # from the end of the log: a duration, or the date to reach
    RATE = "rate"  # 2 a week


def known_unit(word: str) -> str | None:
    """The key of `SECONDS` that a word such as "h" or "Week" stands for."""
    return _SPELLINGS.get(word.strip().lower())


def month_in_words(day: date) -> str:
    """ "Mar 2027", whatever the locale."""
    return f"{MONTH_NAMES[day.month - 1][:3]} {day.year}"


def day_in_words(day: date) -> str:
    return f"{day.day} {month_in_words(day)}"


@dataclass(frozen=True)
class Calendar:
    """Ties a log's times to dates. Months, quarters and years are the calendar's own."""

    start: datetime  # time 0, with no time zone
    unit: str = "days"  # a key of SECONDS

    def __post_init__(self) -> None:
        if not isinstance(self.start, datetime) or self.start.tzinfo:
            raise DataError("a calendar starts at a datetime with no time zone")
        if self.unit not in tuple(SECONDS):
            raise DataError(f'a calendar cannot count in "{self.unit}": use {", ".join(SECONDS)}')

    def time(self, moment: datetime) -> float:
        if self.unit in _MONTHS:
            return (_in_months(moment) - _in_months(self.start)) / _MONTHS[self.unit]
        return (moment - self.start).total_seconds() / SECONDS[self.unit]

    def end_of(self, day: date) -> float:
        """The time at which that day is over: "by 31 March" includes the 31st."""
        if day < date.max:
            midnight = datetime(day.year, day.month, day.day)
            return self.time(midnight + timedelta(days=1))
        return self.time(datetime.max)

    def moment(self, time: float) -> datetime:
        """To the millisecond. A time beyond the years 1 to 9999 gives the nearer of those ends."""
        try:
            if self.unit in _MONTHS:
                months = _in_months(self.start) + time * _MONTHS[self.unit]
                first, length = _month(math.floor(months))
                return first + timedelta(seconds=round(months % 1 * length, 3))
            return self.start + timedelta(seconds=round(time * SECONDS[self.unit], 3))
        except (OverflowError, ValueError):
            return datetime.max if time > 0 else datetime.min

    def last_day(self, time: float) -> date:
        """The last day of a span that ends at that time: midnight belongs to the day before."""
        moment = max(self.moment(time), datetime.min + timedelta(1))
        return (moment - timedelta(milliseconds=1)).date()


@dataclass(frozen=True)
class Timescale:
    """What a typed time is set against."""

    unit: str = ""  # plural: "hours". It may be a label that cannot be converted, or blank
    calendar: Calendar | None = None
    now: float | None = None  # where the log ends; `None` without a log


def _month(number: int) -> tuple[datetime, float]:
    """When that month since the year 0 begins, and its seconds."""
    year, month = divmod(number, 12)
    first = datetime(year, month + 1, 1)
    if month == 11:  # December: the year 9999 has no January after it
        return first, 31 * _DAY
    return first, (first.replace(month=month + 2) - first).days * _DAY


def _in_months(moment: datetime) -> float:
    number = moment.year * 12 + moment.month - 1
    first, length = _month(number)
    return number + (moment - first).total_seconds() / length
