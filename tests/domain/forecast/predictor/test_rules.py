"""Each rule that follows the learned part, seen through `predict`.

A rule must hold whatever was learned, so most tests put known paths in place of the learned ones.
Expected values come from those paths and the rule as docs/methods/predictor.md states it.
"""

from dataclasses import replace

import numpy as np
import pytest

from domain.forecast.predictor import pipeline, predict
from domain.forecast.predictor.draws import AHEAD, normal_draws
from domain.forecast.predictor.features import features_of
from tests.domain.forecast.predictor.made_logs import ODD, counted, poisson_log

AGE = 20
STEADY = [500] * AGE
RISING = np.linspace(100, 900, AGE).round()
DECLINED = np.geomspace(2000, 100, AGE).round()
# Its last quarter has 0.56 of the failures of the first: halfway from declined to not declined.
HALF_DECLINED = np.repeat([1000, 820, 680, 560], 5)
FAR = (6, 12, 25, 60)


@pytest.fixture
def given(monkeypatch):
    """Predicts as if the median rate had been learned to be `course` times the log's mean rate."""

    def predict_given(counts, course=1.0, spread=0.1, real_share=0.0):
        log_rates = np.log(course * np.ones(len(AHEAD)))[:, None] + spread * normal_draws()
        monkeypatch.setattr(pipeline, "learned_paths", lambda *_: (log_rates, real_share))
        return predict(counted(counts))

    return predict_given


@pytest.fixture
def with_past(monkeypatch):
    """Makes every log's fitted past have these figures."""

    def set_figures(**figures):
        def changed_features(log):
            features = features_of(log)
            return replace(features, past=replace(features.past, **figures))

        monkeypatch.setattr(pipeline, "features_of", changed_features)

    return set_figures


def rate(prediction, ages, quantile=0.5):
    return np.quantile(prediction.rate(ages * AGE), quantile)


def share_endless(prediction):
    return np.isinf(prediction.failures(np.inf)).mean()


def test_one_path_in_ten_takes_a_late_surge_for_real(given):
    counts = [100] * 16 + [400] * 4
    prediction = given(counts)
    assert rate(prediction, 0, 0.9) == pytest.approx(400, rel=0.1)
    assert rate(prediction, 0.2, 0.9) > 360
    assert rate(prediction, 0) == pytest.approx(np.mean(counts), rel=0.01)
    assert rate(prediction, 0.5, 0.9) < 1.2 * np.mean(counts)


def test_a_surge_is_carried_on_but_hardly_extrapolated(given):
    prediction = given(np.geomspace(10, 3000, AGE).round())
    further_rise = rate(prediction, 0.2, 0.9) / rate(prediction, 0, 0.9)
    assert further_rise == pytest.approx(np.exp(0.2), rel=0.01)


def test_an_uncertain_rise_may_be_steeper_than_it_looks(given, with_past):
    level = np.zeros(len(AHEAD))
    with_past(log_rates=level, log_rate_sds=level + 0.5, chance_falling=0.25)
    prediction = given(STEADY, course=0.5)
    assert rate(prediction, 0, 0.9) == pytest.approx(500, rel=0.01)
    assert rate(prediction, 0.2, 0.9) == pytest.approx(500 * np.exp(0.25 * 0.5), rel=0.01)


def test_one_path_in_ten_takes_a_late_lull_for_real(given):
    counts = [400] * 16 + [100] * 4
    prediction = given(counts)
    assert rate(prediction, 0, 0.1) == pytest.approx(100, rel=0.15)
    assert rate(prediction, 0) == pytest.approx(np.mean(counts), rel=0.01)


