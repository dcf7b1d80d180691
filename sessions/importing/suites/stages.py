"""A test report, or a folder of them, as a reading: a stage for each run."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from domain.core.data import Stages, SuiteHistory
from domain.core.data.suite_history import NOT_RUN, PASSED_ON_RERUN
from domain.presenting.numbers import counted
from sessions.git import work_tree_of
from sessions.importing.outcomes import PREVIEW_ROWS, Preview, ReadError, Reading, option_error
from sessions.importing.read_job import Job, listed, quoted
from sessions.importing.suites.dialects import dialect_of, read_report
from sessions.importing.suites.folders import reports_in
from sessions.importing.suites.last_run import check_last_run
from sessions.importing.suites.runs import SuiteRun, runs_of

_NO_SAMPLE = "A fixed test suite is no sample of real use: this is only how often its tests pass."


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
    check_last_run(runs, job)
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
        job.explain(f"Left out, as they ran no test: {listed(idle, 5)}.")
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
        job.warn(f"Not counted: {tests} whose result is not known, {listed(list(unknown), 3)}.")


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
