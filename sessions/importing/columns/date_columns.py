"""A column of dates, as seconds since 1970. The machine's own time zone is never used."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import compress, repeat
from operator import add, itemgetter, sub
from sys import intern

from sessions.importing.cells.cell_kinds import is_date
from sessions.importing.cells.date_spelling import (
    CLOCK,
    DAY,
    LONGEST,
    ORDERS,
    Day,
    Span,
    clock_in,
    day_in,
    english_day,
    parse_day,
    respelled,
    to_date,
)
from sessions.importing.cells.languages import languages
from sessions.importing.columns.stored_dates import read_stored, stored_form
from sessions.importing.formats.grid import cell_of
from sessions.importing.outcomes import Ambiguous
from sessions.importing.read_job import Job, quoted
from sessions.importing.tables.table import FileColumn, FileTable

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d\S*)?")
_EPOCH = datetime(1970, 1, 1)
_NO_DIGITS = str.maketrans("123456789", "0" * 9)
# A date outside these years is a typing error or a placeholder for "none", such as 0001-01-01.
EARLIEST = (datetime(1950, 1, 1) - _EPOCH).total_seconds()
LATEST = (datetime(2200, 1, 1) - _EPOCH).total_seconds()


@dataclass(frozen=True)
class Timestamps:
    seconds: list[float]
    span: Span = "day"
    order: str = ""

    @property
    def timed(self) -> bool:
        """Whether they tell the time of day."""
        return any(second % DAY for second in self.seconds)


def as_datetime(seconds: float) -> datetime:
    return _EPOCH + timedelta(seconds=seconds)


def seconds_of(moment: datetime) -> float:
    return (moment - _EPOCH).total_seconds()


def read_timestamps(
    table: FileTable, column: FileColumn, job: Job, clock: FileColumn | None = None
) -> Timestamps:
    # Advice is tried on some of the same rows, and need not pay for their dates again.
    key = (id(table.grid), column, clock)
    if job.trial and key in job.memo and job.options.date_order in ("", job.memo[key][1].order):
        numbers, known = job.memo[key]
        wanted = map(set(table.numbers).__contains__, numbers)
        seconds = list(compress(known.seconds, wanted))
        if len(seconds) == len(table.rows):
            return Timestamps(seconds, known.span, known.order)
    timestamps = _read(table, column, job, clock)
    if min(timestamps.seconds) < EARLIEST or max(timestamps.seconds) > LATEST:
        at = next(i for i, s in enumerate(timestamps.seconds) if not EARLIEST <= s <= LATEST)
        raise table.bad_cell(column, at, "a date between 1950 and 2200")
    job.memo.setdefault(key, (table.numbers, timestamps))
    return timestamps


def _read(table: FileTable, column: FileColumn, job: Job, clock: FileColumn | None) -> Timestamps:
    form = stored_form(table.sample(column), column.heading)
    if form:
        return Timestamps(read_stored(form, table, column, job))
    cells = table.cells(column)
    if clock:
        cells = [f"{day} {time}" for day, time in zip(cells, table.cells(clock), strict=True)]
    timestamps = _from_iso(cells, job)
    if timestamps:
        return timestamps
    found = _from_spellings(cells, table, column, job)
    if isinstance(found, int) and day_in(cells[found]) and respelled(cells[found]) != cells[found]:
        cells = [respelled(c) for chunk in job.chunks(cells, "Reading dates") for c in chunk]
        found = _from_spellings(cells, table, column, job)
    if isinstance(found, int) and day_in(cells[found], expected=True):
        found = _from_spellings(_in_english(cells, column, job), table, column, job)
    if isinstance(found, int):
        raise table.bad_cell(column, found, "a date")
    return found


def _from_iso(cells: list[str], job: Job) -> Timestamps | None:
    """The quick way, for a column that is all in ISO 8601."""
    seconds: list[float] = []
    if not _ISO.fullmatch(cells[0]) or min(map(len, cells)) < 10:
        return None
    try:
        zoned = datetime.fromisoformat(cells[0]).tzinfo is not None
        epoch = _EPOCH.replace(tzinfo=UTC) if zoned else _EPOCH
        for chunk in job.chunks(cells, "Reading dates"):
            since = map(sub, map(datetime.fromisoformat, chunk), repeat(epoch))
            seconds += map(timedelta.total_seconds, since)
    except (ValueError, TypeError):  # TypeError: some have a zone and some have none
        return None
    _note_zones({zoned}, job)
    return Timestamps(seconds)


def _from_spellings(
    cells: list[str], table: FileTable, column: FileColumn, job: Job
) -> Timestamps | int:
    """Or the index of the first cell that is no date. Each spelling is worked out only once."""
    day_texts, clock_texts = _cut_before_clock(cells, job) or _cut_out_clock(cells, job)
    days = {text: _day(text) for text in dict.fromkeys(day_texts)}
    clocks = {text: clock_in(text) for text in set(clock_texts)}
    if not (all(days.values()) and all(clocks.values())):
        pairs = enumerate(zip(day_texts, clock_texts, strict=True))
        return next(i for i, (day, clock) in pairs if not (days[day] and clocks[clock]))
    known: dict[str, Day] = {text: day for text, day in days.items() if day}
    span = known[day_texts[0]].span
    odd = [text for text, day in known.items() if day.span != span]
    if odd:
        raise table.bad_cell(column, day_texts.index(odd[0]), f"a {span} like those above")
    order = choose_order(known, day_texts, table, column, job)
    midnights = {text: day.by_order[order or "dmy"] * DAY for text, day in known.items()}
    times = {text: clock[0] for text, clock in clocks.items() if clock}
    _note_zones({clock[1] for text, clock in clocks.items() if text and clock}, job)
    seconds = map(add, map(midnights.__getitem__, day_texts), map(times.__getitem__, clock_texts))
    return Timestamps(list(seconds), span, order)


def _day(text: str) -> Day | None:
    if len(text) > LONGEST:
        return None
    return parse_day(text)


def _cut_before_clock(cells: list[str], job: Job) -> tuple[list[str], list[str]] | None:
    """The quick way, where every cell is a day, a space and a clock time."""
    if not CLOCK.fullmatch(cells[0].partition(" ")[2]):
        return None
    days: list[str] = []
    clocks: list[str] = []
    for chunk in job.chunks(cells, "Reading dates"):
        parts = list(map(str.partition, chunk, repeat(" ")))
        days += map(intern, map(itemgetter(0), parts))
        clocks += map(intern, map(itemgetter(2), parts))
    if not all(map(CLOCK.fullmatch, set(clocks))):
        return None
    return days, clocks


def _cut_out_clock(cells: list[str], job: Job) -> tuple[list[str], list[str]]:
    days, clocks = [], []
    for chunk in job.chunks(cells, "Reading dates"):
        for cell in chunk:
            colon = cell.find(":", 0, LONGEST)
            match = CLOCK.search(cell, max(0, colon - 2)) if colon > 0 else None
            if match:
                days.append(f"{cell[: match.start()]} {cell[match.end() :]}")
                clocks.append(match[0])
            else:
                days.append(cell)
                clocks.append("")
    return days, clocks


def _in_english(cells: list[str], column: FileColumn, job: Job) -> list[str]:
    """The cells by the one language that reads most of them: "lis" is November or October."""
    kinds = list({cell.translate(_NO_DIGITS): cell for cell in reversed(cells)}.values())[-300:]
    for every in (False, True):
        tried = [
            (language, [english_day(language.in_english(cell)) for cell in kinds])
            for language in languages(every)
        ]
        best, days = max(tried, key=lambda one: sum(map(bool, one[1])))
        if all(days):
            break
    job.explain(f"The dates in {column} were read as {best.name}.")
    for other, other_days in tried:
        if all(other_days) and other_days != days:
            job.warn(
                f"The months in {column} were read as {best.name}; in {other.name} they differ."
            )
            break
    return [best.in_english(c) for chunk in job.chunks(cells, "Reading dates") for c in chunk]


def _note_zones(zones: set[bool], job: Job) -> None:
    if zones == {True, False}:
        job.caution(
            "Some times have a time zone and some have none; those with none are taken as UTC."
        )
    elif True in zones:
        job.explain("Times are converted to UTC, and days begin at midnight UTC.")


def choose_order(
    days: dict[str, Day], texts: list[str], table: FileTable, column: FileColumn, job: Job
) -> str:
    """The order of day, month and year; nothing where the spelling leaves no choice."""
    open_days = {text: day for text, day in days.items() if not _is_fixed(day)}
    if not open_days:
        return ""
    orders = list(ORDERS)
    if job.options.date_order:
        orders = [job.options.date_order]
    for text, day in open_days.items():
        left = [order for order in orders if order in day.by_order]
        if not left:
            wanted = f"a date in the {' or '.join(map(_spelled, orders))} order"
            if not job.options.date_order:
                wanted += " of the rows above"
            raise table.bad_cell(column, texts.index(text), wanted)
        orders = left
    orders = _likely(orders, list(open_days.values()))
    if len(orders) > 1:
        beside = list(_days_beside(table))
        orders = [order for order in orders if all(order in d.by_order for d in beside)] or orders
    for text, day in open_days.items():
        if len({day.by_order[order] for order in orders}) > 1:
            at = texts.index(text)
            cell = quoted(cell_of(table.rows[at], column.index))
            question = f"Which date is {cell} in {column}? The order of day and month is ambiguous."
            choices = [(order, str(to_date(day.by_order[order]))) for order in orders]
            raise Ambiguous(question, "date_order", choices, table.numbers[at])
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


def _days_beside(table: FileTable) -> Iterator[Day]:
    """One program wrote every date of an export, so "Updated" can settle "Created"."""
    rows = table.grid.rows  # with those that a filter left out
    for column in table.columns:
        sample = table.sample(column)[:20]
        if 2 * sum(map(is_date, sample)) >= max(1, len(sample)):
            cells = (cell_of(row, column.index) for row in rows[:: len(rows) // 2000 + 1])
            yield from filter(None, map(day_in, cells))


def _spelled(order: str) -> str:
    return "-".join({"d": "day", "m": "month", "y": "year"}[letter] for letter in order)
