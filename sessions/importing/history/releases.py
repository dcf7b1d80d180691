"""Tags as releases, and the release in which a commit first came out."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from sessions.git import git_output

_FIELDS = (
    "%(refname:strip=2) %(creatordate:unix) "
    "%(objecttype):%(objectname):%(committerdate:unix) "
    "%(*objecttype):%(*objectname):%(*committerdate:unix)"
)
_VERSION = re.compile(r"\d[._]\d|^\D*\d{1,4}$")
_CANDIDATE = re.compile(
    r"(?<=\d)(?:[-._~]?(?:rc|alpha|beta|pre(?:view)?|dev|next|canary|nightly|snapshot)(?![a-z]).*"
    r"|[-._]?[abm]\d+)$",
    re.IGNORECASE,
)


class ReleaseTag(NamedTuple):
    name: str
    seconds: int  # when it was tagged
    commit: str
    committed: int

    @property
    def release(self) -> str:
        """What a release candidate leads up to: v2.0 for v2.0-rc1."""
        return _CANDIDATE.sub("", self.name)


def release_tags(folder: Path) -> list[ReleaseTag]:
    """Where some tags are versions, the others, such as "nightly", are no releases."""
    listed = git_output(folder, "for-each-ref", f"--format={_FIELDS}", "refs/tags")
    tags = []
    for line in filter(None, listed.decode("utf-8", "replace").split("\n")):
        name, tagged, *targets = line.split(" ")
        for kind, commit, committed in (target.split(":") for target in targets):
            if kind == "commit" and committed:
                tags.append(ReleaseTag(name, int(tagged or committed), commit, int(committed)))
    return [tag for tag in tags if _VERSION.search(tag.release)] or tags


def release_dates(tags: Sequence[ReleaseTag]) -> dict[str, int]:
    """A candidate is no release, unless the project has made nothing else."""
    final = [tag for tag in tags if tag.name == tag.release] or tags
    return {tag.name: tag.seconds for tag in sorted(final, key=lambda t: (t.seconds, t.committed))}


class FirstReleases:
    """The oldest release that holds each commit."""

    def __init__(
        self, folder: Path, tags: Sequence[ReleaseTag], parents: Mapping[str, str]
    ) -> None:
        parents = {**_side_branches(folder, tags, parents), **parents}
        depth = {name: n for n, name in enumerate(parents)}  # settles a tie of dates
        dated = release_dates(tags)
        # The releases first: a candidate only names what no release holds yet.
        ordered = sorted(
            tags, key=lambda t: (t.name not in dated, t.committed, -depth.get(t.commit, 0))
        )
        self._names = [tag.name if tag.name in dated else tag.release for tag in ordered]
        self._first: dict[str, int] = {}
        for place, tag in enumerate(ordered):
            self._mark(tag.commit, place, parents)
        self._hashes = sorted(self._first)

    def of(self, short_hashes: Iterable[str]) -> str:
        """The oldest for any of these commits. Blank if no release holds one."""
        places = [place for short in short_hashes if (place := self._place(short)) is not None]
        return self._names[min(places)] if places else ""

    def _mark(self, commit: str, place: int, parents: Mapping[str, str]) -> None:
        waiting, first = [commit], self._first
        while waiting:
            if (commit := waiting.pop()) not in first:
                first[commit] = place
                waiting += parents.get(commit, "").split()

    def _place(self, short: str) -> int | None:
        at = bisect_left(self._hashes, short)
        found = [name for name in self._hashes[at : at + 2] if name.startswith(short)]
        return self._first[found[0]] if len(found) == 1 else None


def _side_branches(
    folder: Path, tags: Sequence[ReleaseTag], known: Mapping[str, str]
) -> dict[str, str]:
    """The parents of the commits that only a tag leads to, as on a release branch."""
    outside = {tag.commit for tag in tags if tag.commit not in known}
    if not outside:
        return {}
    revisions = "\n".join([*outside, f"^{next(iter(known))}", ""]).encode()
    listed = git_output(folder, "rev-list", "--parents", "--stdin", stdin=revisions).decode()
    return {name: rest for name, _, rest in (line.partition(" ") for line in listed.splitlines())}
