"""Duplicates, and reports that turned out to be no bug. They count unless the user says not."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from domain.presenting.numbers import counted
from sessions.importing.cells.issue_states import is_non_bug
from sessions.importing.columns.bug_labels import resolutions_of
from sessions.importing.options import ON
from sessions.importing.outcomes import option_error
from sessions.importing.read_job import Job, quoted
from sessions.importing.remarks import Advice
from sessions.importing.tables.table import FileTable

NOT_TRIAGED = (
    "The newest reports are not yet triaged, so their duplicates and non-bugs still count: "
    "the last weeks look worse than the rest."
)
_KINDS = "duplicates, no bugs or not reproduced"


def without_non_bugs(table: FileTable, job: Job) -> FileTable:
    if not job.options.skip_non_bugs:
        return table
    whole = table.unfiltered or table
    if resolutions_of(whole) is None:
        raise option_error("skip_non_bugs", " needs a column of resolutions: export that too")
    _, resolutions = resolutions_of(table) or ([], [""] * len(table.rows))
    non_bugs = set(filter(is_non_bug, set(resolutions)))
    wanted = [resolution not in non_bugs for resolution in resolutions]
    if not any(wanted):
        raise option_error("skip_non_bugs", f" leaves nothing: all are {_KINDS}")
    if not non_bugs:
        job.explain(f"None of the rows are {_KINDS}.")
        return table
    job.leave_out(list(compress(table.numbers, map(non_bugs.__contains__, resolutions))), _KINDS)
    job.caution(NOT_TRIAGED)
    return replace(table.keep(wanted), unfiltered=whole)


def note_non_bugs(resolutions: Sequence[str], job: Job) -> None:
    counts = [pair for pair in Counter(resolutions).most_common() if is_non_bug(pair[0])]
    if not counts:
        return
    total = sum(count for _, count in counts)
    kinds = ", ".join(f"{count:,} {quoted(name)}" for name, count in counts[:4])
    advice = []
    if total < len(resolutions):
        advice = [Advice("skip_non_bugs", ON, outcome=counted(len(resolutions) - total, "failure"))]
    job.caution(
        f"Of the {len(resolutions):,} that count, {total:,} are {_KINDS} ({kinds}).", advice
    )
