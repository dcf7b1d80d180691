"""What a log knows of each failure besides its time. A flaw here never stops the reading."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress

from sessions.importing.cells.cell_kinds import is_missing, is_sheet_error, one_spelling
from sessions.importing.cells.date_spelling import DAY, day_in
from sessions.importing.cells.headings import Role, plain_name
from sessions.importing.cells.versions import version_order
from sessions.importing.columns.date_columns import read_moments
from sessions.importing.columns.issue_types import type_column
from sessions.importing.columns.number_columns import read_numbers
from sessions.importing.columns.own_columns import as_written
from sessions.importing.columns.profiles import ColumnProfile, profiles_of
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job
from sessions.importing.tables.table import FileColumn, FileTable

_NO_RELEASE = ("unspecified", "unknown", "{...}")
_NOT_CLOSED = re.compile(r"0000-00-00.*|0001-01-01.*|open|unresolved", re.IGNORECASE)
_STATES = ("status", "state", "fields status", "bug status")
_DONE = ("closed", "done", "resolved", "fixed", "verified")


@dataclass
class BugDetails:
    """One entry a row. Times are seconds since 1970 in a dated log, else on the file's scale."""

    closed: list[float] | None = None
    texts: dict[str, list[str]] = field(default_factory=dict)  # by field of FailureTimes
    release_dates: dict[str, float] = field(default_factory=dict)


def read_bug_details(table: FileTable, job: Job, date_order: str | None = None) -> BugDetails:
    """`date_order` is that of the log's dates, or None if it has none."""
    if job.trial:
        return BugDetails()
    free = [p for p in profiles_of(table) if p.column not in job.used]
    details = BugDetails(_closings(table, free, job, date_order))
    if details.closed and math.inf in details.closed:
        _note_undated(table, details.closed, job)
    if release := _release_column(free):
        if date_order is not None:
            details.release_dates = dict(
                _release_dates(table, release.column, free, job, date_order)
            )
        details.texts["releases"] = _releases(table, release.column, details.release_dates)
        job.keep(table.namesakes(release.column), "Releases")
    if kinds := type_column(table.unfiltered or table):
        details.texts["types"] = kinds.types(table)
        job.keep([kinds.column], "Types")
    if severity := _best(free, "severity") or _best(free, "priority"):
        details.texts["severities"] = one_spelling(table.cells(severity.column))
        job.keep([severity.column], "Severities")
    if any(column.title == "FN" for column in table.columns):
        details.texts = {name: list(map(as_written, x)) for name, x in details.texts.items()}
    return details


def _best(profiles: list[ColumnProfile], tag: str) -> ColumnProfile | None:
    """The filled column with this in its name, and the least besides."""
    named = [p for p in profiles if p.heading.has(tag) and not p.heading.has("id")]
    named = [p for p in named if (p.sample or any(p.table.cells(p.column))) and p.holds != "dates"]
    return min(named, key=lambda p: (not p.heading.sure, len(p.column.title)), default=None)


def _closings(
    table: FileTable, free: list[ColumnProfile], job: Job, order: str | None
) -> list[float] | None:
    """When each was resolved, or else closed."""
    columns = [p for p in free if _says_closed(p, "numbers" if order is None else "dates")]
    columns.sort(key=lambda p: (not p.heading.sure, not p.heading.has("resolved")))
    columns = [p for p in columns if p.heading.sure] or columns[:1]
    closed: list[float] | None = None
    for profile in columns:
        try:
            times = _times_in(table, profile.column, job, order)
        except ReadError as error:
            job.caution(f"Closing dates were not kept: {job.fault(error)}.")
            continue
        closed = (
            [b if a == math.inf else a for a, b in zip(closed, times, strict=True)]
            if closed
            else times
        )
        job.keep([profile.column], "Closing dates")
    return closed


def _note_undated(table: FileTable, closed: list[float], job: Job) -> None:
    for column in (c for c in table.columns if plain_name(c.title) in _STATES):
        still_open = table.keep([time == math.inf for time in closed])
        done = (state.casefold() in _DONE for state in still_open.cells(column))
        if rows := list(compress(still_open.numbers, done)):
            job.caution(
                f"There is no closing date in {job.name_rows(rows)}, though {column} says that the "
                "work is done. Those bugs count as open."
            )


