"""Open bugs, from closing dates and from counts of fixes."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom, norm

from domain import FailureCounts, FailureTimes
from domain.numerics.sampling import binomial_quantile
from tests.domain.forecast.made_up import MONDAY, ask, in_full, tracker


def test_ranges_hold():
    held = 0
    for seed in range(20):
        log, came = tracker(seed)
        later = ask(log, horizon=30)["open"]
        held += later.low <= came <= later.high
    assert held >= 17


def test_a_steady_tracker_settles_at_its_rate_times_its_wait():
    log = tracker(rate=20, days=400, wait=10)[0]
    result = ask(log, horizon=40)
    assert result["open_now"].value == log.closed.count(math.inf)
    assert result["open"].value == pytest.approx(200, rel=0.25)


def test_counts_of_fixes_give_much_the_same():
    log = tracker(rate=10, days=210)[0]
    counts = log.grouped(7)
    fixed = np.histogram(log.closed, np.arange(0, 211, 7))[0]
    rough = ask(FailureCounts(counts.ends, counts.counts, fixed=fixed), horizon=30)
    exact = ask(log, horizon=30)
    assert rough["open_now"].value == exact["open_now"].value
    assert rough["open"].value == pytest.approx(exact["open"].value, rel=0.25)
    assert ask(counts, horizon=30)["open_now"] == exact["open_now"]


def test_the_wait_for_a_target_agrees_with_the_count_then():
    random = np.random.default_rng(0)
    found = np.sort(random.exponential(15, 900))
    found = found[found < 100]
    closed = found + random.exponential(50, len(found))
    log = FailureTimes(found, 100, MONDAY, np.where(closed < 100, closed, np.inf))
    half = log.closed.count(math.inf) // 2
    wait = ask(log, target_open=half)["time_to_open"]
    assert wait.low < 50 * math.log(2) < wait.high
    assert ask(log, horizon=wait.value)["open"].value == pytest.approx(half, rel=0.06)
    assert ask(log, target_open=10_000)["time_to_open"].high == 0


def test_bugs_that_nobody_closes_pile_up():
    log = tracker()[0]
    result = ask(replace(log, closed=[math.inf] * log.failures), horizon=30, target_open=10)
    assert result["open"].low > log.failures
    assert result["time_to_open"].value is None and "cannot say" in result["time_to_open"].says


def test_more_fixes_than_finds_put_it_in_doubt():
    result = in_full(FailureCounts([1, 2, 3, 4], [5, 4, 3, 2], fixed=[9, 6, 1, 1]))
    assert [doubt.cause for doubt in result["open"].doubts] == ["unseen-bugs"]
    assert min(result.plots[2].series[0].y) == 0 and not result["forecast"].doubts


@pytest.mark.parametrize(("count", "share"), [(1, 0.1), (5, 0.5), (20, 0.03), (300, 0.9)])
def test_the_binomial_quantile_is_within_one_of_scipys(count, share):
    levels = np.linspace(0.01, 0.99, 99)
    found = binomial_quantile(np.full(99, float(count)), np.full(99, share), norm.ppf(levels))
    assert np.abs(found - binom.ppf(levels, count, share)).max() <= 1
    assert found.mean() == pytest.approx(count * share, abs=0.07)
