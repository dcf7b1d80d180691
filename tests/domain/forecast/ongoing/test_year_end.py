"""The dip from 23 December to 3 January."""

from datetime import date, timedelta

import numpy as np
import pytest

from domain.forecast.history import history_of
from domain.forecast.ongoing.year_end import year_end
from tests.domain.forecast.made_up import ask, living

FIRST_DAY = date(2024, 1, 1)


def until(end, pace):
    """Four bugs a day, and that share of them at the year's end."""
    days = [FIRST_DAY + timedelta(n) for n in range((end - FIRST_DAY).days)]
    in_dip = [(day.month, day.day) >= (12, 23) or (day.month, day.day) <= (1, 3) for day in days]
    return living(np.where(in_dip, 4 * pace, 4))


@pytest.mark.parametrize("pace", [0.2, 1])
def test_the_logs_own_years_outweigh_other_projects(pace):
    result = ask(until(date(2031, 12, 23), pace), horizon="12 days")
    assert result["forecast"].value == pytest.approx(48 * pace, abs=8)
    assert "7 years of this log" in " ".join(result.notes)


def test_with_no_year_of_its_own_a_dip_is_expected_but_not_counted_on():
    result = ask(until(date(2024, 12, 23), 1), horizon="12 days")
    assert result["forecast"].value < 0.8 * 48 < 48 < result["forecast"].high
    assert "going by other projects." in " ".join(result.notes)


def test_the_dip_is_not_taken_for_a_fall():
    result = ask(until(date(2029, 1, 4), 0.1), horizon="4 weeks")
    assert result["forecast"].value == pytest.approx(4 * 28, rel=0.15)
    assert result["trend"].text == "flat" and "23 Dec" not in " ".join(result.notes)


def test_its_clock_can_be_read_both_ways():
    clock = year_end(history_of(until(date(2027, 6, 1), 0.3), "", (), "days"), None)
    times = np.linspace(0, 2000, 999)
    assert clock.time(clock.work(times)) == pytest.approx(times)
