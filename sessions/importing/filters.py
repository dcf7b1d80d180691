"""`--where COLUMN=VALUE`: keep some of the rows."""

import re
import unicodedata
from collections import Counter, defaultdict
from itertools import compress
from operator import and_, not_, or_

from sessions.importing.job import Job, listed, quoted
from sessions.importing.reading import ReadError
from sessions.importing.table import Column, Table

_CONDITION = re.compile(r"(.+?)(!=|==?)(.*)", re.DOTALL)


def apply_filters(table: Table, job: Job) -> Table:
    """Values wanted of one column are alternatives; every other condition must hold as well."""
    conditions: dict[tuple[Column, bool], list[str]] = defaultdict(list)
    for text in filter(str.strip, job.options.where):
        if not (match := _CONDITION.fullmatch(text)):
            raise ReadError(f"--where: write {quoted(text)} as COLUMN=VALUE or COLUMN!=VALUE")
        conditions[table.find(match[1]), match[2] == "!="].append(match[3].strip())
    if not conditions:
        return table
    wanted = [True] * len(table.rows)
    for (column, negated), values in conditions.items():
        hits = _matches(table, column, values, job)
        named = " or ".join(map(quoted, values))
        if not any(hits):
            seen = [value for value, _ in Counter(table.cells(column)).most_common()]
            cause = f"no {job.row_word} has {named} in {column}, which holds {listed(seen)}"
            if not negated:
                raise ReadError(f"--where: {cause}")
            job.warn(f"The filter left nothing out: {cause}.")
        passing = list(map(not_, hits)) if negated else hits
        dropped = compress(table.numbers, map(and_, wanted, map(not_, passing)))
        job.leave_out(list(dropped), f"{column} is {'' if negated else 'not '}{named}")
        wanted = list(map(and_, wanted, passing))
    if not any(wanted):
        raise ReadError(f"--where: no {job.row_word} meets every condition")
    return table.keep(wanted)


def _matches(table: Table, column: Column, values: list[str], job: Job) -> list[bool]:
    sought = set(map(_folded, values))
    hits = [False] * len(table.rows)
    # Jira gives each label a column of the same name; GitLab and gh list them in one cell.
    for same in table.columns:
        if same is column or (column.name == column.title and same.title == column.title):
            cells = table.cells(same)
            matching = {
                cell
                for chunk in job.chunks(list(set(cells)), "Filtering rows")
                for cell in chunk
                if not sought.isdisjoint(map(_folded, (cell, *re.split("[,;]", cell))))
            }
            hits = list(map(or_, hits, map(matching.__contains__, cells)))
    return hits


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().casefold()
