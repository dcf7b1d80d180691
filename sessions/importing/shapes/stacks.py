"""Logs of several releases or systems in one table."""

from collections.abc import Sequence
from itertools import pairwise

from sessions.importing.cells.headings import Role, plain_name
from sessions.importing.columns.rising import falls, never_falls
from sessions.importing.outcomes import Ambiguous
from sessions.importing.read_job import Job
from sessions.importing.remarks import Advice
from sessions.importing.tables.table import FileColumn, FileTable

_SYSTEMS = ("system", "project", "product", "program", "dataset", "data set")


def restarts(values: Sequence[float]) -> bool:
    """Whether a series is a few long rising runs, each beginning again from low down."""
    cuts = [0, *falls(values), len(values)]
    runs = [values[start:stop] for start, stop in pairwise(cuts)]
    again = all(after[0] <= before[len(before) // 2] for before, after in pairwise(runs))
    return len(runs) > 1 and again and min(len(set(run)) for run in runs) >= 3


def ask_which_log(values: Sequence[float], table: FileTable, job: Job) -> None:
    """Ask, if a series falls only because a column divides the rows into several logs."""
    if never_falls(values):
        return
    free = [c for c in table.columns if c not in job.used and not c.heading.unit]
    found = [(c, labels) for c in free if _divides(labels := table.cells(c), values)]
    found = [(c, labels) for c, labels in found if c.heading.has("release") or not _years(labels)]
    if found:
        column, labels = min(found, key=lambda one: len(set(one[1])))
        question = f"The rows are {len(set(labels))} logs, told apart by {column}. Which is meant?"
        raise Ambiguous(question, "where", _choices(column, labels))


def note_systems(table: FileTable, job: Job) -> None:
    """The gaps or periods of two systems do not follow each other, though nothing falls."""
    for column in table.columns:
        named = column.heading.role is Role.UNKNOWN and plain_name(column.title) in _SYSTEMS
        if named and len(set(table.sample(column))) > 1:
            labels = table.cells(column)
            if sum(a != b for a, b in pairwise(labels)) + 1 == len(set(labels)) < len(labels):
                job.warn(
                    f"The rows of {len(set(labels))} values of {column} were read as one log, "
                    "one after another.",
                    _choices(column, labels)[:4],
                )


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
