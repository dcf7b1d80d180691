"""From a repository to a reading, with the rule that was used and what it cannot tell."""

import os
from collections import Counter
from dataclasses import replace
from pathlib import Path

from domain.printing import counted
from sessions.git import commit_of, git_output
from sessions.importing.history.fix_log import DatedFix, as_log, chosen_fixes, moment_of
from sessions.importing.history.fixes import FixCommit, FixSearch, commits_of, compiled
from sessions.importing.history.releases import (
    FirstReleases,
    ReleaseTag,
    release_dates,
    release_tags,
)
from sessions.importing.outcomes import PREVIEW_ROWS, Preview, ReadError, Reading, option_error
from sessions.importing.read_job import Job
from sessions.importing.remarks import Advice, Remark

_LOOSE_PATTERN = r"(?i)\b(fix(es|ed)?|bug)\b"


def is_repository(path: Path) -> bool:
    """The top folder of a work tree, or a bare repository. git is not run."""
    is_bare = all(os.path.lexists(path / name) for name in ("HEAD", "objects", "refs"))
    return is_bare or os.path.lexists(path / ".git")


def read_repository(path: Path, job: Job) -> Reading:
    """The fixes in the history of the branch that is checked out."""
    job.refuse_options("a git repository", "pattern", "where", "per", "start", "end", "shape")
    if job.options.shape not in ("", "times", "counts"):
        raise option_error("shape", " must be times or counts for a git repository")
    search = FixSearch(compiled(job.options.pattern))
    is_shallow = _is_shallow(path)
    if not (head := commit_of(path, "HEAD")):
        raise ReadError("this repository has no commits yet")
    search.scan(commits_of(path, head, job.report))
    found, rule, others = search.chosen()
    if not found:
        raise _no_fixes(path, search, is_shallow, job)
    if is_shallow:
        job.warn(
            "This is a shallow clone, so older fixes and releases are missing. "
            "Run `git fetch --unshallow --tags`, and read it again."
        )
    fixes = _without_copies(found, rule, others, len(search.parents), job)
    job.report(0.9, "Finding the releases")
    tags = release_tags(path)
    dated = sorted(_dated(path, fixes, tags, search, job))
    released = {name: moment_of(seconds) for name, seconds in release_dates(tags).items()}
    log = as_log(chosen_fixes(dated, job), moment_of(search.latest), released, job)
    job.caution(f"These are dates of fixes, not of failures: commits {rule}.")
    return job.reading(log, "", _preview(dated))


def _is_shallow(path: Path) -> bool:
    answer = git_output(path, "rev-parse", "--is-shallow-repository", "--show-prefix")
    shallow, _, prefix = answer.partition(b"\n")
    if prefix.strip():  # git went on to a repository further up
        raise ReadError("its .git is not a repository that git can read")
    return shallow == b"true"


def _no_fixes(path: Path, search: FixSearch, is_shallow: bool, job: Job) -> ReadError:
    commits = counted(len(search.parents), "commit")
    shallow = " (a shallow clone: `git fetch --unshallow` gets the rest)" if is_shallow else ""
    if search.pattern:
        return option_error("pattern", f" matches no message in {commits}{shallow}")
    reason = f'no "Fixes: <hash>" trailer, "fix:" subject or revert in {commits}{shallow}'
    try:
        log = read_repository(
            path, Job(replace(job.options, pattern=_LOOSE_PATTERN), job.report)
        ).data
    except ReadError:
        return ReadError(Remark(f"{reason}; ", Advice("pattern"), " says what marks a fix"))
    outcome = counted(log.failures, "commit")
    advice = Advice("pattern", _LOOSE_PATTERN, outcome, 'messages that say "fix" or "bug"')
    return ReadError(Remark(reason, advice=[advice]))


def _without_copies(
    found: list[FixCommit], rule: str, others: int, commits: int, job: Job
) -> list[FixCommit]:
    """A fix that was cherry-picked to a branch, and merged back, is one defect."""
    names = {fix.hash for fix in found}
    fixes = [fix for fix in found if fix.copy_of not in names]
    job.explain(f"A defect is a commit {rule}: {len(found):,} of {commits:,}. No merge counts.")
    job.explain("Each is dated by its commit: these are dates of fixes, not of failures.")
    if copies := len(found) - len(fixes):
        job.explain(f"Left out {counted(copies, 'commit')}: cherry-picked from a fix that counts.")
    if others:
        left = f'Not counted: {counted(others, "commit")} with only a "fix:" subject or a revert; '
        say = job.warn if others > len(found) else job.explain
        say(Remark(left, Advice("pattern"), " sets another rule."))
    return fixes


def _dated(
    path: Path, fixes: list[FixCommit], tags: list[ReleaseTag], search: FixSearch, job: Job
) -> list[DatedFix]:
    releases = [""] * len(fixes)
    if not tags:
        job.explain("There are no tags, so no releases are known.")
    elif not any(fix.culprits for fix in fixes):
        job.explain("Tags give the dates of the releases. No fix names the commit that it mends.")
    else:
        first = FirstReleases(path, tags, search.parents)
        releases = [first.of(fix.culprits) for fix in fixes]
        job.explain("A defect's release is the first tag to hold the commit that its fix names.")
        if unknown := releases.count(""):
            job.explain(f"No release is known for {unknown:,} of them: no tag holds such a commit.")
    return [
        DatedFix(moment_of(fix.seconds), fix.kind, release, fix.hash, fix.subject)
        for fix, release in zip(fixes, releases, strict=True)
    ]


def _preview(fixes: list[DatedFix]) -> Preview:
    rows = tuple(
        (f"{fix.moment:%Y-%m-%d}", fix.subject, fix.type, fix.release, fix.commit[:12])
        for fix in reversed(fixes[-PREVIEW_ROWS:])
    )
    types = Counter(fix.type for fix in fixes)
    columns = ("date", "subject", "type", "release", "commit")
    return Preview((), columns, rows, "type", tuple(types.most_common()), tuple(types))
