"""JUnit XML: how many tests one report ran, and how many of them failed."""

import codecs
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime

from sessions.importing.formats.xml_parser import first_tag, local_name, parse_xml
from sessions.importing.read_job import Job

_FAILED = {"failure", "error"}
_FLAKY = {"flakyFailure", "flakyError"}  # it failed, and passed when it was run again
_FAILED_STATUS = {"fail", "failed", "failure", "error"}
_SKIPPED_STATUS = {"skip", "skipped", "notrun", "disabled", "ignored", "suppressed", "pending"}


@dataclass
class SuiteReport:
    name: str  # of its file
    tests: int = 0  # that were run
    failed: int = 0
    flaky: int = 0  # among the failed
    skipped: int = 0
    unlisted: int = 0  # failures that a suite states, but that no test of it shows
    started: datetime | None = None
    cases: set[int] = field(default_factory=set)  # a hash of the name of each test


def is_junit(content: bytes | str) -> bool:
    return first_tag(_as_text(content[:20_000])) in ("testsuite", "testsuites", "testrun")


def read_report(content: bytes | str, name: str, job: Job) -> SuiteReport:
    tally = _SuiteTally(name)
    parse_xml(_as_text(content), tally, job)
    return tally.report


def _as_text(content: bytes | str) -> str:
    """Only the tags matter, so a name in another encoding may come out wrong."""
    if isinstance(content, str):
        return content.removeprefix("\ufeff").encode("utf-8", "replace").decode()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if is_wide else "utf-8-sig", "replace")


@dataclass
class _OpenSuite:
    attributes: dict[str, str]
    has_tests: bool = False  # in it, or in a suite within it
    has_suites: bool = False
    faults: int = 0  # <failure> and <error> in its tests
    own_faults: int = 0  # and outside any test

    def stated(self, *names: str) -> int:
        texts = (self.attributes.get(name, "").strip() for name in names)
        return sum(int(text) for text in texts if text.isdecimal() and len(text) < 13)


class _SuiteTally:
    """The parser's target. It builds no tree, as the output of tests can be long."""

    def __init__(self, name: str) -> None:
        self.report = SuiteReport(name)
        self._suites = [_OpenSuite({})]
        self._marks: list[str] | None = None  # the elements within the test that is open
        self._status: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local_name(tag)
        if self._marks is not None:
            self._marks.append(tag)
        elif tag == "testcase":
            self._marks = []
            self._status = {attributes.get(key, "").lower() for key in ("status", "result")}
            if attributes.get("ignored") == "true":
                self._status.add("ignored")
            where = attributes.get("classname") or self._suites[-1].attributes.get("name")
            self.report.cases.add(hash((where, attributes.get("name"))))
        elif tag in ("testsuite", "testsuites"):
            self._suites[-1].has_suites = True
            self._suites.append(_OpenSuite(attributes))
            self._note_start(attributes.get("timestamp", ""))
        elif tag in _FAILED:
            self._suites[-1].own_faults += 1

    def end(self, tag: str) -> None:
        tag = local_name(tag)
        if tag == "testcase" and self._marks is not None:
            self._count_test(self._marks)
            self._marks = None
        elif tag in ("testsuite", "testsuites") and self._marks is None and self._suites[1:]:
            self._count_suite(self._suites.pop())

    def close(self) -> None:
        """The parser asks for this."""

    def _count_test(self, marks: list[str]) -> None:
        report, suite = self.report, self._suites[-1]
        faults = sum(mark in _FAILED for mark in marks) or bool(self._status & _FAILED_STATUS)
        is_flaky = not faults and not _FLAKY.isdisjoint(marks)
        suite.has_tests = True
        suite.faults += faults + is_flaky
        if not (faults or is_flaky) and ("skipped" in marks or self._status & _SKIPPED_STATUS):
            report.skipped += 1
        else:
            report.tests += 1
            report.failed += bool(faults or is_flaky)
            report.flaky += is_flaky

    def _count_suite(self, suite: _OpenSuite) -> None:
        """The tests count where they are listed, and the suite's own totals where they are not."""
        report, stated = self.report, max(suite.stated("failures", "errors"), suite.own_faults)
        if suite.has_suites:
            report.unlisted += suite.own_faults
        elif suite.has_tests:
            report.unlisted += max(stated - suite.faults, suite.own_faults)
        else:
            skipped = suite.stated("skipped", "skip", "skips", "disabled")
            tests = max(suite.stated("tests") - skipped, 0)
            report.skipped += skipped
            report.tests += tests
            report.failed += min(stated, tests)
            report.unlisted += max(stated - tests, 0)

    def _note_start(self, timestamp: str) -> None:
        with suppress(ValueError, OverflowError):
            moment = datetime.fromisoformat(timestamp)
            moment = moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
            if moment.year > 1970:  # some tools write time 0 where they have none
                self.report.started = min(moment, self.report.started or moment)
