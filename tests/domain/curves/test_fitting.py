"""Maximum likelihood: references, a high-precision oracle, limits and long logs."""

import math
from dataclasses import replace

import numpy as np
import pytest

from domain.curves.fitting import MODELS, Fit, FitStatus, NoFit, fit, ranked
from domain.curves.goodness_of_fit import goodness_of_fit
from tests.domain.curves import textbook
from tests.domain.curves.logs import best_known, counts, decaying, read_logs, samples, times

BY_ID = {law.id: law for law in MODELS}


def fitted(model, log):
    return fit(BY_ID[model], samples(log))


def parameters(found):
    with np.errstate(all="ignore"):
        return {name: float(value[0, 0]) for name, value in found.curves.parameters().items()}


@pytest.fixture(scope="module")
def logs(public_logs):
    return read_logs(public_logs)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("goel-okumoto", {"a": 142.880914, "b": 3.4203784e-5}),
        ("jelinski-moranda", {"N": 141.902892, "phi": 3.4966516e-5}),
        ("geometric", {"D": 0.010630373, "phi": 0.97711477}),
    ],
)
def test_sfrat_references(logs, model, expected):
    assert parameters(fitted(model, logs["sfrat-sys1.csv"])) == pytest.approx(expected, rel=1e-7)


def test_reference_likelihood_and_criteria(logs):
    found = fitted("goel-okumoto", logs["sfrat-sys1.csv"])
    assert found.log_likelihood == pytest.approx(-974.80653, abs=1e-5)
    assert found.aic == pytest.approx(2 * 974.80653 + 4)
    assert found.bic == pytest.approx(2 * 974.80653 + 2 * math.log(136))


def test_every_fit_reaches_the_best_known(logs, public_logs):
    for (name, model), known in best_known(public_logs).items():
        # A fit at a limit passes the bounded search that gave the reference, but only just.
        assert -0.001 < fitted(model, logs[name]).log_likelihood - known < 0.05, (name, model)


def mixed_log():
    random = np.random.default_rng(4)
    return times([*random.exponential(4, 25), *random.exponential(60, 45)])


def peaked_log():
    return times(np.random.default_rng(2).gamma(4, 10, 60))


@pytest.mark.parametrize("law", MODELS, ids=BY_ID)
def test_the_fit_is_a_peak_of_the_textbook_likelihood(law):
    checked = 0
    for log in (mixed_log(), peaked_log(), mixed_log().grouped(3), peaked_log().grouped(5)):
        found = fit(law, samples(log))
        if found.status is not FitStatus.CONVERGED:
            continue
        checked += 1
        best = parameters(found)
        exact = textbook.log_likelihood(law.id, log, best)
        assert found.log_likelihood == pytest.approx(exact, abs=1e-7)
        for name in best.keys() - {"p1", "p2"}:
            for factor in (0.999, 1.001):
                assert (
                    textbook.log_likelihood(law.id, log, best | {name: best[name] * factor}) < exact
                )
    assert checked


@pytest.mark.parametrize("law", MODELS, ids=BY_ID)
def test_no_likelihood_is_too_high_at_extreme_parameters(law):
    low, high = law.box
    random = np.random.default_rng(1)
    # From a millionth of the way off a limit, where textbook formulas cancel, to far inside.
    width = np.minimum(high, 4) - np.maximum(low, -3)
    points = np.maximum(low, -3) + width * 10 ** random.uniform(-6, 0, (12, len(low)))
    checked = 0
    for log in (times([2, 3, 7, 15, 16, 40], 50), counts([9, 4, 0, 5, 1, 0])):
        if isinstance(found := fit(law, samples(log)), NoFit):
            continue
        for x in points[:, None]:
            usual = parameters(replace(found, x=x))
            with np.errstate(all="ignore"):
                ours = law.log_likelihood(found.samples.exact, x)[0] + found.samples.constant
                if "a" in usual and math.isinf(usual["a"]):  # too large to report, yet finite
                    usual["a"] = (
                        log.failures
                        + found.model.curves(found.samples.fine, x).ahead(np.array([np.inf])).item()
                    )
            if all(map(math.isfinite, usual.values())):
                exact = textbook.log_likelihood(law.id, log, usual)
                checked += math.isfinite(exact)
                assert not abs(ours - exact) > 1e-3 + 1e-6 * abs(exact), (x, ours, exact)
    assert checked


