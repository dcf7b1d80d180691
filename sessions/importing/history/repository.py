"""From a repository to a reading: what the rule made of each commit, and what it cannot tell."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from domain.core.data import HASH_DIGITS
from domain.presenting.numbers import counted
from sessions.git import GitError, commit_of, git_output
from sessions.importing.cells.cell_kinds import normalised_names
from sessions.importing.history.commits import commits_of, top_folders
from sessions.importing.history.fix_log import DatedFix, as_log, moment_of
from sessions.importing.history.fixes import FixCommit, FixSearch
from sessions.importing.history.messages import FIXES, Reason, has_repair_word
from sessions.importing.history.releases import ReleaseFinder, release_dates, search_other_branches
from sessions.importing.history.tags import ReleaseTag, release_tags
from sessions.importing.outcomes import PREVIEW_ROWS, Preview, ReadError, Reading, option_error
from sessions.importing.read_job import Job, quoted
from sessions.importing.remarks import Advice, Remark

_SHOWN = 3
_NOT_OWN_WORK = (Reason.MERGE, Reason.COPY, Reason.DEPENDENCY)
# Of people's commits in the labelled sample, about a quarter are fixes.
_ALMOST_NONE, _FEW = 0.04, 0.1
_LEAST_COMMITS, _LATEST_COMMITS = 10, 20
_FIX_WORDS = (
    "修复|修復|修正|解决|バグ|不具合",
    "수정|버그",
    "исправ|почин|фикс|виправ",
    "behob|beheb|korrig|korrekt|fehler",
    "corrig|correç|correcc|correctio|correcti|arregl|solucion|consert",
    "corrett|correzion|risolt",
    "popraw|napraw|oprav",
    "opgelost|herstel",
    "düzelt",
)


def read_repository(path: Path, job: Job) -> Reading:
    """The fixes in the history of the branch that is checked out."""
    _check_options(job)
    is_shallow = _is_shallow(path)
    search = _searched(path, job)
    if not search.fixes:
        raise _no_fixes(path, search, is_shallow, job)
    if is_shallow:
        job.warn(
            "This is a shallow clone, so older fixes and releases are missing. "
            "Run `git fetch --unshallow --tags`, and read it again."
        )
    reason = _not_understood(search)
    if reason:
        job.warn(_with_other_rules(reason, path, search, job))
    _explain_reasons(search, job)
    tags = release_tags(path, job)
    dated = _dated(path, search, tags, job)
    released = {name: moment_of(seconds) for name, seconds in release_dates(tags).items()}
    log = as_log(dated, search, released, job)
    share = f"{log.failures:,} of {len(search.parents):,} commits"
    job.caution(f"These are dates of fixes, not of failures: {share}.")
    return job.reading(log, "", _preview(dated))


def _check_options(job: Job) -> None:
    job.refuse_options("a git repository")
    if job.options.shape not in ("", "times", "counts"):
        raise option_error("shape", " must be times or counts for a git repository")
    if job.options.pattern and job.options.fix_rule == "strict":
        raise option_error("pattern", " takes the place of the strict rule: give one of the two")


def _is_shallow(path: Path) -> bool:
    answer = git_output(path, "rev-parse", "--is-shallow-repository", "--show-prefix")
    shallow, _, prefix = answer.partition(b"\n")
    if prefix.strip():  # git went on to a repository further up
        raise ReadError("its .git is not a repository that git can read")
    return shallow == b"true"


def _searched(path: Path, job: Job) -> FixSearch:
    search = FixSearch(job.options)
    head = commit_of(path, "HEAD")
    if not head:
        raise ReadError("this repository has no commits yet")
    search.scan(commits_of(path, [head], job.report))
    return search


def _no_fixes(path: Path, search: FixSearch, is_shallow: bool, job: Job) -> ReadError:
    commits = counted(len(search.parents), "commit")
    if is_shallow:
        commits += " (a shallow clone: `git fetch --unshallow` gets the rest)"
    if search.pattern:
        return option_error("pattern", f" matches no message in {commits}")
    return ReadError(_with_other_rules(f"no fix was found in {commits}", path, search, job))


def _with_other_rules(reason: str, path: Path, search: FixSearch, job: Job) -> Remark:
    """The reason, with a rule that was tried and finds more fixes if there is one."""
    advice = Advice("fix_rule", "words")
    if not search.is_strict:
        advice = Advice("pattern", _likely_pattern(search))
    if advice.value:
        found = len(_searched(path, Job(advice.applied_to(job.options), job.report)).fixes)
        if found > len(search.fixes):
            return Remark(reason, advice=[replace(advice, outcome=counted(found, "commit"))])
    return Remark(f"{reason}; ", Advice("pattern"), " says what marks a fix.")


def _dated(path: Path, search: FixSearch, tags: list[ReleaseTag], job: Job) -> list[DatedFix]:
    """In order of time."""
    fixes = search.fixes
    components = _components(path, fixes, job)
    job.report(0.95, "Finding the releases")
    releases = [""] * len(fixes)
    if tags:
        others = search_other_branches(path, tags, search, job)
        releases = _releases(fixes, ReleaseFinder(tags, others.parents | search.parents), job)
    dated = (
        DatedFix(
            moment=moment_of(fix.seconds),
            commit=fix.hash[:HASH_DIGITS],
            type=fix.kind,
            release=release,
            component=component,
            subject=fix.subject,
        )
        for fix, release, component in zip(fixes, releases, components, strict=True)
    )
    return sorted(dated)


def _components(path: Path, fixes: list[FixCommit], job: Job) -> list[str]:
    folders: dict[str, str] = {}
    try:
        folders = top_folders(path, [fix.hash for fix in fixes if not fix.component], job.report)
    except GitError as error:  # a partial clone may lack the trees
        job.explain(f"The folders that the fixes change are not known: {error}.")
    components = normalised_names([fix.component or folders.get(fix.hash, "") for fix in fixes])
    if any(components):
        job.explain("A fix's component is its scope, its subject's prefix or its top folder.")
    return components


def _releases(fixes: list[FixCommit], finder: ReleaseFinder, job: Job) -> list[str]:
    named = list(map(finder.named_by, fixes))
    releases = []
    for fix, release in zip(fixes, named, strict=True):
        if release is None:
            release = finder.newest_before(fix)
        releases.append(release)
    unnamed = named.count(None)
    if unnamed < len(fixes):
        job.explain(
            "A fix that names the commit that it mends belongs to the first release with that "
            f"commit: {len(fixes) - unnamed:,} of them."
        )
    if unnamed:
        job.explain(
            "A fix that names no commit belongs to the release that was newest when it was made: "
            f"{unnamed:,} of them."
        )
    unreleased = releases.count("")
    if unreleased:
        job.explain(f"{unreleased:,} of the fixes mend what no release had held, and have none.")
    return releases


def _preview(fixes: list[DatedFix]) -> Preview:
    rows = tuple(
        (f"{fix.moment:%Y-%m-%d}", fix.subject, fix.type, fix.release, fix.component, fix.commit)
        for fix in reversed(fixes[-PREVIEW_ROWS:])
    )
    types = Counter(fix.type for fix in fixes)
    columns = ("date", "subject", "type", "release", "component", "commit")
    return Preview(
        columns=columns,
        rows=rows,
        type_column="type",
        type_counts=tuple(types.most_common()),
        defect_types=tuple(types),
    )


def _explain_reasons(search: FixSearch, job: Job) -> None:
    counts = search.counts
    fixes = sum(counts[reason] for reason in FIXES)

    def told(reasons: Iterable[Reason]) -> str:
        return "; ".join(f"{reason} ({counts[reason]:,})" for reason in reasons if counts[reason])

    job.explain(f"{fixes:,} of {counts.total():,} commits count as fixes: {told(FIXES)}.")
    left_out = told(reason for reason in Reason if reason not in FIXES)
    if left_out:
        job.explain(f"Left out: {left_out}.")
    if job.options.no_titles:
        return
    _show("Counted, for example", (fix.subject for fix in search.fixes), job)
    others = (one for one in search.newest if search.reasons[one.hash] not in FIXES)
    subjects = (one.subject for one in others if search.reasons[one.hash] is not Reason.MERGE)
    _show("Near misses, not counted", filter(has_repair_word, subjects), job)


def _show(lead: str, subjects: Iterable[str], job: Job) -> None:
    shown = [quoted(subject, 60) for subject in islice(subjects, _SHOWN)]
    if shown:
        job.explain(f"{lead}: {', '.join(shown)}.")


def _not_understood(search: FixSearch) -> str:
    """Why the fixes that were found are probably not all, if that is so. A pattern is trusted."""
    own = [reason for reason in search.reasons.values() if reason not in _NOT_OWN_WORK]
    fixes = _fixes_among(own)
    if search.pattern or len(own) < _LEAST_COMMITS:
        return ""
    if fixes < _ALMOST_NONE * len(own) or _is_foreign(own):
        return f"Only {fixes:,} of {len(own):,} commits read as fixes, so most may be missed"
    latest = own[:_LATEST_COMMITS]
    if _is_foreign(latest):
        unknown = latest.count(Reason.UNKNOWN_WORDS)
        return f"{unknown} of the last {len(latest)} commits have no known word, and may be fixes"
    return ""


def _is_foreign(reasons: Sequence[Reason]) -> bool:
    """Typed commits, such as a bot's releases, may lie between those that people wrote."""
    unknown = reasons.count(Reason.UNKNOWN_WORDS)
    mostly_unknown = unknown > max(len(reasons) / 3, reasons.count(Reason.NO_SIGN))
    return mostly_unknown and _fixes_among(reasons) < _FEW * len(reasons)


def _fixes_among(reasons: Sequence[Reason]) -> int:
    return sum(map(reasons.count, FIXES))


def _likely_pattern(search: FixSearch) -> str:
    """The words for a fix in each language that the subjects seem to be in. Blank if none is."""
    unread = (Reason.UNKNOWN_WORDS, Reason.NO_SIGN, Reason.NOT_STRICT)
    text = "\n".join(one.subject for one in search.newest if search.reasons[one.hash] in unread)
    found = [words for words in _FIX_WORDS if re.search(words, text, re.IGNORECASE)]
    if not found:
        return ""
    return f"(?i){'|'.join(found)}|fix"
