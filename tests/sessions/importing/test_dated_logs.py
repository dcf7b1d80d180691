"""Issue-tracker exports, and counts beside dates."""

import json

import pytest

from domain.core.data import FailureCounts, FailureTimes
from sessions.importing import Ambiguous, ReadError
from tests.sessions.importing.logs import read

JIRA = """\
Summary,Issue key,Issue id,Issue Type,Status,Created,Updated,Last Viewed,Resolved,Due Date,\
Labels,Labels,Votes,Time Spent,Custom field (Story Points),Description
Total is wrong,PAY-4,10004,Bug,Open,15/Mar/24 6:00 PM,20/Mar/24 9:00 AM,,,,ui,crash,2,3600,3,"One
""two"", three
# four"
Add export,PAY-3,10003,Story,Done,14/Mar/24 12:00 AM,20/Mar/24 9:00 AM,,21/Mar/24 9:00 AM,,,,0,,5,
# of users,PAY-1,10001,Bug,Done,12/Mar/24 6:00 AM,20/Mar/24 9:00 AM,,21/Mar/24 9:00 AM,,crash,,1,,,
Slow,PAY-2,10002,Bug,Open,12/Mar/24 12:00 PM,22/Mar/24 9:00 AM,,,,ui,,0,60,1,
"""
GITLAB = """\
Title,Description,Issue ID,URL,State,Author,Due Date,Created At (UTC),Updated At (UTC),\
Closed At (UTC),Milestone,Weight,Labels,Time Estimate,Time Spent
A,"x
y",1,https://example.org/1,Open,Ann,,2024-03-12 06:00:00,2024-04-01 00:00:00,,v1,3,"bug,ui",0,0
B,,2,https://example.org/2,Open,Ann,,2024-03-12 12:00:00,2024-04-01 00:00:00,,v1,,bug,0,0
C,,3,https://example.org/3,Open,Ann,,2024-03-14 00:00:00,2024-04-01 00:00:00,,v1,1,debug,0,0
D,,4,https://example.org/4,Open,Ann,,2024-03-15 18:00:00,2024-04-01 00:00:00,,v1,,bug,0,0
"""
ISSUES = [
    {"number": 4, "createdAt": "2024-03-15T18:00:00Z", "labels": [{"id": "x", "name": "bug"}]},
    {"number": 3, "createdAt": "2024-03-14T00:00:00Z", "labels": [], "closedAt": None},
    {"number": 2, "createdAt": "2024-03-12T17:30:00+05:30", "labels": [{"name": "Bug"}]},
    {"number": 1, "createdAt": "2024-03-12T06:00:00Z", "labels": [{"name": "a"}, {"name": "bug"}]},
]
JIRA_API = {
    "total": 4,
    "issues": [
        {"key": f"P-{i['number']}", "fields": {"created": i["createdAt"], "labels": i["labels"]}}
        for i in ISSUES
    ],
}
BUGS = FailureTimes((0.25, 0.5, 3.75), 3.75)


@pytest.mark.parametrize(
    ("text", "where"),
    [
        (JIRA, "Type=Bug"),
        (JIRA, "issue type != story"),
        (GITLAB, "Labels=bug"),
        (json.dumps(ISSUES), "labels=bug"),
        (json.dumps(ISSUES[:2]) + json.dumps(ISSUES[2:]), "labels=bug"),
        ("\n".join(map(json.dumps, ISSUES)), "labels=bug"),
        (json.dumps(JIRA_API), "labels=bug"),
    ],
    ids=range(7),
)
def test_an_export_reads_with_no_option_and_can_be_filtered(text, where):
    reading = read(text)
    assert reading.data == FailureTimes((0.25, 0.5, 2, 3.75), 3.75)
    assert reading.time_unit == "days"
    assert "2024-03-12 00:00" in " ".join(reading.explanation)
    filtered = read(text, where=(where,))
    assert (filtered.data, filtered.warnings) == (BUGS, ())
    assert any(line.startswith("Left out") for line in filtered.explanation)


