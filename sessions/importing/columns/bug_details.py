"""What a log knows of each failure besides its time. A flaw here never stops the reading."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress

from sessions.importing.cells.cell_kinds import is_missing, is_sheet_error, normalised_names
from sessions.importing.cells.date_spelling import DAY, day_in
from sessions.importing.cells.headings import Role
from sessions.importing.cells.issue_states import is_done
from sessions.importing.cells.versions import version_order
from sessions.importing.columns.bug_labels import (
    components_of,
    key_columns,
    mapped,
    resolutions_of,
    state_columns,
    title_columns,
)
from sessions.importing.columns.closings import read_closings, times_in
from sessions.importing.columns.issue_types import type_column
from sessions.importing.columns.non_bugs import note_non_bugs
from sessions.importing.columns.own_columns import is_own, unescaped_formula
from sessions.importing.columns.profiles import ColumnProfile, best_for, profiles_of
from sessions.importing.formats.grid import cell_of
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job
from sessions.importing.tables.table import FileColumn, FileTable

_LONGEST_TITLE = 200

_NO_RELEASE = ("unspecified", "unknown", "{...}")


@dataclass
class BugDetails:
    """One entry a row. Times are seconds since 1970 in a dated log, else on the file's scale."""

    closed: list[float] | None = None
    texts: dict[str, list[str]] = field(default_factory=dict)  # by field of FailureTimes
    release_dates: dict[str, float] = field(default_factory=dict)


def read_bug_details(
    table: FileTable, job: Job, date_order: str | None = None, end: float | None = None
) -> BugDetails:
    """`date_order` is that of the log's dates, or None if it has none. `end` is as it was set."""
    if job.trial:
        return BugDetails()
    free = [p for p in profiles_of(table) if p.column not in job.used]
    details = BugDetails(read_closings(table, free, job, date_order))
    if details.closed and end is not None:  # what was closed later was still open then
        details.closed = [at if at <= end else math.inf for at in details.closed]
    texts = details.texts
    release = _release_column(free)
    if release:
        if date_order is not None:
            details.release_dates = dict(
                _release_dates(table, release.column, free, job, date_order)
            )
        texts["releases"] = _releases_in(table, release.column, details.release_dates)
        job.keep(table.same_named(release.column), "Releases")
    kinds = type_column(table.unfiltered or table)
    if kinds:
        texts["types"] = kinds.types(table)
        job.keep([kinds.column], "Types")
    severity = best_for(free, "severity") or best_for(free, "priority")
    if severity:
        texts["severities"] = normalised_names(table.cells(severity.column))
        job.keep([severity.column], "Severities")
    for name, read_labels in (("components", components_of), ("resolutions", resolutions_of)):
        labelled = read_labels(table)
        if labelled:
            columns, texts[name] = labelled
            job.keep(columns, name.capitalize())
    note_non_bugs(texts.get("resolutions", ()), job)
    _add_keys(details, table, job, is_dated=date_order is not None)
    _add_titles(details, table, job)
    if is_own(table):
        details.texts = {name: mapped(unescaped_formula, cells) for name, cells in texts.items()}
    return details


def _add_keys(details: BugDetails, table: FileTable, job: Job, is_dated: bool) -> None:
    """Without dates, "ID" or "#" only numbers the rows. An address that all share is no key."""
    for column in key_columns(table):
        sample = table.sample(column)
        is_key = column.title == "Key" or (is_dated and 2 * len(set(sample)) > len(sample))
        if is_key and column not in job.used:
            details.texts["keys"] = table.cells(column)
            job.keep([column], "Keys")
            return


def _add_titles(details: BugDetails, table: FileTable, job: Job) -> None:
    """Only of the open bugs, as titles are long and may be private."""
    columns = title_columns(table)
    states = state_columns(table)
    if job.options.no_titles or not columns:
        return
    if is_own(table):
        still_open = [True] * len(table.rows)
    elif details.closed:
        still_open = list(map(math.isinf, details.closed))
    elif states:
        still_open = [not is_done(state) for state in table.cells(states[0])]
    else:
        return
    titles = [""] * len(table.rows)
    for at in compress(range(len(titles)), still_open):
        titles[at] = " ".join(cell_of(table.rows[at], columns[0].index)[:_LONGEST_TITLE].split())
    if any(titles):
        details.texts["titles"] = titles
        job.keep(columns[:1], "Titles of open bugs")


def _release_column(free: list[ColumnProfile]) -> ColumnProfile | None:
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


def _releases_in(table: FileTable, column: FileColumn, dates: dict[str, float]) -> list[str]:
    cells = table.joined_cells(table.same_named(column), ", ")
    earliest = {cell: _earliest(cell, dates) for cell in dict.fromkeys(cells)}
    spelled = dict(zip(earliest, normalised_names(list(earliest.values())), strict=True))
    return list(map(spelled.__getitem__, cells))


def _earliest(cell: str, dates: dict[str, float]) -> str:
    parts = [cell] if cell in dates else re.split(r"; ?|, |,(?=\D|\d+\.)", cell)
    names = [name for name in map(str.strip, parts) if name.casefold() not in _NO_RELEASE]
    names = [name for name in names if not (is_missing(name) or is_sheet_error(name))]
    if all(name in dates for name in names):
        return min(names, key=dates.__getitem__, default="")
    return min(names, key=version_order)


def _release_dates(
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
