"""Profile bounds and planning, against profiles and closed forms worked out apart."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq, minimize, minimize_scalar

from domain import run
from domain.core.contract import Context
from domain.curves.goel_okumoto import goel_okumoto_bounds
from sessions.importing import read_file
from tests.domain.curves.logs import counts, decaying, times

DROP = 2.705543 / 2  # chi-square at 90%, over 2
LOG = decaying(60)
AT, END = np.array(LOG.times), LOG.end


def result(log=LOG, model="goel-okumoto", **inputs):
    return run("growth", {"model": model, **inputs}, data=log, context=Context(plots=False))


def estimates(found):
    return {row["parameter"]: row["value"] for row in found.table("parameters").records()}


def best_likelihood(found, model):
    return next(r for r in found.table("models").records() if r["model"] == model)["log_likelihood"]


def goel_okumoto_profile(total_of):
    """The best likelihood when the total is tied to the rate."""

    def loss(log_b):
        b = math.exp(log_b)
        a = total_of(b)
        return a * -math.expm1(-b * END) - len(AT) * math.log(a * b) + b * AT.sum()

    return -minimize_scalar(loss, bounds=(-9, -4), options={"xatol": 1e-10}).fun


def test_reference_interval(public_logs):
    bounds = goel_okumoto_bounds(read_file(public_logs / "sfrat-sys1.csv").data, 0.9)
    assert bounds.total == pytest.approx((123.324, 164.628), abs=1e-3)


@pytest.mark.parametrize(
    ("name", "total"),
    [
        ("remaining", lambda x, b: x * math.exp(b * END)),
        ("intensity", lambda x, b: x * math.exp(b * END) / b),
        ("mttf", lambda x, b: math.exp(b * END) / (b * x)),
        ("reliability", lambda x, b: math.log(x) * math.exp(b * END) / math.expm1(-b * 50)),
        ("time_to_intensity", lambda x, b: 1e-4 * math.exp(b * (END + x)) / b),
        ("release_time", lambda x, b: 0.002 / 9 * math.exp(b * x) / b),
        (
            "time_to_reliability",
            lambda x, b: math.log(0.99) * math.exp(b * (END + x)) / math.expm1(-b * 50),
        ),
    ],
)
def test_each_bound_lies_on_the_profile(name, total):
    costs = {"cost_test_fix": 1, "cost_field_fix": 10, "cost_testing": 0.002}
    found = result(mission=50, target_intensity=1e-4, target_reliability=0.99, **costs)
    value, top = found[name], best_likelihood(found, "goel-okumoto")
    assert value.low < value.value < value.high
    assert "Goel-Okumoto" in value.remark
    for x, drop in ((value.value, 0), (value.low, DROP), (value.high, DROP)):
        assert top - goel_okumoto_profile(lambda b, x=x: total(x, b)) == pytest.approx(
            drop, abs=3e-3
        )


def test_bounds_of_a_three_parameter_curve_lie_on_the_profile():
    found = result(decaying(200), "weibull")
    at = np.array(decaying(200).times)

    def loss(free, left):
        scale, k = np.exp(free)
        a = left * np.exp((END / scale) ** k)
        density = np.log(a * k / scale) + (k - 1) * np.log(at / scale) - (at / scale) ** k
        return a - left - density.sum()

    for left in (found["remaining"].low, found["remaining"].high):
        profile = -minimize(loss, [6, 0], (left,), "Nelder-Mead", tol=1e-9).fun
        assert best_likelihood(found, "weibull") - profile == pytest.approx(DROP, abs=5e-3)


def test_jelinski_moranda_bounds_lie_on_the_profile():
    found = result(model="jelinski-moranda")
    gaps, n = np.diff(AT, prepend=0, append=END), len(AT)

    def profile(total):
        left = total - np.arange(n + 1)
        return n * math.log(n / (left @ gaps)) + np.log(left[:-1]).sum() - n

    value = found["remaining"]
    high = brentq(lambda x: profile(n + value.value) - profile(n + x) - DROP, value.value, 500)
    assert value.high == pytest.approx(high, rel=1e-3)


def test_the_interval_covers_the_true_total_as_often_as_it_says():
    random = np.random.default_rng(0)
    logs = [decaying(random.poisson(100 * -math.expm1(-3)), seed) for seed in range(150)]
    totals = [goel_okumoto_bounds(log, 0.9).total for log in logs]
    assert 0.83 < np.mean([low <= 100 <= high for low, high in totals]) < 0.96


def test_a_bound_is_open_where_a_constant_rate_fits_nearly_as_well():
    bounds = goel_okumoto_bounds(counts([6, 5, 6, 4, 5, 4]), 0.9)
    assert (bounds.total[1], bounds.remaining[1], bounds.rate[0]) == (math.inf, math.inf, 0)
    assert 0 < bounds.remaining[0] < bounds.total[0] < math.inf


@pytest.mark.parametrize("log", [times([], 5), times([], 0), times([3]), counts([7, 0, 0])])
def test_a_log_with_no_fit_sets_no_limit(log):
    assert goel_okumoto_bounds(log, 0.9).total == (0, math.inf)


def test_next_failures_follow_the_curve():
    found = result(next=2)
    a, b = estimates(found).values()
    first, second = found.table("next_failures").records()
    assert (first["failure"], second["failure"]) == (61, 62)
    assert a * (math.exp(-b * END) - math.exp(-b * first["time"])) == pytest.approx(math.log(2))
    assert END < first["low"] < first["time"] < second["time"] < second["high"]


@pytest.mark.parametrize("model", ["jelinski-moranda", "geometric"])
def test_the_next_gap_of_a_gap_model_is_exponential(model):
    found = result(model=model, mission=30)
    first, phi = estimates(found).values()
    rate = phi * (first - 60) if model == "jelinski-moranda" else first * phi**60
    assert found["intensity"].value == pytest.approx(rate)
    assert found["reliability"].value == pytest.approx(math.exp(-30 * rate))
    assert found.table("next_failures").rows[0][1] == pytest.approx(END + math.log(2) / rate)


def test_a_target_that_is_met_takes_no_more_time():
    assert result(target_intensity=5)["time_to_intensity"].high == 0


def test_a_target_met_only_before_the_peak_waits_for_the_fall():
    log = counts([1, 2, 3, 4, 5, 6, 6, 7, 7, 7])
    now = result(log, "delayed-s")
    a, b = estimates(now).values()
    target = (now["intensity"].value + a * b / math.e) / 2  # above the rate now, below its peak
    found = result(log, "delayed-s", target_intensity=target)
    release = log.end + found["time_to_intensity"].value
    assert release > 1 / b > log.end
    assert a * b * b * release * math.exp(-b * release) == pytest.approx(target)


@pytest.mark.parametrize("model", ["goel-okumoto", "gompertz", "inflection-s", "power-law"])
def test_a_target_that_cannot_be_reached_says_so(model):
    log = counts([1, 1, 2, 3, 5, 9, 17, 40])
    found = result(log, model, target_intensity=0.01, target_reliability=0.999)
    for name in ("time_to_intensity", "time_to_reliability"):
        assert (found[name].value, found[name].text) == (None, "cannot be reached")


def test_release_at_once_if_a_field_fix_costs_no_more():
    found = result(cost_test_fix=5, cost_field_fix=5, cost_testing=1)
    assert found["release_time"].value == END
