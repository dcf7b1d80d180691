import math
from pathlib import Path

import numpy as np
import pytest

import sessions
from domain import Context, FailureCounts, run
from domain.forecast.predictor import calibrated_waits, predict
from sessions.importing import read_file


def test_the_time_to_a_target_holds_on_a_known_decay():
    random, held = np.random.default_rng(3), []
    for size in (100, 1000) * 20:
        means = -size * np.diff(np.exp(-np.arange(41) / 20))
        log = FailureCounts(range(1, 41), random.poisson(means))
        target = size / 20 * math.exp(-2) / 2  # half the true rate now, which takes 20 ln 2
        context = Context(plots=False, tables=False)
        wait = run("outlook", {"target_intensity": target}, data=log, context=context)
        low, high = wait["time_to_intensity"].ends
        held.append(low <= 20 * math.log(2) <= high)
    assert np.mean(held) >= 0.8


def test_a_flat_log_names_no_day_for_a_far_lower_rate():
    log = read_file(Path(sessions.__file__).with_name("examples") / "simulated-bugs.csv").data
    result = run(
        "outlook", {"target_intensity": "2 a week"}, data=log, context=Context(plots=False)
    )
    assert result["time_to_intensity"].says.startswith("This log cannot say")


def test_a_wait_below_the_median_is_shortened_by_its_share_of_it_to_the_power_1_25():
    waits = np.array([0, 1, 16, 20, np.inf])
    assert calibrated_waits(waits, age=100) == pytest.approx([0, 1 / 32, 16, 20, np.inf])


def test_no_wait_over_three_lengths_of_the_log_is_shortened():
    waits = np.array([3, 48, 100, np.inf, np.inf, np.inf, np.inf])
    assert calibrated_waits(waits, age=16) == pytest.approx([3 / 32, *waits[1:]])


def test_waits_stay_as_they_are_if_the_target_is_probably_met_already():
    assert calibrated_waits(np.array([0.0, 0, 5]), age=10).tolist() == [0, 0, 5]


def test_the_outlook_gives_the_calibrated_wait():
    log = FailureCounts(range(1, 41), np.round(100 * np.exp(-np.arange(40) / 20)))
    drawn = np.quantile(predict(log).time_to_rate(7), 0.05)
    context = Context(plots=False, tables=False)
    result = run("outlook", {"target_intensity": 7}, data=log, context=context)
    assert result["time_to_intensity"].ends[0] < 0.8 * drawn
