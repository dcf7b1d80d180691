"""Doubts on the last run, which is the one that a requirement is judged on."""

import re
from collections.abc import Sequence

from domain.data.suite_history import PASSED
from domain.printing import counted
from sessions.importing.read_job import Job, quoted
from sessions.importing.suites.runs import SuiteRun

_MOST_MISSING = 0.2  # of a suite's tests, as when some were removed or renamed
_SHARD = re.compile(r"shard[-_ ]?(\d{1,4})(?!\d)(?:[-_ ]?of[-_ ]?(\d{1,4}))?", re.IGNORECASE)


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
    found = list(filter(None, (_SHARD.search(report.name) for report in run.reports)))
    numbers = {int(match[1]) for match in found}
    count = max((int(match[2] or 0) for match in found), default=0) - (0 in numbers)
    if missing := set(range(1, max((count, *numbers)) + 1)) - numbers:
        job.warn(f"The last run has no report of shard {min(missing)}, which may have failed.")


def _check_whole(before: SuiteRun, last: SuiteRun, job: Job) -> None:
    """A shard that was lost, or run again by itself, must not stand for the suite."""
    gone = before.outcomes.keys() - last.outcomes
    failed = sum(before.outcomes[name] != PASSED for name in gone)
    missing = max(len(gone), before.tests - last.tests)
    if failed or missing > _MOST_MISSING * before.tests:
        which = f", {failed:,} of which had failed" if failed else ""
        job.warn(
            f"The last run, {quoted(last.name)}, lacks {counted(missing, 'test')} of the run "
            f"before it{which}. A shard may be missing, or have been run again by itself."
        )
    elif before.failed and last.reports[1:] and before.tests < (1 - _MOST_MISSING) * last.tests:
        job.warn(
            f"{quoted(before.name)} has failures, but only {before.tests:,} of the last run's "
            f"{last.tests:,} tests. It was taken as an earlier run, and may be a first attempt."
        )


def _check_order(earlier: Sequence[SuiteRun], last: SuiteRun, job: Job) -> None:
    """Runs on several platforms have no order, and the best must not be taken for the newest."""
    worse = (run for run in earlier if run.failed * last.tests > last.failed * run.tests)
    is_dated = all(run.started for run in (*earlier, last))
    precedes = _ends_before if is_dated else _is_numbered_with
    if rival := next((run for run in worse if not precedes(run, last)), None):
        job.warn(
            f"Nothing shows that {quoted(last.name)} is newer than {quoted(rival.name)}, which has "
            "more failures. If they are different platforms, read each by itself."
        )


def _ends_before(run: SuiteRun, last: SuiteRun) -> bool:
    assert run.started and last.started
    took = max(report.seconds for report in run.reports)
    return (last.started - run.started).total_seconds() > took


def _is_numbered_with(run: SuiteRun, last: SuiteRun) -> bool:
    """As run-2 and run-10 are, and "linux" and "windows" are not."""
    first, second = (re.match(r"\D*\d", one.name) for one in (run, last))
    return bool(first and second and first[0][:-1] == second[0][:-1])
