"""The growth model as a user meets it, and the logs that break other tools."""

import math
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from domain import run
from domain.core.contract import Context
from domain.core.data import FailureCounts, FailureTimes
from domain.core.errors import Cancelled, InputError
from domain.core.result import Tone
from domain.core.timescale import Calendar
from domain.core.value import RangeKind
from domain.curves.goel_okumoto import goel_okumoto_bounds
from domain.methods.growth.model import MODEL
from sessions.importing import read_file
from tests.domain.curves.logs import counts, decaying, times

EXAMPLE = MODEL.data.example
PLANNING = {
    "target_intensity": "0.001",
    "target_reliability": "0.99",
    "failure": "30",
    "cost_test_fix": "1",
    "cost_field_fix": "9",
    "cost_testing": "0.01",
}
AWKWARD = {
    "no growth": times([10, 19, 27, 34, 40]),
    "ties": times([10, 10, 10]),
    "failure at 0": times([0, 3, 8, 15, 30, 60, 100]),
    "all at 0": times([0, 0], 5),
    "one": times([5]),
    "two": times([1, 2]),
    "none": times([], 10),
    "long tail": times(np.cumsum(np.arange(1, 31)), 46_500),
    "all at the end": times(1e9 + np.arange(30)),
    "one period": counts([5]),
    "empty periods": counts([0, 0, 0]),
    "first period only": counts([5, 0, 0, 0]),
    "last period only": counts([0, 0, 0, 9]),
    "long tail of counts": counts([9, 6, 3] + [0] * 300),
}


def growth(log=EXAMPLE, **inputs):
    return run("growth", inputs, data=log)


def models(result):
    return {row["model"]: row for row in result.table("models").records()}


@pytest.mark.parametrize("log", AWKWARD.values(), ids=AWKWARD)
def test_an_awkward_log_gets_a_sane_answer(log):
    result = growth(log, **PLANNING)
    assert len(result.summary) == 4 and len(result.summary[0]) <= 75
    assert len(models(result)) == 18
    for value in result.values:
        numbers = [x for x in (value.low, value.value, value.high) if x is not None]
        assert not any(map(math.isnan, numbers)), value
        assert numbers == sorted(numbers), value
        assert value.value is None or abs(value.value) <= 1001 * max(log.end, log.failures), value
    for row in models(result).values():
        assert (row["aic"] is None) == (row["status"] in ("failed", "not applicable"))
        assert row["total"] is None or log.failures <= row["total"] <= 101 * log.failures
    assert result["reliability"].value != 1


def test_no_growth_has_no_total_but_a_forecast():
    result = growth(AWKWARD["no growth"])
    assert result.summary[-1] == "This log cannot say how many defects are left."
    assert (result["remaining"].value, result["remaining"].text) == (None, "no end in sight")
    row = models(result)["goel-okumoto"]
    assert (row["status"], row["total"], row["note"]) == ("limit", None, "no end in sight")
    assert result["forecast"].low <= 1 <= result["forecast"].high
    assert not result.carry_overs
    assert "Goel-Okumoto (no limit on a)" in result.notes[-1]


def test_a_failure_at_time_0_stops_only_the_curves_that_cannot_have_it():
    rows = models(growth(AWKWARD["failure at 0"]))
    assert rows["goel-okumoto"]["status"] == "converged"
    assert (rows["weibull"]["status"], rows["weibull"]["note"]) == ("failed", "undefined at time 0")


def test_no_failure_bounds_the_rate_by_the_rule_of_three():
    result = growth(AWKWARD["none"])
    assert result["intensity"].value is None
    assert result["intensity"].high == pytest.approx(-math.log(0.05) / 10)
    assert result["remaining"].text == "no estimate"


def test_one_failure_is_too_few():
    result = growth(AWKWARD["one"])
    assert result["remaining"].value is result["laplace"].value is None
    assert result.badge == "few data"


def test_a_long_tail_leaves_nothing_and_gives_no_huge_mttf():
    result = growth(AWKWARD["long tail"], model="goel-okumoto")
    assert models(result)["goel-okumoto"]["total"] == pytest.approx(30)
    assert all(row["aic"] for row in models(result).values())
    assert result["forecast"].value == 0
    assert result["mttf"].text == "too long to estimate"
    assert any("lower than a log this long can show" in text for text in result.warnings)


