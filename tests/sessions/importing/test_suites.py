import re
import subprocess
import sys
from datetime import datetime

import pytest

from domain.core.data import Stages
from domain.core.memo import same
from sessions import DataSet, Session
from sessions.importing import ReadError, read_file, read_text
from sessions.storage.toml_reader import loads
from sessions.storage.toml_writer import dumps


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


def cases(*results, total=""):
    """Each a name and a letter: a test that is listed twice has the same name."""
    inner = {"p": "", "f": "<failure/>", "s": "<skipped/>"}
    listed = "".join(f'<testcase name="{x[:-1]}">{inner[x[-1]]}</testcase>' for x in results)
    return f'<testsuite name="S" tests="{total}">{listed}</testsuite>'


@pytest.mark.parametrize(
    ("text", "outcomes"),
    [
        (cases("af", "ap", "bp", total=3), "rp"),  # Gradle
        (cases("ap", "ap", "bp", total=2), "rp"),  # pytest writes a failed attempt as a pass
        (cases("ap", "ap", "af", total=1), "f"),
        (cases("ap", "ap", "bp", total=3), "pp"),  # two tests of one name, or a loop
        (cases("ap", "af", "af", "af", total=4), "fff"),
        (cases("af", "af", "af", total=3), "f"),
        (cases("af", "af", "bf", total=3), "fff"),  # b was not rerun, so neither was a
        (cases(*["af"] * 9, total=9), "f" * 9),
        (cases("as", "ap", total=2), "p"),
        (f"<testsuites>{cases('af')}{cases('ap')}</testsuites>", "r"),
    ],
    ids=range(10),
)
def test_repeated_attempts_are_one_test(text, outcomes):
    reading = read_text(text)
    assert "".join(letters for _, letters in reading.data.history.outcomes) == outcomes
    assert reading.data == Stages([len(outcomes)], [len(outcomes.replace("p", ""))])
    assert not reading.doubts


def test_one_name_in_two_suites_is_two_tests():
    suite = (
        '<testsuite name="{}"><testcase classname="x" name="a"><failure/></testcase></testsuite>'
    )
    text = f"<testsuites>{suite.format('linux')}{suite.format('windows')}</testsuites>"
    assert read_text(text).data == Stages([2], [2])


XUNIT = """<assemblies><assembly name="A.dll" run-date="2026-03-02" run-time="10:00:00" total="4"
failed="1" errors="0"><collection><test name="C.a" type="C" result="Pass"/><test name="C.b" type="C"
result="Fail"><failure/></test><test name="c" type="C" result="Pass"/><test name="C.d" type="C"
result="Skip"/></collection></assembly></assemblies>"""
NUNIT_3 = """<test-run total="4" failed="1" start-time="2026-03-02 10:00:00Z"><test-suite
type="Assembly" name="A.dll" result="Failed" site="Child"><test-case fullname="C.a"
result="Passed"/><test-case fullname="C.b" result="Failed" label="Error"/><test-case fullname="C.c"
result="Warning"/><test-case fullname="C.d" result="Inconclusive"/></test-suite></test-run>"""
NUNIT_2 = """<test-results total="3" errors="1" failures="0" date="2026-03-02" time="10:00:00">
<test-suite success="False"><results><test-case name="C.a" executed="True" success="True"/>
<test-case name="C.b" result="Error"/><test-case name="C.c" result="Success"/>
<test-case name="C.d" executed="False"/></results></test-suite></test-results>"""
TRX = """<TestRun xmlns="http://microsoft.com/schemas/VisualStudio/TeamTest/2010">
<Times start="2026-03-02T11:00:00.0000000+01:00"/><Results>
<UnitTestResult testId="1" testName="a" outcome="Passed"/>
<UnitTestResult testId="2" testName="rows" outcome="Failed"><InnerResults>
<UnitTestResult testId="2" testName="b" outcome="Timeout"/>
<UnitTestResult testId="2" testName="c" outcome="Passed"/></InnerResults></UnitTestResult>
<UnitTestResult testId="1" testName="d" outcome="NotExecuted"/></Results><TestDefinitions>
<UnitTest id="1"><TestMethod className="C, A"/></UnitTest>
<UnitTest id="2"><TestMethod className="C"/></UnitTest></TestDefinitions>
<ResultSummary outcome="Failed"><Counters total="5" failed="2"/></ResultSummary></TestRun>"""


@pytest.mark.parametrize("text", [XUNIT, NUNIT_3, NUNIT_2, TRX], ids=range(4))
def test_the_dialects_of_dotnet(text):
    reading = read_text(text)
    history = reading.data.history
    assert (reading.data, reading.doubts) == (Stages([3], [1]), ())
    assert dict(history.outcomes) == {"C.a": "p", "C.b": "f", "C.c": "p"}
    assert history.started == (datetime(2026, 3, 2, 10),)
    assert "Left out 1 skipped test." in reading.explanation


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (XUNIT.replace('errors="0"', 'errors="1"'), "outside its tests"),
        (NUNIT_3.replace('site="Child"', 'site="TearDown"'), "outside its tests"),
        (NUNIT_3.replace('"Failed" label="Error"', '"Passed"'), "outside its tests"),
        (TRX.replace('Summary outcome="Failed"', 'Summary outcome="Aborted"'), "cut short"),
        (TRX.replace("NotExecuted", "InProgress"), 'not known, "InProgress"'),
        (f'<testsuites failures="2">{report("pf")[22:]}</testsuites>', "outside its tests"),
        (report("psss"), "Most tests of the last run were skipped"),
        (cases("ap", total=9), "8 tests that a suite counts but does not list"),
        (TRX.replace("<Counters", "<RunInfo>The test run was aborted.</RunInfo><Counters"), "cut"),
    ],
    ids=range(9),
)
def test_a_report_that_may_hide_failures_is_in_doubt(text, doubt):
    assert doubt in read_text(text).doubts[0]


