"""Columns of dates, as seconds since 1970. The machine's own time zone is never used."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

from sessions.importing.headers import Role
from sessions.importing.job import Job, quoted
from sessions.importing.numerals import any_number, bad_cell, read_numbers
from sessions.importing.reading import Ambiguous, ReadError
from sessions.importing.spelling import (
    CLOCK,
    DAY,
    LONGEST,
    ORDERS,
    Day,
    Span,
    day_in,
    is_date,
    parse_clock,
    parse_day,
    to_date,
)
from sessions.importing.table import Column, Table

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d\S*)?")
_NAIVE_EPOCH = datetime(1970, 1, 1)
_UTC_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SPREADSHEET_EPOCH = 25_569  # the serial number of 1970-01-01
# Dates stored as numbers: the range of 1980 to 2100 or so, and the seconds in one.
_NUMBER_FORMS = {
    "spreadsheet serial numbers": (29_000, 74_000, DAY),
    "YYYYMMDD": (19_700_101, 21_001_231, 0),
    "Unix seconds": (9e8, 4.2e9, 1),
    "Unix milliseconds": (9e11, 4.2e12, 0.001),
}
# A date outside these years is a slip or a stand-in for "none", such as 0001-01-01.
_EARLIEST = (datetime(1950, 1, 1) - _NAIVE_EPOCH).total_seconds()
_LATEST = (datetime(2200, 1, 1) - _NAIVE_EPOCH).total_seconds()


@dataclass(frozen=True)
class Dates:
    seconds: list[float]
    timed: bool  # they tell the time of day
    span: Span = "day"
    order: str = ""


def holds_dates(table: Table, column: Column) -> bool:
    sample = table.sample(column)[::4] or table.sample(column)
    test = day_in if column.header.role in (Role.DATE, Role.PERIOD) else is_date
    return 2 * sum(bool(test(cell)) for cell in sample) >= max(1, len(sample)) or bool(
        _number_form(table, column)
    )


def read_dates(table: Table, column: Column, job: Job, clock: Column | None = None) -> Dates:
    cells = table.cells(column)
    if clock:
        cells = [f"{day} {time}" for day, time in zip(cells, table.cells(clock), strict=True)]
    if form := _number_form(table, column):
        job.explain(f"The dates in {column} are {form}.")
        dates = _from_numbers(form, table, column, job)
    else:
        dates = _from_iso(cells, job) or _from_any_spelling(cells, table, column, job)
    if min(dates.seconds) < _EARLIEST or max(dates.seconds) > _LATEST:
        at = next(i for i, s in enumerate(dates.seconds) if not _EARLIEST <= s <= _LATEST)
        raise bad_cell(cells[at], column, table.numbers[at], "a date between 1950 and 2200")
    return dates


def read_bound(name: str, dates: Dates, job: Job) -> float | None:
    """The moment that the option `start` or `end` names. An end day is observed in full."""
    text = getattr(job.options, name).strip()
    if not text:
        return None
    day, match = day_in(text), CLOCK.search(text)
    clock = parse_clock(match) if match else (0.0, False)
    if day is None or clock is None or day.span != "day":
        raise ReadError(f"--{name}: {quoted(text)} is not a date; write it as 2025-03-31")
    order = job.options.date_order or dates.order or ("dmy" if day.dotted else "")
    days = {day.by_order[o] for o in ([order] if order else ORDERS[:2]) if o in day.by_order}
    if len(days) != 1:
        raise ReadError(f"--{name}: {quoted(text)} is ambiguous; write it as 2025-03-31")
    seconds = days.pop() * DAY + clock[0] + (DAY if name == "end" and not match else 0)
    if not _EARLIEST <= seconds <= _LATEST:
        raise ReadError(f"--{name}: {quoted(text)} is not a date between 1950 and 2200")
    return seconds


def moment(seconds: float) -> str:
    day, rest = divmod(int(seconds), DAY)
    return f"{to_date(day)} {rest // 3600:02}:{rest // 60 % 60:02}"


def _number_form(table: Table, column: Column) -> str:
    """A number is a date only under a name that says so."""
    role = column.header.role
    if role not in (Role.DATE, Role.FOUND, Role.TIME) or "t" in column.header.tags:
        return ""
    sample = table.sample(column)
    values = [value for value in map(any_number, sample) if value is not None]
    for form, (low, high, _) in _NUMBER_FORMS.items():
        if role is Role.TIME and not form.startswith("Unix"):
            continue
        inside = sum(low <= value <= high for value in values)
        if role is Role.TIME and (inside < len(values) or column.header.unit):
            continue
        if 2 * inside > len(sample):
            return form
    return ""


def _from_numbers(form: str, table: Table, column: Column, job: Job) -> Dates:
    low, high, scale = _NUMBER_FORMS[form]
    seconds: list[float] = []
    for chunk in job.chunks(read_numbers(table, column, job), "Reading dates"):
        for value in chunk:
            digits = "" if scale else f"{value:.0f}"
            day = None if scale else parse_day(f"{digits[:4]}-{digits[4:6]}-{digits[6:]}")
            if not low <= value <= high or not (scale or day):
                at = len(seconds)
                raise bad_cell(table.cells(column)[at], column, table.numbers[at], "a date")
            if day:
                seconds.append(day.by_order["ymd"] * DAY)
            elif scale == DAY:
                seconds.append(round((value - _SPREADSHEET_EPOCH) * DAY))
            else:
                seconds.append(value * scale)
    return Dates(seconds, any(s % DAY for s in seconds))


def _from_iso(cells: list[str], job: Job) -> Dates | None:
    """The quick way, for a column that is all in ISO 8601."""
    seconds: list[float] = []
    if not _ISO.fullmatch(cells[0]) or min(map(len, cells)) < 10:
        return None
    try:
        zoned = datetime.fromisoformat(cells[0]).tzinfo is not None
        epoch = _UTC_EPOCH if zoned else _NAIVE_EPOCH
        for chunk in job.chunks(cells, "Reading dates"):
            seconds += [(at - epoch).total_seconds() for at in map(datetime.fromisoformat, chunk)]
    except (ValueError, TypeError):  # TypeError: some have a zone and some have none
        return None
    return _finish(seconds, {zoned}, job)


def _from_any_spelling(cells: list[str], table: Table, column: Column, job: Job) -> Dates:
    # Days and clock times repeat, so each spelling is worked out once.
    days: dict[str, Day] = {}
    clocks: dict[str, tuple[float, bool] | None] = {"": (0.0, False)}
    first_seen: dict[str, int] = {}
    day_texts: list[str] = []
    times: list[float] = []
    for chunk in job.chunks(cells, "Reading dates"):
        for cell in chunk:
            colon = cell.find(":", 0, LONGEST)
            match = CLOCK.search(cell, max(0, colon - 2)) if colon > 0 else None
            text, clock_text = cell, ""
            if match:
                text, clock_text = f"{cell[: match.start()]} {cell[match.end() :]}", match[0]
                if clock_text not in clocks:
                    clocks[clock_text] = parse_clock(match)
            if text not in days and len(text) <= LONGEST and (day := parse_day(text)):
                days[text], first_seen[text] = day, len(times)
            clock = clocks[clock_text]
            if text not in days or clock is None:
                raise bad_cell(cell, column, table.numbers[len(times)], "a date")
            day_texts.append(text)
            times.append(clock[0])
    places = {text: (cells[at], table.numbers[at]) for text, at in first_seen.items()}
    span = days[day_texts[0]].span
    for text, day in days.items():
        if day.span != span:
            raise bad_cell(places[text][0], column, places[text][1], f"a {span} like those above")
    order = _choose_order(days, places, table, column, job)
    midnights = {text: day.by_order[order or "dmy"] * DAY for text, day in days.items()}
    seconds = [midnights[text] + time for text, time in zip(day_texts, times, strict=True)]
    zones = {clock[1] for text, clock in clocks.items() if text and clock}
    return _finish(seconds, zones, job, span, order)


def _finish(
    seconds: list[float], zones: set[bool], job: Job, span: Span = "day", order: str = ""
) -> Dates:
    if zones == {True, False}:
        job.warn(
            "Some times have a time zone and some have none; those with none are taken as UTC."
        )
    elif True in zones:
        job.explain("Times are converted to UTC, and days begin at midnight UTC.")
    return Dates(seconds, any(s % DAY for s in seconds), span, order)


def _choose_order(
    days: dict[str, Day], places: dict[str, tuple[str, int]], table: Table, column: Column, job: Job
) -> str:
    """The order of day, month and year; "" where the spelling leaves no choice."""
    open_days = {text: day for text, day in days.items() if not _is_fixed(day)}
    if not open_days:
        return ""
    orders = [job.options.date_order] if job.options.date_order else list(ORDERS)
    for text, day in open_days.items():
        left = [order for order in orders if order in day.by_order]
        if not left:
            like = "" if job.options.date_order else " of the rows above"
            wanted = f"a date in the {' or '.join(map(_spelled, orders))} order{like}"
            raise bad_cell(places[text][0], column, places[text][1], wanted)
        orders = left
    orders = _likely(orders, list(open_days.values()))
    if len(orders) > 1:
        orders = _fitting(orders, _days_beside(table, column)) or orders
    for text, day in open_days.items():
        if len({day.by_order[order] for order in orders}) > 1:
            raise Ambiguous(
                f"Which date is {quoted(places[text][0])} in {column}? "
                "The order of day and month is ambiguous.",
                "date_order",
                [(order, str(to_date(day.by_order[order]))) for order in orders],
                places[text][1],
            )
    job.explain(f"Dates are in {_spelled(orders[0])} order.")
    return orders[0]


def _is_fixed(day: Day) -> bool:
    return len(day.by_order) == len(ORDERS) and len(set(day.by_order.values())) == 1


def _likely(orders: list[str], days: list[Day]) -> list[str]:
    """Drop the orders that are possible but that nobody means."""

    def spread(order: str) -> int:
        return max(d.by_order[order] for d in days) - min(d.by_order[order] for d in days)

    if "dmy" in orders and all(day.dotted for day in days):
        orders = [order for order in orders if order != "mdy"]
    # A two-digit year comes first only if that draws the log closer together.
    others = [order for order in orders if order != "ymd"]
    if others and "ymd" in orders and spread("ymd") >= min(map(spread, others)):
        return others
    return orders


def _fitting(orders: list[str], days: Iterable[Day]) -> list[str]:
    for day in days:
        orders = [order for order in orders if order in day.by_order]
    return orders


def _days_beside(table: Table, column: Column) -> Iterable[Day]:
    """One program wrote every date of an export, so "Updated" can settle "Created"."""
    for other in table.columns:
        if other is column or holds_dates(table, other):
            source = table.grid.rows  # with the rows that a filter left out
            step = len(source) // 2000 + 1
            cells = (row[other.index] for row in source[::step] if other.index < len(row))
            yield from filter(None, map(day_in, cells))


def _spelled(order: str) -> str:
    return "-".join({"d": "day", "m": "month", "y": "year"}[letter] for letter in order)
