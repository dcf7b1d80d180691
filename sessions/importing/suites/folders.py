"""The test reports in a folder, and what else is there."""

import os
import re
from contextlib import suppress
from itertools import islice
from pathlib import Path

from domain.presenting.numbers import counted
from sessions.importing import limits
from sessions.importing.formats.xml_parser import first_tag
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, quoted, quoted_list
from sessions.importing.suites.dialects import dialect_of, read_report
from sessions.importing.suites.report import SuiteReport

_MOST_ENTRIES = 200_000
_ENDINGS = (".xml", ".trx")
_GLANCED_AT = 500
_OF_TESTS = re.compile(r"test|result|robot")  # in the name of the first element
_FAILURE = re.compile(rb'fail(?:ed|ures?)?="[1-9]|="fail', re.IGNORECASE)


def reports_in(folder: Path, job: Job) -> list[SuiteReport]:
    files, skipped = _files(folder)
    paths = _without_summaries(sorted(filter(_is_xml, files)), job)
    reports = []
    others = []
    unread: dict[str, bool] = {}  # reports of an unknown kind, and whether each shows a failure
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
            elif _OF_TESTS.search(first_tag(content[:20_000].decode("latin-1"))):
                unread[name] = bool(_FAILURE.search(content))
            else:
                others.append(name)
        except ReadError as error:
            place = quoted(name, 80)
            if error.row:
                place += f", line {error.row}"
            raise ReadError(f"{place}: {error.reason}") from None
        except OSError as error:
            raise ReadError(f"{quoted(name, 80)}: {error.strerror}") from None
    if unread:  # such as TestNG's own, which a JUnit report beside it may repeat
        left_out = (
            f"Left out, as their kind of test report is not known: {quoted_list(list(unread), 5)}."
        )
        if len(unread) > len(reports) or any(unread.values()):
            job.warn(left_out)
        else:
            job.explain(left_out)
    if others:
        job.explain(f"Left out, as they are not test reports: {quoted_list(others, 5)}.")
    rest = len(files) - sum(map(_is_xml, files))
    if rest:
        job.explain(f"Not opened: {counted(rest, 'file')} with no ending .xml or .trx.")
    names = [one.relative_to(folder).as_posix() for one in skipped if _holds_reports(one)]
    if names:
        job.warn(
            f"There are reports in a hidden or linked folder, not read: {quoted_list(names, 5)}."
        )
    return reports


def _is_xml(path: Path) -> bool:
    return path.name.lower().endswith(_ENDINGS) and path.is_file()


def _without_summaries(paths: list[Path], job: Job) -> list[Path]:
    """Ant joins its report of each class into one more file."""
    summaries = [path for path in paths if path.name == "TESTS-TestSuites.xml"]
    if not (summaries and any(path.name.startswith("TEST-") for path in paths)):
        return paths
    job.explain(f"Left out {quoted(summaries[0].name)}, which repeats the other reports.")
    return [path for path in paths if path not in summaries]


def _files(folder: Path) -> tuple[list[Path], list[Path]]:
    """The files, and the folders that are not looked into: hidden ones, and links that lead out."""

    def refuse(error: OSError) -> None:
        raise ReadError(f"{quoted(str(error.filename), 80)} cannot be read: {error.strerror}")

    found: list[Path] = []
    skipped: list[Path] = []
    seen = 0
    top = folder.resolve()
    for place, folders, files in os.walk(folder, onerror=refuse):
        for inner in (Path(place, name) for name in folders):
            leads_out = inner.is_symlink() and not inner.resolve().is_relative_to(top)
            if leads_out or inner.name.startswith("."):
                skipped.append(inner)
        folders[:] = [name for name in folders if not name.startswith(".")]
        seen += len(folders) + len(files)
        if seen > _MOST_ENTRIES:
            raise ReadError("this folder is too large to search: name the one with the reports")
        found += (Path(place, name) for name in files)
    return found, skipped


def _holds_reports(folder: Path) -> bool:
    """By a glance at its first files."""
    paths = (Path(place, name) for place, _, files in os.walk(folder) for name in files)
    for path in filter(_is_xml, islice(paths, _GLANCED_AT)):
        with suppress(OSError), path.open("rb") as file:
            if dialect_of(file.read(20_000)):
                return True
    return False
