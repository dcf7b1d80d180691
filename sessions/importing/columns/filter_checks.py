"""What a filter leaves out that its user probably meant to keep."""

from collections import Counter
from itertools import compress

from domain.presenting.numbers import counted
from sessions.importing.cells.cell_kinds import is_missing, labels_in, yes_or_no
from sessions.importing.cells.headings import plain_name
from sessions.importing.cells.issue_states import is_done, is_non_bug, is_open, is_untriaged
from sessions.importing.columns.bug_labels import resolution_columns, state_columns
from sessions.importing.columns.issue_types import label_cells, says_bug, type_column
from sessions.importing.columns.non_bugs import NOT_TRIAGED
from sessions.importing.read_job import Job, quoted
from sessions.importing.remarks import Advice, Remark
from sessions.importing.tables.filters import conditions, keeping, matching
from sessions.importing.tables.table import FileColumn, FileTable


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
    unsorted = sum(unsorted_rows(whole, job))
    if 2 * unsorted > len(whole.rows):
        job.warn(
            f"The filter left out {unsorted:,} of {len(whole.rows):,} {job.row_word}s only because "
            "they are blank or untriaged in its column. Many may belong."
        )


def unsorted_rows(table: FileTable, job: Job, or_bugs: bool = False) -> list[bool]:
    """Those that a filter cannot judge, as nobody has filled in the value that it asks for.

    `or_bugs`: and those that it misses only because they are called bugs by another word.
    """
    unsorted = [False] * len(table.rows)
    for (column, negated), values in conditions(table, job).items():
        if negated or any(map(is_untriaged, values)):
            continue
        of_bugs = or_bugs and any(map(says_bug, values))
        cells = table.joined_cells(table.namesakes(column), ",")
        unclear = {cell for cell in set(cells) if _is_unclear(cell, of_bugs)}
        if unclear:
            rows = zip(unsorted, cells, matching(table, column, values, job), strict=True)
            unsorted = [already or (cell in unclear and not hit) for already, cell, hit in rows]
    return unsorted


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
