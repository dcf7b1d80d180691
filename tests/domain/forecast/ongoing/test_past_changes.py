"""A living project's open bugs."""

from dataclasses import replace

import numpy as np
import pytest

from tests.domain.forecast.made_up import ask, living, tracker


def test_a_large_backlog_that_barely_moves_gets_a_narrow_range():
    log, _ = tracker(days=1500, wait=5)
    times, closed = [0.5] * 2000 + list(log.times), [np.inf] * 2000 + list(log.closed)
    times, closed = zip(*sorted(zip(times, closed, strict=True)), strict=True)
    result = ask(replace(log, times=times, closed=closed), horizon="26 weeks")
    later = result["open"]
    assert later.low <= 2010 <= later.high < later.low + 60


def test_ranges_hold_on_a_steady_tracker():
    held = 0
    for seed in range(20):
        log, came = tracker(seed, days=800, ahead=91, wait=60)
        later = ask(log, horizon=91)["open"]
        held += later.low <= came <= later.high
    assert held >= 17


def test_a_calm_past_does_not_hide_a_surge_of_bugs_that_stay_open():
    log = living([1] * 900 + [8] * 28)
    closed = [time + 60 if time + 60 < log.end else np.inf for time in log.times]
    result = ask(replace(log, closed=closed), horizon=28)
    assert result["open"].high >= result["open_now"].value + 0.8 * (8 - 1) * 28


@pytest.mark.parametrize("days", [28, 45, 90, 180, 365])
def test_a_calm_past_does_not_hide_that_closing_has_stopped(days):
    log, _ = tracker(days=1800, wait=10)
    closed = [time if time < log.end - days else np.inf for time in log.closed]
    result = ask(replace(log, closed=closed), horizon=91)
    assert result["open"].high >= result["open_now"].value + 0.75 * 2 * 91
