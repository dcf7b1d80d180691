import math
from fractions import Fraction

import pytest
from pytest import approx

from domain import FailureCounts, FailureTimes, InputError, RangeKind, run

TIMES = (200, 400, 600, 800, 1000, 1200, 1400, 1600, 1800, 2000, 2400, 2600, 2800, 3000, 3200)
FOUND = (3, 9, 13, 16, 23, 28, 31, 35, 37, 40, 43, 44, 49, 51, 53)
PAPERS_ROW = (
    5.1,
    9.9,
    14.4,
    18.7,
    22.6,
    26.5,
    29.9,
    33.2,
    36.3,
    39.2,
    44.5,
    46.9,
    49.1,
    51.2,
    53.2,
)
SERIES = FailureCounts(TIMES, tuple(b - a for a, b in zip((0, *FOUND), FOUND, strict=False)))


def test_least_squares_on_the_published_series():
    result = run("dynamics", data=SERIES)
    assert result["f0"].value == approx(80.7860, abs=5e-5)
    assert result["a"].value == approx(3.29671e-4, abs=5e-10)
    assert result["sum_of_squares"].value == approx(32.4173, abs=5e-5)
    assert result["max_deviation"].value == approx(2.728, abs=5e-4)
    assert result["max_deviation_percent"].value == approx(100 * 2.728 / 53, abs=1e-3)
    assert result.summary[0].startswith("About 28 defects are left")
    assert result["p_value"].value > 0.05 and not result["remaining"].doubts


def test_a_fit_guarantees_nothing():
    result = run("dynamics", {"target_intensity": 0.001}, data=SERIES)
    assert all(value.kind is not RangeKind.GUARANTEED for value in result.values)
    assert result["remaining"].low < result["remaining"].value < result["remaining"].high


def test_the_papers_own_row():
    rows = run("dynamics", {"f0": 83.58, "a": 3.164e-4}, data=SERIES).table("found").records()
    assert [row["continuous"] for row in rows] == approx(PAPERS_ROW, abs=0.11)


def test_the_discrete_forms():
    result = run("dynamics", {"f0": 84, "a": 3.16e-4, "k": 53}, data=SERIES)
    figures = [
        result[name].value for name in ("found", "found_discrete", "kth_time", "kth_time_discrete")
    ]
    assert figures == approx([53.44230, 53.44718, 3154.524, 3122.556], rel=2e-7)
    assert result.table("found").rows[-1] == approx((3200, 53, 53.44230, 53.44718), rel=2e-7)
    assert result.table("times").rows[-1] == approx((53, 3200, 3154.524, 3122.556), rel=2e-7)
    assert result["max_time_gap"].value == approx(3154.524 - 3122.556, abs=1e-3)


def test_given_ranges_give_guaranteed_ranges():
    result = run("dynamics", {"f0": "80..90", "a": "0.1..0.2", "t": 10, "left": 1})
    assert (result["remaining"].low, result["remaining"].high) == approx(
        (80 / math.e**2, 90 / math.e)
    )
    assert (result["time_until"].low, result["time_until"].high) == approx(
        (5 * math.log(80), 10 * math.log(90))
    )


def test_a_long_sum_of_waits_is_enclosed():
    value = run("dynamics", {"f0": 2000, "a": 0.5, "k": 2000})["kth_time_discrete"]
    assert (
        value.low
        <= 2 * sum(Fraction(1, n) for n in range(1, 2001))
        <= value.high
        < value.low * 1.000001
    )


def test_failure_times_are_fitted_too():
    times = tuple(-math.log(1 - k / 50) / 0.01 for k in range(1, 41))
    result = run("dynamics", data=FailureTimes(times, times[-1]))
    assert (result["f0"].value, result["a"].value) == approx((50, 0.01), rel=1e-6)


@pytest.mark.parametrize("counts", [(2, 2, 2, 2), (1, 3, 5, 9), (9, 0, 0, 0)])
def test_a_fit_at_a_limit_gives_no_number(counts):
    result = run("dynamics", data=FailureCounts((1, 2, 3, 4), counts))
    assert result["f0"].value is None and "cannot say" in result.summary[0]


def test_a_total_below_what_was_found_is_called_a_bad_fit():
    result = run("dynamics", data=FailureCounts(tuple(range(1, 9)), (50, 5, 0, 0, 0, 0, 0, 10)))
    assert "fits this log poorly" in result.summary[0]
    assert result["remaining"].kind is RangeKind.ESTIMATE


def test_the_test_of_fit_rejects_a_hump():
    result = run("dynamics", data=FailureCounts(range(1, 11), (20, 60, 80, 50, 30, 15, 8, 4, 2, 1)))
    assert result["p_value"].value < 1e-6
    assert [doubt.cause for doubt in result["remaining"].doubts] == ["poor-fit"]


@pytest.mark.parametrize(
    ("f0", "a", "doubted"),
    [("84", "3.16e-4", False), ("80..900", "3e-4", False), ("84", "3e-3", True)],
)
def test_given_parameters_are_tested_against_the_data(f0, a, doubted):
    result = run("dynamics", {"f0": f0, "a": a}, data=SERIES)
    assert bool(result["remaining"].doubts) == bool(result.warnings) == doubted
    assert not result["max_deviation"].doubts


def test_a_total_just_under_what_was_found_is_no_bad_fit():
    result = run("dynamics", data=FailureCounts(range(1, 11), (52, 25, 12, 6, 3, 1, 1, 1, 0, 1)))
    assert result["f0"].value < 102 and not result["remaining"].doubts


def test_given_parameters_answer_each_question_in_words():
    result = run("dynamics", {"f0": 80, "a": 0.1, "target_intensity": 1, "k": 40, "left": 20})
    assert result["time_to_target"].value == approx(10 * math.log(8), rel=1e-4)
    assert result.summary[2:] == (
        "20 are left after 13.86 time units.",
        "Defect 40 comes after 6.931 time units.",
    )


def test_a_fitted_target_is_where_the_curve_reaches_it():
    result = run("dynamics", {"target_intensity": 0.001}, data=SERIES)
    expected = math.log(80.7860 * 3.29671e-4 / 0.001) / 3.29671e-4
    assert result["time_to_target"].value == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("inputs", "data", "field"),
    [
        ({}, None, "f0"),
        ({"f0": 84}, SERIES, "a"),
        ({"f0": 84, "a": 0.5, "step": 2}, None, "step"),
        ({"f0": 84, "a": 0.1, "k": 85}, None, "k"),
        ({}, FailureCounts((1,), (3,)), "data"),
    ],
)
def test_bad_inputs_are_named(inputs, data, field):
    with pytest.raises(InputError) as error:
        run("dynamics", inputs, data=data)
    assert error.value.field == field


def test_given_parameters_are_checked_by_the_outlook_where_there_are_data():
    steady = FailureCounts((1, 2, 3, 4), (5, 5, 4, 5))
    left = run("dynamics", {"f0": 40, "a": 0.17}, data=steady)["remaining"]
    assert left.high < 21 and left.cross_checks[0].high > 100
