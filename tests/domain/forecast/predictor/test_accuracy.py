"""The ranges hold on simulated logs, and plain cases get the plain answer."""

import numpy as np
import pytest

from domain.forecast.predictor import predict
from domain.numerics.sampling import central_interval, sample_median
from tests.domain.forecast.predictor.made_logs import ODD, TOTALS, counted, poisson_log, timed


def holds(samples, truth):
    low, _, high = central_interval(samples, 0.9)
    return low <= truth <= high


@pytest.mark.parametrize("total", TOTALS.values(), ids=TOTALS)
def test_the_forecast_and_the_rate_now_hold(total):
    random, held = np.random.default_rng(1), []
    for size in np.geomspace(20, 4000, 40):
        prediction, scale = predict(poisson_log(random, total, size)), size / total(1.0)
        came = random.poisson(scale * (total(1.25) - total(1.0)))
        rate = scale * (total(1.001) - total(0.999)) / 0.002
        held.append((holds(prediction.failures(0.25), came), holds(prediction.rate(), rate)))
    assert np.mean(held, axis=0).min() >= 0.8


def test_a_clean_decay_gets_a_useful_bound_and_a_time_to_half_its_rate():
    random, rows = np.random.default_rng(2), []
    for size in np.geomspace(400, 4000, 20):
        prediction = predict(poisson_log(random, TOTALS["exponential"], size))
        left = size / np.expm1(2.5)
        wait = prediction.time_to_rate(2.5 * left / 2)
        high = central_interval(prediction.failures(np.inf), 0.9)[2]
        rows.append(
            (left <= high < 3 * size, holds(wait, np.log(2) / 2.5), prediction.trend == "falling")
        )
    assert np.mean(rows, axis=0).min() >= 0.8


def test_a_large_clean_log_gets_a_narrow_range():
    log = poisson_log(np.random.default_rng(3), TOTALS["steady"], 5000)
    prediction = predict(log)
    low, _, high = central_interval(prediction.failures(0.2), 0.9)
    assert 850 < low < 1000 < high < 1150
    assert prediction.trend == "flat"


@pytest.mark.parametrize("name", ["steady", "rising"])
@pytest.mark.parametrize("size", [100, 3000])
def test_nothing_limits_a_log_that_has_not_calmed(name, size):
    prediction = predict(poisson_log(np.random.default_rng(4), TOTALS[name], size))
    assert central_interval(prediction.failures(np.inf), 0.9)[2] == np.inf
    assert central_interval(prediction.time_to_rate(size / 4), 0.9)[2] == np.inf


@pytest.mark.parametrize("counts", [range(1, 21), [2, 0, 7, 3, 12, 6, 21, 11, 30, 24, 45, 38]])
def test_a_rising_log_is_not_forecast_to_fall(counts):
    prediction = predict(counted(counts))
    assert prediction.trend == "rising"
    now, later = (central_interval(prediction.rate(ahead), 0.9)[1] for ahead in (0, len(counts)))
    assert later >= 0.99 * now > 0.9 * np.mean(counts[-4:])


@pytest.mark.parametrize("log", [timed([], 10), counted([0] * 10)])
def test_no_failures_do_not_prove_that_none_will_come(log):
    prediction = predict(log)
    # With Jeffreys' prior, the chance of none in a further fifth is 1.2 ** -0.5, or 0.91.
    assert central_interval(prediction.failures(2), 0.9)[2] >= 1
    assert central_interval(prediction.failures(10), 0.9)[1] <= 1
    assert central_interval(prediction.failures(np.inf), 0.9)[2] == np.inf
    assert prediction.trend == "unknown"


def test_a_surge_in_the_last_period_may_last_or_pass():
    low, _, high = central_interval(predict(counted([10] * 19 + [80])).failures(2), 0.9)
    assert low < 60 < 140 < high


def test_a_failure_in_a_very_short_period_is_no_batch():
    assert holds(predict(ODD["unequal periods"]).failures(90), 40)


@pytest.mark.parametrize(("name", "rate"), [("weekends", 40 / 7), ("whole days", 50)])
def test_the_way_of_reporting_does_not_hide_the_rate(name, rate):
    prediction = predict(ODD[name])
    assert central_interval(prediction.rate(), 0.9)[1] == pytest.approx(rate, rel=0.35)
    assert holds(prediction.failures(14), 14 * rate)
    assert prediction.jumps == ()


def test_a_long_silence_is_believed():
    prediction = predict(ODD["a long silence"])
    assert central_interval(prediction.failures(200), 0.9)[2] <= 2
    assert 1 <= central_interval(prediction.failures(np.inf), 0.9)[2] <= 10
    assert prediction.trend == "falling"


@pytest.mark.parametrize("name", ["steady", "logarithmic"])
def test_the_rate_far_ahead_is_near_the_truth(name):
    """Six lengths of the log ahead, the median is within a factor of 1.6, either way."""
    random, total, size = np.random.default_rng(8), TOTALS[name], 3000
    true_rate = size / total(1.0) * (total(7.001) - total(6.999)) / 0.002
    medians = [sample_median(predict(poisson_log(random, total, size)).rate(6)) for _ in range(9)]
    assert 1 / 1.6 < np.median(medians) / true_rate < 1.6
