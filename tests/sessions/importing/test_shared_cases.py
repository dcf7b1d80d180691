"""Small files of the kinds that are easy to misread, and the public logs."""

import csv

import pytest

from sessions.importing import Ambiguous, ReadError, ReadOptions, read_file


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
