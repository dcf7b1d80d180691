"""Logs of several releases or systems in one table."""

import re
from collections.abc import Sequence
from itertools import pairwise

from sessions.importing.candidates.count_columns import says_per_period
from sessions.importing.candidates.plan import ColumnPlan
from sessions.importing.cells.headings import plain_name
from sessions.importing.columns.monotonic import falls, never_falls, starts_again
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.outcomes import Ambiguous
from sessions.importing.read_job import Job
from sessions.importing.remarks import Advice
from sessions.importing.tables.table import FileColumn, FileTable

_SYSTEMS = re.compile(r"system|project|product|program|data ?set|server|machine|host|device|unit")


def ask_which_log(values: Sequence[float], table: FileTable, job: Job) -> None:
    """Ask, if a series falls only because a column divides the rows into several logs."""
    if never_falls(values):
        return
    free = [c for c in table.columns if c not in job.used and not c.heading.unit]
    found = []
    for column in free:
        labels = table.cells(column)
        if _divides(labels, values) and (column.heading.has("release") or not _years(labels)):
            found.append((column, labels))
    if found:
        column, labels = min(found, key=lambda one: len(set(one[1])))
        question = f"The rows are {len(set(labels))} logs, told apart by {column}. Which is meant?"
        raise Ambiguous(question, "where", _choices(column, labels))


def ask_if_totals_restart(table: FileTable, plan: ColumnPlan, job: Job) -> None:
    """Counts that rise all through each of several logs are their running totals."""
    if not plan.count or plan.cumulative or job.options.shape:
        return
    count = ColumnProfile(table, plan.count)
    long = len(count.top_cells) == len(count.top) >= 4 * (1 + len(falls(count.top)))
    if long and starts_again(count.top) and not says_per_period(count):
        ask_which_log(count.top, table.part(slice(len(count.top))), job)


def note_systems(table: FileTable, job: Job, overlapping: bool = False) -> None:
    """The gaps or periods of two systems do not follow each other, though nothing falls.

    Nor do those of releases, if their dates are `overlapping`.
    """
    for column in table.columns:
        named = names_logs(column) or (overlapping and column.heading.has("release"))
        if named and len(set(table.sample(column))) > 1:
            labels = table.cells(column)
            if sum(a != b for a, b in pairwise(labels)) + 1 == len(set(labels)) < len(labels):
                mixed = f"The rows of {len(set(labels))} values of {column} were read as one log."
                job.warn(mixed, _choices(column, labels)[:4])


def names_logs(column: FileColumn) -> bool:
    return bool(_SYSTEMS.fullmatch(plain_name(column.title)))


def _choices(column: FileColumn, labels: list[str]) -> list[Advice]:
    return [Advice("where", f"{column.name}={label}") for label in dict.fromkeys(labels)]


def _years(labels: list[str]) -> bool:
    """Weeks that start again each year are one log."""
    return all(name.isdecimal() and 1950 < int(name[:9]) < 2200 for name in set(labels))


def _divides(labels: list[str], values: Sequence[float]) -> bool:
    names = set(labels)
    if "" in names or not 2 <= len(names) <= len(labels) / 2:
        return False
    changes = {at for at in range(1, len(labels)) if labels[at] != labels[at - 1]}
    if len(changes) + 1 == len(names) and changes <= set(falls(values)):
        return True  # it may take a second column to divide each of these
    series: dict[str, list[float]] = {}
    for label, value in zip(labels, values, strict=True):
        series.setdefault(label, []).append(value)
    # Among interleaved rows, a few short groups may each rise by chance.
    likely = len(changes) + 1 == len(names) or len(labels) >= 3 * len(names)
    return (
        likely
        and all(map(never_falls, series.values()))
        and len(falls(values)) + 1 >= len(names) / 2
    )
