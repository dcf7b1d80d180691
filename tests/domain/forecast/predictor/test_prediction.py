"""What holds of every set of sample paths, however odd the log."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import poisson

from domain.core.data import FailureTimes
from domain.core.errors import DataError
from domain.forecast.predictor import predict
from domain.forecast.predictor.draws import PATHS, poisson_counts
from domain.numerics.sampling import central_interval
from tests.domain.forecast.predictor.made_logs import ODD, timed

every_log = pytest.mark.parametrize("log", ODD.values(), ids=ODD)


def in_unit(log, unit):
    if isinstance(log, FailureTimes):
        return timed([time * unit for time in log.times], log.end * unit)
    return replace(log, ends=tuple(end * unit for end in log.ends))


@every_log
def test_failures_are_whole_and_never_fall_as_the_horizon_grows(log):
    prediction = predict(log)
    reaches = (0, 1e-9, 0.01, 0.07, 0.2, 1, 3, 59.9, 60, 1000, np.inf)
    counts = [prediction.failures(reach * log.end) for reach in reaches]
    assert not counts[0].any()
    assert np.isfinite(counts[-2]).all()
    assert all((one == np.floor(one)).all() for one in counts)
    assert all((sooner <= later).all() for sooner, later in pairwise(counts))


@every_log
@pytest.mark.parametrize("unit", [1 / 7, 3.6e9])
def test_the_unit_of_time_changes_nothing(log, unit):
    one, other = predict(log), predict(in_unit(log, unit))
    assert other.expected(log.end * unit) == pytest.approx(one.expected(log.end), rel=1e-4)
    assert other.rate() * unit == pytest.approx(one.rate(), rel=1e-4)
    assert (other.trend, len(other.jumps)) == (one.trend, len(one.jumps))


@every_log
def test_the_past_rate_leads_to_the_rate_now(log):
    prediction = predict(log)
    rates = prediction.past_rates
    assert np.isfinite(rates).all()
    assert rates[-1] == pytest.approx(central_interval(prediction.rate(), 0.9)[1])


@pytest.mark.parametrize("reach", [0.03, 2.0, 500.0])
def test_expected_failures_are_the_area_under_the_rate(reach):
    prediction = predict(ODD["two periods"])
    for index in (0, 7):
        area, _ = quad(
            lambda t, i=index: prediction.rate(t)[i], 0, 2 * reach, limit=200, epsrel=1e-4
        )
        assert prediction.expected(2 * reach)[index] == pytest.approx(area, rel=1e-3)


@pytest.mark.parametrize("name", ["a decay", "weekends"])
def test_the_rate_stays_under_the_target_from_the_time_given(name):
    prediction = predict(ODD[name])
    target = central_interval(prediction.rate(), 0.9)[1] * 0.8
    waits = prediction.time_to_rate(target)
    for time in np.geomspace(0.01, 1e6, 40):
        assert (prediction.rate(time)[waits <= time] <= target * (1 + 1e-9)).all()
    for index in np.flatnonzero((waits > 0) & np.isfinite(waits))[:20]:
        assert prediction.rate(waits[index])[index] == pytest.approx(target)
    assert (prediction.rate(1e12)[np.isinf(waits)] > target).all()
    assert np.isinf(prediction.time_to_rate(0)).all()
    assert not prediction.time_to_rate(np.inf).any()


@pytest.mark.parametrize("mean", [0.06, 3, 40, 5000, 1e9])
def test_chance_scatter_is_poisson(mean):
    low, middle, high = central_interval(poisson_counts(np.full(PATHS, float(mean)), 0), 0.9)
    exact = poisson.ppf([0.05, 0.5, 0.95], mean)
    assert [low, middle, high] == pytest.approx(exact, abs=0.2 * mean**0.5)


def test_central_interval_reads_a_range_with_an_open_end():
    assert central_interval(np.arange(100.0), 0.9) == (5, 49, 94)
    assert central_interval(np.array([1, 2, 3, np.inf, np.inf]), 0.9) == (1, 3, np.inf)


def test_a_log_of_no_length_is_refused():
    with pytest.raises(DataError, match="no time has been observed"):
        predict(timed([0], 0))