def test_filters_search_repeated_columns_and_combine():
    assert read(JIRA, where=("Labels=crash",)).data.failures == 2
    assert read(JIRA, where=("Labels=crash", "Labels=ui")).data.failures == 3
    assert read(JIRA, where=("Labels=crash", "Status=Open")).data.failures == 1
    with pytest.raises(ReadError, match='holds "Bug", "Story"'):
        read(JIRA, where=("Type=Defect",))


def test_an_export_warns_of_stories_repeats_and_a_cut():
    assert '1 "Story"' in read(JIRA).warnings[0]
    assert "record 5" in read(json.dumps([*ISSUES, ISSUES[0]])).warnings[0]
    assert "--limit" in read(json.dumps([{"createdAt": "2024-03-15T18:00:00Z"}] * 30)).warnings[0]


def test_a_bad_date_is_named_by_its_line_in_an_editor():
    with pytest.raises(ReadError, match=r"line 7: .*31/Feb/24"):
        read(JIRA.replace("12/Mar/24 12:00 PM", "31/Feb/24 12:00 PM"))


@pytest.mark.parametrize(
    "stamp",
    [
        "2024-03-13T18:00:00",
        "2024-03-13 18:00:00 UTC",
        "2024-03-13T21:00:00.000+0300",
        "2024-03-13 13:00:00 -0500",
        "2024-03-14 03:00 GMT+9",
        "2024/03/13 18:00",
        "13/Mar/24 6:00 PM",
        "13/03/2024 18:00",
        "3/13/24 6:00 pm",
        "13.03.24 18:00:00",
        '"Mar 13, 2024, 6:00 PM"',
        '"Wednesday, March 13th, 2024 at 6:00pm"',
        "Wed Mar 13 18:00:00 2024",
        '"Wed, 13 Mar 2024 14:00:00 EDT"',
        "13 марта 2024 г. 18:00",
        "13/мар/24 18:00",
        "13 березня 2024 р. 18:00",
        "45364.75",
        "1710352800",
        "1710352800000",
    ],
)
def test_date_spellings(stamp):
    assert read(f"Key,Created / A-1,{stamp}", start="2024-03-10").data.times == (3.75,)


def test_a_date_and_a_time_in_two_columns_are_joined():
    data = read("Date,Time,Error / 2024-03-12,06:00,disk / 2024-03-13,12:00,net").data
    assert data.times == (0.25, 1.5)


def test_no_failure_falls_at_time_zero():
    assert read("Created / 2024-03-12 00:00 / 2024-03-12 12:00").data.times == (1, 1.5)


DAYS = "Created / 2024-03-19 / 2024-02-28 / 2024-03-01 / 2024-03-01"  # the 28th is a Wednesday


@pytest.mark.parametrize(
    ("options", "data", "unit"),
    [
        ({}, FailureCounts(tuple(range(1, 22)), (1, 0, 2, *[0] * 17, 1)), "days"),
        ({"per": "week"}, FailureCounts((1, 2, 3, 4), (3, 0, 0, 1)), "weeks"),
        ({"per": "week", "start": "2024-02-28"}, FailureCounts((1, 2, 3), (3, 0, 1)), "weeks"),
        ({"per": "month"}, FailureCounts((1, 2), (1, 3)), "months"),
        ({"per": "month", "end": "2024-04-15"}, FailureCounts((1, 2, 2.5), (1, 3, 0)), "months"),
        ({"start": "2024-02-29", "end": "2024-03-01"}, FailureCounts((1, 2), (0, 2)), "days"),
        ({"shape": "times", "end": "2024-03-20"}, FailureTimes((0.5, 2.5, 2.5, 20.5), 22), "days"),
    ],
)
def test_dates_with_no_time_of_day_are_counted(options, data, unit):
    reading = read(DAYS, **options)
    assert (reading.data, reading.time_unit) == (data, unit)


def test_rows_outside_the_observation_are_named():
    warnings = read(DAYS, start="2024-02-29", end="2024-03-18").warnings
    assert [warning[:14] for warning in warnings] == ["Left out row 3", "Left out row 2"]


