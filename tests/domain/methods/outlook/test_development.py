"""What the outlook says, and does not say, while development goes on."""

import math

import numpy as np
import pytest

from domain import Context, FailureCounts, InputError, run
from domain.presenting.figure_text import with_unit
from sessions.evaluation.verdict import Status
from tests.domain.forecast.made_up import MONDAY, ask, commits, decay, living, project
from tests.domain.verdicts import judged

STEADY = living(np.full(400, 1.0))
DYING = living(6 * np.exp(-np.arange(200) / 40))


def test_there_is_no_total():
    result = ask(STEADY)
    left = result["remaining"]
    assert (left.value, left.low, left.high, left.text) == (None, 0, math.inf, "no total")
    assert result["development"].text == result.defaults["development"] == "ongoing"
    assert "in all" not in " ".join(result.summary) and "at least" not in " ".join(result.summary)
    assert any("taken as ongoing" in note and "set Development" in note for note in result.notes)


def test_the_input_overrides_the_log_both_ways():
    assert ask(DYING)["remaining"].high < math.inf
    assert ask(DYING, development="ongoing")["remaining"].high == math.inf
    assert ask(commits(DYING))["remaining"].high == math.inf
    assert (
        ask(commits(DYING), development="stopped")["remaining"].ends == ask(DYING)["remaining"].ends
    )
    with pytest.raises(InputError, match="ongoing"):
        ask(DYING, development="paused")


def test_one_release_of_several_keeps_its_bound():
    log, _ = project(age=120)
    assert ask(log)["remaining"].high == math.inf
    assert ask(log, release="latest")["remaining"].high < math.inf


@pytest.mark.parametrize("model", ["outlook", "growth", "dynamics"])
@pytest.mark.parametrize("requirement", ["remaining <= 1e9", "remaining >= 1"])
def test_no_limit_on_a_total_is_met(model, requirement):
    verdict = judged(model, requirement, DYING, development="ongoing")
    assert verdict.status is Status.UNDECIDED and "development is ongoing" in verdict.why
    assert "forecast <=" in verdict.remedy


@pytest.mark.parametrize("model", ["growth", "dynamics"])
def test_a_curve_shows_no_total_either_though_programs_keep_its_figure(model):
    ongoing = run(model, {"development": "ongoing"}, data=DYING)
    assert with_unit(ongoing["remaining"]) == "no total" and "in all" not in str(ongoing.summary)
    assert ongoing["remaining"].value > 0


def test_where_the_log_cannot_say_there_is_no_middle_figure():
    result = ask(STEADY, development="stopped", target_intensity=0.01)
    for name in ("remaining", "time_to_intensity"):
        assert result[name].value is None and "cannot say" in result[name].says


def test_a_rate_that_only_wanders_has_no_date_for_a_target():
    wait = ask(STEADY, target_intensity=1)["time_to_intensity"]
    assert wait.high == math.inf and "Probably under 30 a month by" not in wait.says


def test_a_ship_date_does_not_stop_a_git_history():
    result = ask(commits(STEADY), released="2025-03-10")
    assert result["development"].text == "ongoing" and "in_field" in result
    assert any("no rise after release day" in warning for warning in result.warnings)
    assert ask(STEADY, released="2025-03-10")["development"].text == "stopped"


@pytest.mark.parametrize(("today", "warned"), [(100, True), (130, False), (10, False)])
def test_a_period_that_is_not_over_gets_a_warning(today, warned):
    log = FailureCounts([30, 60, 90, 120], [40, 42, 38, 4], MONDAY)
    result = run("outlook", {}, data=log, context=Context(today=MONDAY.moment(today).date()))
    assert any("set Data until to 30 Mar 2024" in one for one in result.warnings) == warned


def test_a_blank_horizon_does_not_depend_on_development():
    ongoing, stopped = (ask(STEADY, development=word) for word in ("ongoing", "stopped"))
    assert ongoing.defaults["horizon"] == stopped.defaults["horizon"]


def test_nothing_passes_more_than_two_years_ahead():
    log = living(np.full(3000, 0.2))
    assert judged("outlook", "forecast <= 1e6", log, horizon="2 years").status is Status.MET
    assert judged("outlook", "forecast <= 1e6", log, horizon="3 years").status is Status.UNDECIDED


def test_a_git_history_has_fixes_and_is_not_exported():
    context = Context(today=STEADY.calendar.moment(900).date())
    result = run("outlook", {}, data=commits(STEADY), context=context)
    text = " ".join((*result.summary, *result.warnings, *(one.label for one in result.values)))
    assert "fixes" in result.summary[0] and "pull any newer commits" in text
    assert "export" not in text and "bug" not in text.lower()


@pytest.mark.parametrize(
    ("log", "horizon"),
    [(living(np.full(4000, 0.5)), 91), (living(np.full(4000, 0.5)), 7), (STEADY, 30), (decay(), 2)],
    ids=range(4),
)
def test_the_future_has_a_third_of_each_plot_and_the_whole_history_is_at_hand(log, horizon):
    for plot in run("outlook", {"horizon": horizon}, data=log).plots[:2]:
        start, end = plot.series[0].x[0], plot.bands[0].x[-1]
        assert end - log.end >= (end - start) / 3
        first, second = (plot.whole or plot).series[0].x[:2]
        assert first <= second - first + 1e-9
