"""One date, clock time or period label, as people and programs spell it."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sessions.importing.numerals import is_duration, is_number

DAY = 86_400
EPOCH = date(1970, 1, 1).toordinal()
ORDERS = ("dmy", "mdy", "ymd")

Span = Literal["day", "week", "month", "quarter"]

_MONTHS = (
    r"jan(?:uary)?|янв(?:ар[ья])?|січ(?:ень|ня)?",
    r"feb(?:ruary)?|февр?(?:ал[ья])?|лют(?:ий|ого)?",
    r"mar(?:ch)?|мар(?:та?)?|бер(?:езень|езня)?",
    r"apr(?:il)?|апр(?:ел[ья])?|кві(?:т|тень|тня)?",
    r"may|ма[йя]|тра(?:в|вень|вня)?",
    r"june?|июн[ья]?|чер(?:в|вень|вня)?",
    r"july?|июл[ья]?|лип(?:ень|ня)?",
    r"aug(?:ust)?|авг(?:уста?)?|сер(?:п|пень|пня)?",
    r"sep(?:t|tember)?|сен(?:т|тябр[ья])?|вер(?:есень|есня)?",
    r"oct(?:ober)?|окт(?:ябр[ья])?|жов(?:т|тень|тня)?",
    r"nov(?:ember)?|ноя(?:б|бр[ья])?|лис(?:т|топада?)?",
    r"dec(?:ember)?|дек(?:абр[ья])?|гру(?:д|день|дня)?",
)
_MONTH = re.compile("|".join(f"({names})" for names in _MONTHS))
_IDLE_WORD = re.compile(
    r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|st|nd|rd|th|of|at|t|week"
    r"|г|года|р|року|в|о|пн|вт|ср|чт|пт|сб|вс|нд"
)
_ZONE_HOURS = {
    **{"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "eet": 2},
    **{"eest": 3, "msk": 3, "мск": 3, "jst": 9, "aest": 10, "aedt": 11, "est": -5, "edt": -4},
    **{"cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "ist": 5.5},
}
CLOCK = re.compile(
    r"(?<!\d)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s?([ap]\.?m\b\.?|[дп]п\b)?"
    rf"(?:\s?({'|'.join(_ZONE_HOURS)})\b)?(?:\s?([-+]\d\d?)(?::?(\d\d))?\b)?"
    r"(?: \([\w ]+\)|\[[\w/]+\])?",
    re.IGNORECASE,
)
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_ONLY_DATE_MARKS = re.compile(r"[\w\s,./'-]+")
_THREE_NUMBERS = re.compile(r"\d([-/.]) ?\d\d?\1 ?\d")
_WEEK = re.compile(r"(\d{4})[- ]?(?:w|cw|week ?)(\d\d?)|(?:w|cw|week ?)(\d\d?)[-/ ,]+(\d{4})")
_QUARTER = re.compile(r"(\d{4})[- ]?q([1-4])|q([1-4])[-/ ]+(\d{4})")
_MONTH_NUMBER = re.compile(r"((?:19|20)\d\d)[-/m](\d\d?)|(\d\d?)[-/.]((?:19|20)\d\d)")
_LABEL = re.compile(
    r"([^\d]{1,30}?)[\s#№._-]*(\d{1,9})|(\d{1,9})(?:st|nd|rd|th|-?[йяе])? (\w{3,12})"
)
LONGEST = 80


@dataclass(frozen=True)
class Day:
    """The first day of what a cell names, in days since 1970, for each order that makes a date."""

    by_order: dict[str, int]
    span: Span = "day"
    dotted: bool = False  # 03.04.2025


def month_of(word: str) -> int:
    match = _MONTH.fullmatch(word.casefold().rstrip("."))
    return (match.lastindex or 0) if match else 0


def parse_day(text: str) -> Day | None:
    text = unicodedata.normalize("NFKC", text).casefold().strip()
    if not _ONLY_DATE_MARKS.fullmatch(text):
        return None
    if longer := _longer_period(text):
        return longer
    pieces = _PIECE.findall(text)
    numbers = [piece for piece in pieces if piece.isdecimal()]
    words = [p for p in pieces if not (p.isdecimal() or _IDLE_WORD.fullmatch(p))]
    if len(words) == 1 and (month := month_of(words[0])):
        if len(numbers) == 1 and len(numbers[0]) == 4:
            return _in_any_order(_days(numbers[0], month, "1"), "month")
        if len(numbers) != 2:
            return None
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _in_any_order(_days(year, month, day))
    if words or len(numbers) != 3 or not (marks := _THREE_NUMBERS.search(text)):
        return None
    a, b, c = numbers
    if len(a) == 4:
        return _in_any_order(_days(a, int(b), c))
    found = zip(
        ORDERS, (_days(c, int(b), a), _days(c, int(a), b), _days(a, int(b), c)), strict=True
    )
    by_order = {order: days for order, days in found if days is not None}
    return Day(by_order, dotted=marks[1] == ".") if by_order else None


def parse_clock(match: re.Match[str]) -> tuple[float, bool] | None:
    """Seconds past midnight, in UTC if there is a zone; and whether there is one."""
    hours, minutes, seconds, half, zone, zone_hours, zone_minutes = match.groups("")
    hour, second = int(hours), float(seconds.replace(",", ".") or 0)
    if hour > (12 if half else 23) or int(minutes) > 59 or second >= 61:
        return None
    if half:
        hour = hour % 12 + (12 if half[0].lower() in "pп" else 0)
    if zone_hours:
        offset = abs(int(zone_hours)) * 3600 + int(zone_minutes or 0) * 60
        offset *= -1 if zone_hours[0] == "-" else 1
    else:
        offset = int(_ZONE_HOURS.get(zone.casefold(), 0) * 3600)
    return hour * 3600 + int(minutes) * 60 + second - offset, bool(zone or zone_hours)


def day_in(cell: str) -> Day | None:
    """The day of a cell that may hold a clock time too."""
    return parse_day(CLOCK.sub(" ", cell, 1)) if 5 < len(cell) <= LONGEST else None


def is_date(cell: str) -> bool:
    return day_in(cell) is not None and not is_number(cell)  # 03.2024 may be either


def parse_label(cell: str) -> tuple[str, int] | None:
    """`Sprint 4` as its word and its number; `March` as month 3."""
    if month := month_of(cell):
        return "month", month
    match = _LABEL.fullmatch(re.split(r" \(|: ", cell, maxsplit=1)[0])  # "Sprint 4 (hardening)"
    if not match:
        return None
    word = (match[1] or match[4]).casefold().strip()
    return None if month_of(word) else (word, int(match[2] or match[3]))


def is_value(cell: str) -> bool:
    """Whether a cell is data and not a name."""
    cell = cell.strip()
    if cell.isdecimal():
        return True
    if len(cell) > LONGEST or not any(map(str.isdigit, cell)):
        return False
    return is_number(cell) or is_duration(cell) or is_date(cell)


def to_date(days: float) -> date:
    return date.fromordinal(EPOCH + int(days // 1))


def _longer_period(text: str) -> Day | None:
    for pattern in (_WEEK, _QUARTER, _MONTH_NUMBER):
        if match := pattern.fullmatch(text):
            year, number = match[1] or match[4], int(match[2] or match[3])
            if pattern is _QUARTER:
                return _in_any_order(_days(year, 3 * number - 2, "1"), "quarter")
            if pattern is _MONTH_NUMBER:
                return _in_any_order(_days(year, number, "1"), "month")
            try:
                return _in_any_order(
                    date.fromisocalendar(int(year), number, 1).toordinal() - EPOCH, "week"
                )
            except ValueError:
                return None
    return None


def _in_any_order(days: int | None, span: Span = "day") -> Day | None:
    return None if days is None else Day(dict.fromkeys(ORDERS, days), span)


def _days(year: str, month: int, day: str) -> int | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    full = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 69 else 1900)
    try:
        return date(full, month, int(day)).toordinal() - EPOCH
    except (ValueError, OverflowError):
        return None