@pytest.mark.parametrize(
    ("counts", "trend", "slope", "outermost"),
    [(RISING, "rising", -0.5, 0.02), (DECLINED, "falling", 0.5, 0.98)],
)
def test_the_median_keeps_to_a_clear_trend_for_one_more_length(
    given, counts, trend, slope, outermost
):
    course = np.exp(slope * np.minimum(AHEAD, 3))
    prediction, mean = given(counts, course, spread=1), np.mean(counts)
    assert prediction.trend == trend
    assert rate(prediction, 1) == pytest.approx(rate(prediction, 0), rel=0.01)
    assert rate(prediction, 1.8) == pytest.approx(mean * np.exp(1.8 * slope), rel=0.01)
    as_learned = mean * np.exp(slope + np.quantile(normal_draws()[0], outermost))
    assert rate(prediction, 1, outermost) == pytest.approx(as_learned, rel=0.01)


@pytest.mark.parametrize(("chance_falling", "rise_left"), [(0.79, 1), (0.85, 0.5), (0.9, 0)])
def test_that_rule_fades_in_as_the_trend_becomes_clear(given, with_past, chance_falling, rise_left):
    with_past(chance_falling=chance_falling)
    prediction = given(STEADY, course=np.exp(np.minimum(AHEAD, 1)))
    assert np.log(rate(prediction, 1) / 500) == pytest.approx(rise_left, abs=0.01)


def test_a_log_that_has_died_away_is_not_forecast_to_rise(given):
    prediction = given([60] + [0] * 19, course=np.exp(np.minimum(AHEAD, 1)))
    assert rate(prediction, 1) == pytest.approx(rate(prediction, 0), rel=0.02)


def test_no_rate_is_over_three_million_times_the_mean(given):
    assert rate(given(STEADY, course=1e300), 1) == pytest.approx(500 * np.exp(15), rel=0.01)


@pytest.mark.parametrize(
    ("counts", "real_share", "power"),
    [(DECLINED, 1, 1), (DECLINED, 0.5, 0.5), (DECLINED, 0, 0), (HALF_DECLINED, 1, 0.5)],
)
def test_far_ahead_a_real_log_that_has_declined_falls_by_a_further_1_over_age(
    given, counts, real_share, power
):
    prediction = given(counts, spread=0, real_share=real_share)
    for ages in (3, *FAR):
        expected = np.mean(counts) * (4 / (1 + ages)) ** power
        assert rate(prediction, ages) == pytest.approx(expected, rel=0.04)


def test_far_ahead_a_real_log_that_has_not_declined_goes_on_as_learned(given):
    prediction = given(STEADY, spread=0, real_share=1)
    assert [rate(prediction, ages) for ages in FAR] == pytest.approx([500] * 4, rel=0.01)


def test_far_ahead_a_clean_curve_that_has_declined_never_rises(given):
    course = np.interp(AHEAD, (3, 6, 60), (0.1, 0.05, 1))
    prediction = given(DECLINED, course, spread=0)
    lowest = 0.05 * np.mean(DECLINED)
    assert [rate(prediction, ages) for ages in FAR] == pytest.approx([lowest] * 4, rel=0.01)


def test_no_silence_proves_that_the_last_failure_has_come(given):
    prediction = given([60] + [0] * 19, course=1e-30)
    for ages in (1, 3, 60):
        assert AGE * rate(prediction, ages) == pytest.approx(0.08 / (1 + ages) ** 2, rel=0.01)
    assert np.quantile(prediction.failures(np.inf), [0.5, 0.95]).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("counts", "share"), [(STEADY, 0.25), (HALF_DECLINED, 0.125), (DECLINED, 0)]
)
def test_without_a_decline_the_busiest_quarter_keep_their_rate_for_ever(given, counts, share):
    prediction = given(counts, course=np.where(AHEAD <= 3, 1, 0.01))
    at_three = prediction.rate(3 * AGE)
    kept = np.isclose(prediction.rate(1e6 * AGE), at_three)
    assert kept.mean() == pytest.approx(share, abs=0.005)
    assert share_endless(prediction) == kept.mean()
    assert (at_three[kept] > at_three[~kept].max()).all()


