from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from domain import Context, FailureCounts, InputError, run
from tests.domain.methods.effort.effort_logs import (
    CORPUS,
    HAZARDS,
    REFERENCES,
    corpus_logs,
    log_likelihood,
    made_up,
)

QUICK = Context(plots=False, tables=False)
LOG = made_up(0)[0]
HOURS, MEETINGS = (np.array(column) for _, column in LOG.efforts)


def with_columns(**columns):
    return replace(LOG, efforts=columns)


@pytest.mark.skipif(not CORPUS.exists(), reason="the public logs are not in ../shared/data")
@pytest.mark.parametrize(("name", "link", "columns", "best", "total", "betas"), REFERENCES)
def test_reference_fits(name, link, columns, best, total, betas):
    result = run("effort", {"link": link, "covariates": columns}, data=corpus_logs()[name])
    assert result["log_likelihood"].value == approx(best, abs=1e-5)
    assert result["total"].value == (total and approx(total, rel=3e-4))
    found = [row["coefficient"] for row in result.table("coefficients").records()]
    assert found == approx(betas, rel=2e-3)


@pytest.mark.parametrize("link", HAZARDS)
@pytest.mark.parametrize("seed", range(3))
def test_a_general_optimiser_finds_nothing_better(link, seed):
    log = made_up(seed, periods=12, total=40)[0]
    ours = run("effort", {"link": link, "covariates": "all"}, data=log, context=QUICK)
    with np.errstate(all="ignore"):
        theirs = min(
            minimize(lambda b: -log_likelihood(log, link, b / [1, 20, 5]), [start, 0, 0]).fun
            for start in (-4, -1.5)
        )
    assert -theirs - 1e-4 <= ours["log_likelihood"].value <= -theirs + 0.1


def test_the_choice_is_the_least_aic_of_all_columns_and_links():
    every = {
        (columns, link): run(
            "effort", {"covariates": columns, "link": link}, data=LOG, context=QUICK
        )["aic"].value
        for columns in ("none", "Test hours", "meetings", "Test hours; meetings")
        for link in HAZARDS
    }
    result = run("effort", data=LOG)
    assert (result["covariates"].text, result["link"].text) == min(every, key=every.get)
    first = result.table("effects").records()[0]
    assert (first["effort"], first["finding"]) == ("Test hours", "finds defects")


def test_among_many_columns_the_one_that_matters_is_found():
    noise = np.random.default_rng(1).uniform(size=(9, len(HOURS)))
    log = with_columns(**{f"n{i}": x for i, x in enumerate(noise)}, hours=HOURS)
    assert "hours" in run("effort", data=log, context=QUICK)["covariates"].text


def test_the_units_of_effort_do_not_matter():
    plain, scaled = (
        run("effort", data=with_columns(hours=x), context=QUICK)
        for x in (HOURS, HOURS * 1e9 + 1e12)
    )
    for name in ("log_likelihood", "total", "forecast"):
        assert scaled[name].value == approx(plain[name].value, rel=1e-5)


def test_ranges_hold_on_logs_that_follow_the_model():
    held = 0
    for seed in range(30):
        log, left = made_up(seed)
        low, high = run("effort", data=log, context=QUICK)["remaining"].ends
        held += low <= left <= high < 20 * left
    assert held >= 24


def test_counts_that_only_follow_effort_have_no_total_and_still_a_forecast():
    log = FailureCounts(range(1, 13), [2, 8] * 5 + [3, 12], efforts={"hours": [10, 30] * 6})
    result = run("effort", {"plan": "30; 10"}, data=log)
    assert (result["total"].value, result["remaining"].high) == (None, np.inf)
    assert result["forecast"].value == approx(52 / 6 + 13 / 6)
    assert "cannot say" in result.summary[-1]


@pytest.mark.parametrize("told", ["", "all"])
def test_columns_that_move_together_are_named(told):
    log = with_columns(hours=HOURS, runs=3 * HOURS + MEETINGS / 4)
    warnings = run("effort", {"covariates": told}, data=log).warnings
    assert any("hours and runs move together" in warning for warning in warnings)


def test_a_copy_and_a_constant_are_left_out():
    log = with_columns(hours=HOURS, minutes=60 * HOURS, staff=np.full(len(HOURS), 0.1))
    result = run("effort", {"covariates": "all"}, data=log)
    alone = run("effort", {"covariates": "hours"}, data=log)
    assert result["log_likelihood"].value == approx(alone["log_likelihood"].value)
    assert [warning.split()[0] for warning in result.warnings] == ["minutes", "staff"]


def test_a_running_total_is_used_only_when_named():
    log = with_columns(hours=HOURS, so_far=np.cumsum(HOURS))
    assert "so_far" not in str(run("effort", data=log).table("models").rows)
    told = run("effort", {"covariates": "so far"}, data=log)
    assert told.table("plan").rows[0][1] > HOURS.sum() and "running total" in told.warnings[-1]


@pytest.mark.parametrize(
    "counts",
    [(9, 0, 0, 0, 0, 0), (0, 0, 0, 0, 0, 1), (0, 5, 0, 5, 0, 5), (10**15, 1, 10**9, 0, 7, 10**12)],
)
@pytest.mark.parametrize("link", HAZARDS)
def test_odd_counts_give_ordered_ranges(counts, link):
    log = FailureCounts(range(1, 7), counts, efforts={"a": (0, 1) * 3, "b": (5, 1, 1e-9, 2, 9, 3)})
    result = run("effort", {"covariates": "all", "link": link, "plan": "a=1e50"}, data=log)
    for name in ("forecast", "remaining", "total"):
        assert 0 <= result[name].low <= result[name].high and result[name].doubts


@pytest.mark.parametrize(
    ("log", "inputs", "field", "words"),
    [
        (with_columns(), {}, "data", "no column of effort"),
        (LOG, {"until": 4}, "data", "too few periods"),
        (LOG, {"until": 5, "covariates": "all"}, "covariates", "at most 1 column"),
        (replace(LOG, counts=[0] * 20), {}, "data", "no failure"),
        (LOG, {"covariates": "meeting"}, "covariates", 'Did you mean "meetings"'),
    ],
)
def test_what_cannot_be_fitted_is_refused(log, inputs, field, words):
    with pytest.raises(InputError, match=words) as caught:
        run("effort", inputs, data=log)
    assert caught.value.field == field
