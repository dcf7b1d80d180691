"""A test report, or a folder of them, as a reading: a stage for each run."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from domain.core.data import Stages, SuiteHistory
from domain.core.data.suite_history import NOT_RUN, PASSED, PASSED_ON_RERUN
from domain.presenting.numbers import counted
from sessions.git import work_tree_of
from sessions.importing.outcomes import PREVIEW_ROWS, Preview, ReadError, Reading, option_error
from sessions.importing.read_job import Job, quoted, quoted_list
from sessions.importing.suites.dialects import dialect_of, read_report
from sessions.importing.suites.folders import reports_in
from sessions.importing.suites.runs import SuiteRun, runs_of

_NO_SAMPLE = "A fixed test suite is no sample of real use: this is only how often its tests pass."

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


def read_one_report(content: bytes | str, job: Job) -> Reading:
    _refuse_options(job)
    job.explain(f"This {dialect_of(content)} report is one run of the tests, and so one stage.")
    return _as_stages([SuiteRun("this report", [read_report(content, "", job)])], job)


def read_reports(folder: Path, job: Job) -> Reading:
    reports = reports_in(folder, job)
    if not reports:
        top = work_tree_of(folder)
        hint = f"The repository that it is in is {top}" if top else "Name a data file instead"
        raise ReadError(
            "this is a folder, but neither the top of a git repository nor one of test reports "
            f"(*.xml, *.trx). {hint}"
        )
    _refuse_options(job)
    runs = runs_of(reports)
    if len(runs) == len(reports):
        job.explain("Each report is one run of the tests, and each run is a stage.")
    else:
        job.explain(
            f"{counted(len(reports), 'report')} make {counted(len(runs), 'run')}, each a stage. "
            "Reports that share no test are shards of one run, and a rerun belongs to its run."
        )
    if len(runs) > 1:
        is_dated = all(run.started for run in runs if run.tests)
        order = "their timestamps" if is_dated else "their names, as some have no timestamp"
        first, last = quoted(runs[0].name), quoted(runs[-1].name)
        job.explain(f"The runs are in order of {order}: {first} first, {last} last.")
    return _as_stages(runs, job)


def _refuse_options(job: Job) -> None:
    job.refuse_options("test reports")
    if job.options.shape not in ("", "stages"):
        raise option_error("shape", " must be stages for test reports")


def _as_stages(every_run: Sequence[SuiteRun], job: Job) -> Reading:
    runs = [run for run in every_run if run.tests]
    if not runs:
        skipped = sum(run.skipped for run in every_run)
        if skipped:
            raise ReadError(f"no test was run: {skipped} were skipped")
        raise ReadError("no test was run")
    _account_for_tests(every_run, job)
    _account_for_reports(every_run, job)
    _check_last_run(runs, job)
    job.caution(_NO_SAMPLE)
    stages = Stages([run.tests for run in runs], [run.failed for run in runs], _history(runs))
    return job.reading(stages, "", _preview(runs))


def _account_for_tests(runs: Sequence[SuiteRun], job: Job) -> None:
    job.explain("A test fails if it ends in a failure or an error.")
    skipped = sum(run.skipped for run in runs)
    if skipped:
        job.explain(f"Left out {counted(skipped, 'skipped test')}.")
    attempts = sum(len(r.outcomes) + r.repeats for run in runs for r in run.reports)
    repeats = attempts - sum(len(run.outcomes) for run in runs)
    if repeats:
        job.explain(f"Each test counts once in a run: left out {counted(repeats, 'repeat')}.")
    flaky = sum(list(run.outcomes.values()).count(PASSED_ON_RERUN) for run in runs)
    if flaky:
        job.explain(f"Counted as failed: {counted(flaky, 'test')} that passed only on a rerun.")


def _account_for_reports(runs: Sequence[SuiteRun], job: Job) -> None:
    reports = [report for run in runs for report in run.reports]
    idle = [report.name for report in reports if not SuiteRun("", [report]).tests]
    if idle:
        job.explain(f"Left out, as they ran no test: {quoted_list(idle, 5)}.")
    unlisted = sum(report.unlisted_tests for report in reports)
    if unlisted:
        left_out = f"Left out {counted(unlisted, 'test')} that a suite counts but does not list."
        if unlisted > sum(run.tests for run in runs):
            job.warn(left_out)
        else:
            job.explain(left_out)
    unlisted = sum(report.unlisted_failures for report in reports)
    if unlisted:
        job.warn(
            f"Not counted: {counted(unlisted, 'failure')} that a suite reports outside its tests, "
            "as when it cannot start or is cut short."
        )
    unknown = sum((report.unknown for report in reports), Counter[str]())
    if unknown:
        tests = counted(unknown.total(), "test")
        job.warn(
            f"Not counted: {tests} whose result is not known, {quoted_list(list(unknown), 3)}."
        )


def _history(runs: Sequence[SuiteRun]) -> SuiteHistory:
    names = sorted(set[str]().union(*(run.outcomes for run in runs)))
    by_run = ("".join([run.outcomes.get(name, NOT_RUN) for name in names]) for run in runs)
    by_test = map("".join, zip(*by_run, strict=True))
    outcomes = zip(names, by_test, strict=True)
    return SuiteHistory([run.name for run in runs], [run.started for run in runs], outcomes)


def _preview(runs: Sequence[SuiteRun]) -> Preview:
    rows = tuple(
        (run.name, str(run.tests), str(run.failed), str(run.skipped), str(run.started or "")[:16])
        for run in runs[:PREVIEW_ROWS]
    )
    return Preview(columns=("run", "tests", "failed", "skipped", "started"), rows=rows)


def _check_last_run(runs: Sequence[SuiteRun], job: Job) -> None:
    """Doubts on the run that a requirement is judged on."""
    *earlier, last = runs
    _check_shards(last, job)
    if last.skipped > last.tests:
        share = f"{last.skipped:,} of {last.skipped + last.tests:,}"
        job.warn(f"Most tests of the last run were skipped: {share}.")
    if earlier:
        _check_complete(earlier[-1], last, job)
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


def _check_complete(before: SuiteRun, last: SuiteRun, job: Job) -> None:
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
