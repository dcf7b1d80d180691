"""The tags of a repository, and the family of them that are its releases."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from sessions.git import git_output
from sessions.importing.cells.date_spelling import DAY
from sessions.importing.cells.versions import version_order
from sessions.importing.outcomes import option_error
from sessions.importing.read_job import Job, quoted, quoted_list
from sessions.importing.remarks import Advice

_CANDIDATE = re.compile(
    r"(?<=\d)(?:[-._~]?(?:rc|alpha|beta|pre(?:view)?|dev|next|canary|nightly|snapshot)(?![a-z]).*"
    r"|[-._]?[abm]\d+)$",
    re.IGNORECASE,
)
_DOTTED = re.compile(r"\d+[._]\d")
_NUMBER = re.compile(r"\d[\d-]*$")
_DATE = re.compile(r"(?:19|20)\d\d(?:[._-]\d|\d{4})")
_PLAIN_PREFIX = re.compile(r"(?:(?:releases?|rel|version|ver)[-_/ .]?)?v?\.?", re.IGNORECASE)
_NO_PRODUCT = re.compile(r"deploy|build|nightly|prod|staging|backup|debian|upstream", re.IGNORECASE)
_ABANDONED_AFTER = 365 * DAY  # a family with no tag for so long, while another went on
_NAMED_FAMILIES = 5
_WORDS, _NUMBERS, _VERSIONS = range(3)  # what a family's names are, the most like releases last


class ReleaseTag(NamedTuple):
    name: str
    seconds: int  # when it was tagged
    commit: str
    committed: int

    @property
    def release(self) -> str:
        """What a release candidate leads up to: v2.0 for v2.0-rc1."""
        return _CANDIDATE.sub("", self.name)

    @property
    def prefix(self) -> str:
        """All that comes before its number."""
        number = _DOTTED.search(self.release) or _NUMBER.search(self.release)
        if not number:
            return self.name
        return self.release[: number.start()]

    @property
    def family(self) -> str:
        """Blank for 1.2, v1.2 and release-1.2, which a project may use in turn."""
        if _PLAIN_PREFIX.fullmatch(self.prefix):
            return ""
        return self.prefix.removesuffix("v")

    @property
    def is_date(self) -> bool:
        """Numbered by the calendar, as 2025.01.07 and 2025.1 are."""
        return bool(_DATE.match(self.name, len(self.prefix)))


def release_tags(folder: Path, job: Job) -> list[ReleaseTag]:
    """Those that the option `tags` names, or else the main family."""
    tags = _all_tags(folder)
    wanted = job.options.tags.strip()
    if wanted:
        return _named(tags, wanted, job)
    if not tags:
        job.explain("There are no tags, so no releases are known.")
        return []
    families = _families(tags)
    if all(_name_kind(family) == _WORDS for family in families):  # such as "alpha" and "beta"
        return tags
    main = _main_family(families, folder.resolve().name.removesuffix(".git"))
    others = [family for family in families if family is not main]
    if others:
        taken = f"The releases are the tags {quoted(_glob(main))}: {len(main)} of {len(tags)}. "
        job.explain(taken, f"The others are {_quoted_globs(others)}; ", Advice("tags"), " chooses.")
    # Of "release-2.0" and "v2.0" on one commit, the latter.
    return list({(tag.commit, str(version_order(tag.name))): tag for tag in main}.values())


def _all_tags(folder: Path) -> list[ReleaseTag]:
    """Those that lead to a commit, through any number of other tags."""
    fields = "--format=%(refname:strip=2) %(objectname) %(creatordate:unix)"
    refs = [line.split(" ") for line in _lines(folder, "for-each-ref", fields, "refs/tags")]
    if not refs:
        return []
    asked = [f"{target}^{{}}" for _, target, _ in refs]
    peeled = [line.split(" ") for line in _lines(folder, "cat-file", "--batch-check", given=asked)]
    commits = [found[0] for found in peeled if found[1] == "commit"]
    dated = _lines(folder, "rev-list", "--no-walk", "--timestamp", "--stdin", given=commits)
    dates = {line.split(" ")[1]: int(line.split(" ")[0]) for line in dated}
    return [
        ReleaseTag(name, int(tagged or dates[commit]), commit, dates[commit])
        for (name, _, tagged), (commit, *_) in zip(refs, peeled, strict=True)
        if commit in dates
    ]


def _lines(folder: Path, *command: str, given: Sequence[str] = ()) -> list[str]:
    stdin = "".join(f"{line}\n" for line in given).encode()
    return git_output(folder, *command, stdin=stdin).decode("utf-8", "replace").split("\n")[:-1]


def _named(tags: list[ReleaseTag], wanted: str, job: Job) -> list[ReleaseTag]:
    chosen = [tag for tag in tags if fnmatchcase(tag.name, wanted)]
    chosen = chosen or [tag for tag in tags if wanted in (tag.prefix, tag.family.rstrip("@/-_"))]
    if not chosen:
        there = f"they are {_quoted_globs(_families(tags))}" if tags else "there are none"
        raise option_error("tags", f" {quoted(wanted)} matches no tag: {there}")
    job.explain(f"The releases are the tags {quoted(wanted)}: {len(chosen)} of {len(tags)}.")
    return chosen


def _families(tags: list[ReleaseTag]) -> list[list[ReleaseTag]]:
    """The largest first."""
    families = defaultdict(list)
    for tag in tags:
        is_bare = tag.prefix == "" and not _DOTTED.search(tag.name)  # 4711, or 2025-01-07
        families[tag.family, is_bare, tag.is_date].append(tag)
    return sorted(families.values(), key=len, reverse=True)


def _main_family(families: list[list[ReleaseTag]], project: str) -> list[ReleaseTag]:
    best = max(map(_name_kind, families))
    candidates = [family for family in families if _name_kind(family) == best]
    newest = max((_last_tagged(family) for family in candidates if len(family) > 2), default=0)
    candidates = [
        family for family in candidates if _last_tagged(family) > newest - _ABANDONED_AFTER
    ]

    def rank(family: list[ReleaseTag]) -> tuple[bool, bool, bool, int]:
        name = family[0].family.rstrip("@/-_").rpartition("/")[2]
        return not family[0].is_date, not name, name.casefold() == project.casefold(), len(family)

    return max(candidates, key=rank)


def _name_kind(family: list[ReleaseTag]) -> int:
    tag = family[-1]
    number = tag.name.removeprefix(tag.prefix)
    if tag.prefix and not tag.family:
        return _VERSIONS
    is_other_series = tag.family and (tag.is_date or _NO_PRODUCT.match(tag.family))
    if _DOTTED.match(number) and not is_other_series:
        return _VERSIONS
    if number:
        return _NUMBERS
    return _WORDS


def _last_tagged(family: list[ReleaseTag]) -> int:
    return max(tag.committed for tag in family)


def _glob(family: list[ReleaseTag]) -> str:
    if _name_kind(family) == _WORDS:
        return family[0].name
    prefixes = [tag.prefix for tag in family]
    return f"{max(prefixes, key=prefixes.count) or '[0-9]'}*"


def _quoted_globs(families: list[list[ReleaseTag]]) -> str:
    return quoted_list(list(map(_glob, families)), _NAMED_FAMILIES)