@pytest.mark.parametrize(
    ("dates", "unit"),
    [
        ("2024-02-28 2024-02-29 2024-03-01 2024-03-02", "days"),
        ("2024-03-01 2024-03-08 2024-03-15 2024-03-22", "weeks"),
        ("01.03.2024 02.03.2024 03.03.2024 04.03.2024", "days"),
        ("2020-W52 2020-W53 2021-W01 2021-W02", "weeks"),
        ("2023-11 2023-12 2024-01 2024-02", "months"),
        ("11.2023 12.2023 01.2024 02.2024", "months"),
        ("2024-03-01T08:00 2024-03-01T09:00 2024-03-01T10:00 2024-03-01T11:00", "hours"),
        ("Nov-2023 Dec-2023 Jan-2024 Feb-2024", "months"),
        ("2024-01-31 2024-02-29 2024-03-31 2024-04-30", "months"),
        ("2023-Q3 2023-Q4 2024-Q1 2024-Q2", "quarters"),
        ("20240301 20240302 20240303 20240304", "days"),
    ],
)
@pytest.mark.parametrize(("name", "values"), [("Defects", "5302"), ("Total bugs", (5, 8, 8, 10))])
def test_counts_beside_dates(dates, unit, name, values):
    rows = [f"{date},{value}" for date, value in zip(dates.split(), values, strict=True)]
    for ordered in (rows, rows[::-1]):
        reading = read("\n".join([f"Date,{name}", *ordered]))
        assert reading.data == FailureCounts((1, 2, 3, 4), (5, 3, 0, 2))
        assert (reading.time_unit, reading.warnings) == (unit, ())


def test_a_missing_date_is_empty_among_counts_and_longer_among_totals():
    text = "Date,{} / 2024-03-01,5 / 2024-03-02,6 / 2024-03-04,6"
    assert read(text.format("Bugs")).data == FailureCounts((1, 2, 3, 4), (5, 6, 0, 6))
    assert read(text.format("Total")).data == FailureCounts((1, 2, 4), (5, 1, 0))


def test_irregular_dates_close_their_periods():
    text = "Date,Bugs / 2024-03-10,5 / 2024-03-20,6 / 2024-03-30,1 / 2024-04-03,2"
    assert read(text).data == FailureCounts((10, 20, 30, 34), (5, 6, 1, 2))
    assert read(text, start="2024-03-06").data.ends == (5, 15, 25, 29)


def test_an_order_of_day_and_month_is_asked_for_only_when_nothing_shows_it():
    text = "Created,Updated / 03/04/25,{} / 05/04/25,"
    with pytest.raises(Ambiguous, match=r"row 2: .*03/04/25.*--date-order dmy") as caught:
        read(text.format(""))
    assert dict(caught.value.choices) == {"dmy": "2025-04-03", "mdy": "2025-03-04"}
    assert read(text.format(""), date_order="dmy").data.end == 3
    assert read(text.format("25/04/25")).data.end == 3
    assert read(text.format("04/25/25")).data.end == 62


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Created / 13/01/2024 / 01/14/2024", "row 3"),
        ("Key,Created / A-1,2024-03-01 / A-2, / A-3,2024-03-02", "row 3: .* empty"),
        ("Created / 2024-03-01 / 0001-01-01", "row 3"),
        ("Key,Created,Start date / A-1,12/Xyz/24 15:45,2024-05-01", "row 2: .*Xyz"),
        ("Created / 2024-03-01 25:00 / 2024-03-01 10:00", "row 2"),
        ("Created / 24/03/01 / 24/03/02 / 24/03/05", "--date-order ymd"),
        ("Date,Bugs / 01.03,5 / 02.03,1", "row 2: .* year"),
        ("Date,Payments / 2024-03-01,5 / 2024-03-02,1 / 2024-03-03,3", "--count-column Payments"),
        ("Seen,Noted / 2024-03-01,2024-03-05 / 2024-03-02,2024-03-09", "--time-column Seen"),
        ("Key,Closed / A-1,2024-03-01 / A-2,2024-03-02", "--time-column"),
    ],
)
def test_doubtful_dates_are_refused(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)


def test_a_slip_in_a_year_is_pointed_out():
    text = "Created / 2024-03-01 / 2024-03-02 / 2014-03-03 / 2024-03-04 / 2024-03-05"
    assert "2014-03-03" in read(text).warnings[0]
