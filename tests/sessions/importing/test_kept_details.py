"""What a log knows besides its failures: the calendar, fixes, releases and effort."""

from datetime import date, datetime
from math import inf

import pytest

from domain.core.data import FailureCounts, FailureTimes
from domain.core.memo import same
from domain.core.timescale import Calendar
from sessions.importing import read_text, to_csv
from tests.sessions.importing.logs import read

DAYS = (
    "Created,Resolved,Version,Release date,Type / 2024-03-03,,0.10,2024-03-02,=Bug / "
    "2024-03-01,2024-03-01,0.1,2024-02-01,=Bug / 2024-03-01,2024-03-09,,,=Bug"
)
EFFORT = "Date,Found,Fixed,Test hours,Coverage % / 2024-03-01,5,1,8,10% / 2024-03-02,3,4,7.5,20% / "
EFFORT += "2024-03-04,1,2,3,40%"


def test_days_are_counted_and_their_bugs_kept():
    calendar = Calendar(datetime(2024, 3, 1))
    dates = {"0.1": -29, "0.10": 1}
    details = ((0.5, 8.5, inf), ("0.1", "", "0.10"), ["=Bug"] * 3, None, dates)
    bugs = FailureTimes((0.5, 0.5, 2.5), 3, calendar, *details)
    assert same(read(DAYS).data, FailureCounts((1, 2, 3), (2, 0, 1), calendar, bugs=bugs))
    assert read("Created / 2024-03-01").data.bugs is None


def test_bugs_are_on_the_scale_of_the_periods():
    bugs = read(DAYS, per="month").data.bugs
    assert bugs.times == pytest.approx((0.5 / 31, 0.5 / 31, 2.5 / 31))
    assert dict(bugs.release_dates)["0.1"] == pytest.approx(-1)


def test_what_was_closed_after_the_end_was_still_open():
    assert read(DAYS, end=date(2024, 3, 5)).data.bugs.closed == (0.5, inf, inf)


def test_a_bad_closing_date_costs_only_the_closing_dates():
    reading = read("Created,Closed / 2024-03-01 10:00,2024-03-02 / 2024-03-02 10:00,soon")
    assert (reading.data.failures, reading.data.closed, reading.doubts) == (2, None, ())
    assert "row 3" in reading.warnings[0]


@pytest.mark.parametrize(
    ("cell", "earliest"),
    [("0.10, 0.9", "0.9"), ("v2.0, v2.0-beta", "v2.0-beta"), ("trunk, 3", "3"), ("---", "")],
)
def test_of_several_releases_the_earliest_counts(cell, earliest):
    assert read(f'Created,Affects version / 2024-03-01 10:00,"{cell}"').data.releases == (earliest,)


def test_fixes_and_effort_follow_their_periods():
    data = read(EFFORT).data
    assert (data.counts, data.fixed) == ((5, 3, 0, 1), (1, 4, 0, 2))
    assert data.efforts == (("Test hours", (8, 7.5, 0, 3)), ("Coverage %", (10, 20, 0, 40)))
    weekly = read(EFFORT, per="week").data
    assert (weekly.fixed, weekly.efforts[0][1]) == ((5, 2), (15.5, 3))
    cut = read("T,FC,E / 3,1,9 / 2,3,8 / 1,5,7", start=1, end=5).data
    assert (cut.counts, cut.efforts) == ((3, 1, 0), (("E", (8, 9, 0)),))


def test_a_running_total_of_fixes_becomes_fixes_in_each_period():
    assert read("Week,Total found,Total fixed,Open / 1,5,2,3 / 2,8,6,2").data.fixed == (2, 4)


@pytest.mark.parametrize(
    "text",
    [
        "T,FC,E,F / 1,5,0.5,4 / 2,3,0.25,20",
        '"day","fault","E","F" / 1,5,0.5,4 / 2,3,2.5e-01,20',
        '"","time","fault","E","F" / "1",1,5,0.5,4 / "2",1,3,0.25,20',
    ],
)
def test_files_of_c_sfrat_and_pysrat_read_unchanged(text):
    efforts = {"E": (0.5, 0.25), "F": (4, 20)}
    assert same(read(text).data, FailureCounts((1, 2), (5, 3), efforts=efforts))


def test_a_missing_total_joins_two_periods_and_their_effort():
    data = read("Week,Total bugs,E / 1,NA,1 / 2,4,2 / 3,,3 / 4,9,4 / 5,10,9").data
    assert data == FailureCounts((2, 4, 5), (4, 5, 1), efforts={"E": (3, 7, 9)})


@pytest.mark.parametrize(
    ("text", "options"),
    [(DAYS, {}), (DAYS, {"shape": "times"}), (DAYS, {"per": "month"}), (EFFORT, {})],
)
def test_exported_csv_keeps_it_all_and_holds_no_formula(text, options):
    data = read(text, **options).data
    assert same(read_text(to_csv(data)).data, data)
    assert ",=" not in to_csv(data)


def test_a_closed_bug_with_no_date_is_pointed_out():
    reading = read("Status,Created,Resolved / Open,2024-03-01 10:00, / Done,2024-03-02 10:00,")
    assert (reading.data.closed, reading.doubts) == ((inf, inf), ())
    assert "no closing date in row 3" in reading.warnings[0]
