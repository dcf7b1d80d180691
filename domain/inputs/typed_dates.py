"""Dates as people type them: `2027-03-31`, `31 Mar 2027`, `March 31`."""

import re
from datetime import UTC, date, datetime

from domain.core.errors import InputError
from domain.core.timescale import MONTH_NAMES, Calendar

_ISO = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)([T ]\d\d?:\d\d.*)?", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2((?:19|20)\d\d)", re.ASCII)
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?\.?"
_MONTH = r"(?P<month>[a-z]{3,9})\.?"
_YEAR = r"(?:,?[ -]+(?P<year>\d{4}))?"
_WORDED = [
    re.compile(f"{first}{gap}{second}{_YEAR}", re.ASCII | re.IGNORECASE)
    for first, gap, second in ((_DAY, "[ -]+", _MONTH), (_MONTH, " +", _DAY))
]


def read_date(text: str, near: date | None = None, ahead: bool = True) -> date | None:
    """`None` if the text is no date. One with no year is the next after `near`, or the last."""
    text = text.strip()
    if iso := _ISO.fullmatch(text):
        day = _date(text, year=int(iso[1]), month=int(iso[3]), day=int(iso[4]))
        if iso[5]:
            return _with_clock(text, day, iso[5][1:])
        return day
    if numbers := _YEAR_LAST.fullmatch(text):
        small, large = sorted((int(numbers[1]), int(numbers[3])))
        if small != large and large <= 12:  # either could be the month
            one = f"{numbers[4]}-{small:02}-{large:02}"
            other = f"{numbers[4]}-{large:02}-{small:02}"
            raise InputError(f"{text} is ambiguous: type {one} or {other}, whichever you mean")
        return _date(text, year=int(numbers[4]), month=small, day=large)
    for form in _WORDED:
        worded = form.fullmatch(text)
        if not worded:
            continue
        for month, name in enumerate(MONTH_NAMES, 1):
            if name.lower().startswith(worded["month"].lower()):
                day_number = int(worded["day"])
                year = worded["year"] or _likely_year(month, day_number, near, ahead)
                return _date(text, int(year), month, day_number)
    return None


def time_of(when: date, calendar: Calendar) -> float:
    """A day with no time of day counts whole."""
    if isinstance(when, datetime):
        return calendar.time(when)
    return calendar.end_of(when)


def _likely_year(month: int, day: int, near: date | None, ahead: bool) -> int:
    if near is None:
        return 2000  # a leap year; without a calendar, it matters only that this is a date
    later_in_year = (month, day) > (near.month, near.day)
    if ahead and not later_in_year:
        return near.year + 1
    if later_in_year and not ahead:
        return near.year - 1
    return near.year


def _date(text: str, year: int, month: int, day: int) -> date:
    try:
        return date(year, month, day)
    except ValueError:
        raise InputError(f"there is no date {text[:40]}: type it as 2027-03-31") from None


def _with_clock(text: str, day: date, clock: str) -> datetime:
    if clock[1] == ":":  # 9:30
        clock = f"0{clock}"
    try:
        moment = datetime.fromisoformat(f"{day}T{clock}")
        if moment.tzinfo:
            return moment.astimezone(UTC).replace(tzinfo=None)
        return moment
    except (ValueError, OverflowError):
        raise InputError(f"cannot read {text[:40]}: type it as 2027-03-31 14:30") from None
