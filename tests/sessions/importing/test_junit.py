import subprocess
import sys

import pytest

from domain.data import Stages
from sessions.importing import ReadError, read_file, read_text


def report(results, timestamp="", suite="S"):
    """A letter for each test: passed, failed, error, skipped, or passed on a rerun."""
    inner = {"p": "", "f": "<failure/>", "e": "<error/>", "s": "<skipped/>", "r": "<flakyFailure/>"}
    cases = "".join(
        f'<testcase classname="{suite}" name="t{n}">{inner[x]}</testcase>'
        for n, x in enumerate(results)
    )
    return f'<?xml version="1.0"?>\n<testsuite timestamp="{timestamp}">{cases}</testsuite>'


def folder_of(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return read_file(root)


def test_a_report_that_pytest_wrote(tmp_path):
    (tmp_path / "test_it.py").write_text(
        "import pytest\n"
        "def test_passes(): pass\n"
        "def test_fails(): assert '\\x1b[31m' == ''\n"
        "def test_errs(no_such_fixture): pass\n"
        "def test_skips(): pytest.skip()\n"
    )
    command = [sys.executable, "-m", "pytest", "--junitxml=out.xml", "test_it.py"]
    env = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, check=False)
    reading = read_file(tmp_path / "out.xml")
    assert reading.data == Stages([3], [2]) and "Left out 1 skipped test." in reading.explanation
    assert "no sample of real use" in reading.warnings[0] and not reading.doubts


@pytest.mark.parametrize(
    ("text", "tests", "failed"),
    [
        (report("ppfesr"), 5, 3),
        ('<testsuite><testcase status="notrun"/><testcase status="fail"/></testsuite>', 1, 1),
        ('<testsuite failures="2"><testcase><failure/><failure/></testcase></testsuite>', 1, 1),
        ('<testsuites tests="9"><testsuite tests="9" errors="1" skipped="2"/></testsuites>', 7, 1),
        ('<testsuite tests="1"><testsuite tests="1"><testcase/></testsuite></testsuite>', 1, 0),
        ("<!-- x --><testsuite xmlns='u'><testcase>\x1b[0m&#27;</testcase></testsuite>", 1, 0),
    ],
)
def test_the_dialects_of_one_report(text, tests, failed):
    reading = read_text(text)
    assert reading.data == Stages([tests], [failed]) and not reading.doubts


def test_runs_are_in_order_of_time_or_else_of_name(tmp_path):
    dated = {"a.xml": report("pp", "2026-03-02T10:00:00"), "b.xml": report("pf", "2026-03-01")}
    assert folder_of(tmp_path / "dated", dated).data.failed == (1, 0)
    named = {"run-10.xml": report("ppp"), "run-2.xml": report("pf"), "pom.xml": "<project/>"}
    assert folder_of(tmp_path / "named", named).data == Stages([2, 3], [1, 0])


def test_a_report_for_each_class_makes_one_run(tmp_path):
    files = {
        "1/TEST-A.xml": report("pf", suite="A"),
        "1/more/TEST-B.xml": report("fs", suite="B"),
        "2/TEST-A.xml": report("pp", suite="A"),
        "3/TEST-A.xml": report("ss", suite="A"),
    }
    assert folder_of(tmp_path, files).data == Stages([3, 2], [2, 0])
    assert read_file(tmp_path / "1").data == Stages([3], [2])


@pytest.mark.parametrize(
    ("text", "doubt"),
    [("", "is empty"), ('<testsuite errors="1"><testcase/></testsuite>', "outside its tests")],
)
def test_a_run_that_may_hide_failures_is_in_doubt(tmp_path, text, doubt):
    assert doubt in folder_of(tmp_path, {"1.xml": report("p"), "2.xml": text}).doubts[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (report("pp")[:-5], '"1.xml", line 2: the XML is damaged or cut short'),
        ('<!DOCTYPE t [<!ENTITY a "aa">]><testsuite name="&a;"/>', "declares entities"),
        (report("ss"), "no test was run: 2 were skipped"),
        ("<project/>", "neither the top of a git repository"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, text, message):
    with pytest.raises(ReadError, match=message):
        folder_of(tmp_path, {"1.xml": text})
