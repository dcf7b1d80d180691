"""The commits of a repository, and which of them fix a defect."""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from domain.contract import Progress
from domain.printing import counted
from sessions.git import git_blocks
from sessions.importing.outcomes import option_error
from sessions.importing.read_job import quoted

# Digits alone may be the number of an issue, unless the commit's subject follows.
_TRAILER = re.compile(
    r"\n[ \t]*fixes:[ \t]*(?:commit[ \t]+|\S+/commit/)?([0-9a-f]{7,64})\b([ \t]*[(\"])?",
    re.IGNORECASE,
)
_SUBJECT = re.compile(
    r"(fix)(?:\([^)\n]*\))?!?:|revert(?:\([^)\n]*\))?!?:|revert[ \t]+[\"'](?!revert\b)",
    re.IGNORECASE,
)
_REVERTED = re.compile(r"This reverts commit ([0-9a-f]{7,64})")
_PICKED = re.compile(r"\(cherry picked from commit ([0-9a-f]{40,64})\)")

# Trailers that are this much rarer than fix: subjects are not the project's habit.
_STRAY_RATIO, _STRAY_LEAST = 4, 20
_HALF_WAY = 100_000  # commits. Counting them first would take git as long as listing them


class FixCommit(NamedTuple):
    hash: str
    seconds: int
    kind: str  # "fix" or "revert"
    culprits: tuple[str, ...]  # hashes, perhaps shortened, of the commits that brought the defect
    subject: str
    copy_of: str  # the commit that it was cherry-picked from


@dataclass
class FixSearch:
    """One pass over a history. Merges are left out, as they repeat what they merge."""

    pattern: re.Pattern[str] | None
    parents: dict[str, str] = field(default_factory=dict)  # of every commit, the newest first
    latest: int = 0  # when the newest commit was made
    by_pattern: list[FixCommit] = field(default_factory=list)
    by_trailer: list[FixCommit] = field(default_factory=list)
    by_subject: list[FixCommit] = field(default_factory=list)  # and with no trailer

    def scan(self, commits: Iterable[list[str]]) -> None:
        parents, pattern = self.parents, self.pattern
        unsure: list[FixCommit] = []
        for name, seconds, before, message in commits:
            if not parents:
                self.latest = int(seconds or 0)
            parents[name] = before
            if " " in before:
                continue
            if pattern:
                if pattern.search(message):
                    self.by_pattern.append(_fix(name, seconds, message, _TRAILER.findall(message)))
            elif trailers := _TRAILER.findall(message):
                fix = _fix(name, seconds, message, trailers)
                is_sure = any(subject or not digits.isdigit() for digits, subject in trailers)
                (self.by_trailer if is_sure else unsure).append(fix)
            elif _SUBJECT.match(message):
                self.by_subject.append(_fix(name, seconds, message, []))
        self._settle(unsure)

    def chosen(self) -> tuple[list[FixCommit], str, int]:
        """The fixes, the rule in words, and how many commits only the other rule would count."""
        if self.pattern:
            return self.by_pattern, f"whose message matches {quoted(self.pattern.pattern)}", 0
        trailers, others = len(self.by_trailer), len(self.by_subject)
        if trailers and others < max(_STRAY_LEAST, _STRAY_RATIO * trailers):
            return self.by_trailer, 'with a "Fixes: <hash>" trailer', others
        strays = f' (and {counted(trailers, "commit")} with a "Fixes:" trailer)' if trailers else ""
        return self.by_subject + self.by_trailer, f'with a "fix:" subject or a revert{strays}', 0

    def _settle(self, unsure: list[FixCommit]) -> None:
        """A trailer of digits alone counts if a commit's hash begins with them."""
        starts = {name[:7] for name in self.parents} if unsure else set()
        for fix in unsure:
            if any(digits[:7] in starts for digits in fix.culprits):
                self.by_trailer.append(fix)
            elif _SUBJECT.match(fix.subject):
                self.by_subject.append(fix._replace(culprits=()))


def compiled(pattern: str) -> re.Pattern[str] | None:
    try:
        return re.compile(pattern, re.MULTILINE) if pattern else None
    except (re.error, RecursionError, OverflowError) as error:
        reason = f": {quoted(pattern)} is not a regular expression: {error}"
        raise option_error("pattern", reason) from None


def _fix(name: str, seconds: str, message: str, trailers: list[tuple[str, str]]) -> FixCommit:
    is_revert = message[:6].lower() == "revert"
    culprits = [digits.lower() for digits, _ in trailers]
    if is_revert and not culprits:
        culprits = _REVERTED.findall(message)
    picked = _PICKED.search(message)
    return FixCommit(
        name,
        int(seconds or 0),
        "revert" if is_revert else "fix",
        tuple(culprits),
        message.partition("\n")[0][:100],
        picked[1] if picked else "",
    )


def commits_of(folder: Path, head: str, progress: Progress) -> Iterator[list[str]]:
    """The newest first, each as its hash, seconds since 1970, parents and message."""
    listing = ("--encoding=UTF-8", "--format=%ct%n%P%n%B%x00", head, "--")
    count, reported, rest = 0, -1, b""
    with closing(git_blocks(folder, "rev-list", *listing)) as blocks:
        for block in blocks:
            whole, _, rest = (rest + block).rpartition(b"\0")
            records = whole.decode("utf-8", "replace").split("\0") if whole else []
            for record in records:
                yield record.lstrip("\n").removeprefix("commit ").split("\n", 3)
            count += len(records)
            if count // 2000 > reported:
                reported = count // 2000
                progress(0.9 * count / (count + _HALF_WAY), f"Reading commits: {count:,}")
