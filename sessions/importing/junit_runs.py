"""JUnit reports, one file or a folder of them, as pass/fail tests: a stage for each run."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from domain.data import Stages
from domain.printing import counted
from sessions.importing import limits
from sessions.importing.formats.junit import SuiteReport, is_junit, read_report
from sessions.importing.outcomes import PREVIEW_ROWS, Preview, ReadError, Reading
from sessions.importing.read_job import Job, listed, quoted

_NO_SAMPLE = "A fixed test suite is no sample of real use: this is only how often its tests pass."

_MOST_ENTRIES = 200_000


@dataclass(frozen=True)
class SuiteRun:
    name: str
    reports: Sequence[SuiteReport]

    @property
    def started(self) -> datetime | None:
        return min(filter(None, (report.started for report in self.reports)), default=None)

    def total(self, figure: str) -> int:
        return sum(getattr(report, figure) for report in self.reports)


def read_junit(content: bytes | str, job: Job) -> Reading:
    _refuse_options(job)
    job.explain("This JUnit report is one run of the tests, and so one stage.")
    return _as_stages([SuiteRun("this report", [read_report(content, "", job)])], job)


def read_junit_folder(folder: Path, job: Job) -> Reading:
    reports = list(_reports_in(folder, job))
    if not reports:
        raise ReadError(
            "this is a folder, but neither the top of a git repository nor one of JUnit reports "
            "(*.xml). Name a data file, or such a folder"
        )
    _refuse_options(job)
    runs = list(_runs(reports, 0))
    if len(runs) == len(reports):
        job.explain("Each JUnit report is one run of the tests, and each run is a stage.")
    else:
        made = f"{counted(len(reports), 'JUnit report')} make {counted(len(runs), 'run')}"
        job.explain(f"{made}, each a stage: reports of one folder that share no test are one run.")
    return _as_stages(_in_order(runs, job), job)


def _refuse_options(job: Job) -> None:
    job.refuse_options("JUnit reports", "shape" if job.options.shape == "stages" else "")


def _reports_in(folder: Path, job: Job) -> Iterator[SuiteReport]:
    paths, others = _xml_files(folder), []
    for done, path in enumerate(paths):
        job.report(done / len(paths), "Reading JUnit reports")
        name = path.relative_to(folder).as_posix()
        try:
            limits.check_size(path.stat().st_size)
            content = path.read_bytes()
            if not content.strip():  # as a run that crashed leaves it
                job.warn(f"{quoted(name, 80)} is empty, so the result of its run is not known.")
            elif is_junit(content):
                yield read_report(content, name, Job(job.options))
            else:
                others.append(name)
        except ReadError as error:
            place = f", line {error.row}" if error.row else ""
            raise ReadError(f"{quoted(name, 80)}{place}: {error.reason}") from None
        except OSError as error:
            raise ReadError(f"{quoted(name, 80)}: {error.strerror}") from None
    if others:
        job.explain(f"Left out, as they are not JUnit reports: {listed(others, 5)}.")


def _xml_files(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise ReadError(f"{quoted(str(error.filename), 80)} cannot be read: {error.strerror}")

    found: list[Path] = []
    seen = 0
    for place, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        if (seen := seen + len(folders) + len(files)) > _MOST_ENTRIES:
            raise ReadError("this folder is too large to search: name the one with the reports")
        found += (Path(place, name) for name in files if name.lower().endswith(".xml"))
    return sorted(filter(Path.is_file, found), key=lambda path: _natural(str(path)))


def _runs(reports: Sequence[SuiteReport], depth: int) -> Iterator[SuiteRun]:
    """`reports` share their first `depth` folders."""
    if _are_one_run(reports, depth):
        yield SuiteRun("/".join(reports[0].name.split("/")[:depth]) or ".", reports)
        return
    parts: dict[str, list[SuiteReport]] = defaultdict(list)
    for report in reports:
        parts[report.name.split("/")[depth]].append(report)
    for part in parts.values():
        if part[0].name.count("/") == depth:
            yield SuiteRun(part[0].name, part)
        else:
            yield from _runs(part, depth + 1)


def _are_one_run(reports: Sequence[SuiteReport], depth: int) -> bool:
    """No test is in two of them. In the top folder, they must also be named a class each."""
    files = [report.name.rpartition("/")[2] for report in reports]
    by_class = all(name.startswith("TEST-") for name in files) and len(set(files)) == len(files)
    cases = [report.cases for report in reports]
    return (depth > 0 or by_class) and len(set[int]().union(*cases)) == sum(map(len, cases))


def _in_order(runs: list[SuiteRun], job: Job) -> list[SuiteRun]:
    is_dated = all(run.started for run in runs if run.total("tests"))
    if is_dated:
        runs = sorted(runs, key=lambda run: run.started or datetime.min)
    if runs[1:]:
        order = "their timestamps" if is_dated else "their names, as some have no timestamp"
        first, last = quoted(runs[0].name), quoted(runs[-1].name)
        job.explain(f"The runs are in order of {order}: {first} first, {last} last.")
    return runs


def _as_stages(every_run: Sequence[SuiteRun], job: Job) -> Reading:
    skipped, flaky, unlisted = (
        sum(run.total(figure) for run in every_run) for figure in ("skipped", "flaky", "unlisted")
    )
    runs = [run for run in every_run if run.total("tests")]
    if not runs:
        raise ReadError(f"no test was run{f': {skipped} were skipped' if skipped else ''}")
    job.explain("A test fails if it ends in a failure or an error.")
    if skipped:
        job.explain(f"Left out {counted(skipped, 'skipped test')}.")
    if flaky:
        job.explain(f"Counted as failed: {counted(flaky, 'test')} that passed only on a rerun.")
    if idle := [run.name for run in every_run if not run.total("tests")]:
        job.explain(f"Left out, as they ran no test: {listed(idle, 5)}.")
    if unlisted:
        job.warn(
            f"Not counted: {counted(unlisted, 'failure')} that a suite reports outside its tests, "
            "as when it cannot start."
        )
    job.caution(_NO_SAMPLE)
    stages = Stages([run.total("tests") for run in runs], [run.total("failed") for run in runs])
    return job.reading(stages, "", _preview(runs))


def _preview(runs: Sequence[SuiteRun]) -> Preview:
    figures = ("tests", "failed", "skipped")
    rows = tuple(
        (run.name, *(str(run.total(figure)) for figure in figures), str(run.started or "")[:16])
        for run in runs[:PREVIEW_ROWS]
    )
    return Preview((), ("run", *figures, "started"), rows)


def _natural(name: str) -> list[str | int]:
    """run-2 before run-10."""
    pieces = re.split(r"([0-9]+)", name.casefold())
    return [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]
