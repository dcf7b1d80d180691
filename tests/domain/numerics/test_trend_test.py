"""The trend test and the running mean."""

import math

import pytest

from domain.core.data import FailureCounts
from domain.numerics.binning import CumulativeCounts
from domain.numerics.trend_test import trend
from sessions.importing import read_file
from tests.domain.curves.logs import counts, times


def laplace(log):
    return trend(CumulativeCounts.of(log)).factor


@pytest.mark.parametrize(("name", "factor"), [("sfrat-sys1", -9.10666), ("sfrat-j3", -9.66729)])
def test_laplace_references(public_logs, name, factor):
    assert laplace(read_file(public_logs / f"{name}.csv").data) == pytest.approx(factor, abs=1e-5)


def test_laplace_counts_the_last_failure_only_with_a_tail():
    assert laplace(times([1, 2, 9])) == pytest.approx((1.5 - 4.5) / (9 * math.sqrt(1 / 24)))
    assert laplace(times([1, 2, 9], 20)) == pytest.approx((4 - 10) / (20 * math.sqrt(1 / 36)))


def test_a_steady_rate_in_unequal_periods_is_no_trend():
    assert laplace(FailureCounts((8, 12, 14, 15), (80, 40, 20, 10))) == pytest.approx(0, abs=1e-9)


def test_running_mean():
    assert list(trend(CumulativeCounts.of(times([2, 6, 15]))).running_mean) == [2, 3, 5]
    assert list(trend(CumulativeCounts.of(counts([6, 2, 1]))).running_mean) == [6, 4, 3]