@pytest.mark.parametrize(
    "model",
    ["goel-okumoto", "pareto", "musa-okumoto", "hyperexponential", "laprie", "jelinski-moranda"],
)
def test_without_growth_a_falling_curve_is_a_constant_rate(model):
    found = fitted(model, times([10, 19, 27, 34, 40]))
    assert found.status is FitStatus.LIMIT
    assert found.remaining == math.inf
    assert found.log_likelihood == pytest.approx(5 * math.log(5 / 40) - 5, abs=1e-7)


@pytest.mark.parametrize("model", ["gamma", "log-normal", "log-logistic", "frechet", "weibull"])
def test_curves_in_log_time_end_at_the_power_law(model):
    at = [1, 2, 30, 60, 80, 90, 97, 100]
    b = len(at) / sum(math.log(100 / t) for t in at)  # Crow's estimate
    expected = sum(math.log(len(at) * b * t ** (b - 1) / 100**b) for t in at) - len(at)
    found = fitted(model, times(at))
    assert found.status is FitStatus.LIMIT
    assert found.log_likelihood == pytest.approx(expected, abs=1e-7)


def test_a_curve_that_becomes_a_simpler_one_keeps_its_finite_total(logs):
    found = fitted("gompertz", logs["sfrat-sys1.csv"])
    assert found.status is FitStatus.BOUNDARY
    assert found.remaining == pytest.approx(6.880914, rel=1e-5)


def test_laprie_finds_a_drop_inside_a_period():
    log = counts([40, 41, 39, 40, 18, 5, 6, 5, 4])
    near = {"p1": 1, "p2": math.exp(-35 * 4.37), "xi1": 40, "xi2": 5}
    assert fitted("laprie", log).log_likelihood >= textbook.log_likelihood("laprie", log, near)


def test_an_unbounded_likelihood_fails_and_is_not_ranked():
    fits = [fit(law, samples(times([10, 10, 10]))) for law in MODELS]
    assert fitted("weibull", times([10, 10, 10])).status is FitStatus.FAILED
    order = ranked(fits)
    assert {one.model.id for one in order} >= {"goel-okumoto", "delayed-s"}
    assert all(isinstance(one, Fit) for one in order)
    assert [round(one.aic, 3) for one in order] == sorted(round(one.aic, 3) for one in order)


def test_gap_models_need_times():
    assert fitted("geometric", counts([5, 3, 1])).status is FitStatus.SKIPPED


def test_jelinski_moranda_never_leaves_fewer_than_none():
    found = fitted("jelinski-moranda", times([1, 2, 4, 7, 10], 1000))
    assert (found.status, found.remaining) == (FitStatus.BOUNDARY, 0)


@pytest.mark.parametrize("grouped", [False, True])
def test_a_condensed_log_loses_no_likelihood(grouped):
    log = decaying(4000).grouped(0.2) if grouped else decaying(4000)
    condensed = samples(log)
    assert len(condensed.fine.rows.at) < len(condensed.exact.rows.at) / 2
    for law in MODELS[:16] if grouped else MODELS:
        whole = fit(law, replace(condensed, fine=condensed.exact))
        assert fit(law, condensed).log_likelihood == pytest.approx(whole.log_likelihood, abs=0.005)


def test_the_fit_test_keeps_its_level_and_rejects_a_wrong_curve():
    right = [
        goodness_of_fit(fitted("goel-okumoto", decaying(150, seed))).p_value for seed in range(100)
    ]
    assert 1 <= sum(p < 0.05 for p in right) <= 12
    assert goodness_of_fit(fitted("goel-okumoto", peaked_log())).p_value < 0.01
    assert goodness_of_fit(fitted("goel-okumoto", decaying(8))) is None
