"""The test reports in a folder, and what else is there."""

import os
from pathlib import Path

from domain.printing import counted
from sessions.importing import limits
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, listed, quoted
from sessions.importing.suites.dialects import dialect_of, read_report
from sessions.importing.suites.report import SuiteReport

_MOST_ENTRIES = 200_000
_ENDINGS = (".xml", ".trx")


def reports_in(folder: Path, job: Job) -> list[SuiteReport]:
    files = _files(folder)
    paths = sorted(p for p in files if p.name.lower().endswith(_ENDINGS) and p.is_file())
    reports, others = [], []
    for done, path in enumerate(paths):
        job.report(done / len(paths), "Reading test reports")
        name = path.relative_to(folder).as_posix()
        try:
            limits.check_size(path.stat().st_size)
            content = path.read_bytes()
            if not content.strip():  # as a run that crashed leaves it
                job.warn(f"{quoted(name, 80)} is empty, so the result of its run is not known.")
            elif dialect_of(content):
                reports.append(read_report(content, name, Job(job.options)))
            else:
                others.append(name)
        except ReadError as error:
            place = f", line {error.row}" if error.row else ""
            raise ReadError(f"{quoted(name, 80)}{place}: {error.reason}") from None
        except OSError as error:
            raise ReadError(f"{quoted(name, 80)}: {error.strerror}") from None
    if others:
        say = job.warn if len(others) > len(reports) else job.explain
        share = f"{len(others)} of {len(paths)} XML files"
        say(f"Left out {share}, as they are no known kind of test report: {listed(others, 5)}.")
    if rest := len(files) - len(paths):
        job.explain(f"Not opened: {counted(rest, 'file')} with no ending .xml or .trx.")
    return reports


def _files(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise ReadError(f"{quoted(str(error.filename), 80)} cannot be read: {error.strerror}")

    found: list[Path] = []
    seen = 0
    for place, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        if (seen := seen + len(folders) + len(files)) > _MOST_ENTRIES:
            raise ReadError("this folder is too large to search: name the one with the reports")
        found += (Path(place, name) for name in files)
    return found
