"""When each bug was closed, checked against its status."""

import math
import re
from collections import Counter
from itertools import compress

from sessions.importing.cells.cell_kinds import is_missing
from sessions.importing.cells.date_spelling import DAY, day_in
from sessions.importing.cells.issue_states import is_done, is_open
from sessions.importing.columns.bug_labels import resolution_columns, state_columns
from sessions.importing.columns.date_columns import read_timestamps
from sessions.importing.columns.number_columns import read_numbers
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, quoted_list
from sessions.importing.tables.table import FileColumn, FileTable

_NOT_CLOSED = re.compile(r"0000-00-00.*|0001-01-01.*|open|unresolved", re.IGNORECASE)


def read_closings(
    table: FileTable, free: list[ColumnProfile], job: Job, order: str | None
) -> list[float] | None:
    """Infinity while a bug is open. `order` is that of the log's dates, or None if it has none."""
    closed = _stated_closings(table, free, job, order)
    if closed is None:
        return None
    for column in state_columns(table):
        closed = _checked_by_status(closed, table, column, job)
    for column in resolution_columns(table):
        states = table.cells(column)
        closed = _reopened(closed, states, set(filter(is_open, set(states))), table, column, job)
    return closed


def _stated_closings(
    table: FileTable, free: list[ColumnProfile], job: Job, order: str | None
) -> list[float] | None:
    """When each was resolved, or else closed."""
    holds = "numbers" if order is None else "dates"
    columns = [p for p in free if _says_closed(p, holds)]
    columns.sort(key=lambda p: (not p.heading.sure, not p.heading.has("resolved")))
    columns = [p for p in columns if p.heading.sure] or columns[:1]
    closed: list[float] | None = None
    for profile in columns:
        try:
            times = times_in(table, profile.column, job, order)
        except ReadError as error:
            job.caution(f"Closing dates were not kept: {job.fault(error)}.")
            continue
        if closed:
            closed = [b if a == math.inf else a for a, b in zip(closed, times, strict=True)]
        else:
            closed = times
        job.keep([profile.column], "Closing dates")
    return closed


def _checked_by_status(
    closed: list[float], table: FileTable, column: FileColumn, job: Job
) -> list[float]:
    """A status that is not known is an open one if most bugs that have it have no closing date."""
    job.used.add(column)
    states = table.cells(column)
    undated = list(map(math.isinf, closed))
    every = Counter(states)
    waiting = Counter(compress(states, undated))
    done = set(filter(is_done, every))
    if not done.isdisjoint(waiting):
        rows = compress(zip(table.numbers, states, strict=True), undated)
        job.caution(
            f"There is no closing date in {job.name_rows(n for n, s in rows if s in done)}, "
            f"though {column} says that the work is done. Those bugs count as open."
        )
    mostly_undated = {
        state for state in every.keys() - done if state and 2 * waiting[state] > every[state]
    }
    open_states = mostly_undated | set(filter(is_open, every))
    return _reopened(closed, states, open_states, table, column, job)


def _reopened(
    closed: list[float],
    states: list[str],
    open_states: set[str],
    table: FileTable,
    column: FileColumn,
    job: Job,
) -> list[float]:
    """Trackers often keep the old closing date of a bug that is reopened."""
    said_open = compress(range(len(closed)), map(open_states.__contains__, states))
    stale = [at for at in said_open if closed[at] < math.inf]
    if stale:
        job.warn(
            f"There is a closing date in {job.name_rows(table.numbers[at] for at in stale)}, "
            f"though {column} says {quoted_list(sorted({states[at] for at in stale}), 3)}. "
            "Those bugs count as open."
        )
        for at in stale:
            closed[at] = math.inf
    return closed


def _says_closed(profile: ColumnProfile, holds: str) -> bool:
    heading = profile.heading
    other = heading.has("other", "release", "milestone", "many")
    if other or not heading.has("closed", "resolved"):
        return False
    if profile.holds == "nothing":
        return heading.sure and "by" not in profile.column.title.casefold()
    if holds == "dates" and profile.holds != "dates":  # most may be marked as still open
        has_dates = any(day_in(cell) for cell in profile.sample)
        return has_dates and any(map(_NOT_CLOSED.fullmatch, profile.sample))
    return profile.holds == holds and not heading.has("length", "count")


def times_in(table: FileTable, column: FileColumn, job: Job, order: str | None) -> list[float]:
    """Infinity where a cell is empty. A day with no time is taken at noon."""
    cells = table.cells(column)
    if order is not None and "0" in cells:
        cells = ["" if cell == "0" else cell for cell in cells]  # Unix time's way to say never
    # Most begin with a digit, or are empty.
    stated = ["01" <= cell < ":" or (cell != "" and _states_time(cell)) for cell in cells]
    if not any(stated):
        return [math.inf] * len(cells)
    if order is None:
        times = read_numbers(table.keep(stated), column, job.scratch())
    else:
        timestamps = read_timestamps(table.keep(stated), column, job.scratch(order))
        times = timestamps.seconds
        if not timestamps.timed:
            times = [second + DAY / 2 for second in times]
    if all(stated):
        return times
    known = iter(times)
    return [next(known) if one else math.inf for one in stated]


def _states_time(cell: str) -> bool:
    return not (is_missing(cell) or _NOT_CLOSED.fullmatch(cell))