@pytest.mark.parametrize("model", ["goel-okumoto", "jelinski-moranda"])
def test_failure_30_of_a_total_of_25_is_not_expected(model):
    log = times(-100 * np.log1p(-np.arange(1, 24) / 25.5), 240)
    result = growth(log, model=model, failure=30)
    assert 23 < models(result)[model]["total"] < 28
    assert result["failure_time"].value is None
    assert result["failure_time"].text == "not expected to come"


def test_the_failure_after_136_is_137(public_logs):
    result = growth(read_file(public_logs / "sfrat-sys1.csv").data, failure=2)
    assert result.table("next_failures").rows[0][0] == 137
    assert (result["failure_time"].value, result["failure_time"].remark) == (33, "already seen")


@pytest.mark.parametrize("log", [decaying(80), EXAMPLE], ids=["times", "counts"])
def test_seconds_and_hours_give_the_same_answers(log):
    if log.kind == "times":
        seconds = FailureTimes(tuple(3600 * t for t in log.times), 3600 * log.end)
    else:
        seconds = FailureCounts(tuple(3600 * t for t in log.ends), log.counts)
    one, other = growth(log, horizon=log.end / 5), growth(seconds, horizon=seconds.end / 5)
    assert list(models(one)) == list(models(other))
    scales = {"forecast": 1, "remaining": 1, "reliability": 1, "mttf": 3600, "intensity": 1 / 3600}
    for name, scale in scales.items():
        for end in ("value", "low", "high"):
            assert getattr(other[name], end) == pytest.approx(getattr(one[name], end) * scale)
    assert one["laplace"].value == pytest.approx(other["laplace"].value)


def test_the_same_input_gives_the_same_output_with_or_without_plots():
    assert repr(growth(**PLANNING)) == repr(growth(**PLANNING))
    bare = run("growth", data=EXAMPLE, context=Context(plots=False))
    assert (bare.plots, bare.values) == ((), growth().values)


def test_until_is_the_log_cut_short():
    log = decaying(80)
    cut = FailureTimes(tuple(t for t in log.times if t <= 600), 600)
    assert growth(log, until=600).values == growth(cut).values
    assert growth(until=12.7).values == growth(counts(EXAMPLE.counts[:12])).values
    assert growth(until=12.7)["horizon"].value == 2


def test_until_past_the_end_invents_no_quiet_time():
    result = growth(until=500)
    assert result.values == growth().values
    assert "All of it is used" in result.warnings[0]


def test_the_record_is_what_a_user_would_have_seen_then():
    row = growth().table("backtest").records()[-1]
    then = growth(until=row["at"], horizon=row["horizon"])["forecast"]
    assert then.kind is RangeKind.PREDICTION
    assert (row["forecast"], row["low"], row["high"]) == (then.value, then.low, then.high)
    assert row["came"] == sum(EXAMPLE.counts[round(row["at"]) :])


def test_the_hold_out_error_comes_from_a_fit_that_never_saw_the_end():
    expected = growth(until=16, horizon=4, model="weibull")["expected"].value
    error = models(growth())["weibull"]["holdout_error"]
    assert error == pytest.approx(expected - sum(EXAMPLE.counts[16:]))


def test_close_fits_that_disagree_on_what_remains_are_named(public_logs):
    result = growth(read_file(public_logs / "sfrat-sys1.csv").data, model="goel-okumoto")
    assert result["remaining"].value == pytest.approx(6.880914, rel=1e-5)
    assert result["remaining_most"].text == "no end in sight"
    assert any("fits clearly better than Goel-Okumoto" in text for text in result.warnings)


def test_a_relapse_is_not_called_growth():
    result = growth(counts([60, 45, 30, 20, 10, 5, 2, 1, 1, 3, 9, 16]))
    assert result["laplace"].value < -5
    assert result.tone is not Tone.GOOD
    assert any("rose during the last third" in text for text in result.warnings)


