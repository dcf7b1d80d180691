"""Trackers' exports with their full fields, in other languages, and with other marks of paging."""

import csv
import io
import json
from datetime import datetime, timedelta

import pytest
from babel.dates import format_datetime

from sessions.importing import Ambiguous, ReadError, read_stream, read_text
from tests.sessions.importing.logs import read

# The second day of each month from January to August, and the 20th of September.
CREATED = [datetime(2024, month, 2 + 18 * (month == 9), 15, 45) for month in range(1, 10)]
TIMES = pytest.approx([(at - datetime(2024, 1, 2)) / timedelta(1) for at in CREATED])


def export(names, cells, delimiter=","):
    out = io.StringIO()
    rows = (cells(n, at) for n, at in enumerate(CREATED, 1))
    csv.writer(out, delimiter=delimiter).writerows([names.split(","), *rows])
    return out.getvalue()


def issues(**fields):
    return [{"title": "Stall", "created_at": f"{at.isoformat()}Z"} | fields for at in CREATED]


@pytest.mark.parametrize(
    ("language", "encoding", "names", "bug", "task"),
    [
        ("ja", "cp932", "課題キー,課題タイプ,作成日,解決日,影響するバージョン", "バグ", "タスク"),
        ("zh", "gbk", "问题关键字,问题类型,创建日期,已解决,影响版本", "故障", "任务"),
        ("tr", "cp1254", "Anahtar,Türü,Oluşturuldu,Çözüldü,Etkilenen Sürümler", "Hata", "Görev"),
        ("fi", "cp1252", "Avain,Tyyppi,Luotu,Ratkaistu,Vaikuttaa versioihin", "Virhe", "Tehtävä"),
        ("pl", "cp1250", "Klucz,Typ,Utworzono,Rozwiązane,Dotyczy wersji", "Błąd", "Zadanie"),
    ],
)
def test_a_translated_export_keeps_its_details(language, encoding, names, bug, task):
    def cells(n, at):
        dates = (at, at + timedelta(3))
        spelled = (format_datetime(one, "dd/MMM/yy h:mm a", locale=language) for one in dates)
        return [f"AB-{n}", task if n == 2 else bug, *spelled, "10.1.12"]

    reading = read_stream(io.BytesIO(export(names, cells).encode(encoding)), "")
    log = reading.data
    assert log.times == TIMES and set(log.releases) == {"10.1.12"}
    assert [time - 3 for time in log.closed] == TIMES
    assert [advice.outcome[:10] for advice in reading.doubts[0].advice] == ["8 failures"]


@pytest.mark.parametrize(
    ("language", "pattern"),
    [
        ("fi", "d.M.yyyy H.mm"),
        ("fi", "dd/MMM/yy h.mm a"),
        ("da", "d. MMM yyyy HH.mm.ss"),
        ("fr", "dd/MM/yyyy HH'h'mm"),
        ("ca", "dd/MMM/yy HH:mm"),
        ("ja", "yyyy年M月d日(E) H時mm分"),
        ("ja", "E, d MMM yyyy HH:mm"),
        ("ko", "yyyy년 M월 d일 a h시 mm분"),
        ("zh", "yyyy年M月d日EEEE ah:mm"),
        ("en", "yyyyMMdd'T'HHmmss'Z'"),
        ("en", "yyyyMMddHHmmss"),
        ("en", "dd/MMM/yyyy:HH:mm:ss Z"),
        ("en", "yyyy-MM-dd HH:mm:ss Z 'UTC'"),
    ],
)
def test_other_spellings_of_a_moment(language, pattern):
    text = export("Id,Created", lambda n, at: [n, format_datetime(at, pattern, locale=language)])
    assert read_text(text).data.times == TIMES


def test_gitlab_csv_with_all_its_columns():
    names = (
        "Title,Description,Issue ID,URL,State,Author,Author Username,Assignee,Assignee Username,"
        "Confidential,Locked,Due Date,Created At (UTC),Updated At (UTC),Closed At (UTC),Milestone,"
        "Weight,Labels,Time Estimate,Time Spent"
    )

    def cells(n, at):
        about = ["Stall", "one\ntwo", n, f"https://example.org/g/p/-/issues/{n}", "Closed"]
        dates = ["", at, at + timedelta(5), at + timedelta(3)]
        return [*about, "A", "a", "", "", "No", "No", *dates, "1.10", n % 3, "bug,ui", 3600, 60 * n]

    reading = read_text(export(names, cells))
    assert reading.data.times == TIMES and not reading.warnings
    assert [time - 3 for time in reading.data.closed] == TIMES
    assert set(reading.data.releases) == {"1.10"}