def _says_closed(profile: ColumnProfile, holds: str) -> bool:
    heading = profile.heading
    other = heading.has("other", "release", "milestone", "many")
    if other or not heading.has("closed", "resolved"):
        return False
    if profile.holds == "nothing":
        return heading.sure and "by" not in profile.column.title.casefold()
    if holds == "dates" and profile.holds != "dates":  # most may be marked as still open
        return any(day_in(c) for c in profile.sample) and any(
            map(_NOT_CLOSED.fullmatch, profile.sample)
        )
    return profile.holds == holds and not heading.has("length", "count")


def _times_in(table: FileTable, column: FileColumn, job: Job, order: str | None) -> list[float]:
    """Infinity where a cell is empty. A day with no time is taken at noon."""
    cells = table.cells(column)
    if order is not None and "0" in cells:
        cells = ["" if cell == "0" else cell for cell in cells]  # Unix time's way to say never
    stated = ["01" <= cell < ":" or _states_time(cell) for cell in cells]  # most begin with a digit
    if not any(stated):
        return [math.inf] * len(cells)
    if order is None:
        times = read_numbers(table.keep(stated), column, job.aside())
    else:
        moments = read_moments(table.keep(stated), column, job.aside(order))
        times = moments.seconds if moments.timed else [s + DAY / 2 for s in moments.seconds]
    known = iter(times)
    return times if all(stated) else [next(known) if one else math.inf for one in stated]


def _states_time(cell: str) -> bool:
    return bool(cell) and not (is_missing(cell) or _NOT_CLOSED.fullmatch(cell))


def _release_column(free: list[ColumnProfile]) -> ColumnProfile | None:
    """The release that has the bug comes before the one that is to fix it."""
    free = [p for p in free if not p.heading.has("closed", "resolved", "date", "other", "time")]
    affected = [p for p in free if p.heading.has("affects", "found") and p.heading.has("release")]
    plain = [p for p in free if p.role is Role.STAGE and p.heading.sure]
    planned = [p for p in free if p.heading.has("milestone")]
    return (
        _best(affected, "release")
        or _best([p for p in plain if p not in planned], "release")
        or _best([p for p in planned if p.heading.sure], "milestone")
    )


def _releases(table: FileTable, column: FileColumn, dates: dict[str, float]) -> list[str]:
    columns = [table.cells(same) for same in table.namesakes(column)]
    cells = columns[0] if len(columns) == 1 else list(map(", ".join, zip(*columns, strict=True)))
    earliest = {cell: _earliest(cell, dates) for cell in dict.fromkeys(cells)}
    spelled = dict(zip(earliest, one_spelling(list(earliest.values())), strict=True))
    return list(map(spelled.__getitem__, cells))


def _earliest(cell: str, dates: dict[str, float]) -> str:
    listed = [cell] if cell in dates else re.split(r"; ?|, |,(?=\D|\d+\.)", cell)
    names = [name for name in map(str.strip, listed) if name.casefold() not in _NO_RELEASE]
    names = [name for name in names if not (is_missing(name) or is_sheet_error(name))]
    if all(name in dates for name in names):
        return min(names, key=dates.__getitem__, default="")
    return min(names, key=version_order)


def _release_dates(
    table: FileTable, release: FileColumn, free: list[ColumnProfile], job: Job, order: str
) -> Iterator[tuple[str, float]]:
    """From the records of the releases, or from a column such as "Release date"."""
    for name, text in table.grid.release_dates.items():
        if day := day_in(text):
            yield name, min(day.by_order.values()) * DAY
    for p in free:
        if _says_released(p):
            try:
                times = _times_in(table, p.column, job, order)
            except ReadError:
                continue
            stated = compress(
                zip(table.cells(release), times, strict=True), map(math.isfinite, times)
            )
            pairs = {(name, time // DAY * DAY) for name, time in stated if name}
            if len(pairs) == len(dict(pairs)):  # otherwise they are the dates of something else
                yield from sorted(pairs)
                job.keep([p.column], "Release dates")


def _says_released(profile: ColumnProfile) -> bool:
    heading = profile.heading
    named = heading.has("release", "milestone") or "released" in profile.column.title.casefold()
    return named and not heading.has("found") and profile.holds == "dates"
