"""JUnit XML, as most test runners write it."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count

from domain.core.data.suite_history import FAILED, NOT_RUN, PASSED, PASSED_ON_RERUN
from domain.presenting.grammar import joined
from sessions.importing.formats.xml_parser import local_name
from sessions.importing.suites.report import ReportBuilder, SuiteReport, full_name, stated

_SUITES = ("testsuite", "testsuites")
_FAILED = {"failure", "error"}
_FLAKY = {"flakyFailure", "flakyError", "rerunFailure", "rerunError", "rerun"}
_FAILED_STATUS = {"fail", "failed", "failure", "error"}
_SKIPPED_STATUS = {"skip", "skipped", "notrun", "disabled", "ignored", "suppressed", "pending"}


@dataclass
class _OpenSuite:
    attributes: dict[str, str]
    listings: dict[str, str] = field(default_factory=lambda: defaultdict(str))  # of each test
    listed_tests: int = 0
    has_suites: bool = False
    faults: int = 0  # that are accounted for, in it and in the suites within it
    own_faults: int = 0  # <failure> and <error> outside any test


class JUnitBuilder(ReportBuilder):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._open = [_OpenSuite({})]
        self._test: dict[str, str] | None = None  # the attributes of the one that is open
        self._marks: list[str] = []  # the elements within it
        self._numbers = count(1)  # for tests with no name

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local_name(tag)
        if self._test is not None:
            self._marks.append(tag)
        elif tag == "testcase":
            self._test = attributes
            self._marks = []
        elif tag in _SUITES:
            self._open[-1].has_suites = True
            self._open.append(_OpenSuite(attributes))
            self.note_time(attributes.get("timestamp", ""), attributes.get("time", ""))
        elif tag in _FAILED:
            self._open[-1].own_faults += 1

    def end(self, tag: str) -> None:
        tag = local_name(tag)
        if tag == "testcase" and self._test is not None:
            self._list_test(self._test, self._open[-1])
            self._test = None
        elif tag in _SUITES and self._test is None and len(self._open) > 1:
            suite = self._open.pop()
            self._open[-1].faults += self._count_suite(suite)

    def close(self) -> SuiteReport:
        self._count_suite(self._open[0])
        return super().close()

    def _list_test(self, test: dict[str, str], suite: _OpenSuite) -> None:
        outcome = _outcome(test, self._marks)
        suite.listed_tests += 1
        if outcome in (FAILED, PASSED_ON_RERUN):
            suite.faults += sum(mark in _FAILED for mark in self._marks) or 1
        group = test.get("classname") or suite.attributes.get("name", "")
        suite.listings[full_name(group, test.get("name") or f"#{next(self._numbers)}")] += outcome

    def _count_suite(self, suite: _OpenSuite) -> int:
        """Tests count where they are listed, and totals where they are not. Gives its failures."""
        says = suite.attributes
        report = self.report
        label = joined(says.get("name", ""), says.get("hostname", ""), by=" on ")
        total = stated(says, "tests")
        failures = stated(says, "failures", "errors")
        failures = max(failures, suite.faults + suite.own_faults)
        if not (suite.listed_tests or suite.has_suites):
            skipped = stated(says, "skipped", "skip", "skips", "disabled")
            self.add_totals(says.get("name", ""), max(total - skipped, 0), failures, skipped)
            return failures
        self.add(label, suite.listings, counts_once=total < suite.listed_tests)
        report.unlisted_failures += failures - suite.faults
        if not suite.has_suites:
            report.unlisted_tests += max(total - suite.listed_tests, 0)
        return failures


def _outcome(test: dict[str, str], marks: list[str]) -> str:
    status = {test.get("status", "").lower(), test.get("result", "").lower()}
    if not _FAILED.isdisjoint(marks) or not _FAILED_STATUS.isdisjoint(status):
        return FAILED
    if not _FLAKY.isdisjoint(marks):
        return PASSED_ON_RERUN
    is_skipped = "skipped" in marks or test.get("ignored") == "true"
    if is_skipped or not _SKIPPED_STATUS.isdisjoint(status):
        return NOT_RUN
    return PASSED
