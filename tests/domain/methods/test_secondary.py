import math
import random

import numpy as np
import pytest

from domain import Context, FailureCounts, FailureTimes, InputError, run
from domain.methods.secondary.model import MODEL
from sessions.importing import read_file

COUNTS = (24, 19, 21, 14, 12, 13, 7, 8, 4, 5, 2, 2)
SECONDARY = [8, 5, 9, 3, 3, 5, 1, 3, 0, 2, 0, 0]
COEFFICIENTS = ("a", "b", "c", "a1", "b1", "c1")


def secondary(counts, ends=None, **inputs):
    ends = ends or range(1, len(counts) + 1)
    return run(MODEL, inputs, data=FailureCounts(tuple(map(float, ends)), tuple(counts)))


def column(result, key):
    return [row[key] for row in result.table("periods").records()]


def figures(result, names=("sigma", *COEFFICIENTS)):
    return [result[name].value for name in names]


def says(lines, words):
    return any(words in line for line in lines)


def test_reference_values_of_the_example():
    result = run("secondary", data=MODEL.data.example)
    expected = [7.501010, 0.098651, -3.292957, 26.977273, 0.067537, -2.206564, 18.420984]
    assert figures(result) == pytest.approx(expected, abs=5e-7)
    assert column(result, "secondary") == SECONDARY
    assert result["secondary"].value == 39
    assert "39 of 131" in result.summary[0]
    assert max(map(len, result.summary)) <= 75
    assert "not evidence of bad fixes" in result.summary[0]
    assert all(value.published and value.doubts for value in result.headlines)
    assert not result.warnings


def test_reference_values_of_a_noisy_public_log(public_logs):
    result = run(MODEL, data=read_file(public_logs / "sfrat-j3.csv").data)
    expected = [7.567739, -0.013998, 0.214573, 12.187805, -0.005447, 0.044623, 4.781465]
    assert figures(result) == pytest.approx(expected, abs=5e-7)
    assert figures(result, ("secondary", "found")) == [238, 351]
    assert says(result.warnings, "More than half")
    assert says(result.warnings, "fits poorly")


def test_random_logs_agree_with_the_published_steps_in_numpy():
    rng = random.Random(2)
    for k in [*range(4, 45), 30, 31] * 3:
        counts = [round(60 * math.exp(-3 * i / k)) + rng.randint(0, 12) for i in range(k)]
        t = 2.5 * np.arange(1, k + 1)
        trend = np.polyfit(t, counts, 2)
        sigma = np.std(counts, ddof=k <= 30)
        first, last = np.polyval(trend, t[[0, -1]])
        a1 = trend[0] * (first - sigma) / first
        rest = np.polyfit(t[[0, -1]], [first - sigma, last] - a1 * t[[0, -1]] ** 2, 1)
        corrected = np.polyval([a1, *rest], t)
        result = secondary(counts, list(t))
        assert figures(result) == pytest.approx([sigma, *trend, a1, *rest], abs=1e-8)
        assert column(result, "corrected") == pytest.approx(corrected)
        assert result["r_squared"].value == pytest.approx(
            np.corrcoef(counts, np.polyval(trend, t))[0, 1] ** 2
        )
        excess = counts - corrected
        for got, x, found in zip(column(result, "secondary"), excess, counts, strict=True):
            assert got == min(max(math.floor(x + 0.5 + 1e-9), 0), found)


@pytest.mark.parametrize("step", [1, 0.1, 7, 1e-9])
def test_an_exact_half_rounds_up(step):
    # With four periods the last residual is (n4 - 3 n3 + 3 n2 - n1) / 20: here 1/2.
    result = secondary((30, 25, 15, 10), [step * i for i in range(1, 5)])
    assert column(result, "corrected")[-1] == 9.5
    assert column(result, "secondary")[-1] == 1


def test_no_more_are_secondary_than_were_found():
    result = secondary((40, 12, 2, 1, 1, 0, 1, 0))
    assert column(result, "corrected")[4] < -0.5
    assert column(result, "secondary")[4] == 1
    assert says(result.notes, "capped")


@pytest.mark.parametrize("counts", [(0, 1, 5, 20, 30), (0, 0, 0, 0), (1, 1, 1, 2, 3, 4, 5, 6, 7)])
def test_a_trend_that_starts_too_low_gives_no_number(counts):
    result = secondary(counts)
    assert (result["secondary"].value, result["secondary"].text) == (None, "does not apply")
    assert figures(result, ("a1", "b1", "c1")) == [None] * 3
    assert result["sigma"].value == pytest.approx(np.std(counts, ddof=1))
    assert "does not apply" in result.summary[0]
    assert [series.label for series in result.plots[0].series] == ["found", "trend"]


def test_constant_counts_have_none_and_a_warning():
    result = secondary((5,) * 6)
    assert figures(result) == [0, 0, 0, 5, 0, 0, 5]
    assert result["secondary"].value == 0
    assert says(result.warnings, "do not vary")