def test_carried_ranges_hold_the_intervals_and_are_valid_inputs(public_logs):
    log = read_file(public_logs / "sfrat-sys1.csv").data
    result = growth(log, model="goel-okumoto")
    carried = {one.model: one for one in result.carry_overs}
    assert carried.keys() == {"musa", "s-shaped", "hyperexponential", "laprie", "dynamics"}
    low, high = map(float, carried["dynamics"].inputs["f0"].split(".."))
    total = goel_okumoto_bounds(log, 0.9).total
    assert 123.3 < low <= total[0] < total[1] <= high < 164.7
    assert carried["musa"].basis == "90% confidence intervals of the goel-okumoto fit"
    ranges = {
        model: run(model, one.inputs, context=Context(plots=False))
        for model, one in carried.items()
    }
    musa, fitted = ranges["musa"]["intensity"], result["intensity"]
    assert musa.low < fitted.low < fitted.high < musa.high


def test_plots():
    result = growth(decaying(500), overlay="gamma; power-law", target_intensity=0.01)
    plots = {plot.name: plot for plot in result.plots}
    assert list(plots)[1:] == [
        "failures",
        "intensity",
        "models",
        "residuals",
        "trend",
        "running_mean",
    ]
    first = result.plots[0]
    assert first.series[0].style == "bars" and sum(first.series[0].y) == 500
    assert {mark.label for mark in first.marks} >= {"now", "target"}
    assert [one.label for one in plots["models"].series[1:]] == ["Gamma", "Power law"]
    assert all(len(s.x) == len(s.y) <= 200 for plot in result.plots for s in plot.series)
    (band,) = plots["failures"].bands
    assert (band.x[0], band.low[0], band.high[0]) == (1000, 500, 500)
    assert band.high[-1] == 500 + result["forecast"].high


def test_a_dated_log_is_asked_and_answered_in_dates():
    log = FailureCounts(EXAMPLE.ends, EXAMPLE.counts, Calendar(datetime(2026, 1, 5), "weeks"))
    result = growth(log, forecast_to="2026-06-21", mission="7 days", failure=181)
    assert (result["horizon"].value, result["mission"].value) == (4, 1)
    assert "by 21 Jun 2026" in result.summary[0] and "2026" in result["failure_time"].says
    assert all(plot.calendar == log.calendar for plot in result.plots)


@pytest.mark.parametrize("name", ["duane", "crow-amsaa"])
def test_other_names_of_the_power_law(name):
    result = growth(model=name, overlay=name)
    assert result.values == growth(model="power-law").values
    table = result.table("models")
    assert table.rows[table.chosen][0] == "power-law"


def test_an_edit_of_the_horizon_or_a_target_fits_nothing_again(monkeypatch):
    context = Context()
    first = run("growth", data=EXAMPLE, context=context)
    monkeypatch.setattr("domain.curves.fitting.maximise_in_box", None)
    monkeypatch.setattr("domain.curves.profile_likelihood.maximise_in_box", None)
    for weeks in range(5, 45):  # more edits than a memo has entries
        inputs = {"horizon": weeks, "target_intensity": 1 / weeks}
        quick = replace(context, plots=False, tables=False)
        result = run("growth", inputs, data=EXAMPLE, context=quick)
    assert result["forecast"].high > first["forecast"].high
    assert run("growth", data=EXAMPLE, context=context).tables == first.tables


def test_progress_rises_and_can_cancel():
    shares = []
    run("growth", PLANNING, data=EXAMPLE, context=Context(progress=lambda s, _: shares.append(s)))
    assert shares == sorted(shares)
    assert len(shares) > 50

    def cancel(share, doing):
        if share > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        run("growth", data=EXAMPLE, context=Context(progress=cancel))


@pytest.mark.parametrize(
    ("log", "inputs", "field"),
    [
        (EXAMPLE, {"until": 0.5}, "until"),
        (EXAMPLE, {"horizon": 1e9}, "horizon"),
        (EXAMPLE, {"model": "geometric"}, "model"),
        (EXAMPLE, {"cost_test_fix": 1, "cost_testing": 1}, "cost_field_fix"),
        (times([0]), {}, "data"),
    ],
)
def test_bad_input_names_its_field(log, inputs, field):
    with pytest.raises(InputError) as caught:
        growth(log, **inputs)
    assert caught.value.field == field
