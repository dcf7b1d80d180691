import math
from datetime import datetime

import pytest

from domain import Calendar, Context, FailureTimes
from domain.presenting.times import TimeFormat

# The dated log ends as 31 January does.
DATED = TimeFormat.of(FailureTimes([1], 31, Calendar(datetime(2026, 1, 1))), Context("days"))
UNDATED = TimeFormat.of(FailureTimes([1], 31), Context("hours"))


@pytest.mark.parametrize(
    ("say", "low", "high", "text"),
    [
        (DATED, 3, 28, "3 Feb 2026 to 28 Feb 2026"),
        (DATED, 3, 200, "Feb 2026 to Aug 2026"),
        (DATED, 0, 28, "now to 28 Feb 2026"),
        (DATED, 3, math.inf, "Feb 2026 or later"),
        (UNDATED, 1.26, 8.41, "1.2 to 8.5"),
        (UNDATED, 1.26, math.inf, "1.2 or more"),
    ],
)
def test_a_range_of_waits(say, low, high, text):
    assert say.waits(low, high) == text


def test_a_rate_is_said_in_a_unit_that_suits_it():
    assert DATED.rate(3 / 7) == "3 a week"
    assert UNDATED.rate(0.003) == "3 per 1,000 hours"
    assert UNDATED.within(1) == "in the next hour"
