"""What can be wrong with a list of issues, though every row reads well."""

from sessions.importing.cells.cell_kinds import result_of
from sessions.importing.cells.headings import plain_name
from sessions.importing.columns.bug_labels import key_columns, title_columns
from sessions.importing.columns.issue_types import is_defect, is_other_work, type_column
from sessions.importing.read_job import Job, quoted
from sessions.importing.remarks import Advice
from sessions.importing.tables.filters import conditions, keeping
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


def check_types(table: FileTable, job: Job, counted: bool = False) -> None:
    """Stories and tasks are not failures, unless the user has named the types that count."""
    kinds = type_column(table.unfiltered or table)
    if not kinds or not kinds.sorts_work or (kinds.column, False) in conditions(table, job):
        return
    counts = kinds.counts(table)
    names = [name for name, _ in counts]
    mixed = len(names) > 1 and not kinds.of_labels and not all(map(is_defect, names))
    if not ((mixed and not counted) or any(map(is_other_work, names))):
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


def check_size(table: FileTable, keyed: bool, job: Job) -> None:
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
