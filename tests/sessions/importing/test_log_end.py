"""A filter does not move the end of a log, and the quiet before that end must have been watched."""

import random
from datetime import date, datetime, timedelta

import pytest

from tests.sessions.importing.logs import read


@pytest.mark.parametrize(
    ("text", "options", "end"),
    [
        ("Created,Priority / 2024-03-01 06:00,High / 2024-03-04 18:00,Low", {}, 3.75),
        ("Created,Priority / 2024-03-04,Low / 2024-03-01,High", {}, 4),
        ("Created,Priority / 2024-03-01,High / 2024-03-04,Low", {"per": "week"}, 2),
        ("Created,Priority / 2024-03-01,High / soon,Low / 2024-03-04,Low", {}, 4),
        ("Failure time,Priority / 2,High / 5,Low / 6,High / 9,Low", {}, 9),
        ("Gap,Priority / 2,High / 3,Low / 1,High / 3,Low", {}, 9),
        ("Gap,Priority / 2,High / 3,High / 1,Low / 3,Low", {}, 9),
        ("Date,Priority,Count / 2024-03-01,High,2 / 2024-03-02,High,1 / 2024-03-04,Low,1", {}, 4),
        ("Week,Priority,Bugs found / 1,High,2 / 2,Low,1 / 2,High,1 / 3,Low,4", {}, 3),
    ],
    ids=range(9),
)
def test_a_filter_does_not_move_the_end(text, options, end):
    assert read(text, where="Priority=High", **options).data.end == end


@pytest.mark.parametrize(
    ("text", "where", "end"),
    [
        ("System,Failure time / A,2 / A,5 / B,6 / B,9", "System=A", 5),
        ("Team,Failure time / A,2 / A,5 / B,1 / B,9", "Team=A", 5),
        ("Date,Team,Count / 2024-03-01,A,2 / 2024-03-02,A,0 / 2024-03-04,B,1", "Team=A", 2),
    ],
)
def test_a_filter_that_picks_one_of_several_logs_ends_with_it(text, where, end):
    assert read(text, where=where).data.end == end


def export(*later):
    """Twenty weekly bugs from 1 January 2024, then rows of a day and a type."""
    rows = [(7 * week, "Bug") for week in range(20)] + list(later)
    lines = (f"{date(2024, 1, 1) + timedelta(day)} 12:00,{kind}" for day, kind in rows)
    return " / ".join(["Created,Type", *lines])


@pytest.mark.parametrize(
    ("later", "is_earned"),
    [
        ([(7 * week, "Task") for week in range(20, 50)], True),
        ([(150, "Task")], True),
        ([(300, "Task")], False),
        ([(900, "Task"), (901, "Task"), (1200, "Task")], False),
        ([(7 * week, "") for week in range(20, 35)], False),
        ([(7 * week, "Needs triage") for week in range(20, 35)], False),
        ([(7 * week, "Defect") for week in range(20, 35)], False),
        ([(133 + 365, "Bug")], False),
        ([(900, "Bug"), (905, "Bug")], False),
    ],
    ids=range(9),
)
def test_a_quiet_end_that_rests_on_stray_rows_is_in_doubt(later, is_earned):
    reading = read(export(*later), where="Type=Bug")
    assert reading.data.end == later[-1][0] + 0.5
    settings = [advice.settings for doubt in reading.doubts for advice in doubt.advice]
    assert settings == [(("end", "2024-05-13"),)] * (not is_earned)
    assert not read(export(*later), where="Type=Bug", end="2024-05-13").doubts


def test_a_log_that_dies_away_has_no_strays():
    chance = random.Random(1)
    for _ in range(30):
        days = (chance.expovariate(1 / 30) for _ in range(150))
        dates = (f"{datetime(2024, 1, 1) + timedelta(day):%Y-%m-%d %H:%M}" for day in days)
        assert not read(" / ".join(["Created", *dates])).doubts


def test_a_span_with_no_row_in_it_is_in_doubt():
    assert "No row lies between" in read("FT / 1 / 2 / 4", start=10, end=900).doubts[0]