BAD, GOOD, OTHER = report("ffppp", suite="A"), report("ppppp", suite="A"), report("ppppp")


@pytest.mark.parametrize(
    ("files", "tests", "failed"),
    [
        ({"a.xml": BAD, "b.xml": OTHER}, [10], [2]),
        ({"a/out.xml": BAD, "b/out.trx": TRX}, [8], [3]),
        ({"1-a.xml": BAD, "1-b.xml": OTHER, "2-a.xml": GOOD, "2-b.xml": OTHER}, [10, 10], [2, 0]),
        ({"a/1.xml": BAD, "b/1.xml": OTHER, "a/2.xml": GOOD, "b/2.xml": OTHER}, [10, 10], [2, 0]),
        ({"a.xml": BAD, "b.xml": OTHER, "a-retry.xml": GOOD}, [10], [2]),
        ({"attempt-1/a.xml": BAD, "attempt-2/a.xml": GOOD}, [5], [2]),
        ({"a.xml": BAD, "b.xml": OTHER, "c.xml": report("pp", suite="A")}, [10], [2]),
        ({"rerun-1.xml": BAD, "rerun-2.xml": GOOD}, [5, 5], [2, 0]),
        ({"test.xml": GOOD, "test_attempts/attempt_1.xml": BAD}, [5], [2]),
        ({"TEST-Shard256.xml": BAD, "TESTS-TestSuites.xml": BAD}, [5], [2]),
        ({"a.xml": BAD, "clover.xml": "<coverage/>", "pom.xml": "<project/>"}, [5], [2]),
    ],
    ids=range(11),
)
def test_shards_and_reruns_make_one_run(tmp_path, files, tests, failed):
    reading = folder_of(tmp_path, files)
    assert (reading.data, reading.doubts) == (Stages(tests, failed), ())


def test_a_run_may_open_with_a_shard_of_new_tests(tmp_path):
    files = {
        "x.xml": report("ppppp", "2026-03-01T10:00", "A"),
        "y.xml": report("f", "2026-03-02T10:00", "New"),
        "z.xml": report("ppppp", "2026-03-02T10:01", "A"),
    }
    assert folder_of(tmp_path, files).data == Stages([5, 6], [0, 1])


@pytest.mark.parametrize(
    ("files", "doubt"),
    [
        ({"1/a.xml": BAD, "1/b.xml": OTHER, "2/b.xml": OTHER}, "lacks 5 tests .* 2 of which"),
        ({"1/a.xml": BAD, "1/b.xml": OTHER, "2/a.xml": GOOD}, "run again by itself"),
        ({"1/a.xml": BAD, "2/a.xml": GOOD, "2/b.xml": OTHER}, "may be a first attempt"),
        ({"linux.xml": BAD, "windows.xml": GOOD}, 'Nothing shows that "windows.xml" is newer'),
        ({"1.xml": report("f", "2026-03-02"), "2.xml": report("p", "2026-03-02")}, "is newer"),
        ({"shard-1.xml": GOOD, "shard-3.xml": OTHER}, "no report of shard 2"),
        ({"shard-1-of-2.xml": GOOD}, "no report of shard 2"),
        ({"junit-1-of-3.xml": GOOD, "junit-3-of-3.xml": OTHER}, "no report of shard 2"),
        ({"php-8.1.xml": BAD, "php-8.2.xml": GOOD}, "is newer"),
        ({"3fa9c1e.xml": BAD, "9b01d77.xml": GOOD}, "is newer"),
        (
            {"a.xml": report("f", "2026-03-02T10:00"), "b.xml": report("p", "2026-03-02T10:01")},
            "new",
        ),
        ({"1/a.xml": BAD, "1/b.xml": report("p"), "2/a.xml": GOOD}, "lacks 1 test"),
        ({"a.xml": GOOD, "b.xml": '<testng-results failed="3"/>'}, 'is not known: "b.xml"'),
        ({"a.xml": GOOD, "web/.reports/b.xml": OTHER}, 'hidden or linked .*"web/.reports"'),
    ],
    ids=range(14),
)
def test_a_last_run_that_may_not_stand_for_the_suite_is_in_doubt(tmp_path, files, doubt):
    assert re.search(doubt, folder_of(tmp_path, files).doubts[0])


def test_each_test_keeps_its_own_record(tmp_path):
    files = {"1.xml": report("pf", "2026-03-01"), "2.xml": report("rps", "2026-03-02")}
    stages = folder_of(tmp_path, files | {"3.xml": report("ppf", "2026-03-03")}).data
    assert stages.history.runs == ("1.xml", "2.xml", "3.xml")
    assert dict(stages.history.outcomes) == {"S.t0": "prp", "S.t1": "fpp", "S.t2": "--f"}
    saved = loads(dumps(Session(data_sets=[DataSet.of("Runs", stages)])))[0]
    assert same(saved.data_sets[0].data, stages)
