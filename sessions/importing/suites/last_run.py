"""Doubts on the last run, which is the one that a requirement is judged on."""

import re
from collections.abc import Sequence
from datetime import timedelta

from domain.core.data.suite_history import PASSED
from domain.presenting.numbers import counted
from sessions.importing.read_job import Job, quoted
from sessions.importing.suites.runs import SuiteRun

_MOST_MISSING = 0.2  # of a suite's tests, as when some were removed or renamed
_SHARD = re.compile(
    r"(?<![a-z])shard[-_ ]?(\d{1,4})(?![\da-z])(?:[-_ ]of[-_ ]?(\d{1,4}))?"
    r"|(?<!\d)(\d{1,4})[-_ ]?of[-_ ]?(\d{1,4})(?!\d)",
    re.IGNORECASE,
)
_PLATFORM = re.compile(
    r"(?<![a-z])(?:py|python|php|node|java|jdk|ruby|go|net)\W?[\d.]+", re.IGNORECASE
)
_AT_ONCE = timedelta(minutes=10)  # the jobs of one pipeline start within so long of each other


def check_last_run(runs: Sequence[SuiteRun], job: Job) -> None:
    *earlier, last = runs
    _check_shards(last, job)
    if last.skipped > last.tests:
        share = f"{last.skipped:,} of {last.skipped + last.tests:,}"
        job.warn(f"Most tests of the last run were skipped: {share}.")
    if earlier:
        _check_whole(earlier[-1], last, job)
        _check_order(earlier, last, job)


def _check_shards(run: SuiteRun, job: Job) -> None:
    names = (report.name for report in run.reports if "TEST-" not in report.name)
    found = [match for match in map(_SHARD.search, names) if match]
    numbers = {int(match[1] or match[3]) for match in found}
    count = max((int(match[2] or match[4] or 0) for match in found), default=0)
    if 0 in numbers:
        count -= 1
    missing = set(range(1, max((count, *numbers)) + 1)) - numbers
    if missing:
        job.warn(f"The last run has no report of shard {min(missing)}, which may have failed.")


def _check_whole(before: SuiteRun, last: SuiteRun, job: Job) -> None:
    """A shard that was lost, or run again by itself, must not stand for the suite."""
    gone = before.outcomes.keys() - last.outcomes
    failed = sum(before.outcomes[name] != PASSED for name in gone)
    missing = max(len(gone), before.tests - last.tests)
    lost = any(one.outcomes and one.outcomes.keys() <= gone for one in before.reports)
    if failed or (lost and before.failed) or missing > _MOST_MISSING * before.tests:
        which = f", {failed:,} of which had failed" if failed else ""
        job.warn(
            f"The last run, {quoted(last.name)}, lacks {counted(missing, 'test')} of the run "
            f"before it{which}. A shard may be missing, or have been run again by itself."
        )
    elif (
        before.failed and len(last.reports) > 1 and before.tests < (1 - _MOST_MISSING) * last.tests
    ):
        job.warn(
            f"{quoted(before.name)} has failures, but only {before.tests:,} of the last run's "
            f"{last.tests:,} tests. It was taken as an earlier run, and may be a first attempt."
        )


def _check_order(earlier: Sequence[SuiteRun], last: SuiteRun, job: Job) -> None:
    """Runs on several platforms have no order, and the best must not be taken for the newest."""
    worse = (run for run in earlier if run.failed * last.tests > last.failed * run.tests)
    is_dated = all(run.started for run in (*earlier, last))
    for run in worse:
        if not _precedes(run, last, is_dated):
            job.warn(
                f"Nothing shows that {quoted(last.name)} is newer than {quoted(run.name)}, which "
                "has more failures. If they are different platforms, read each by itself."
            )
            return


def _precedes(run: SuiteRun, last: SuiteRun, is_dated: bool) -> bool:
    if not (is_dated and last.started):
        return _is_numbered_with(run, last)
    pause = last.started - max(report.ended for report in run.reports if report.ended)
    if _is_numbered_with(run, last):
        return pause > timedelta(0)
    return pause > _AT_ONCE


def _is_numbered_with(run: SuiteRun, last: SuiteRun) -> bool:
    """As run-2 and run-10 are. Two platforms, versions of a language or hashes are not."""
    names = [one.name.partition(" and ")[0] for one in (run, last)]
    patterns = {re.sub(r"\d+", "0", name) for name in names}
    platforms = {tuple(_PLATFORM.findall(name)) for name in names}
    return len(patterns) == len(platforms) == 1
