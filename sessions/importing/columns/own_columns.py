"""The columns that only Faultcast's own CSV has: its calendar, release dates and single bugs."""

import json
import math
import re
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from typing import Any

from domain.core.data import FailureTimes
from domain.core.timescale import Calendar
from sessions.importing.formats.grid import cell_of
from sessions.importing.read_job import Job
from sessions.importing.tables.table import FileTable

_ORIGIN = re.compile(r"(\w+) since (\d{4}-.+)")


def is_own(table: FileTable) -> bool:
    """Or SFRAT's, whose first columns these are."""
    return [column.title for column in table.columns[:3]] == ["FN", "IF", "FT"]


def without_end_row(table: FileTable) -> FileTable:
    """Only the failures, as the row that marks the end has no details."""
    if is_own(table) and cell_of(table.rows[-1], 0) == "end" and len(table.rows) > 1:
        return table.part(slice(-1))
    return table


def stated_calendar(table: FileTable, start: float, job: Job) -> Calendar | None:
    """From "days since 2024-03-12 00:00:00", moved on to the time `start`."""
    match = _ORIGIN.fullmatch(_stated(table, "Origin", job))
    if match:
        with suppress(ValueError):
            calendar = Calendar(datetime.fromisoformat(match[2]), match[1])
            if start:
                return Calendar(calendar.moment(start), calendar.unit)
            return calendar
    return None


def stated_releases(table: FileTable, start: float, job: Job) -> list[tuple[str, float]]:
    """From "4.1=12.5; 4.2=40"."""
    pairs = re.findall(
        r"(.+?)=(-?[\d.]+(?:e[-+]?\d+)?)(?:; |$)", _stated(table, "Release times", job)
    )
    with suppress(ValueError):
        return [(name, float(time) - start) for name, time in pairs]
    return []


def stated_bugs(
    table: FileTable, end: float, calendar: Calendar | None, job: Job
) -> FailureTimes | None:
    """The bugs behind counts, from the JSON beside each."""
    columns = [column for column in table.columns if column.title == "Details"]
    if not columns or job.options.start:
        return None
    column = columns[0]
    known: dict[str, Any] = defaultdict(list)
    with suppress(ValueError, TypeError, AttributeError, RecursionError):  # someone else's details
        for cell in filter(None, table.cells(column)):
            for name, values in json.loads(cell).items():
                known[name] += [math.inf if value is None else value for value in values]
        if job.options.no_titles:
            known.pop("titles", None)
        released = stated_releases(table, 0.0, job)
        bugs = FailureTimes(end=end, calendar=calendar, release_dates=released, **known)
        job.used.add(column)
        return bugs
    return None


def unescaped_formula(cell: str) -> str:
    """Without the mark that kept a spreadsheet from running it."""
    if cell.startswith(("'=", "'+", "'-", "'@")):
        return cell[1:]
    return cell


def _stated(table: FileTable, title: str, job: Job) -> str:
    table = table.unfiltered or table
    for column in table.columns:
        if column.title != title:
            continue
        cells = list(filter(None, table.cells(column)))
        if len(cells) == 1:
            job.used.add(column)
            return unescaped_formula(cells[0])
    return ""
