"""A column of dates, as seconds since 1970. The machine's own time zone is never used."""

import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import repeat
from operator import add

from sessions.importing.cells.days import (
    CLOCK,
    DAY,
    LONGEST,
    Day,
    Span,
    day_in,
    english_day,
    parse_clock,
    parse_day,
)
from sessions.importing.cells.languages import languages
from sessions.importing.columns.date_order import choose_order
from sessions.importing.columns.stored_dates import read_stored, stored_form
from sessions.importing.job import Job
from sessions.importing.tables.table import FileColumn, FileTable

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d\S*)?")
_EPOCH = datetime(1970, 1, 1)
_NO_DIGITS = str.maketrans("123456789", "0" * 9)
# A date outside these years is a slip or a stand-in for "none", such as 0001-01-01.
EARLIEST = (datetime(1950, 1, 1) - _EPOCH).total_seconds()
LATEST = (datetime(2200, 1, 1) - _EPOCH).total_seconds()


@dataclass(frozen=True)
class Moments:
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


def read_moments(
    table: FileTable, column: FileColumn, job: Job, clock: FileColumn | None = None
) -> Moments:
    # Advice is tried on some of the same rows, and need not pay for their dates again.
    key = (id(table.grid), column, clock, job.options.date_order)
    if job.trial and key in job.memo:
        numbers, known = job.memo[key]
        seconds = dict(zip(numbers, known.seconds, strict=True))
        if all(map(seconds.__contains__, table.numbers)):
            return replace(known, seconds=list(map(seconds.__getitem__, table.numbers)))  # type: ignore[no-any-return]
    moments = _read(table, column, job, clock)
    if min(moments.seconds) < EARLIEST or max(moments.seconds) > LATEST:
        at = next(i for i, s in enumerate(moments.seconds) if not EARLIEST <= s <= LATEST)
        raise table.bad_cell(column, at, "a date between 1950 and 2200")
    job.memo.setdefault(key, (table.numbers, moments))
    return moments


def _read(table: FileTable, column: FileColumn, job: Job, clock: FileColumn | None) -> Moments:
    if form := stored_form(table.sample(column), column.heading):
        return Moments(read_stored(form, table, column, job))
    cells = table.cells(column)
    if clock:
        cells = [f"{day} {time}" for day, time in zip(cells, table.cells(clock), strict=True)]
    if moments := _from_iso(cells, job):
        return moments
    found = _from_spellings(cells, table, column, job)
    if isinstance(found, int) and day_in(cells[found], True):
        found = _from_spellings(_in_english(cells, column, job), table, column, job)
    if isinstance(found, int):
        raise table.bad_cell(column, found, "a date")
    return found


def _from_iso(cells: list[str], job: Job) -> Moments | None:
    """The quick way, for a column that is all in ISO 8601."""
    seconds: list[float] = []
    if not _ISO.fullmatch(cells[0]) or min(map(len, cells)) < 10:
        return None
    try:
        zoned = datetime.fromisoformat(cells[0]).tzinfo is not None
        epoch = _EPOCH.replace(tzinfo=UTC) if zoned else _EPOCH
        for chunk in job.chunks(cells, "Reading dates"):
            seconds += [(at - epoch).total_seconds() for at in map(datetime.fromisoformat, chunk)]
    except (ValueError, TypeError):  # TypeError: some have a zone and some have none
        return None
    _note_zones({zoned}, job)
    return Moments(seconds)


def _from_spellings(
    cells: list[str], table: FileTable, column: FileColumn, job: Job
) -> Moments | int:
    """Or the index of the first cell that is no date. Each spelling is worked out only once."""
    day_texts, clock_texts = _cut_before_clock(cells, job) or _cut_out_clock(cells, job)
    days = {text: len(text) <= LONGEST and parse_day(text) for text in dict.fromkeys(day_texts)}
    clocks = {text: _clock(text) for text in set(clock_texts)}
    if not (all(days.values()) and all(clocks.values())):
        pairs = enumerate(zip(day_texts, clock_texts, strict=True))
        return next(i for i, (day, clock) in pairs if not (days[day] and clocks[clock]))
    known: dict[str, Day] = {text: day for text, day in days.items() if day}
    span = known[day_texts[0]].span
    if odd := [text for text, day in known.items() if day.span != span]:
        raise table.bad_cell(column, day_texts.index(odd[0]), f"a {span} like those above")
    order = choose_order(known, day_texts.index, table, column, job)
    midnights = {text: day.by_order[order or "dmy"] * DAY for text, day in known.items()}
    times = {text: clock[0] for text, clock in clocks.items() if clock}
    _note_zones({clock[1] for text, clock in clocks.items() if text and clock}, job)
    seconds = map(add, map(midnights.__getitem__, day_texts), map(times.__getitem__, clock_texts))
    return Moments(list(seconds), span, order)


def _clock(text: str) -> tuple[float, bool] | None:
    match = CLOCK.search(text)
    return parse_clock(match) if match else (0.0, False)


def _cut_before_clock(cells: list[str], job: Job) -> tuple[list[str], list[str]] | None:
    """The quick way, where every cell is a day, a space and a clock time."""
    if not CLOCK.fullmatch(cells[0].partition(" ")[2]):
        return None
    days: list[str] = []
    clocks: list[str] = []
    for chunk in job.chunks(cells, "Reading dates"):
        day, _, clock = zip(*map(str.partition, chunk, repeat(" ")), strict=True)
        days += day
        clocks += clock
    return (days, clocks) if all(map(CLOCK.fullmatch, set(clocks))) else None


def _cut_out_clock(cells: list[str], job: Job) -> tuple[list[str], list[str]]:
    days, clocks = [], []
    for chunk in job.chunks(cells, "Reading dates"):
        for cell in chunk:
            colon = cell.find(":", 0, LONGEST)
            match = CLOCK.search(cell, max(0, colon - 2)) if colon > 0 else None
            days.append(f"{cell[: match.start()]} {cell[match.end() :]}" if match else cell)
            clocks.append(match[0] if match else "")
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
    if rival := next((one for one, other in tried if all(other) and other != days), None):
        job.warn(f"The months in {column} were read as {best.name}; in {rival.name} they differ.")
    return [best.in_english(c) for chunk in job.chunks(cells, "Reading dates") for c in chunk]


def _note_zones(zones: set[bool], job: Job) -> None:
    if zones == {True, False}:
        job.caution(
            "Some times have a time zone and some have none; those with none are taken as UTC."
        )
    elif True in zones:
        job.explain("Times are converted to UTC, and days begin at midnight UTC.")
