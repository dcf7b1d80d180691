"""The trend test, the forecast and its back-test."""

import math
from itertools import product

import numpy as np
import pytest
from scipy.stats import nbinom

from domain.data import FailureCounts
from domain.growth.backtest import Cut, Trial
from domain.growth.forecast import Forecast, Forecaster, Mixture
from domain.growth.inference.sample import Samples
from domain.growth.inference.trend_test import trend
from domain.growth.log_arrays import LogArrays
from sessions.importing import read_file
from tests.domain.growth.logs import counts, decaying, read_logs, samples, times


def laplace(log):
    return trend(LogArrays.of(log)).factor


def trials(logs):
    for log, at in product(logs, (0.4, 0.6, 0.8)):
        cut = Cut.of(LogArrays.of(log), at, 0.2)
        made = Forecaster.of(Samples.of(cut.past)).forecast(cut.horizon, 0.9)
        yield Trial(cut.past.end, cut.horizon, made, cut.came)


@pytest.mark.parametrize(("name", "factor"), [("sfrat-sys1", -9.10666), ("sfrat-j3", -9.66729)])
def test_laplace_references(public_logs, name, factor):
    assert laplace(read_file(public_logs / f"{name}.csv").data) == pytest.approx(factor, abs=1e-5)


def test_laplace_counts_the_last_failure_only_with_a_tail():
    assert laplace(times([1, 2, 9])) == pytest.approx((1.5 - 4.5) / (9 * math.sqrt(1 / 24)))
    assert laplace(times([1, 2, 9], 20)) == pytest.approx((4 - 10) / (20 * math.sqrt(1 / 36)))


def test_a_steady_rate_in_unequal_periods_is_no_trend():
    assert laplace(FailureCounts((8, 12, 14, 15), (80, 40, 20, 10))) == pytest.approx(0, abs=1e-9)


def test_running_mean():
    assert list(trend(LogArrays.of(times([2, 6, 15]))).running_mean) == [2, 3, 5]
    assert list(trend(LogArrays.of(counts([6, 2, 1]))).running_mean) == [6, 4, 3]


@pytest.mark.parametrize(("mean", "size"), [(0.01, 0.5), (4, 3), (1234.5, 0.3), (1e9, 6)])
def test_quantiles_are_those_of_the_negative_binomial(mean, size):
    found = Mixture(np.ones(1), np.array([mean]), np.array([size])).interval(0.9)
    expected = nbinom(size, size / (size + mean)).ppf([0.5, 0.05, 0.95])
    assert [found.median, found.low, found.high] == pytest.approx(expected, rel=1e-7)


def test_the_score_is_the_width_and_twenty_times_the_miss():
    assert Trial(1, 1, Forecast(3, 1, 7), 5).score(0.9) == pytest.approx(math.log(4))
    assert Trial(1, 1, Forecast(3, 1, 7), 15).score(0.9) == pytest.approx(22 * math.log(2))
    assert Trial(1, 1, Forecast(3, 1, 7), 0).score(0.9) == pytest.approx(22 * math.log(2))


def test_a_cut_of_counts_falls_on_whole_periods():
    cut = Cut.of(LogArrays.of(counts([9, 8, 7, 6, 5, 4, 3])), 0.4, 0.2)
    assert (cut.past.end, cut.past.failures, cut.horizon, cut.came) == (2, 17, 2, 13)


def test_back_test_on_the_public_logs(public_logs):
    made = list(trials(read_logs(public_logs).values()))
    assert np.mean([trial.held for trial in made]) >= 0.88
    assert np.mean([trial.score(0.9) for trial in made]) <= 2.4


@pytest.mark.parametrize("rate", [1e-6, 2, 5])
def test_the_forecast_also_holds_on_a_true_poisson_process(rate):
    logs = [decaying(failures, seed, rate) for failures in (40, 400, 1500) for seed in range(3)]
    assert np.mean([trial.held for trial in trials(logs)]) >= 0.85


def test_the_range_grows_with_confidence_and_with_the_horizon():
    forecaster = Forecaster.of(samples(decaying(200)))
    by_level = [forecaster.forecast(200, level) for level in (0.5, 0.9, 0.99, 1 - 1e-16)]
    assert [one.low for one in by_level] == sorted((one.low for one in by_level), reverse=True)
    assert np.all(np.diff([one.high for one in by_level]) > 0)
    assert np.all(np.diff([forecaster.forecast(h, 0.9).high for h in (1e-9, 20, 200, 2e4)]) > 0)


def test_bursts_widen_the_range():
    steady, bursty = (
        Forecaster.of(samples(counts(series))).forecast(2, 0.9)
        for series in ([20] * 8, [2, 45, 0, 38, 3, 36, 16, 20])
    )
    assert bursty.low < steady.low < steady.high < bursty.high


def test_the_recent_rate_counts_for_more_than_the_early_one():
    series = [30, 25, 20, 15, 10, 5, 3, 2, 1, 1]
    falling, rising = (Forecaster.of(samples(counts(s))) for s in (series, series[::-1]))
    assert falling.forecast(2, 0.9).high < rising.forecast(2, 0.9).median
