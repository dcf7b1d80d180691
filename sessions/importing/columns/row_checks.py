"""Warnings on rows that all read well: some are no failures, repeat, or were cut or filtered."""

from collections import Counter
from itertools import compress

from domain.presenting.numbers import counted
from sessions.importing.cells.cell_kinds import is_missing, labels_in, result_of, yes_or_no
from sessions.importing.cells.headings import plain_name
from sessions.importing.cells.issue_states import is_done, is_non_bug, is_open, is_untriaged
from sessions.importing.columns.bug_labels import (
    key_columns,
    resolution_columns,
    state_columns,
    title_columns,
)
from sessions.importing.columns.issue_types import (
    is_defect,
    is_other_work,
    label_cells,
    says_bug,
    type_column,
)
from sessions.importing.columns.non_bugs import NOT_TRIAGED
from sessions.importing.read_job import Job, quoted
from sessions.importing.remarks import Advice, Remark
from sessions.importing.tables.filters import conditions, keeping, matching
from sessions.importing.tables.table import FileColumn, FileTable

_NO_FAILURE = ("pass", "passed", "success", "censored", "suspended", "успешно", "успішно")
# Where a client or a server stops unless it is told otherwise, or at a round limit that it is told.
_PAGE_SIZES = (20, 25, 30, 42, 50, 100, 200, 250, 300, 500, 1000, 2000, 5000, 10_000)
# A column that shows whose export it is, and the remedy.
_REMEDIES = (
    ("iid", "glab or GitLab stops. Fetch every page, as glab api --paginate does"),
    ("created at", "gh, GitHub or GitLab stops. Raise gh's --limit, or fetch every page"),
    ("fields created", "Jira stops. Fetch every page"),
    ("created on", "Redmine stops. Fetch every page"),
)
_MOST_ROWS = {"Jira": (1000, 10_000), "Bugzilla": (500, 10_000), "Redmine": (500,)}


def check_types(table: FileTable, job: Job, of_counts: bool = False) -> None:
    """Stories and tasks are not failures, unless the user has named the types that count."""
    kinds = type_column(table.unfiltered or table)
    if not kinds or not kinds.sorts_work or (kinds.column, False) in conditions(table, job):
        return
    counts = kinds.counts(table)
    names = [name for name, _ in counts]
    mixed = len(names) > 1 and not kinds.of_labels and not all(map(is_defect, names))
    if not ((mixed and not of_counts) or any(map(is_other_work, names))):
        return
    shown = []
    for name, count in counts[:8]:
        if name:
            shown.append(f"{count} {quoted(name)}")
        else:
            shown.append(f"{count} with none")
    defects = [name for name in names if is_defect(name)]
    if defects:
        advice = [keeping(kinds.column, defects)]
    else:
        advice = [keeping(kinds.column, [name]) for name in names[:4] if name]
    whatever = f"whatever its {quoted(kinds.column.name)} ({', '.join(shown)})"
    job.warn(f"Every row counts as a failure, {whatever}.", advice)


def check_repeats(table: FileTable, created: FileColumn, job: Job) -> None:
    """A row repeats an issue if all that names it is the same. An address alone may be shared."""
    names = [column for column in key_columns(table) if column.title != "#"] or key_columns(table)
    if not names or any(len(set(table.cells(one))) == len(table.rows) for one in names):
        return
    cells = map(table.cells, (*names, *title_columns(table)[:1], created))
    first: dict[tuple[str, ...], int] = {}
    numbered = zip(table.numbers, zip(*cells, strict=True), strict=True)
    repeats = [n for n, key in numbered if any(key[: len(names)]) and first.setdefault(key, n) != n]
    if repeats:
        job.warn(f"An earlier issue is repeated in {job.name_rows(repeats)}, and counts again.")


def check_truncation(table: FileTable, keyed: bool, job: Job) -> None:
    """An export that stops at a tracker's usual limit probably did not reach the end."""
    names = {plain_name(column.title) for column in table.columns}
    pages = table.grid.pages
    cut = "The export may be cut short:"
    if pages:
        remedy = _remedy(table, names)
        if remedy and len(set(pages)) == 1 and pages[0] in _PAGE_SIZES:
            size = f"{pages[0]} issues"
            if len(pages) > 1:
                size += " on each page"
            job.warn(f"{cut} it has exactly {size}, which is where {remedy}.")
    elif table.grid.names is None:
        tracker = _tracker(names, keyed)
        count = len((table.unfiltered or table).rows)
        if count in _MOST_ROWS.get(tracker, ()):
            job.warn(f"{cut} it has exactly {count} issues, which is where {tracker} stops.")


def _remedy(table: FileTable, names: set[str]) -> str:
    for name, remedy in _REMEDIES:
        if name in names:
            return remedy
    if key_columns(table):
        return "many trackers stop. Fetch every page"
    return ""


def _tracker(names: set[str], keyed: bool) -> str:
    if "bug id" in names:
        return "Bugzilla"
    if "tracker" in names:
        return "Redmine"
    if keyed:
        return "Jira"
    return ""


