"""The reports of .NET's test runners: xUnit.net, NUnit and Visual Studio's TRX."""

from collections import defaultdict

from domain.core.data.suite_history import FAILED, NOT_RUN, PASSED
from sessions.importing.formats.xml_parser import local_name
from sessions.importing.suites.report import ReportBuilder, SuiteReport, full_name, stated

_RESULTS = {
    PASSED: "pass passed success warning completed passedbutrunaborted",
    FAILED: "fail failed failure error timeout aborted cancelled notrunnable",
    NOT_RUN: "skip skipped ignored inconclusive explicit notrun notexecuted pending",
}
_OUTCOME = {result: outcome for outcome, results in _RESULTS.items() for result in results.split()}


class _DotNetBuilder(ReportBuilder):
    """Each test states its result, and the totals of the whole check them."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._listings: dict[str, dict[str, str]] = defaultdict(dict)  # by suite, then by test
        self._stated_tests = self._stated_failures = 0
        self._run_failed = False  # as it has when the test host crashes

    def close(self) -> SuiteReport:
        report = self.report
        listings = ""
        for suite, tests in self._listings.items():
            self.add(suite, tests)
            listings += "".join(tests.values())
        if listings:
            report.unlisted_tests = max(self._stated_tests - len(listings), 0)
        failures = self._stated_failures
        if self._run_failed:
            failures = max(failures, 1)
        report.unlisted_failures += max(failures - listings.count(FAILED), 0)
        return super().close()

    def _list(self, suite: str, name: str, result: str) -> None:
        outcome = _OUTCOME.get(result.lower())
        if outcome:
            tests = self._listings[suite]
            name = name or f"#{len(tests) + 1}"
            tests[name] = tests.get(name, "") + outcome
        else:
            self.report.unknown[result] += 1


class XUnitBuilder(_DotNetBuilder):
    _assembly = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local_name(tag)
        text = defaultdict(str, attributes)
        if tag == "test":
            self._list(self._assembly, full_name(text["type"], text["name"]), text["result"])
        elif tag == "assembly":
            self._assembly = text["name"]
            self._stated_tests += stated(attributes, "total")
            self._stated_failures += stated(attributes, "failed")
            self.report.unlisted_failures += stated(attributes, "errors")
            self.note_time(f"{text['run-date']} {text['run-time']}", text["time"])


class NUnitBuilder(_DotNetBuilder):
    """Versions 2 and 3."""

    _assembly = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local_name(tag)
        text = defaultdict(str, attributes)
        if tag == "test-case":
            self._list(self._assembly, text["fullname"] or text["name"], _nunit_result(text))
        elif tag == "test-suite":
            if text["type"] == "Assembly":
                self._assembly = text["name"]
            if _OUTCOME.get(_nunit_result(text).lower()) == FAILED:
                self._run_failed = True
                # Its tests may all have passed, or never have been found.
                if text["site"] == "TearDown" or text["label"] in ("Invalid", "Cancelled"):
                    self.report.unlisted_failures += 1
        elif tag in ("test-run", "test-results"):
            self._stated_tests = stated(attributes, "total")
            self._stated_failures = stated(attributes, "failed", "failures", "errors")
            self.note_time(text["start-time"] or f"{text['date']} {text['time']}", text["duration"])


def _nunit_result(text: dict[str, str]) -> str:
    """Before version 2.5 there were only `executed` and `success`."""
    if text["result"]:
        return text["result"]
    if text["executed"].lower() == "false":
        return "notrun"
    return {"true": "passed", "false": "failed"}.get(text["success"].lower(), "")


class TrxBuilder(_DotNetBuilder):
    """A result names its test by an id, whose class is defined elsewhere in the file."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._results: list[dict[str, str]] = []
        self._classes: dict[str, str] = {}
        self._defining = ""
        self._in_run_info = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local_name(tag)
        text = defaultdict(str, attributes)
        if tag.endswith("TestResult") or tag == "TestResultAggregation":
            self._results.append(text)
        elif tag == "InnerResults" and self._results:
            self._results[-1]["resultType"] = "DataDrivenTest"
        elif tag == "UnitTest":
            self._defining = text["id"]
        elif tag == "TestMethod":
            self._classes[self._defining] = text["className"].partition(",")[0]
        elif tag == "Times":
            self.note_time(text["start"])
            self.note_time(text["finish"])
        elif tag == "RunInfo":
            self._in_run_info = True
        elif tag == "Counters":
            self._stated_failures = stated(attributes, "failed", "error", "timeout", "aborted")
            self._stated_tests = stated(attributes, "total")
        elif tag == "ResultSummary":
            self._run_failed = _OUTCOME.get(text["outcome"].lower()) == FAILED
            if text["outcome"] in ("Aborted", "Timeout"):
                self.report.unlisted_failures += 1

    def data(self, text: str) -> None:
        """Only a message tells of a crash where some test had failed already."""
        if self._in_run_info and "run was aborted" in text:
            self.report.unlisted_failures += 1

    def end(self, tag: str) -> None:
        if local_name(tag) == "RunInfo":
            self._in_run_info = False

    def close(self) -> SuiteReport:
        # The result of a data-driven test only sums up those of its rows, and may be counted too.
        sums = [result for result in self._results if result["resultType"] == "DataDrivenTest"]
        self._stated_tests -= len(sums)
        self._stated_failures -= sum(_OUTCOME.get(r["outcome"].lower()) == FAILED for r in sums)
        for result in self._results:
            if result["resultType"] != "DataDrivenTest":
                name = full_name(self._classes.get(result["testId"], ""), result["testName"])
                self._list("", name, result["outcome"] or "Error")  # the default is not written
        return super().close()
