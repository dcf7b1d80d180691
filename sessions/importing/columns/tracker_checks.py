"""What can be wrong with a list of issues, though every row reads well."""

from sessions.importing.cells.cell_kinds import result_of
from sessions.importing.cells.headings import plain_name
from sessions.importing.columns.issue_types import is_defect, is_other_work, type_column
from sessions.importing.read_job import Job, quoted
from sessions.importing.remarks import Advice
from sessions.importing.tables.filters import conditions
from sessions.importing.tables.table import FileTable

_NO_FAILURE = ("pass", "passed", "success", "censored", "suspended", "успешно", "успішно")
_KEYS = ("issue key", "key", "url", "number", "issue id", "ключ", "clave de incidencia")
# A column that shows whose export it is, the sizes at which that tracker stops, and the cure.
_PAGE_SIZES = (
    ("iid", (20, 100), "GitLab stops. Fetch every page, as glab api --paginate does"),
    (
        "created at",
        (20, 30, 50, 100, 200, 500, 1000, 2000, 5000, 10_000),
        "gh, GitHub or GitLab stops. Raise gh's --limit, or fetch every page",
    ),
    ("fields created", (50, 100, 1000, 5000), "Jira stops. Fetch every page"),
    ("created on", (25, 100), "Redmine stops. Fetch every page"),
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
    shown = ", ".join(
        f"{count} {quoted(name) if name else 'with none'}" for name, count in counts[:8]
    )
    if defects := [("where", f"{kinds.column.name}={name}") for name in names if is_defect(name)]:
        advice = [Advice(*defects[0], also=tuple(defects[1:]))]
    else:
        advice = [
            Advice("where", f"{kinds.column.name}={name}") for name in filter(None, names[:4])
        ]
    mix = f"Every row counts as a failure, whatever its {quoted(kinds.column.name)} ({shown})."
    job.warn(mix, advice)


def check_repeats(table: FileTable, job: Job) -> None:
    named = {plain_name(column.title): column for column in reversed(table.columns)}
    keys = [table.cells(named[name]) for name in _KEYS if name in named]
    if not keys or any(len(set(cells)) == len(cells) for cells in keys):
        return
    first: dict[tuple[str, ...], int] = {}
    numbered = zip(table.numbers, zip(*keys, strict=True), strict=True)
    if repeats := [n for n, key in numbered if any(key) and first.setdefault(key, n) != n]:
        job.warn(f"An earlier issue is repeated in {job.name_rows(repeats)}, and counts again.")


def check_size(table: FileTable, keyed: bool, job: Job) -> None:
    """An export that stops at a tracker's usual limit probably did not reach the end."""
    names = {plain_name(column.title) for column in table.columns}
    pages, count = table.grid.pages, len((table.unfiltered or table).rows)
    cut = "The export may be cut short:"
    if pages:
        sizes, cure = next(((s, c) for name, s, c in _PAGE_SIZES if name in names), ((), ""))
        if len(set(pages)) == 1 and pages[0] in sizes:
            each = " on each page" * (len(pages) > 1)
            job.warn(f"{cut} it has exactly {pages[0]} issues{each}, which is where {cure}.")
    elif table.grid.names is None:
        tracker = "Bugzilla" if "bug id" in names else "Redmine" if "tracker" in names else ""
        tracker = tracker or ("Jira" if keyed else "")
        if count in _MOST_ROWS.get(tracker, ()):
            job.warn(f"{cut} it has exactly {count} issues, which is where {tracker} stops.")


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
