import math

import pytest

from domain import Interval, RangeKind, Value
from domain.presenting.figure_text import figure_text
from domain.presenting.numbers import sure

FORECAST = Value("n", "Bugs", 14, 5, 33, RangeKind.PREDICTION, 0.9, unit="bugs")
FORMULA = Value("t", "MTTF", 10, 8, 12, RangeKind.GUARANTEED, interval=Interval(8, 12))
OPEN = Value("n", "Left", None, 7, math.inf, RangeKind.PREDICTION, 0.9, text="no end")
NEVER = Value("t", "Wait", math.inf, math.inf, math.inf, unit="hours", text="never")


@pytest.mark.parametrize(
    ("value", "as_centre", "parts"),
    [
        (FORECAST, False, ("14", "5 .. 33", "bugs", "90% sure")),
        (FORECAST, True, ("14", "19 +- 14 (73.7%)", "bugs", "90% sure")),
        (FORMULA, False, ("8 .. 12", "", "", "the formula's guaranteed range")),
        (FORMULA, True, ("10 +- 2", "20%", "", "the formula's guaranteed range")),
        (OPEN, True, ("no end", "7 or more", "", "90% sure")),
        (NEVER, False, ("never", "", "", "")),
    ],
)
def test_the_parts_of_a_figure(value, as_centre, parts):
    text = figure_text(value, as_centre)
    assert (text.main, text.range, text.unit, text.promise) == parts


def test_words_that_look_like_a_range_stay_whole():
    text = figure_text(Value("c", "Columns", None, text="hours (1 .. 5)"), joiner="to")
    assert (text.main, text.range) == ("hours (1 .. 5)", "")
    assert figure_text(FORECAST, joiner="to").with_unit == "14 (5 to 33) bugs"


@pytest.mark.parametrize(
    ("level", "text"), [(0.9, "90%"), (2 / 3, "66.6667%"), (0.999999999, "99.9999999%")]
)
def test_no_level_reads_as_certain(level, text):
    assert sure(level) == f"{text} sure"
