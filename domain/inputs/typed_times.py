"""Times with their unit, rates and dates: `3 weeks`, `8h`, `2 a week`, `2027-03-31`."""

import re
from collections.abc import Container

from domain.core.digits import as_decimal
from domain.core.errors import InputError
from domain.core.timescale import SECONDS, Measure, Timescale, day_in_words, known_unit
from domain.inputs.typed_dates import read_date, time_of
from domain.intervals.expressions.literals import PLUS_MINUS, read_range
from domain.intervals.interval import Interval

_LONGEST = 120
_WORD = r"[^\W\d_]+"
_AMOUNT = re.compile(rf"(?:(.*[\d%\]>.])\s*|an?\s+|one\s+|)({_WORD}(?: {_WORD})?)")
_RATE = re.compile(
    r"(.*?[\d%\]>.])\s*(?:(?:bug|failure|defect|error)s?\s*)?(?:/|(?:an?|per|in|every|each)\s)\s*(.+)"
)
_PART = re.compile(rf"[\d.,]+\s*{_WORD}")


def read_time(
    text: str, measure: Measure, timescale: Timescale, variables: Container[str] = ()
) -> Interval | None:
    """In the timescale's unit. `None` if the text is neither a date nor has a unit of time."""
    text = text.strip()
    if len(text) > _LONGEST or any(word in variables for word in re.findall(r"(?<!\w)\w+", text)):
        return None
    dated = _dated(text, measure, timescale)
    if dated:
        return dated
    if measure is Measure.NONE:
        return None
    rate = _rate(text, timescale)
    if rate:
        if measure is not Measure.RATE:
            raise InputError(f"needs a time, such as 3 weeks, but {text} is a rate")
        return rate
    duration = _duration(text, timescale)
    if duration and measure is Measure.RATE:
        raise InputError(f"needs a rate, such as 2 a week, but {text} is a time")
    return duration


def unit_typed(text: str) -> str:
    """The unit of time that the text names, if any."""
    for word in re.findall(_WORD, text[:_LONGEST]):
        if unit := known_unit(word):
            return unit
    return ""


def _dated(text: str, measure: Measure, timescale: Timescale) -> Interval | None:
    calendar = timescale.calendar
    now = timescale.now or 0.0
    last = calendar.last_day(now) if calendar else None
    when = read_date(text, last, ahead=measure is Measure.AHEAD)
    if when is None:
        return None
    if measure not in (Measure.MOMENT, Measure.AHEAD):
        wanted = {Measure.DURATION: "a time such as 3 weeks", Measure.RATE: "a rate"}
        raise InputError(f"{text} is a date, but this needs {wanted.get(measure, 'a number')}")
    if calendar is None or last is None:
        lack = "there is no dated log" if timescale.now is None else "this log has no calendar"
        unit = timescale.unit or "time units"
        raise InputError(f"{text} is a date, but {lack}: type a number of {unit}")
    time = time_of(when, calendar)
    if measure is Measure.AHEAD and time <= now:
        raise InputError(f"must be after the end of the log, {day_in_words(last)}")
    if time <= 0:
        raise InputError(f"must be after the start of the log, {day_in_words(calendar.start)}")
    if measure is Measure.AHEAD:
        time -= now
    return Interval(as_decimal(time))


def _rate(text: str, timescale: Timescale) -> Interval | None:
    match = _RATE.fullmatch(text)
    if not match:
        return None
    count = read_range(match[1])
    if not count:
        return None
    time = _duration(match[2], timescale)
    if not time:
        return None
    if time.lo <= 0:
        raise InputError("the time of a rate must be above 0")
    return count / time


def _duration(text: str, timescale: Timescale) -> Interval | None:
    """Also `2..3 weeks`, `2h..3h`, `8h +- 10%` and `1h 30min`."""
    ends = text.split("..")
    if len(ends) == 2 and all(map(_PART.search, ends)):
        low, high = (_amount(end, timescale) for end in ends)
        if low and high:
            return read_range(f"[{low.lo}; {high.hi}]")
    sides = re.split(PLUS_MINUS, text)
    if len(sides) == 2:
        centre = _amount(sides[0], timescale)
        if centre:
            radius = _amount(sides[1], timescale)
            if radius:
                return read_range(f"{centre.centre} +- {radius.hi}")
            if sides[1].endswith("%"):
                return read_range(f"{centre.centre} +- {sides[1]}")
    parts = _PART.findall(text)
    if len(parts) > 1 and not _PART.sub("", text).strip():
        amounts = [_amount(part, timescale) for part in parts]
        if all(amounts):
            return sum((amount for amount in amounts if amount), Interval(0))
    return _amount(text, timescale)


def _amount(text: str, timescale: Timescale) -> Interval | None:
    match = _AMOUNT.fullmatch(text.strip())
    if not match:
        return None
    amount = read_range(match[1] or "1")
    if not amount:
        return None
    word = match[2]
    if timescale.unit and word.lower().rstrip("s") == timescale.unit.lower().rstrip("s"):
        return amount
    if word.lower() == "m":
        raise InputError("m could be minutes or months: type min or mo")
    unit = known_unit(word)
    if unit is None:
        return None
    own = timescale.calendar.unit if timescale.calendar else known_unit(timescale.unit)
    if own is None:
        raise InputError(_no_conversion(unit, timescale))
    return amount * SECONDS[unit] / SECONDS[own]


def _no_conversion(unit: str, timescale: Timescale) -> str:
    if timescale.unit:
        return f"{unit} cannot be turned into {timescale.unit}: type a plain number of those"
    if timescale.now is not None:
        return "this log's unit of time is not known: set its time unit, or type a plain number"
    return "the unit of the other times is not known: give each its unit, or set the time unit"
