"""Small files of the kinds that are easy to misread, and the public logs."""

import csv
import math
import subprocess
from collections import Counter

import pytest

from sessions.importing import Ambiguous, ReadError, ReadOptions, read_file
from sessions.measuring.file_kinds import shares_by_kind
from sessions.measuring.measurement import measure
from tests.sessions.importing.logs import status
from tests.sessions.repositories import needs_git


@pytest.fixture
def cases(public_logs):
    return public_logs.parent / "cases"


@pytest.mark.parametrize(
    ("names", "failures", "end", "warning"),
    [
        ("header-lost-en.csv", 3, 9, ""),
        ("header-lost-pt.csv", 10, 27, ""),
        ("pull-requests.json gh-search-pages.json gh-slurp.json", 6, 19.5, ""),
        ("jira-rss.xml votes-ru.csv microseconds.csv", 6, 19.5, ""),
        ("gh-first-page.json jira-first-page.json", 6, 19.5, "cut short"),
        ("jira-es.csv jira-fr.csv split-at-spaces.csv", 6, 19 + 13 / 24, ""),
        ("rowspan.html", 14, 4, ""),
        ("excel-comment.xml", 15, 3, ""),
        ("open-date.csv", 6, 20, ""),
        ("preamble.dat", 22, 8, ""),
        ("koi8.csv", 18, 4, ""),
        ("no-bug-type.csv", 6, 20, '4 "Error", 2 "Enhancement"'),
    ],
)
def test_cases_that_read(cases, names, failures, end, warning):
    for name in names.split():
        reading = read_file(cases / name)
        assert (reading.data.failures, reading.data.end) == (failures, pytest.approx(end))
        assert warning in " ".join(reading.doubts) and bool(reading.warnings) == bool(warning)


@pytest.mark.parametrize(
    ("name", "outcomes"),
    [
        ("modules-with-na.csv", [(14, 9), (27, 9)]),
        ("releases-stacked.csv", [(25, 6), (16, 6)]),
        ("two-systems.csv", [(3, 60), (2, 55)]),
        ("numbered-gaps.csv", [(8, 97)]),
    ],
)
def test_cases_that_ask(cases, name, outcomes):
    with pytest.raises(Ambiguous) as caught:
        read_file(cases / name)
    logs = [read_file(cases / name, a.applied_to(ReadOptions())).data for a in caught.value.advice]
    assert [(log.failures, log.end) for log in logs] == outcomes


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("changed-date.csv", "no creation date"),
        ("error-cell.xlsx", "row 4: .*#VALUE!"),
        ("json-in-cell.csv", "3 columns, and none holds a date"),
        ("slip-in-total.csv", "row 7: .*slip"),
    ],
)
def test_cases_that_are_refused(cases, name, message):
    with pytest.raises(ReadError, match=message) as caught:
        read_file(cases / name)
    assert not caught.value.advice


@needs_git
@pytest.mark.parametrize(
    ("name", "releases", "inputs"),
    [
        ("plain-fixes", {"": 62}, {}),
        ("prefixed-fixes", {"": 44}, {}),
        ("changed-habit", {"": 24}, {}),
        ("release-gate", {"v1.0.0": 21, "v2.0.0": 50}, {"release": "v2.0.0"}),
        ("wrong-clock", {"": 40}, {}),
        ("monorepo-tags", {"v1.0.0": 12}, {}),
        ("tag-of-tag", {"v1.1.0": 6}, {}),
    ],
)
def test_repositories_of_each_habit(cases, tmp_path, name, releases, inputs):
    subprocess.run(["sh", cases / "sources" / f"git-{name}.sh", tmp_path / "it"], check=True)
    reading = read_file(tmp_path / "it")
    log = reading.data
    assert Counter(log.releases or [""] * log.failures) == releases and log.end < 365
    assert bool(reading.doubts) == (name == "wrong-clock")
    assert status(reading, "forecast <= 5", horizon="13 weeks", **inputs) != "met"


@pytest.mark.parametrize(
    ("name", "tests", "failed"),
    [
        ("junit-shards", 180, 20),
        ("junit-rerun.xml", 3, 1),
        ("junit-rerun-passes.xml", 3, 2),
        ("xunit-classes.xml", 14, 3),
    ],
)
def test_reports_that_are_one_run(cases, name, tests, failed):
    reading = read_file(cases / "sources" / name)
    assert (reading.data.tests, reading.data.failed, reading.doubts) == ((tests,), (failed,), ())


@pytest.mark.parametrize(
    ("name", "options", "failures", "days", "warning"),
    [
        ("status-open.csv", {}, 24, 138, 'says "ASSIGNED", "NEW"'),
        ("filter-quiet.csv", {"where": "Priority=Blocker"}, 6, 138, ""),
        ("duplicates.csv", {}, 12, 120, "Of the 12 that count, 9 are duplicates"),
        ("duplicates.csv", {"skip_non_bugs": True}, 3, 120, "not yet triaged"),
        ("type-and-label.json", {}, 24, 138, "--where type=Bug (19 failures"),
        ("type-and-label.json", {"where": "type=Bug"}, 19, 138, ""),
        ("glab-first-page.json", {}, 30, 59, "exactly 30 issues, which is where glab"),
        ("json-nested-records.json", {}, 12, 120, ""),
        ("visits.csv", {}, 27, 14, ""),
        ("same-url.csv", {}, 4, 28, ""),
    ],
)
def test_exports_as_people_keep_them(cases, name, options, failures, days, warning):
    reading = read_file(cases / "sources" / name, ReadOptions(**options))
    assert (reading.data.failures, int(reading.data.end)) == (failures, days)
    assert warning in " ".join(reading.warnings) and bool(reading.warnings) == bool(warning)


def test_the_status_says_which_bugs_are_open(cases):
    assert read_file(cases / "sources" / "status-open.csv").data.closed.count(math.inf) == 8


def test_tests_are_a_share_of_the_source(cases):
    folder = cases / "sources" / "measure-tests"
    tests, code = 72 * math.log2(22), 11 * math.log2(9)
    assert shares_by_kind(measure([folder]).counts)["tests"] == pytest.approx(
        tests / (tests + code)
    )
    assert measure([folder], exclude=["tests"]).counts.files == ("src/shape.py",)


def test_the_corpus_reads_with_no_option_and_loses_nothing(public_logs):
    paths = [path for path in public_logs.glob("corpus/*.csv") if path.name != "index.csv"]
    assert paths
    for path in paths:
        rows = list(csv.DictReader(path.read_text().splitlines()))
        reading = read_file(path)
        data = reading.data
        assert not reading.warnings, path
        assert data.failures == sum(int(row.get("FC", 1)) for row in rows)
        if "release" in rows[0]:
            assert sorted(data.releases) == sorted(row["release"] for row in rows)
        if "resolved" in rows[0]:
            assert data.closed.count(float("inf")) == sum(not row["resolved"] for row in rows)
        if "FC" in rows[0]:
            kept = dict(data.efforts) | ({"fixed": data.fixed} if data.fixed else {})
            assert kept == {n: tuple(float(r[n]) for r in rows) for n in list(rows[0])[2:]}
