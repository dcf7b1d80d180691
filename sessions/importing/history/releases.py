"""The release that a fix belongs to, and the releases that lie on other branches."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import accumulate
from pathlib import Path

from domain.core.contract import no_progress
from domain.presenting.numbers import counted
from sessions.importing.cells.versions import version_order
from sessions.importing.history.commits import commits_of
from sessions.importing.history.fixes import FixCommit, FixSearch
from sessions.importing.history.tags import ReleaseTag
from sessions.importing.read_job import Job
from sessions.importing.remarks import Advice, Remark

_BRACKETS = re.compile(r"\[.*?\]|\(.*?\)")  # a backport adds its branch, or its request's number
_COMPARED = 50  # letters of a subject
_LEAST_MISSED, _SHARE_MISSED = 5, 0.25


def release_dates(tags: Sequence[ReleaseTag]) -> dict[str, int]:
    """A candidate is no release, unless the project has made nothing else."""
    final = [tag for tag in tags if tag.name == tag.release] or tags
    return {tag.name: tag.seconds for tag in sorted(final, key=lambda t: (t.seconds, t.committed))}


class ReleaseFinder:
    """Knows the oldest release that holds each commit."""

    def __init__(self, tags: Sequence[ReleaseTag], parents: Mapping[str, str]) -> None:
        depth = {name: n for n, name in enumerate(parents)}  # settles a tie of dates
        dated = release_dates(tags)
        # The releases first: a candidate only names what no release holds yet.
        ordered = sorted(
            tags, key=lambda t: (t.name not in dated, t.committed, -depth.get(t.commit, 0))
        )
        self._names = [tag.name if tag.name in dated else tag.release for tag in ordered]
        self._first = dict.fromkeys(parents, len(ordered))  # past the last: in no release
        for place, tag in enumerate(ordered):
            self._mark(tag.commit, place, parents)
        self._hashes = sorted(self._first)
        self._made = [tag.committed for tag in ordered[: len(dated)]]
        # By version, so that a late patch to an old release does not become the newest.
        newest = accumulate(self._names[: len(dated)], partial(max, key=version_order))
        self._newest = ["", *newest]

    def named_by(self, fix: FixCommit) -> str | None:
        """The oldest to hold a commit that it fixes, or blank. `None` if it names no commit."""
        places = [place for place in map(self._place, fix.introduced_by) if place is not None]
        if not places:
            return None
        if min(places) >= len(self._names):
            return ""
        return self._names[min(places)]

    def newest_before(self, fix: FixCommit) -> str:
        """Dates can tie, as after a rebase, but a release that holds the fix came after it."""
        return self._newest[min(bisect_right(self._made, fix.seconds), self._first[fix.hash])]

    def _mark(self, commit: str, place: int, parents: Mapping[str, str]) -> None:
        waiting = [commit]
        first = self._first
        while waiting:
            commit = waiting.pop()
            if first.get(commit, place) > place:
                first[commit] = place
                waiting += parents[commit].split()

    def _place(self, short: str) -> int | None:
        at = bisect_left(self._hashes, short)
        found = [name for name in self._hashes[at : at + 2] if name.startswith(short)]
        if len(found) != 1:
            return None
        return self._first[found[0]]


def search_other_branches(
    folder: Path, tags: Sequence[ReleaseTag], read: FixSearch, job: Job
) -> FixSearch:
    """The commits that only a release's tag leads to, as on a maintenance branch.

    They are searched under the same rule as `read` was, and the fixes among them are reported.
    """
    others = FixSearch(job.options)
    outside = {tag.commit for tag in tags if tag.commit not in read.parents}
    if outside:
        head = next(iter(read.parents))
        others.scan(commits_of(folder, [*outside, f"^{head}"], no_progress))
        _explain_missed_fixes(others, read, job)
    return others


def _explain_missed_fixes(others: FixSearch, read: FixSearch, job: Job) -> None:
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
