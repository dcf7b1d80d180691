"""The rows that count: those that the option `where` keeps, and no pull requests."""

import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import compress
from operator import and_, not_, or_

from domain.core.errors import suggestion
from domain.presenting.numbers import counted
from sessions.importing.cells.cell_kinds import is_missing, labels_in, yes_or_no
from sessions.importing.outcomes import NotALog, option_error
from sessions.importing.read_job import Job, quoted, quoted_list
from sessions.importing.remarks import Advice
from sessions.importing.tables.table import FileColumn, FileTable

_CONDITION = re.compile(r"(.+?)(!=|==?)(.*)", re.DOTALL)
_ADDRESS = re.compile(r"https?://\S+/(?:pulls?|merge_requests)/\d+/?")
_OWN_ADDRESSES = ("url", "html_url", "web_url", "html url")
_MARK = re.compile(r"pull_request(?:[._]\w*url)?|is[_ ]?pull[_ ]?request|is[_ ]pr|headrefname")
_KINDS = {"issue", "pr", "pull request", "pull_request", "pullrequest", "merge request"}


def apply_filters(table: FileTable, job: Job) -> FileTable:
    """Values wanted of one column are alternatives; every other condition must hold as well."""
    wanted: list[bool] | None = None
    for (column, negated), values in conditions(table, job).items():
        wanted = wanted or [True] * len(table.rows)
        passing = _passing(table, column, values, negated, job)
        dropped = compress(table.numbers, map(and_, wanted, map(not_, passing)))
        named = " or ".join(map(quoted, values))
        verb = "is" if negated else "is not"
        job.leave_out(list(dropped), f"{column} {verb} {named}")
        wanted = list(map(and_, wanted, passing))
    if wanted is None or all(wanted):
        return table
    if not any(wanted):
        raise option_error("where", f": no {job.row_word} meets every condition")
    return replace(table.keep(wanted), unfiltered=table)


def conditions(table: FileTable, job: Job) -> dict[tuple[FileColumn, bool], list[str]]:
    """The values named for each column, and whether they are the ones to leave out."""
    found: dict[tuple[FileColumn, bool], list[str]] = defaultdict(list)
    for text in filter(str.strip, job.options.where):
        match = _CONDITION.fullmatch(text)
        if not match:
            raise option_error("where", f": write {quoted(text)} as COLUMN=VALUE or COLUMN!=VALUE")
        negated = match[2] == "!="
        found[table.find(match[1]), negated].append(match[3].strip())
    return found


def keeping(column: FileColumn, values: list[str]) -> Advice:
    """The advice to keep only the rows with one of these values."""
    first, *others = [f"{column.name}={value}" for value in values]
    return Advice("where", first, also=tuple(("where", other) for other in others))


def _passing(
    table: FileTable, column: FileColumn, values: list[str], negated: bool, job: Job
) -> list[bool]:
    hits = matching(table, column, values, job)
    if not any(hits):
        seen = [value for value, _ in Counter(table.cells(column)).most_common()]
        named = " or ".join(map(quoted, values))
        cause = f"no {job.row_word} has {named} in {column}, which holds {quoted_list(seen)}"
        if not negated:
            raise option_error("where", f": {cause}")
        job.caution(f"The filter left nothing out: {cause}.")
    elif len(values) > 1 and not negated and not job.trial:
        _check_alternatives(table, column, values, job)
    if negated:
        return list(map(not_, hits))
    return hits


def _check_alternatives(table: FileTable, column: FileColumn, values: list[str], job: Job) -> None:
    """One that selects nothing is in doubt if it looks like a typing error."""
    cells = {cell for same in table.same_named(column) for cell in table.cells(same)}
    held = {_folded(item): item.strip() for cell in cells for item in _items(cell)}
    for value in values:
        if _folded(value) in held:
            continue
        others = [item for key, item in held.items() if key not in map(_folded, values)]
        hint = suggestion(value, others[:1000], 0.75)
        absent = f"No {job.row_word} has {quoted(value)} in {column}."
        if hint:
            job.warn(absent + hint)
        else:
            job.caution(absent)


def _items(cell: str) -> list[str]:
    return [cell, *labels_in(cell)]


def matching(table: FileTable, column: FileColumn, values: list[str], job: Job) -> list[bool]:
    """Which rows hold one of the values."""
    hits = [False] * len(table.rows)
    sought = set(map(_folded, values))
    for same in table.same_named(column):
        cells = table.cells(same)
        found = {
            cell
            for chunk in job.chunks(list(set(cells)), "Filtering rows")
            for cell in chunk
            if not sought.isdisjoint(map(_folded, _items(cell)))
        }
        hits = list(map(or_, hits, map(found.__contains__, cells)))
    return hits


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().casefold()


def without_pull_requests(table: FileTable, job: Job) -> FileTable:
    by_column = (_marks(table, column) for column in table.columns)
    marks = [found for found in by_column if any(found)]
    if not marks:
        return table
    pulls = list(map(any, zip(*marks, strict=True)))
    if all(pulls):
        raise NotALog(f"all {len(pulls)} records are pull requests, which are not failures")
    why = counted(sum(pulls), "pull request")
    if sum(pulls) > 1:
        why += ", which are not failures"
    job.leave_out(list(compress(table.numbers, pulls)), why)
    return table.keep([not pull for pull in pulls])


def _marks(table: FileTable, column: FileColumn) -> list[bool]:
    name = column.title.casefold()
    sample = {cell.casefold() for cell in table.sample(column)}
    if name in _OWN_ADDRESSES or (name == "link" and any("/issues/" in cell for cell in sample)):
        return [bool(_ADDRESS.fullmatch(cell)) for cell in table.cells(column)]
    # Where no row is an "issue", PR may stand for a problem report.
    if name == "__typename" or ("issue" in sample and sample <= _KINDS):
        return [cell.casefold() in _KINDS - {"issue"} for cell in table.cells(column)]
    if _MARK.fullmatch(name):
        return [not is_missing(c) and yes_or_no(c) is not False for c in table.cells(column)]
    return []
