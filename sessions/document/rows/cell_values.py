"""What one cell holds: a number, or a time that may be written as a date."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from domain.core.digits import in_full
from domain.core.errors import DataError, InputError
from domain.core.timescale import Calendar
from domain.inputs.typed_dates import read_date
from domain.intervals.expressions.literals import read_range

# The moment of its day that a date stands for, when it has no time of day.
DAY_START, NOON, DAY_END = timedelta(0), timedelta(hours=12), timedelta(days=1)

_HAS_YEAR = re.compile(r"\d{4}")


def read_number(text: str, signed: bool = False) -> float:
    if text.isascii() and text.replace(".", "", 1).isdigit() and len(text) < 300:
        return float(text)
    if not text:
        raise DataError("is empty")
    try:
        value = read_range(text)
    except InputError as error:
        raise DataError(error.reason) from None
    if value is None or value.lo != value.hi:
        raise DataError(f'"{text[:30]}" is not a number')
    if value.lo < 0 and not signed:
        raise DataError(f"{text[:30]} is negative")
    return float(value.lo)


def read_moment(text: str, bare: timedelta) -> datetime | None:
    """`None` if the text is no date."""
    if text[4:5] == "-" == text[7:8]:
        with suppress(ValueError, OverflowError):
            if not (moment := datetime.fromisoformat(text)).tzinfo:
                return moment + bare if len(text) == 10 else moment
    if text.replace(".", "", 1).isdigit():
        return None
    try:
        when = read_date(text)
        if when is None or isinstance(when, datetime):
            return when
        if not _HAS_YEAR.search(text):
            raise DataError(f'"{text[:30]}" needs its year, as in 2027-03-31')
        return datetime(when.year, when.month, when.day) + bare
    except InputError as error:
        raise DataError(error.reason) from None
    except OverflowError:
        raise DataError(f"{text[:30]} is too late a date") from None


def moment_text(moment: datetime, bare: timedelta) -> str:
    """As short as it can be written and still be read back."""
    if moment.microsecond:
        return moment.isoformat(" ").removesuffix("000")
    if moment.second or moment.minute or moment.hour != bare.seconds // 3600:
        return moment.isoformat(" ").removesuffix(":00")
    if moment.date() == date.min:
        return moment.isoformat(" ")
    return (moment - bare).date().isoformat()


@dataclass(frozen=True)
class TimeCells:
    """The times of one column."""

    calendar: Calendar | None
    bare: timedelta
    signed: bool = False  # a time before the start of the log is allowed

    def read(self, text: str) -> float:
        if self.calendar is None:
            try:
                return read_number(text, self.signed)
            except DataError:
                if read_moment(text, self.bare):
                    raise DataError(f"{text[:30]} is a date, but this log has no dates") from None
                raise
        if (moment := read_moment(text, self.bare)) is None:
            return self._number(text)
        if moment < self.calendar.start and not self.signed:
            start = moment_text(self.calendar.start, DAY_START)
            raise DataError(f"{text[:30]} is before the start of observation, {start}")
        return self.calendar.time(moment)

    def text(self, time: float) -> str:
        """A time that no date gives back exactly stays a number."""
        if self.calendar and self.calendar.time(moment := self.calendar.moment(time)) == time:
            return moment_text(moment, self.bare)
        return in_full(time)

    def _number(self, text: str) -> float:
        try:
            return read_number(text, self.signed)
        except DataError:
            if not text:
                raise
            raise DataError(f'"{text[:30]}" is not a date, such as 2027-03-31') from None
