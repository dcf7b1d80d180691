"""Tell a test report by its first element, and read it in its dialect."""

import codecs
from typing import TYPE_CHECKING

from sessions.importing.formats.xml_parser import first_tag, parse_xml
from sessions.importing.read_job import Job

if TYPE_CHECKING:
    from sessions.importing.suites.report import SuiteReport

_BY_FIRST_TAG = {
    "testsuite": "JUnit",
    "testsuites": "JUnit",
    "testrun": "JUnit",
    "assemblies": "xUnit.net",
    "test-run": "NUnit",
    "test-results": "NUnit",
    "test-suite": "NUnit",
}


def dialect_of(content: bytes | str) -> str:
    """Blank if this is no test report."""
    top = _as_text(content[:20_000])
    tag = first_tag(top)
    if tag == "testrun" and "TestRun" in top and "<testsuite" not in top:
        return "TRX"
    if tag == "assembly" and "run-date" in top:  # Maven has a file of this name too
        return "xUnit.net"
    return _BY_FIRST_TAG.get(tag, "")


def read_report(content: bytes | str, name: str, job: Job) -> "SuiteReport":
    # Every file is asked for its dialect, and few are reports.
    from sessions.importing.suites.dotnet import NUnitBuilder, TrxBuilder, XUnitBuilder
    from sessions.importing.suites.junit import JUnitBuilder

    builders = {
        "JUnit": JUnitBuilder,
        "xUnit.net": XUnitBuilder,
        "NUnit": NUnitBuilder,
        "TRX": TrxBuilder,
    }
    report: SuiteReport = parse_xml(_as_text(content), builders[dialect_of(content)](name), job)
    return report


def _as_text(content: bytes | str) -> str:
    """Only the tags matter, so a name in another encoding may come out wrong."""
    if isinstance(content, str):
        return content.removeprefix("\ufeff").encode("utf-8", "replace").decode()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    encoding = "utf-16" if is_wide else "utf-8-sig"
    return content.decode(encoding, "replace")
