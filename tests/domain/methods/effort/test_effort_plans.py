import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from domain import Context, InputError, get_model, run
from domain.methods.effort import analysis as study
from tests.domain.methods.effort.effort_logs import log_likelihood, made_up, shares
from tests.domain.verdicts import judged

LOG = made_up(0)[0]
EXAMPLE = get_model("effort").data.example
WEEKS = Context("weeks", plots=False)


def planned(plan, **inputs):
    return run("effort", {"covariates": "all", "plan": plan, **inputs}, data=LOG, context=WEEKS)


@pytest.mark.parametrize(
    "plan",
    [
        "Test hours=30 30; meetings=2",
        "test_hours = 30, 30, MEETINGS = 2, 2",
        "Test hours=30, meetings=2; Test hours=30, meetings=2",
        "meetings=2 Test hours=3e1 for 2 periods",
        "Test hours=30; meetings=2,0; 14 days",
        "30 2; 30 2",
        "30; 2 for 2 weeks",
    ],
)
def test_ways_to_type_one_plan(plan):
    assert [row[:3] for row in planned(plan).table("plan").rows] == [(21, 30, 2), (22, 30, 2)]


def test_what_is_not_planned_goes_on_as_in_the_last_third():
    usual = [np.mean(column[-7:]) for _, column in LOG.efforts]
    assert [row[1:3] for row in planned("3 weeks").table("plan").rows] == [approx(usual)] * 3
    assert planned("meetings=1").table("plan").rows[0][1:3] == approx((usual[0], 1))


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ("hours of sleep=3", "no column"),
        ("meetings=", "an amount"),
        ("meetings=1..3", "plain number"),
        ("meetings=nan", "plain number"),
        ("meetings=-1", "below 0"),
        ("meetings=1 2; Test hours=1 2 3", "has 2 amounts"),
        ("meetings=1 for 9999 periods", "1 to 500"),
        ("meetings=1 for 3 sprints", "for 3 periods"),
        ("1 2 3", "each of Test hours, meetings"),
        (";", "1 to 500"),
    ],
)
def test_a_bad_plan_is_explained(plan, words):
    with pytest.raises(InputError, match=words) as caught:
        planned(plan)
    assert caught.value.field == "plan"


def test_the_forecast_is_the_formula_run_on():
    scale = np.array([1, 20, 5])
    best = minimize(lambda b: -log_likelihood(LOG, "logit", b / scale), [-3, 0, 0]).x / scale
    efforts = np.vstack([np.array([x for _, x in LOG.efforts]).T, [[30, 2], [5, 0]]])
    found = shares("logit", best[0] + efforts @ best[1:])
    value = planned("30 2; 5 0", link="logit")["forecast"]
    assert value.value == approx(LOG.failures * found[20:].sum() / found[:20].sum(), rel=1e-3)
    assert value.low < value.value < value.high


def test_a_new_plan_refits_nothing(monkeypatch):
    context = Context()
    light = run("effort", {"plan": "Test hours=5"}, data=LOG, context=context)
    monkeypatch.delattr(study, "ranked_fits")
    heavy = run("effort", {"plan": "Test hours=35", "confidence": 0.8}, data=LOG, context=context)
    assert heavy["forecast"].value > 2 * light["forecast"].value


def test_a_week_without_testing_is_not_taken_for_a_quiet_one():
    assert any("lightly tested" in line for line in run("effort", data=EXAMPLE).summary)
    tested = run("effort", {"until": 15}, data=EXAMPLE)
    assert not any("lightly tested" in line for line in tested.summary)


def test_the_outlook_must_agree():
    plan = "Test hours=5 for 4 periods"
    ours = run("effort", {"plan": plan}, data=EXAMPLE)["forecast"]
    theirs = run("outlook", {"horizon": 4}, data=EXAMPLE)["forecast"]
    assert ours.cross_checks[0].ends == theirs.ends and ours.high < theirs.high
    close = judged("effort", f"forecast <= {ours.high}", EXAMPLE, plan=plan)
    assert close.status == "undecided" and "the outlook" in close.why and close.remedy
    assert judged("effort", f"forecast <= {theirs.high}", EXAMPLE, plan=plan).status == "met"


def test_the_total_is_checked_as_what_is_left_is():
    result = run("effort", data=EXAMPLE)
    (total,), (left,) = result["total"].cross_checks, result["remaining"].cross_checks
    assert total.ends == tuple(end + EXAMPLE.failures for end in left.ends)


@pytest.mark.parametrize(
    ("log", "inputs", "cause"),
    [
        (LOG, {"plan": "Test hours=400"}, "beyond-the-log"),
        (LOG, {"until": "6", "covariates": "Test hours"}, "too-few"),
        (replace(LOG, counts=[60, 0, 1, 45, 2] * 4), {}, "poor-fit"),
    ],
)
def test_a_fit_in_doubt_meets_nothing(log, inputs, cause):
    verdict = judged("effort", "forecast <= 1e9", log, **inputs)
    assert verdict.status == "undecided" and cause in [doubt.cause for doubt in verdict.doubts]


def test_it_says_how_much_effort_a_limit_takes():
    assert "more weeks of the usual effort" in judged("effort", "remaining <= 8", EXAMPLE).remedy


def test_the_forecast_joins_the_data_in_the_plots():
    periods, total, _ = run("effort", data=EXAMPLE).plots
    assert periods.series[0].y == EXAMPLE.counts and periods.bands[0].x[0] == EXAMPLE.end
    assert total.bands[0].low[0] == EXAMPLE.failures
    assert all(math.isfinite(y) for plot in (periods, total) for y in plot.bands[0].high)
