"""The release that each bug affects, and the dates of the releases."""

import math
import re
from collections.abc import Iterator
from itertools import compress

from sessions.importing.cells.cell_kinds import is_missing, is_sheet_error, one_spelling
from sessions.importing.cells.date_spelling import DAY, day_in
from sessions.importing.cells.headings import Role
from sessions.importing.cells.versions import version_order
from sessions.importing.columns.closings import times_in
from sessions.importing.columns.profiles import ColumnProfile, best_for
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job
from sessions.importing.tables.table import FileColumn, FileTable

_NO_RELEASE = ("unspecified", "unknown", "{...}")


def release_column(free: list[ColumnProfile]) -> ColumnProfile | None:
    """The release that has the bug comes before the one that is to fix it."""
    free = [p for p in free if not p.heading.has("closed", "resolved", "date", "other", "time")]
    affected = [p for p in free if p.heading.has("affects", "found") and p.heading.has("release")]
    plain = [p for p in free if p.role is Role.STAGE and p.heading.sure]
    planned = [p for p in free if p.heading.has("milestone")]
    return (
        best_for(affected, "release")
        or best_for([p for p in plain if p not in planned], "release")
        or best_for([p for p in planned if p.heading.sure], "milestone")
    )


def releases_in(table: FileTable, column: FileColumn, dates: dict[str, float]) -> list[str]:
    cells = table.joined_cells(table.namesakes(column), ", ")
    earliest = {cell: _earliest(cell, dates) for cell in dict.fromkeys(cells)}
    spelled = dict(zip(earliest, one_spelling(list(earliest.values())), strict=True))
    return list(map(spelled.__getitem__, cells))


def _earliest(cell: str, dates: dict[str, float]) -> str:
    parts = [cell] if cell in dates else re.split(r"; ?|, |,(?=\D|\d+\.)", cell)
    names = [name for name in map(str.strip, parts) if name.casefold() not in _NO_RELEASE]
    names = [name for name in names if not (is_missing(name) or is_sheet_error(name))]
    if all(name in dates for name in names):
        return min(names, key=dates.__getitem__, default="")
    return min(names, key=version_order)


def release_dates(
    table: FileTable, release: FileColumn, free: list[ColumnProfile], job: Job, order: str
) -> Iterator[tuple[str, float]]:
    """From the records of the releases, or from a column such as "Release date"."""
    for name, text in table.grid.release_dates.items():
        day = day_in(text)
        if day:
            yield name, min(day.by_order.values()) * DAY
    for p in free:
        if not _says_released(p):
            continue
        try:
            times = times_in(table, p.column, job, order)
        except ReadError:
            continue
        stated = compress(zip(table.cells(release), times, strict=True), map(math.isfinite, times))
        pairs = {(name, time // DAY * DAY) for name, time in stated if name}
        if len(pairs) == len(dict(pairs)):  # otherwise they are the dates of something else
            yield from sorted(pairs)
            job.keep([p.column], "Release dates")


def _says_released(profile: ColumnProfile) -> bool:
    heading = profile.heading
    named = heading.has("release", "milestone") or "released" in profile.column.title.casefold()
    return named and not heading.has("found") and profile.holds == "dates"
