"""The forecast of a living project, on simulated logs whose rate is known."""

import math

import numpy as np
import pytest
from scipy import stats

from domain import FailureCounts, FailureTimes
from tests.domain.forecast.made_up import MONDAY, ask, in_full, living

QUARTER = {"horizon": "13 weeks", "development": "ongoing"}


def forecast(log, **inputs):
    return ask(log, **QUARTER | inputs)["forecast"]


@pytest.mark.parametrize("days", [120, 182, 500, 2000])
@pytest.mark.parametrize("rate", [0.2, 3])
def test_a_steady_rate_goes_on_however_far_the_export_reaches(days, rate):
    answers = [forecast(living(np.full(days, rate), seed)) for seed in range(8)]
    assert np.mean([one.value for one in answers]) == pytest.approx(91 * rate, rel=0.25)
    low, high = stats.poisson.interval(0.5, 91 * rate)
    assert all(one.low <= low and high <= one.high for one in answers)


@pytest.mark.parametrize("weeks", [1, 2, 4])
def test_a_surge_that_goes_on_is_not_ruled_out(weeks):
    log = living([1] * 500 + [5] * 7 * weeks)
    assert forecast(log, horizon="2 weeks").high >= 0.9 * 5 * 14


def test_a_rising_rate_is_not_expected_to_fall_far():
    answer = forecast(living(np.linspace(0.2, 4, 200)))
    assert answer.value > 0.6 * 4 * 91 and answer.high > 4 * 91


@pytest.mark.parametrize("failures", [0, 1, 3])
@pytest.mark.parametrize("days", [30, 100, 400])
def test_few_failures_bound_the_rate_no_lower_than_a_steady_rate_allows(failures, days):
    log = FailureTimes(np.linspace(0, days, failures + 2)[1:-1], days, MONDAY)
    # With Jeffreys' prior, as long a time again brings a negative binomial count.
    assert forecast(log, horizon=days).high >= stats.nbinom.ppf(0.95, failures + 0.5, 0.5)


@pytest.mark.parametrize("period", [1, 7, 30])
def test_counts_give_about_what_their_times_give(period):
    log = living(np.full(630, 1.5))
    assert forecast(log.grouped(period)).value == pytest.approx(forecast(log).value, rel=0.15)


def test_a_bulk_import_does_not_become_the_rate():
    rates = np.full(400, 1.0)
    rates[380] = 900
    assert forecast(living(rates)).value == pytest.approx(91, rel=0.4)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "log",
    [
        FailureTimes([], 100),
        FailureTimes([1e-9], 1e-9, MONDAY),
        FailureTimes(range(1, 200), 1e9),
        FailureCounts([1], [4]),
        FailureCounts([1e-6, 1, 2, 50, 51], [3, 0, 9, 40, 0], MONDAY, [0] * 5),
        FailureCounts(range(1, 61), [10**9] * 60, MONDAY),
        FailureCounts([365, 730, 1095], [50, 60, 40], MONDAY),
        FailureTimes([0] * 300, 3000, MONDAY, [math.inf] * 300),
    ],
    ids=range(8),
)
def test_any_log_may_be_called_ongoing(log):
    result = in_full(log, development="ongoing", target_intensity=0.1)
    answer = result["forecast"]
    assert 0 <= answer.low <= answer.value <= answer.high < math.inf
    assert "nan" not in " ".join(result.summary) and result.plots


def test_the_unit_of_time_does_not_matter():
    days = living(np.full(400, 1.0), calendar=None)
    hours = FailureTimes([24 * time for time in days.times], 24 * days.end)
    in_days, in_hours = (ask(*one, **QUARTER) for one in ((days, "days"), (hours, "hours")))
    assert in_hours["forecast"].ends == pytest.approx(in_days["forecast"].ends, abs=1)