def test_gitlab_json_with_its_counters():
    fields = {
        "labels": ["type::bug"],
        "milestone": {"title": "1.10", "created_at": "2023-01-01", "due_date": "2024-01-12"},
        "type": "ISSUE",
        "issue_type": "issue",
        "user_notes_count": 2,
        "merge_requests_count": 1,
        "blocking_issues_count": 1,
        "time_stats": {"time_estimate": 0, "total_time_spent": 60},
        "task_completion_status": {"count": 2, "completed_count": 1},
    }
    reading = read_text(json.dumps(issues(**fields)))
    assert reading.data.times == TIMES and not reading.warnings
    assert reading.data.release_dates == (("1.10", 10),)


@pytest.mark.parametrize(
    "about",
    [
        {"meta": {"total": 40}},
        {"pagination": {"next_page": 2}},
        {"_links": {"next": {"href": "more"}}},
        {"hasMore": True},
        {"nextCursor": "abc"},
        {"isLastPage": False},
        {"count": 40},
        {"page": 1, "total_pages": 3},
    ],
)
def test_any_usual_word_of_more_pages_is_a_doubt(about):
    (doubt,) = read_text(json.dumps({"issues": issues()} | about)).doubts
    assert "cut short" in doubt


def test_a_page_that_is_an_error_is_quoted():
    refusal = {"message": "API rate limit exceeded", "documentation_url": "https://example.org"}
    with pytest.raises(ReadError, match='answered "API rate limit exceeded"'):
        read_text(json.dumps(issues()) + json.dumps(refusal))


@pytest.mark.parametrize(
    ("name", "issue", "pull"),
    [
        ("kind", "issue", "PR"),
        ("Is Pull Request", False, True),
        ("Link", "https://example.org/o/r/issues/1", "https://example.org/o/r/pull/2"),
        ("pull_request", None, {"merged_at": None}),
        ("headRefName", None, "mend"),
    ],
)
def test_other_marks_of_a_pull_request(name, issue, pull):
    records = issues(**{name: issue})
    records[3][name] = pull
    assert read_text(json.dumps(records)).data.failures == 8


@pytest.mark.parametrize(
    ("names", "cells", "doubt"),
    [
        ("Summary,Severity,Opened", ("minor", "enhancement"), '"Severity" is "enhancement"'),
        ("Summary,Category,Opened", ("Bug", "Change"), 'whatever its "Category"'),
        ("Summary,Status,Completed", ("New", "New"), 'Nothing shows that column "Completed"'),
    ],
)
def test_rows_that_may_not_be_failures_as_found(names, cells, doubt):
    assert doubt in read_text(export(names, lambda n, at: ["Stall", cells[n % 2], at])).doubts[0]


def test_the_plain_list_of_gh_is_dated_by_the_last_change():
    text = "".join(f"{n}\tOPEN\tStall\tbug\t{at}\n" for n, at in enumerate(CREATED))
    assert "last change" in read_text(text).doubts[0]


def test_a_counter_beside_each_report_is_not_taken_unasked():
    with pytest.raises(Ambiguous, match="each row one failure"):
        read_text(export("Nr,Created,Reply count", lambda n, at: [7 * n, at, n * n % 7]))
    names = "Issue key,Created,Custom field (Incidents)"
    assert read_text(export(names, lambda n, at: [f"A-{n}", at, n % 3])).data.times == TIMES


def test_a_table_in_a_description_does_not_hide_the_issues():
    item = "<item><created>{}</created><description><table><tr/></table></description></item>"
    text = f"<rss><channel>{''.join(map(item.format, CREATED))}</channel></rss>"
    assert read_text(text).data.times == TIMES


def test_counts_of_stories_are_not_added_in_silence():
    reading = read("Date,Type,Count / 2024-03-01,Bug,5 / 2024-03-01,Story,3 / 2024-03-02,Bug,4")
    assert [advice.outcome for advice in reading.doubts[0].advice] == ["9 failures in 2 days"]
