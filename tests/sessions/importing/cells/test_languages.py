"""Dates as other languages write them."""

from datetime import datetime

import pytest

from tests.sessions.importing.logs import read


@pytest.mark.parametrize(
    "stamp",
    [
        "13/Mrz/24 6:00 PM",
        "13. März 2024 um 18:00 Uhr",
        "13/mars/24 6:00 PM",
        "mer. 13 mars 2024 à 18:00",
        "13/mar./24 6:00 p. m.",
        "miércoles, 13 de marzo de 2024, 18:00",
        "13/mrt/24 18:00",
        "13 marca 2024 18:00",
        "13/bře/24 6:00 odp.",
        "2024. márc. 13. 18:00",
        "13/三月/24 6:00 下午",
        "13/3月/24 6:00 午後",
        "2024年3月13日 午後6:00",
        "2024. 3. 13. 오후 6:00",
    ],
)
def test_a_date_in_another_language(stamp):
    data = read(f'Key,Created / A-1,"{stamp}"').data
    assert data.calendar.moment(data.times[0]) == datetime(2024, 3, 13, 18)


def test_tuesday_is_not_march():
    assert read('Created / "mar, 16 abr 2024 12:00"').data.calendar.start.month == 4


def test_the_whole_column_says_which_language_a_month_is_in():
    assert read("Created / 01/lis/24 / 01/gru/24").data.calendar.start.month == 11  # Polish
    assert read("Created / 01/lis/24 / 01/stu/24").data.calendar.start.month == 10  # Croatian
    assert "Croatian" in read("Created / 01/lis/24").doubts[0]


def test_months_in_another_language_are_periods():
    reading = read("Mes,Bugs / enero 2024,3 / febrero 2024,5 / abril 2024,1")
    assert (reading.data.counts, reading.time_unit) == ((3, 5, 0, 1), "months")