def test_rising_counts_draw_a_warning():
    assert says(secondary((20, 22, 25, 26, 30)).warnings, "falling counts")


@pytest.mark.parametrize("step", [1e-300, 1e-12, 1 / 3, 1e12, 1e300])
def test_the_unit_of_time_changes_no_count(step):
    result = secondary(COUNTS, [step * i for i in range(1, 13)])
    assert column(result, "secondary") == SECONDARY
    assert result["b"].value * step == pytest.approx(-3.292957)
    assert not result.warnings
    if 1e-100 < step < 1e100:
        assert result["a"].value * step**2 == pytest.approx(0.098651, abs=5e-7)
    else:
        assert (result["a"].value, result["a"].text) == (None, "out of range")


def test_years_are_equal_periods():
    result = secondary(COUNTS, range(2001, 2013))
    assert column(result, "secondary") == SECONDARY
    assert np.polyval(figures(result, "abc"), 2001) == pytest.approx(column(result, "trend")[0])
    assert says(result.notes, "start at 2000")
    assert not result.warnings
    joined = secondary(COUNTS, range(2001, 2013), period="3")
    assert column(joined, "end") == [2003, 2006, 2009, 2012]
    assert column(joined, "found") == [64, 39, 19, 9]


def test_a_first_period_that_may_be_longer_draws_a_warning():
    assert says(secondary(COUNTS, range(3, 15)).warnings, "start at 2")


def test_ends_written_to_four_places_are_equal():
    ends = [round(i / 3, 4) for i in range(1, 13)]
    assert column(secondary(COUNTS, ends), "secondary") == SECONDARY


def spread_out(counts, end):
    times = [10 * (i + (j + 1) / n) for i, n in enumerate(counts) for j in range(n)]
    return FailureTimes(tuple(t for t in times if t <= end), end)


def test_failure_times_are_counted_by_period():
    result = run(MODEL, {"period": "10"}, data=spread_out(COUNTS, 120))
    assert column(result, "secondary") == SECONDARY
    assert not result.warnings


def test_a_cut_short_last_period_is_left_out():
    result = run(MODEL, {"period": "10"}, data=spread_out((*COUNTS, 4), 125))
    assert column(result, "secondary") == SECONDARY
    assert says(result.warnings, "left out, with 2 of the 133")


def test_failure_times_without_a_period_get_ten_and_a_warning():
    result = run(MODEL, data=spread_out(COUNTS[:10], 100))
    assert column(result, "found") == list(COUNTS[:10])
    assert says(result.warnings, "No period was given")


def test_unequal_counts_are_joined_where_their_ends_allow():
    result = secondary((9, 8, 12, 3, 4, 2, 1), (0.1, 0.2, 0.4, 0.5, 0.6, 0.8, 0.9), period="0.2")
    assert column(result, "found") == [17, 12, 7, 2]
    assert says(result.warnings, "with 1 of the 39")


def test_the_plot_has_three_curves_of_bounded_size():
    counts = [1000 - i // 5 for i in range(4000)]
    result = secondary(counts)
    found, trend, corrected = result.plots[1].series
    assert max(len(series.x) for series in (found, trend, corrected)) <= 200
    assert trend.y[0] - corrected.y[0] == pytest.approx(result["sigma"].value)
    assert (trend.x[-1], trend.y[-1]) == pytest.approx((3999.5, corrected.y[-1]))
    assert run(MODEL, data=MODEL.data.example, context=Context(plots=False)).plots == ()


@pytest.mark.parametrize(
    ("ends", "period", "field", "words"),
    [
        ((1, 2, 3), "", "data", "at least 4 periods.*shorter periods"),
        ((1, 2, 4, 8), "", "data", "must be equal.*from 1 to 4"),
        ((0.5, 1.5, 2.5, 3.5), "", "data", "must be equal.*from 0.5 to 1"),
        ((7, 14, 21, 28, 30), "", "data", "give period=7 "),
        ((1, 2, 3, 4, 5, 6), "2", "period", "at most 1.5"),
        ((1, 2, 3, 4, 5, 6), "1e300", "period", "makes 0"),
        ((1, 2, 3, 4, 5, 6), "1.5", "period", "ends at 1.5"),
        ((1, 2, 3, 4, 5, 6), "1e-300", "period", "cannot be split"),
        ((1, 2, 3, 4, 5, 6), "0", "period", "0"),
    ],
)
def test_unusable_counts_say_what_to_do(ends, period, field, words):
    with pytest.raises(InputError, match=words) as caught:
        secondary((5,) * len(ends), ends, period=period)
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("end", "period", "words"),
    [(100, "30", "at most 25"), (100, "1e-9", "a longer one"), (0, "", "no time was observed")],
)
def test_unusable_times_say_what_to_do(end, period, words):
    with pytest.raises(InputError, match=words):
        run(MODEL, {"period": period}, data=FailureTimes((0.0,), end))
