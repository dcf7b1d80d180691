"""From a log to its sample paths: its features, the learned quantiles, and then the rules."""

from dataclasses import replace
from functools import cache

import numpy as np

from domain.core.data import FailureLog
from domain.forecast.predictor import rules
from domain.forecast.predictor.ensemble import (
    CLEAN_CURVE,
    Ensemble,
    RateQuantiles,
    segments_of_paths,
)
from domain.forecast.predictor.features import Features, features_of
from domain.forecast.predictor.prediction import Prediction
from domain.forecast.predictor.weights import SHIPPED_WEIGHTS, load_ensemble
from domain.numerics.arrays import Floats


def predict(log: FailureLog) -> Prediction:
    """All the work that depends on the log alone. Raises DataError if no time was observed."""
    features = features_of(log)
    return predict_with(_shipped_ensemble(tuple(features.values)), features)


def predict_with(
    ensemble: Ensemble, features: Features, far_decline: Floats = rules.FAR_DECLINE
) -> Prediction:
    """The trainer calls this to score weights of its own, and other far declines."""
    log_rates, real_share = learned_paths(ensemble, features)
    trend = rules.trend_of(features)
    no_decline = rules.no_decline_of(features)

    log_rates = rules.cover_late_change(log_rates, features.past)
    log_rates = rules.follow_trend(log_rates, features.past, trend)
    log_rates = rules.cap_rates(log_rates)
    log_rates = log_rates + features.log_mean_rate  # from here on, failures per length of the log
    log_rates = rules.continue_decline(log_rates, 1 - no_decline, real_share, far_decline)
    log_rates = rules.add_background_rate(log_rates)
    log_rates, tail_exponents = rules.keep_busiest_paths(log_rates, no_decline)

    prediction = Prediction(
        span=features.age,
        log_rates=log_rates,
        tail_exponents=tail_exponents,
        batch_size=rules.batch_size_of(features),
        trend=trend,
        features=features,
    )
    return replace(prediction, tail_exponents=rules.tails_with_open_ends(prediction, features))


def learned_paths(ensemble: Ensemble, features: Features) -> tuple[Floats, float]:
    """Log rates relative to the mean, AHEAD by paths, and how far the log resembles a real one."""
    row = [features.values[name] for name in ensemble.feature_names]
    inputs = ensemble.standardised(np.array([row]))
    shares = ensemble.class_shares(inputs)
    quantiles = RateQuantiles.of(ensemble.outputs(inputs, shares)[0])
    recent = np.array(features.log_recent_rate)
    log_rates = quantiles.log_rates(features.past.log_rates, recent, segments_of_paths())
    return log_rates, 1 - shares[0, CLEAN_CURVE]


@cache
def _shipped_ensemble(feature_names: tuple[str, ...]) -> Ensemble:
    return load_ensemble(SHIPPED_WEIGHTS, feature_names)
