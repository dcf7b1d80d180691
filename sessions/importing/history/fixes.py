"""One pass over a history: which commits fix a defect, and why each of the others does not."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from sessions.importing.history.commits import Commit, merged_commits
from sessions.importing.history.messages import FIXES, Reason, classify, component_in, is_bot
from sessions.importing.options import ReadOptions
from sessions.importing.outcomes import option_error
from sessions.importing.read_job import quoted

# Digits alone may be the number of an issue, unless the commit's subject follows.
_TRAILER = re.compile(
    r"\n[ \t]*fixes:[ \t]*(?:commit[ \t]+|\S+/commit/)?([0-9a-f]{7,64})\b([ \t]*[(\"])?",
    re.IGNORECASE,
)
_STRICT_SUBJECT = re.compile(
    r"(fix)(?:\([^)\n]*\))?!?:|revert(?:\([^)\n]*\))?!?:|revert[ \t]+[\"'](?!revert\b)",
    re.IGNORECASE,
)
_REVERTED = re.compile(r"This reverts commit ([0-9a-f]{7,64})")
_PICKED = re.compile(r"\(cherry picked from commit ([0-9a-f]{40,64})\)")
# GitHub, GitLab and Bitbucket put the title of the request below a subject of their own.
_REQUEST_TITLE = re.compile(
    r"(?:Merge pull request #|Merged in |Merge branch (?=(?s:.*)See merge request)).*\n+(.*)"
)
_FIX_BRANCH = re.compile(
    r"Merge(?:(?! into ).)*[ '/](?:fix|bug|bugfix|hotfix)/([^\s']*)", re.IGNORECASE
)
_NEWEST_KEPT = 2000


class FixCommit(NamedTuple):
    hash: str
    seconds: int
    kind: str  # "fix" or "revert"
    introduced_by: tuple[str, ...]  # the hashes, perhaps shortened, of the commits to blame
    subject: str
    component: str  # if the subject names one
    copy_of: str  # the commit that it was cherry-picked from


class FixSearch:
    """Everything is kept in git's order, the newest first."""

    def __init__(self, options: ReadOptions) -> None:
        self.pattern = _compiled(options.pattern)
        self.is_strict = options.fix_rule == "strict"
        self.parents: dict[str, str] = {}
        self.reasons: dict[str, Reason] = {}
        self.newest: list[Commit] = []  # a sample, to show and to guess the language from
        self.latest = 0  # the date of the newest commit
        self.by_people: list[int] = []  # the dates of the commits that no bot made
        self._fixes: dict[str, FixCommit] = {}

    @property
    def fixes(self) -> list[FixCommit]:
        return [fix for name, fix in self._fixes.items() if self.reasons[name] in FIXES]

    @property
    def counts(self) -> Counter[Reason]:
        return Counter(self.reasons.values())

    def scan(self, commits: Iterable[Commit]) -> None:
        merges = []
        unsure = []
        for commit in commits:
            self._note(commit)
            if " " in commit.parents:
                self.reasons[commit.hash] = Reason.MERGE
                merges.append(commit)
                continue
            trailers = _TRAILER.findall(commit.message)
            named = [digits for digits, subject in trailers if subject or not digits.isdigit()]
            self._classify(commit, named)
            if trailers and not named:
                unsure.append((commit, [digits for digits, _ in trailers]))
        self._settle_trailers(unsure)
        self._leave_out_copies()
        if not (self.pattern or self.is_strict):
            self._count_merged_fixes(merges)

    def _note(self, commit: Commit) -> None:
        self.parents[commit.hash] = commit.parents
        self.latest = max(self.latest, commit.seconds)
        if not is_bot(commit.author):
            self.by_people.append(commit.seconds)
        if len(self.newest) < _NEWEST_KEPT:
            self.newest.append(commit)

    def _classify(self, commit: Commit, introduced_by: list[str]) -> None:
        if self.pattern:
            reason = Reason.PATTERN if self.pattern.search(commit.message) else Reason.NO_MATCH
        elif self.is_strict:
            reason = _strictly(commit.message, has_trailer=bool(introduced_by))
        else:
            reason = classify(commit.message, commit.author, has_trailer=bool(introduced_by))
        self.reasons[commit.hash] = reason
        if reason in FIXES:
            self._fixes[commit.hash] = _as_fix(commit, introduced_by)

    def _settle_trailers(self, unsure: list[tuple[Commit, list[str]]]) -> None:
        """A trailer of digits alone counts if a commit's hash begins with them."""
        if not unsure:
            return
        starts = {name[:7] for name in self.parents}
        for commit, numbers in unsure:
            named = [digits for digits in numbers if digits[:7] in starts]
            if named:
                self._classify(commit, named)

    def _leave_out_copies(self) -> None:
        """A fix that was cherry-picked to a branch, and merged back, is one defect."""
        for fix in self._fixes.values():
            if fix.copy_of in self._fixes:
                self.reasons[fix.hash] = Reason.COPY

    def _count_merged_fixes(self, merges: list[Commit]) -> None:
        """A merge repeats its branch, unless only its title or name says that it is a fix."""
        titled = [merge._replace(message=_title_of(merge)) for merge in merges]
        claims = [
            one for one in titled if classify(one.message, one.author, has_trailer=False) in FIXES
        ]
        if not claims:
            return
        brought = merged_commits(self.parents)
        for merge in reversed(claims):
            branch = brought[merge.hash]
            if branch and self._fixes.keys().isdisjoint(branch):
                self._classify(merge, introduced_by=[])


def _compiled(pattern: str) -> re.Pattern[str] | None:
    if not pattern:
        return None
    try:
        return re.compile(pattern, re.MULTILINE)
    except (re.error, RecursionError, OverflowError) as error:
        reason = f": {quoted(pattern)} is not a regular expression: {error}"
        raise option_error("pattern", reason) from None


def _strictly(message: str, has_trailer: bool) -> Reason:
    if has_trailer:
        return Reason.TRAILER
    match = _STRICT_SUBJECT.match(message)
    if not match:
        return Reason.NOT_STRICT
    if match[1]:
        return Reason.FIX_TYPE
    return Reason.REVERT


def _title_of(merge: Commit) -> str:
    request = _REQUEST_TITLE.match(merge.message)
    branch = _FIX_BRANCH.match(merge.subject)
    if branch and request:
        return f"fix: {request[1]}"
    if branch:
        return f"fix: {branch[1].replace('-', ' ')}"
    if request:
        return request[1]
    if merge.message.lower().startswith("merge "):
        return ""
    return merge.subject


def _as_fix(commit: Commit, introduced_by: list[str]) -> FixCommit:
    message = commit.message
    kind = "fix"
    if message[:6].lower() == "revert":
        kind = "revert"
        introduced_by = introduced_by or _REVERTED.findall(message)
    picked = _PICKED.search(message)
    copy_of = picked[1] if picked else ""
    return FixCommit(
        hash=commit.hash,
        seconds=commit.seconds,
        kind=kind,
        introduced_by=tuple(map(str.lower, introduced_by)),
        subject=commit.subject,
        component=component_in(commit.subject),
        copy_of=copy_of,
    )
