"""The ranges hold on simulated logs, and plain cases get the plain answer."""

import numpy as np
import pytest

from domain.forecast.predictor import predict
from domain.numerics.sampling import central_interval
from tests.domain.forecast.predictor.made_logs import ODD, counted, poisson_log, timed

# In proportion to the failures expected by time t.
TOTALS = {
    "exponential": lambda t: 1 - np.exp(-2.5 * t),
    "rayleigh": lambda t: 1 - np.exp(-2.5 * t**2),
    "logarithmic": lambda t: np.log1p(30 * t),
    "steady": lambda t: t,
    "rising": lambda t: t**1.7,
    "new build": lambda t: 2 - np.exp(-3 * t) - np.exp(-3 * np.maximum(t - 0.55, 0)),
}


def holds(samples, truth):
    low, _, high = central_interval(samples, 0.9)
    return low <= truth <= high


@pytest.mark.parametrize("total", TOTALS.values(), ids=TOTALS)
def test_the_forecast_and_the_rate_now_hold(total):
    random, held = np.random.default_rng(1), []
    for size in np.geomspace(20, 4000, 40):
        future, scale = predict(poisson_log(random, total, size)), size / total(1.0)
        came = random.poisson(scale * (total(1.25) - total(1.0)))
        rate = scale * (total(1.001) - total(0.999)) / 0.002
        held.append((holds(future.failures(0.25), came), holds(future.rate(), rate)))
    assert np.mean(held, axis=0).min() >= 0.8


def test_a_clean_decay_gets_a_useful_bound_and_a_time_to_half_its_rate():
    random, rows = np.random.default_rng(2), []
    for size in np.geomspace(400, 4000, 20):
        future = predict(poisson_log(random, TOTALS["exponential"], size))
        left = size / np.expm1(2.5)
        wait = future.time_to_rate(2.5 * left / 2)
        high = central_interval(future.failures(np.inf), 0.9)[2]
        rows.append(
            (left <= high < 3 * size, holds(wait, np.log(2) / 2.5), future.trend == "falling")
        )
    assert np.mean(rows, axis=0).min() >= 0.8


def test_a_large_clean_log_gets_a_narrow_range():
    log = poisson_log(np.random.default_rng(3), TOTALS["steady"], 5000)
    future = predict(log)
    low, _, high = central_interval(future.failures(0.2), 0.9)
    assert 850 < low < 1000 < high < 1150
    assert future.trend == "flat"


@pytest.mark.parametrize("name", ["steady", "rising"])
@pytest.mark.parametrize("size", [100, 3000])
def test_nothing_limits_a_log_that_has_not_calmed(name, size):
    future = predict(poisson_log(np.random.default_rng(4), TOTALS[name], size))
    assert central_interval(future.failures(np.inf), 0.9)[2] == np.inf
    assert central_interval(future.time_to_rate(size / 4), 0.9)[2] == np.inf


@pytest.mark.parametrize("counts", [range(1, 21), [2, 0, 7, 3, 12, 6, 21, 11, 30, 24, 45, 38]])
def test_a_rising_log_is_not_forecast_to_fall(counts):
    future = predict(counted(counts))
    assert future.trend == "rising"
    now, later = (central_interval(future.rate(ahead), 0.9)[1] for ahead in (0, len(counts)))
    assert later >= 0.99 * now > 0.9 * np.mean(counts[-4:])


@pytest.mark.parametrize("log", [timed([], 10), counted([0] * 10)])
def test_no_failures_do_not_prove_that_none_will_come(log):
    future = predict(log)
    # With Jeffreys' prior, the chance of none in a further fifth is 1.2 ** -0.5, or 0.91.
    assert central_interval(future.failures(2), 0.9)[2] >= 1
    assert central_interval(future.failures(10), 0.9)[1] <= 1
    assert central_interval(future.failures(np.inf), 0.9)[2] == np.inf
    assert future.trend == "unknown"


def test_a_bulk_import_does_not_move_the_rate():
    times = list(np.random.default_rng(7).uniform(0, 100, 100))
    plain, imported = (predict(timed(one, 100)) for one in (times, times + [40.3] * 900))
    assert central_interval(imported.rate(), 0.9) == pytest.approx(
        central_interval(plain.rate(), 0.9), rel=0.25
    )
    assert imported.jumps == ()


def test_a_surge_in_the_last_period_may_last_or_pass():
    low, _, high = central_interval(predict(counted([10] * 19 + [80])).failures(2), 0.9)
    assert low < 60 < 140 < high


def test_a_failure_in_a_very_short_period_is_no_batch():
    assert holds(predict(ODD["unequal periods"]).failures(90), 40)


@pytest.mark.parametrize(("name", "rate"), [("weekends", 40 / 7), ("whole days", 50)])
def test_the_way_of_reporting_does_not_hide_the_rate(name, rate):
    future = predict(ODD[name])
    assert central_interval(future.rate(), 0.9)[1] == pytest.approx(rate, rel=0.35)
    assert holds(future.failures(14), 14 * rate)
    assert future.jumps == ()


def test_a_long_silence_is_believed():
    future = predict(ODD["a long silence"])
    assert central_interval(future.failures(200), 0.9)[2] <= 2
    assert 1 <= central_interval(future.failures(np.inf), 0.9)[2] <= 10
    assert future.trend == "falling"


def test_each_jump_is_found_and_dated():
    means = np.repeat([20, 70, 25], [20, 25, 15])
    jumps = predict(counted(np.random.default_rng(5).poisson(means))).jumps
    assert np.array(jumps) == pytest.approx(np.array([(20, 20, 70), (45, 70, 25)]), rel=0.25)
    assert [time for time, _, _ in jumps] == pytest.approx([20, 45], abs=1)


def test_smooth_rates_rarely_show_a_jump():
    random = np.random.default_rng(6)
    smooth = [total for name, total in TOTALS.items() if name != "new build"]
    logs = [
        poisson_log(random, total, size) for total in smooth for size in np.geomspace(30, 9000, 8)
    ]
    assert sum(bool(predict(log).jumps) for log in logs) <= 1
