"""Which spikes are cut down before the rate is read, and which stay."""

import numpy as np
import pytest

from domain.forecast.predictor import predict
from domain.numerics.sampling import central_interval
from tests.domain.forecast.predictor.made_logs import counted, timed


def failures_kept(counts):
    """The area under the smoothed past rate, for up to 48 periods."""
    return predict(counted(counts)).past_rates[:-1].sum()


def with_spikes(spikes, level=10, periods=40):
    counts = np.full(periods, level)
    counts[list(spikes)] = list(spikes.values())
    return counts


def test_a_bulk_import_does_not_move_the_rate():
    times = list(np.random.default_rng(7).uniform(0, 100, 100))
    plain, imported = (predict(timed(one, 100)) for one in (times, times + [40.3] * 900))
    assert central_interval(imported.rate(), 0.9) == pytest.approx(
        central_interval(plain.rate(), 0.9), rel=0.25
    )
    assert imported.jumps == ()


@pytest.mark.parametrize("spikes", [{15: 900}, {15: 900, 16: 900}, {5: 900, 15: 900, 25: 900}])
def test_a_few_spikes_are_cut_to_the_level_around_them(spikes):
    assert failures_kept(with_spikes(spikes)) == pytest.approx(400, rel=0.03)


def test_four_times_the_level_is_no_spike_yet():
    counts = with_spikes({15: 4000}, level=1000, periods=20)
    assert predict(counted(counts)).features.despiked.counts == pytest.approx(counts)


def test_one_failure_more_never_cuts_a_spike_abruptly():
    kept = [failures_kept(with_spikes({15: size})) for size in range(44, 64)]
    assert np.abs(np.diff(kept)).max() < 5


def test_batches_that_recur_stay():
    counts = with_spikes({5: 200, 13: 200, 21: 200, 29: 200})
    assert failures_kept(counts) == pytest.approx(counts.sum(), rel=0.15)


def test_a_spike_in_the_last_period_keeps_about_nine_times_the_level():
    kept = predict(counted(with_spikes({39: 9000}, level=100))).features.despiked.counts
    assert kept[-1] == pytest.approx(900, rel=0.02)


def test_a_spike_that_is_all_there_is_keeps_twenty_failures():
    assert failures_kept(with_spikes({15: 900}, level=0)) == pytest.approx(20, rel=0.15)


def test_under_eight_periods_are_too_few_to_tell_a_spike():
    counts = with_spikes({3: 900}, periods=7)
    assert predict(counted(counts)).features.despiked.counts == pytest.approx(counts)
