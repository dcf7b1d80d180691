"""One date or clock time, as people and programs spell it."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Literal

from sessions.importing.cells.languages import languages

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
_STOP_WORD = re.compile(
    r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|st|nd|rd|th|of|at|t|week"
    r"|г|года|р|року|в|о|пн|вт|ср|чт|пт|сб|вс|нд"
)
_ZONE_HOURS = {
    **{"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "eet": 2},
    **{"eest": 3, "msk": 3, "мск": 3, "jst": 9, "aest": 10, "aedt": 11, "est": -5, "edt": -4},
    **{"cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "ist": 5.5},
    **{"kst": 9, "hkt": 8, "sgt": 8, "nzst": 12, "nzdt": 13, "brt": -3, "mez": 1, "mesz": 2},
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
_EASTERN = re.compile(r"(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?")
_EASTERN_MONTH = re.compile(r"(\d+)[-/ ](\d\d?)[月월][-/ ](\d+)")
# What a date in an unknown language must look like to be worth loading the languages for.
_WORD = r"(?:[^\d\s,./:-][^\d\s,/:-]{0,13}|th(?:g|áng) \d\d?|\d\d?[月월])"
_FOREIGN = re.compile(
    rf"(?:{_WORD}(?:-feira)?\.?,? )?(?:"
    rf"(?P<tight>\d\d?[-/.](?:de )?{_WORD}\.?[-/.]\d\d(?:\d\d)?)"
    rf"|\d\d?\.? (?:\w\w )?{_WORD}\.?,? (?:\w\w )?(?:(?:19|20)\d\d|\d\d(?=,? +@))"
    rf"|{_WORD}\.? \d\d?(?:,| @) (?:19|20)\d\d|(?:19|20)\d\d\.? ?[-/ ]{_WORD}\.?[-/ ]\d\d?\.?"
    rf")(?:[\s,]*(?:@|[^\d\s,@]{{1,7}})){{0,5}}"
    rf"|(?P<numbers>\d[\d\s./年月日년월일-]{{5,14}}),? ?"
    rf"(?:[^\d\s@]{{1,7}} ?@|@ ?[^\d\s@]{{1,7}}(?: m\.)?)"
)
_FOREIGN_MONTH = re.compile(rf"{_WORD}\.?[- /](?:de )?(?:19|20)\d\d")
_RUN_ON = re.compile(r"[;|\t]|,[^\s@]")  # into the next cell, in a line that is not yet divided
# Signs of another language in a date that could be English: a weekday, "de", "p. m.", "Uhr".
_ASCII_EXTRAS = re.compile(
    r"^[a-z]{1,9}(?:-feira)?\.?,? \d|\bde\b|[a-z]\.(?: ?@| m\.|$)|\b(?:uhr|um|om|alle|[ef]m)\b",
    re.IGNORECASE,
)
# Other ways to write a clock time, and what is written round one that says nothing more.
_RESPELLINGS: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (
        r"(?<=\d\d)(\.?,? (?:\D{1,5} )?\d\d?)[.h](\d\d)(?:\.(\d\d)(?:\.\d+)?)?(?=\D{0,8}$)",
        lambda found: ":".join(filter(None, found.groups())),  # 15.45 and 15h45, after a date
    ),
    (
        r"(\d\d?)[時时点시] ?(\d\d?)[分분](?: ?(\d\d?)[秒초])?",
        lambda found: ":".join(part.zfill(2) for part in found.groups("0")),
    ),
    (r"^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)", r"\1-\2-\3 \4:\5:\6"),
    (r"[(（][^\x00-\x7f][)）]|(?:星期|周|週)\D|\D(?:曜日|요일)|^[\u2e80-\ud7ff],", " "),  # weekdays
    (r"(?<=/\d{4}):|(?<=[-+]\d{4}) [A-Z]{3,4}$|، ?|น\.", " "),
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
    if not match:
        return 0
    return match.lastindex or 0


@lru_cache(maxsize=4096)
def parse_day(text: str) -> Day | None:
    """A date with no clock time, in numbers or in English, Russian or Ukrainian."""
    text = unicodedata.normalize("NFKC", text).casefold().strip()
    if not text.isascii():
        text = _EASTERN.sub(lambda found: "-".join(filter(None, found.groups())), text)
        match = _EASTERN_MONTH.fullmatch(text.strip(", "))
        if match:
            return _with_month(int(match[2]), [match[1], match[3]])
    if not _ONLY_DATE_MARKS.fullmatch(text):
        return None
    longer = _longer_period(text)
    if longer:
        return longer
    pieces = _PIECE.findall(text)
    numbers = [piece for piece in pieces if piece.isdecimal()]
    words = [p for p in pieces if not (p.isdecimal() or _STOP_WORD.fullmatch(p))]
    if len(words) > 1:
        return None
    if words:
        return _with_month(month_of(words[0]), numbers)
    marks = _THREE_NUMBERS.search(text)
    if not marks or len(numbers) != 3:
        return None
    return _all_numbers(*numbers, dotted=marks[1] == ".")


def parse_clock(match: re.Match[str]) -> tuple[float, bool] | None:
    """Seconds past midnight, in UTC if there is a zone; and whether there is one."""
    hours, minutes, seconds, meridiem, zone, zone_hours, zone_minutes = match.groups("")
    hour = int(hours)
    second = float(seconds.replace(",", ".") or 0)
    if hour > 23 or int(minutes) > 59 or second >= 61:
        return None
    if meridiem:
        if hour > 12:
            return None
        hour %= 12
        if meridiem[0].lower() in "pп":
            hour += 12
    if zone_hours:
        offset = abs(int(zone_hours)) * 3600 + int(zone_minutes or 0) * 60
        if zone_hours[0] == "-":
            offset = -offset
    else:
        offset = int(_ZONE_HOURS.get(zone.casefold(), 0) * 3600)
    return hour * 3600 + int(minutes) * 60 + second - offset, bool(zone or zone_hours)


def clock_in(text: str) -> tuple[float, bool] | None:
    """As `parse_clock`, of the first clock time in the text. With none it is midnight."""
    match = CLOCK.search(text)
    if not match:
        return 0.0, False
    return parse_clock(match)


def english_day(cell: str) -> Day | None:
    """The day of a cell that may hold a clock time too."""
    if not 5 < len(cell) <= LONGEST:
        return None
    return parse_day(CLOCK.sub(" ", cell, 1))


def respelled(cell: str) -> str:
    """With its clock time as `CLOCK` knows it."""
    for pattern, plain in _RESPELLINGS:
        cell = re.sub(pattern, plain, cell)
    return cell.strip()


@lru_cache(maxsize=4096)
def day_in(cell: str, expected: bool = False) -> Day | None:
    """The day of a cell in any language. Where a date is `expected`, "enero 2024" is one too."""
    day = english_day(cell)
    if day or len(cell) > LONGEST:
        return day
    plain = respelled(cell)
    if plain != cell:
        return day_in(plain, expected)
    return _foreign_day(cell, expected)


def _foreign_day(cell: str, expected: bool) -> Day | None:
    text = CLOCK.sub("@", cell, 1)
    like = None if _RUN_ON.search(text) else _FOREIGN.fullmatch(text)
    if not (like or (expected and _FOREIGN_MONTH.fullmatch(cell))):
        return None
    words = [piece for piece in _PIECE.findall(text) if not piece.isdecimal()]
    in_ascii_numbers = text.isascii() and bool(like and like["numbers"])
    english = in_ascii_numbers or (text.isascii() and any(map(month_of, words)))
    if english and not _ASCII_EXTRAS.search(text):
        return None  # a day that does not exist, or an English date with something else beside it
    is_likely = bool(like and (like["tight"] or ":" in cell or expected))
    for language in languages(every=is_likely and not in_ascii_numbers):
        if language.may_know(cell):
            day = english_day(language.in_english(cell))
            if day:
                return day
    return None


def to_date(days: float) -> date:
    return date.fromordinal(EPOCH + int(days // 1))


def timestamp_text(seconds: float) -> str:
    day, rest = divmod(int(seconds), DAY)
    return f"{to_date(day)} {rest // 3600:02}:{rest // 60 % 60:02}"


def _with_month(month: int, numbers: list[str]) -> Day | None:
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return _in_any_order(_days(numbers[0], month, "1"), "month")
    if len(numbers) != 2:
        return None
    day, year = numbers
    if len(day) == 4:
        year, day = numbers
    return _in_any_order(_days(year, month, day))


def _all_numbers(*numbers: str, dotted: bool) -> Day | None:
    a, b, c = numbers
    if len(a) == 4:
        return _in_any_order(_days(a, int(b), c))
    found = (_days(c, int(b), a), _days(c, int(a), b), _days(a, int(b), c))
    by_order = {order: days for order, days in zip(ORDERS, found, strict=True) if days is not None}
    if not by_order:
        return None
    return Day(by_order, dotted=dotted)


def _longer_period(text: str) -> Day | None:
    for pattern in (_WEEK, _QUARTER, _MONTH_NUMBER):
        match = pattern.fullmatch(text)
        if not match:
            continue
        year = match[1] or match[4]
        number = int(match[2] or match[3])
        if pattern is _QUARTER:
            return _in_any_order(_days(year, 3 * number - 2, "1"), "quarter")
        if pattern is _MONTH_NUMBER:
            return _in_any_order(_days(year, number, "1"), "month")
        try:
            monday = date.fromisocalendar(int(year), number, 1)
        except ValueError:
            return None
        return _in_any_order(monday.toordinal() - EPOCH, "week")
    return None


def _in_any_order(days: int | None, span: Span = "day") -> Day | None:
    if days is None:
        return None
    return Day(dict.fromkeys(ORDERS, days), span)


def _days(year: str, month: int, day: str) -> int | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    full = int(year)
    if len(year) == 2:
        century = 2000 if full < 69 else 1900  # as with strptime's %y
        full += century
    try:
        return date(full, month, int(day)).toordinal() - EPOCH
    except (ValueError, OverflowError):
        return None
