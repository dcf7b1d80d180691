"""Which changes of the past rate are stated as jumps."""

import numpy as np
import pytest

from domain.forecast.predictor import predict
from tests.domain.forecast.predictor.made_logs import TOTALS, counted, poisson_log


def jump_times(levels, lengths):
    """In a log whose counts are exactly these."""
    return [jump.time for jump in predict(counted(np.repeat(levels, lengths))).jumps]


def test_each_jump_is_found_and_dated():
    means = np.repeat([20, 70, 25], [20, 25, 15])
    jumps = predict(counted(np.random.default_rng(5).poisson(means))).jumps
    assert np.array(jumps) == pytest.approx(np.array([(20, 20, 70), (45, 70, 25)]), rel=0.25)
    assert [jump.time for jump in jumps] == pytest.approx([20, 45], abs=1)


def test_smooth_rates_rarely_show_a_jump():
    random = np.random.default_rng(6)
    smooth = [total for name, total in TOTALS.items() if name != "new build"]
    logs = [
        poisson_log(random, total, size) for total in smooth for size in np.geomspace(30, 9000, 8)
    ]
    assert sum(bool(predict(log).jumps) for log in logs) <= 1


@pytest.mark.parametrize(
    ("levels", "times"), [((500, 720), []), ((500, 780), [20]), ((780, 500), [20])]
)
def test_a_jump_is_a_factor_of_one_and_a_half(levels, times):
    assert jump_times(levels, 20) == pytest.approx(times)


@pytest.mark.parametrize(("levels", "times"), [((12, 24), []), ((60, 120), [20])])
def test_a_doubling_is_a_jump_only_with_enough_failures_to_be_sure(levels, times):
    assert jump_times(levels, 20) == pytest.approx(times)


@pytest.mark.parametrize(("lengths", "times"), [((19, 1), []), ((1, 19), []), ((17, 3), [17])])
def test_a_lone_first_or_last_period_is_no_jump(lengths, times):
    assert jump_times((300, 900), lengths) == pytest.approx(times)


@pytest.mark.parametrize(("lengths", "times"), [((4, 3), []), ((4, 4), [4])])
def test_a_jump_needs_eight_periods(lengths, times):
    assert jump_times((300, 3000), lengths) == pytest.approx(times)


def test_a_jump_is_dated_to_its_period_in_a_long_log():
    assert jump_times((20, 80), (101, 91)) == pytest.approx([101])


@pytest.mark.parametrize(("burst", "jumps"), [([3, 3, 3], 0), ([4, 3, 3], 1)])
def test_a_jump_needs_ten_failures_however_suddenly_they_come(burst, jumps):
    ends = np.cumsum([1] * 20 + [0.001] * 3)
    assert len(predict(counted([0] * 20 + burst, ends)).jumps) == jumps