@pytest.mark.parametrize(("fallen_to", "share"), [(0.36, 0.25), (0.3, 0)])
def test_a_path_that_has_fallen_to_a_third_is_not_kept_up(given, fallen_to, share):
    prediction = given(STEADY, course=np.where(AHEAD < 3, 1, fallen_to), spread=0.01)
    assert share_endless(prediction) == pytest.approx(share, abs=0.005)


def test_in_the_end_the_other_rates_fall_as_the_cube_of_age(given):
    prediction = given(DECLINED, course=0.1)
    assert prediction.rate(121 * AGE) == pytest.approx(prediction.rate(60 * AGE) / 2**3)


@pytest.mark.parametrize(("times_seen", "share"), [(57, 0), (63, 1)])
def test_a_path_with_over_60_times_the_failures_seen_has_no_end(given, times_seen, share):
    # A level rate gives 60 lengths' worth of failures, and then 61 / 2 in its tail.
    prediction = given(DECLINED, course=times_seen / (60 + 61 / 2), spread=0)
    assert share_endless(prediction) == share


def variance_over_mean(prediction, horizon):
    """Of the chance scatter around each path's own expected count."""
    expected = prediction.expected(horizon)
    return np.mean((prediction.failures(horizon) - expected) ** 2 / expected)


@pytest.mark.parametrize("batch", [0, 10, 1000])
def test_six_tenths_of_the_overdispersion_comes_again_as_batches(batch):
    random, found = np.random.default_rng(1), []
    for _ in range(12):
        means = np.full(48, 30.0)
        if batch:
            means = batch * random.poisson(means)  # a count's variance is 1 + batch times its mean
        found.append(variance_over_mean(predict(counted(random.poisson(means))), 10))
    assert np.mean(found) == pytest.approx(1 + 0.6 * batch, rel=0.2)


def test_no_batch_is_so_large_that_a_length_of_the_log_would_pass_without_several():
    prediction = predict(counted([0, 300, 0, 0, 0, 300, 0]))
    assert 10 < variance_over_mean(prediction, 70) < 0.1 * 600


@pytest.mark.parametrize(
    ("total", "size", "trend"),
    [
        (lambda t: 1 - np.exp(-2 * t), 1000, "falling"),
        (lambda t: t**2, 1000, "rising"),
        (lambda t: t, 5000, "flat"),
        (lambda t: t, 5, "unknown"),
    ],
)
def test_the_trend_of_a_known_curve_is_named(total, size, trend):
    random = np.random.default_rng(2)
    trends = [predict(poisson_log(random, total, size)).trend for _ in range(10)]
    assert trends.count(trend) >= 7


@pytest.mark.parametrize(
    ("chance_falling", "slope", "slope_sd", "trend"),
    [
        (0.91, -2, 1, "falling"),
        (0.89, -2, 1, "unknown"),
        (0.09, 2, 1, "rising"),
        (0.11, 2, 1, "unknown"),
        (0.7, -0.35, 0.6, "flat"),
        (0.7, -0.45, 0.6, "unknown"),
    ],
)
def test_where_one_word_for_the_trend_ends(with_past, chance_falling, slope, slope_sd, trend):
    with_past(chance_falling=chance_falling, slope=slope, slope_sd=slope_sd)
    assert predict(counted(STEADY)).trend == trend


@pytest.mark.parametrize(
    ("last_quarter", "chance_falling", "trend"),
    [(14, 0.6, "falling"), (16, 0.6, "unknown"), (14, 0.5, "unknown")],
)
def test_a_log_that_has_all_but_died_away_is_falling(
    with_past, last_quarter, chance_falling, trend
):
    with_past(chance_falling=chance_falling, slope_sd=5)
    assert predict(counted(np.repeat([100, 60, 30, last_quarter], 5))).trend == trend


def test_a_long_silence_is_falling_though_it_shows_no_slope():
    assert predict(ODD["all at time 0"]).trend == "falling"
