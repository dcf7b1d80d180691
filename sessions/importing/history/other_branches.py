"""The commits that only a release's tag leads to, as on a maintenance branch."""

import re
from collections.abc import Sequence
from pathlib import Path

from domain.core.contract import no_progress
from domain.presenting.numbers import counted
from sessions.importing.history.commits import commits_of
from sessions.importing.history.fixes import FixCommit, FixSearch
from sessions.importing.history.tags import ReleaseTag
from sessions.importing.read_job import Job
from sessions.importing.remarks import Advice, Remark

_BRACKETS = re.compile(r"\[.*?\]|\(.*?\)")  # a backport adds its branch, or its request's number
_COMPARED = 50  # letters of a subject
_LEAST_MISSED, _SHARE_MISSED = 5, 0.25


def search_other_branches(
    folder: Path, tags: Sequence[ReleaseTag], read: FixSearch, job: Job
) -> FixSearch:
    """Those commits, under the rule by which `read` was searched. What is lost is said."""
    others = FixSearch(job.options)
    outside = {tag.commit for tag in tags if tag.commit not in read.parents}
    if outside:
        head = next(iter(read.parents))
        others.scan(commits_of(folder, [*outside, f"^{head}"], no_progress))
        _explain(others, read, job)
    return others


def _explain(others: FixSearch, read: FixSearch, job: Job) -> None:
    fixes = read.fixes
    titles = set(map(_title, fixes))
    missed = [
        fix.seconds
        for fix in others.fixes
        if fix.copy_of not in read.parents and _title(fix) not in titles
    ]
    began = min(missed, default=0)
    counted_since = sum(fix.seconds >= began for fix in fixes)
    job.explain(f"Left out {counted(len(others.parents), 'commit')} of releases on other branches.")
    lost = f"Fixes made only on other branches are not counted: {len(missed):,}. "
    if len(missed) >= max(_LEAST_MISSED, _SHARE_MISSED * counted_since):
        remedy = "Check one out to read it, or let "
        job.warn(Remark(lost, remedy, Advice("tags"), " leave out its releases."))
    elif missed:
        job.explain(lost.strip())


def _title(fix: FixCommit) -> str:
    return "".join(_BRACKETS.sub("", fix.subject).lower().split())[:_COMPARED]
