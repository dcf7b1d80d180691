"""What can be wrong with an export of one failure a row, though every row reads well."""

from collections import Counter

from sessions.importing.headers import words_of
from sessions.importing.job import Job, quoted
from sessions.importing.table import Table

_TYPES = {("type",), ("issue", "type"), ("issuetype",), ("work", "type"), ("work", "item", "type")}
_TYPES |= {
    ("level",),
    ("fields", "issuetype"),
    ("tracker",),
    ("тип",),
    ("тип", "задачи"),
    ("тип", "запроса"),
}
_NO_FAILURE = {"pass", "passed", "success", "censored", "suspended", "успешно", "успішно"}
_KEYS = {("issue", "key"), ("key",), ("url",), ("number",), ("issue", "id"), ("ключ",)}


def check_export(whole: Table, table: Table, job: Job) -> None:
    """`table` is what the filters left of `whole`."""
    names = {words_of(column.title): column for column in reversed(table.columns)}
    for column in (names[name] for name in names if name in _TYPES and not job.options.where):
        kinds = Counter(table.cells(column)).most_common()
        if len(kinds) > 1:
            shown = ", ".join(f"{count} {quoted(kind)}" for kind, count in kinds[:6])
            job.warn(
                f"Every row counts as a failure, whatever its {quoted(column.name)} "
                f"({shown}); --where {quoted(f'{column.name}=Bug')} keeps one kind."
            )
    keys = [table.cells(names[name]) for name in names if name in _KEYS]
    if keys and all(len(set(cells)) < len(cells) for cells in keys):
        seen: set[tuple[str, ...]] = set()
        repeats = []
        for number, key in zip(table.numbers, zip(*keys, strict=True), strict=True):
            if any(key) and key in seen:
                repeats.append(number)
            seen.add(key)
        if repeats:
            job.warn(f"An earlier issue is repeated in {job.name_rows(repeats)}, and counts again.")
    count = len(whole.rows)
    if count == 30 and job.row_word == "record" and ("created", "at") in names:
        job.warn("There are exactly 30 issues, which is where gh stops unless given --limit.")
    if count == 1000 and ("issue", "key") in names:
        job.warn("There are exactly 1000 issues, which is where Jira cuts an export by default.")


def check_outcomes(table: Table, job: Job) -> None:
    """A log of every test run, or of every message, is not a log of failures."""
    for column in table.columns:
        cells = table.sample(column)[:-1]  # the last row may mark the end of observation
        if fine := next((cell for cell in cells if cell.casefold() in _NO_FAILURE), ""):
            job.warn(
                f"Every row counts as a failure, even where {column} is {quoted(fine)}; "
                f"--where {quoted(f'{column.name}!={fine}')} leaves those out."
            )