def check_outcomes(table: FileTable, job: Job) -> None:
    """A log of every test run, or of wishes too, is not a log of failures."""
    for column in table.columns:
        cells = set(table.sample(column)[:-1])  # the last row may mark the end of observation
        fine = [cell for cell in cells if cell.casefold() in _NO_FAILURE]
        if {"passed", "failed"} == set(map(result_of, cells)) - {"skipped"}:
            fine += [cell for cell in cells if result_of(cell) == "passed"]
        if column.heading.has("severity"):  # Bugzilla and Mantis file wishes under a severity
            fine += filter(is_other_work, set(table.cells(column)))
        if fine:
            job.warn(
                f"Every row counts as a failure, even where {column} is {quoted(min(fine))}.",
                [Advice("where", f"{column.name}!={min(fine)}"), Advice("shape", "stages")],
            )


def check_gh_listing(table: FileTable, job: Job) -> None:
    """Without --json, gh prints no names: number, state, title, labels and the last change."""
    bare = len(table.columns) == 5 and not table.columns[1].title
    if bare and {"OPEN", "CLOSED"}.issuperset(table.cells(table.columns[1])):
        job.warn(
            "This looks like gh's plain list, whose dates are those of the last change. "
            "Ask gh for the JSON field createdAt."
        )


def check_filters(table: FileTable, job: Job) -> None:
    whole = table.unfiltered
    if whole is None:
        return
    for (column, negated), values in conditions(whole, job).items():
        is_state = column in state_columns(whole) or _tells_closing(column, whole)
        if is_state or column.heading.has("labels"):
            dropped = whole.keep([hit == negated for hit in matching(whole, column, values, job)])
            if is_state:
                _check_states(dropped, column, job)
            elif not negated and any(map(says_bug, values)):
                _check_other_marks(dropped, whole, column, job)
            if any(map(is_non_bug, values)) and negated:
                job.caution(NOT_TRIAGED)
    untriaged = sum(untriaged_rows(whole, job))
    if 2 * untriaged > len(whole.rows):
        job.warn(
            f"The filter left out {untriaged:,} of {len(whole.rows):,} {job.row_word}s only "
            "because they are blank or untriaged in its column. Many may belong."
        )


def untriaged_rows(table: FileTable, job: Job, or_bugs: bool = False) -> list[bool]:
    """Those that a filter cannot judge, as nobody has filled in the value that it asks for.

    `or_bugs`: and those that it misses only because they are called bugs by another word.
    """
    untriaged = [False] * len(table.rows)
    for (column, negated), values in conditions(table, job).items():
        if negated or any(map(is_untriaged, values)):
            continue
        of_bugs = or_bugs and any(map(says_bug, values))
        cells = table.joined_cells(table.same_named(column), ",")
        unclear = {cell for cell in set(cells) if _is_unclear(cell, of_bugs)}
        if unclear:
            rows = zip(untriaged, cells, matching(table, column, values, job), strict=True)
            untriaged = [already or (cell in unclear and not hit) for already, cell, hit in rows]
    return untriaged


def _is_unclear(cell: str, of_bugs: bool) -> bool:
    labels = [label for label in labels_in(cell) if label] or [""]
    return any(is_untriaged(label) or (of_bugs and says_bug(label)) for label in labels)


def _tells_closing(column: FileColumn, table: FileTable) -> bool:
    named = column.heading.has("resolved", "closed") and not column.heading.has("release")
    return named or column in resolution_columns(table) or plain_name(column.title) == "is open"


def _check_states(dropped: FileTable, column: FileColumn, job: Job) -> None:
    """The newest bugs are the open ones, so a log without them ends in a false quiet."""
    states = Counter(dropped.cells(column))
    if column in state_columns(dropped):
        still_open = sum(count for state, count in states.items() if not is_done(state))
    elif plain_name(column.title) == "is open":
        still_open = sum(count for cell, count in states.items() if yes_or_no(cell))
    else:
        still_open = sum(
            count
            for cell, count in states.items()
            if is_missing(cell) or is_open(cell) or yes_or_no(cell) is False
        )
    if still_open:
        job.warn(
            f"The filter on {column} left out {counted(still_open, 'issue')} that may be open. "
            "The newest bugs mostly are, so the end of the log looks quieter than it was."
        )


def _check_other_marks(dropped: FileTable, whole: FileTable, column: FileColumn, job: Job) -> None:
    """Of the rows that a filter for one label of bugs left out."""
    labels = Counter(label_cells(dropped)[1])
    marks = sorted({one for cell in labels for one in labels_in(cell) if says_bug(one)})
    kinds = type_column(whole)
    if kinds and not kinds.of_labels:
        types = kinds.types(dropped)
        bugs = list(compress(types, map(says_bug, types)))
        if bugs:
            instead = Advice("where", f"{kinds.column.name}={bugs[0]}")
            lost = f"The filter left out {counted(len(bugs), 'bug')} without that label. "
            job.warn(Remark(lost, instead, " in its place takes bugs by type or by label."))
    elif marks:
        job.warn(
            f"The filter left out bugs that have another label, such as {quoted(marks[0])}.",
            [keeping(column, marks)],
        )
