"""The outlook's figures agree with each other, and odd logs get sound answers."""

import math
import subprocess
import sys
from datetime import date

import numpy as np
import pytest

from domain import Context, FailureCounts, FailureTimes, InputError, run
from domain.forecast import forecast as prospect
from domain.methods.outlook.model import MODEL
from tests.domain.forecast.made_up import (
    MONDAY,
    ask,
    decay,
    in_full,
    poisson_counts,
    project,
    tracker,
)

LOGS = {
    "decay": (decay(), {}),
    "rising": (poisson_counts(np.arange(30.0)), {}),
    "none": (FailureTimes([], 100), {}),
    "three": (FailureTimes([3, 20, 70], 100), {}),
    "silence": (FailureTimes(range(1, 31), 1000), {}),
    "bulk": (FailureTimes([0] * 200 + list(range(1, 60)), 60, MONDAY), {}),
    "one period": (FailureCounts([1], [4]), {}),
    "uneven periods": (FailureCounts([1e-6, 1, 2, 50, 51], [3, 0, 9, 40, 0], fixed=[0] * 5), {}),
    "tracker": (tracker()[0], {"target_open": 5}),
    "example": (MODEL.data.example, {"target_open": 0}),
    "before release": (project(age=-30)[0], {"release": "latest"}),
    "release day": (project()[0], {"release": "latest"}),
    "after release": (project(age=40)[0], {"release": "latest"}),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", LOGS)
def test_every_log_gets_a_whole_answer(name):
    log, inputs = LOGS[name]
    result = in_full(log, limit=5, target_intensity=0.1, **inputs)
    assert len(result.summary[0]) <= 75 and 2 <= len(result.summary) <= 4
    assert result.headlines[0].name == "forecast" and result.badge
    for value in result.values:
        if value.low is not None:
            assert (
                0 <= value.low <= (math.inf if value.value is None else value.value) <= value.high
            )
    bars, line = result.plots[0].series
    assert bars.style == "bars" and bars.x[-1] == line.x[0] == log.end
    assert result.plots[1].series[0].y[-1] == result["failures"].value


@pytest.mark.parametrize("name", LOGS)
def test_no_future_has_fewer_failures_in_a_longer_time(name):
    log, inputs = LOGS[name]
    context = Context(plots=False, tables=False)
    results = [
        run("outlook", {**inputs, "horizon": log.end * share}, data=log, context=context)
        for share in (0.001, 0.02, 0.3, 5, 500)
    ]
    counts = [
        *(result["forecast"].outcomes for result in results),
        results[0]["remaining"].outcomes,
    ]
    assert (np.array(counts[1:]) >= np.array(counts[:-1])).all()
    if results[0]["development"].text == "stopped":
        assert all(result["remaining"].low >= result["forecast"].low for result in results)


@pytest.mark.parametrize("name", ["decay", "before release", "after release", "tracker"])
def test_a_future_that_has_reached_a_rate_is_under_it(name):
    log, inputs = LOGS[name]
    target = ask(log, **inputs)["intensity"].value
    result = ask(log, target_intensity=target, **inputs)
    rates, waits = (np.array(result[x].outcomes) for x in ("intensity", "time_to_intensity"))
    assert (waits[rates > target * 1.0001] > 0).all()


def test_the_chance_of_a_limit_agrees_with_the_range():
    forecast = ask(decay())["forecast"]
    assert ask(decay(), limit=int(forecast.high))["chance"].value >= 0.95
    assert ask(decay(), limit=int(forecast.high) - 1)["chance"].value < 0.951


def test_the_unit_of_time_changes_nothing():
    log = tracker()[0]
    days = FailureTimes(log.times, log.end, closed=log.closed)
    hours = FailureTimes(24 * np.array(log.times), 24 * log.end, closed=24 * np.array(log.closed))
    one, other = ask(days, horizon=30), ask(hours, horizon=720)
    for name in ("forecast", "remaining", "open"):
        assert one[name].ends == other[name].ends
    assert one["intensity"].value == pytest.approx(24 * other["intensity"].value)


def test_ranges_hold_on_simulated_logs():
    means = 300 * np.diff(1 - np.exp(-np.arange(49) / 20))
    held = 0
    for seed in range(30):
        log = poisson_counts(means, seed)
        forecast = ask(log, until=40, horizon=8)["forecast"]
        held += forecast.low <= sum(log.counts[40:]) <= forecast.high
    assert held >= 24


def test_trends_are_named():
    assert ask(decay(3000))["trend"].text == "falling"
    assert ask(LOGS["rising"][0]).badge == "rising"
    assert ask(poisson_counts([200] * 40))["trend"].text == "flat"


def test_a_jump_is_dated_and_shown():
    result = in_full(poisson_counts([10] * 60 + [60] * 20, calendar=MONDAY))
    assert result["jump"].value == pytest.approx(60, abs=2)
    assert any("jumped" in line and "2024" in line for line in result.summary)
    assert "jump" in [mark.label for mark in result.plots[0].marks]


def test_a_dated_log_is_answered_in_dates():
    result = ask(tracker()[0], horizon="2024-08-31")
    assert "by 31 Aug 2024" in result.summary[0]
    assert "a week" in result["intensity"].says or "a day" in result["intensity"].says


@pytest.mark.parametrize(("end", "horizon"), [(91208, 20000), (37, 10), (0.004, 0.001)])
def test_the_default_horizon_is_round(end, horizon):
    assert ask(FailureTimes([end / 2], end))["horizon"].value == horizon


@pytest.mark.parametrize("horizon", ["1 day", "2 days", "4 weeks"])
def test_the_table_of_horizons_has_each_date_once_and_marks_the_one_asked_for(horizon):
    result = in_full(poisson_counts(np.full(60, 3), calendar=MONDAY), horizon=horizon)
    table = result.table("ahead")
    dates = [row[0] for row in table.rows]
    assert len(dates) == len(set(dates))
    assert table.rows[table.chosen][1] == result["forecast"].value


def test_an_old_export_is_remarked_on_and_nothing_else_changes():
    log = tracker()[0]
    fresh, old = (
        run("outlook", data=log, context=Context(plots=False, tables=False, today=today))
        for today in (date(2024, 7, 25), date(2025, 7, 25))
    )
    assert old.values == fresh.values and not fresh.warnings
    assert "18 Jul 2024" in old.warnings[0]


def test_a_weekend_is_not_taken_for_a_lull():
    log = poisson_counts([20, 20, 20, 20, 20, 0, 0] * 4, calendar=MONDAY)
    on_friday = ask(log, until="2024-01-26", horizon="2 days")["forecast"]
    on_sunday = ask(log, horizon="1 day")
    assert on_friday.high <= 5
    assert on_sunday["forecast"].low <= 20 <= on_sunday["forecast"].high < 50
    assert on_sunday["trend"].text != "falling"


def test_an_import_and_a_silence_are_remarked_on():
    assert "201 failures came at once, on 1 Jan 2024" in ask(LOGS["bulk"][0]).warnings[0]
    assert "No failures for the last 970" in ask(LOGS["silence"][0]).warnings[0]


def test_an_edit_fits_nothing_again(monkeypatch):
    log, context = tracker()[0], Context()
    run("outlook", data=log, context=context)
    monkeypatch.setattr(prospect, "history_of", None)
    edit = {"horizon": 9, "limit": 3, "target_intensity": 1, "target_open": 2, "confidence": 0.5}
    assert run("outlook", edit, data=log, context=context)["horizon"].value == 9


def test_an_answer_needs_no_scipy():
    program = (
        "import sys, domain; domain.run('outlook', data=domain.FailureTimes([1, 2], 3));"
        "sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize(
    ("log", "inputs", "field"),
    [
        (FailureTimes([], 0), {}, "data"),
        (decay(), {"horizon": 1e90}, "horizon"),
        (decay(), {"target_open": 3}, "target_open"),
        (decay(), {"release": "4.2"}, "release"),
        (decay(), {"released": "2026-01-01"}, "released"),
    ],
)
def test_bad_input_is_named(log, inputs, field):
    with pytest.raises(InputError) as caught:
        ask(log, **inputs)
    assert caught.value.field == field
