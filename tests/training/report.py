"""The figures of docs/methods/predictor.md. No log is forecast by weights that saw its project."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.stats import poisson

from domain.core.data import FailureCounts
from domain.forecast.predictor import calibrated_waits
from domain.forecast.predictor.draws import AHEAD
from domain.forecast.predictor.ensemble import Ensemble
from domain.forecast.predictor.features import Features, features_of
from domain.forecast.predictor.pipeline import predict_with
from domain.forecast.predictor.rules import FAR_DECLINE
from domain.numerics.sampling import central_interval, sample_median
from tests.training import simulation
from tests.training.logs import Log
from tests.training.scoring import Scores, cuts_of

LEVELS = (0.5, 0.8, 0.9, 0.99)
HORIZONS = (0.2, 1, 3)  # times the age of the log
DECLINE_STRENGTHS = (0, 0.5, 1, 1.5, 2)
# In proportion to the failures expected by time t. The log ends at t = 1.
CURVES = {
    "exponential": lambda t: -np.expm1(-2 * t),
    "delayed S": lambda t: 1 - np.exp(-4 * t) * (4 * t + 1),
    "logarithmic": lambda t: np.log(1 + 15 * t),
    "steady": lambda t: t,
    "rising": np.square,
    "new build": lambda t: -np.expm1(-4 * t) - 0.7 * np.expm1(-4 * np.clip(t - 0.7, 0, None)),
}


@dataclass(frozen=True, eq=False)
class Case:
    """A real log, cut at one time."""

    log: Log
    cut: float
    fold: int
    ensemble: Ensemble
    features: Features

    def predict(self, far_decline=FAR_DECLINE):
        return predict_with(self.ensemble, self.features, far_decline)

    def windows(self):
        """For each horizon that the log lasted: the horizon, its length, and what came in it."""
        for horizon in HORIZONS:
            wanted = self.cut * (1 + horizon)
            stop = self.log.last_cut_by(wanted)
            if wanted <= self.log.end and stop > self.cut:
                yield horizon, stop - self.cut, self.log.failures_in(self.cut, stop)

    def fell_to_a_third(self):
        """From its busiest quarter to its last."""
        edges = [self.cut * k / 4 for k in range(5)]
        quarters = [self.log.failures_in(edges[k], edges[k + 1]) for k in range(4)]
        return quarters[-1] <= max(quarters) / 3


def on_real_logs(logs, folds, ensembles):
    """`ensembles` has, for each fold, the one that never saw it."""
    cases = []
    for log in logs:
        fold = folds[log.family]
        for cut in cuts_of(log):
            features = features_of(log.cut_at(cut).as_data())
            cases.append(Case(log, cut, fold, ensembles[fold], features))
    _forecasts(cases)
    _recent_rate_baseline(cases)
    _bounds_on_remaining(cases)


def on_simulated_logs(ensemble, seed, size=1):
    _known_curves(ensemble, seed, runs=math.ceil(40 * size))
    _fresh_simulations(ensemble, seed, runs=math.ceil(1500 * size))


def _forecasts(cases):
    by_group, by_horizon, held = Scores(), Scores(), defaultdict(list)
    for case in cases:
        prediction = case.predict()
        for horizon, length, came in case.windows():
            failures = prediction.failures(length)
            low, _, high = central_interval(failures, 0.9)
            by_group.add(case.log.group, low, high, came)
            by_horizon.add(f"{horizon} times the age", low, high, came)
            held[case.log.group].append(_held_at_each_level(failures, came))
    by_group.show_groups("Forecasts of real logs")
    by_horizon.show_groups("The same, by horizon")
    _show_levels("The same: held at", held)


def _recent_rate_baseline(cases):
    """The last quarter's rate goes on. Its range is how wrong that was on the other folds."""
    rows = []
    for case in cases:
        start = case.log.last_cut_by(0.75 * case.cut)
        recent = case.log.failures_in(start, case.cut) + 0.5
        for horizon, length, came in case.windows():
            guess = recent * length / (case.cut - start)
            rows.append((case.log.group, case.fold, horizon, guess, came))
    if not rows:
        return
    groups, folds, horizons, guesses, counts = map(np.array, zip(*rows, strict=True))
    errors = np.log1p(counts) - np.log1p(guesses)
    group_sizes = Counter(groups)
    weights = np.array([1 / group_sizes[group] for group in groups])
    scores = Scores()
    for group, fold, horizon, guess, came in rows:
        others = (folds != fold) & (horizons == horizon)
        if not others.any():
            continue
        error_range = np.quantile(
            errors[others], [0.05, 0.95], weights=weights[others], method="inverted_cdf"
        )
        low, high = np.round(np.maximum((1 + guess) * np.exp(error_range) - 1, 0))
        scores.add(group, low, high, came)
    scores.show_groups("Baseline: the recent rate goes on")


def _bounds_on_remaining(cases):
    """The evidence for FAR_DECLINE. Later failures can refute an upper bound, and no lower one."""
    cases = [case for case in cases if case.log.end >= 2 * case.cut]
    seen = np.array([case.log.failures_in(0, case.cut) for case in cases])
    later = np.array([case.log.failures_in(case.cut, case.log.end) for case in cases])
    fell = np.array([case.fell_to_a_third() for case in cases], bool)
    print(f"The 95% bound on all failures to come, at {len(cases)} cuts")
    print(f"  {'':36}where the rate fell to a third ({fell.sum()} cuts)")
    print("  far decline  finite  of those passed  finite  median over failures seen")
    for strength in DECLINE_STRENGTHS:
        remaining = [case.predict(strength * FAR_DECLINE).failures(np.inf) for case in cases]
        bounds = np.array([central_interval(one, 0.9)[2] for one in remaining])
        finite = np.isfinite(bounds)
        if not (finite.any() and fell.any()):
            print(f"  {strength:5} times  too few cuts to tell")
            continue
        passed = np.mean(later[finite] > bounds[finite])
        size = np.median(bounds[fell] / seen[fell])
        print(
            f"  {strength:5} times  {finite.sum():6}  {passed:15.1%}"
            f"  {finite[fell].mean():6.0%}  {size:25.1f}"
        )


def _known_curves(ensemble, seed, runs):
    """Poisson counts in 40 periods, forecast for 8 more."""
    past, ahead = 40, 8
    random = np.random.default_rng(seed)
    table = {}
    for name, curve in CURVES.items():
        for failures in (30, 300, 3000):
            means = failures * np.diff(curve(np.arange(past + ahead + 1) / past)) / curve(1.0)
            true_rate = (means[past - 1] + means[past]) / 2
            true_low, true_high = poisson.interval(0.9, means[past:].sum())
            true_width = np.log1p(true_high) - np.log1p(true_low)
            rows = []
            for counts in random.poisson(means, (runs, len(means))):
                log = FailureCounts(range(1, past + 1), counts[:past])
                prediction = predict_with(ensemble, features_of(log))
                low, _, high = central_interval(prediction.failures(ahead), 0.9)
                width = np.log1p(high) - np.log1p(low)
                rate_held = _held(prediction.rate(), true_rate, 0.9)
                rows.append((low <= counts[past:].sum() <= high, rate_held, width / true_width))
            table[f"{name}, {failures} failures"] = np.mean(rows, axis=0)
    table["mean"] = np.mean(list(table.values()), axis=0)
    print(f"{'Known curves':30}forecast held  rate held  width over the true curve's")
    for name, (held, rate_held, width) in table.items():
        print(f"  {name:28}{held:13.0%}  {rate_held:9.0%}  {width:27.1f}")


def _fresh_simulations(ensemble, seed, runs):
    """New logs of the kinds that the ensemble was trained on."""
    random = np.random.default_rng([seed, 999])
    held = defaultdict(list)
    for kind in ("clean", "rough"):
        for _ in range(runs):
            simulated = simulation.simulate(random, rough=kind == "rough")
            prediction = predict_with(ensemble, features_of(simulated.log))
            came_by = dict(zip(AHEAD, simulated.later, strict=True))
            true_rates = simulated.rates[simulation.PAST_CELLS :]
            # As a user would, choose the target by what has been seen.
            target = sample_median(prediction.rate()) * simulation.log_uniform(random, 0.1, 0.7)
            true_wait = _true_wait(true_rates, target)
            waits = prediction.time_to_rate(target)
            calibrated = calibrated_waits(waits, simulated.log.end)
            # The truth is known only so far ahead.
            longest = simulation.EDGES[-1] - 1
            questions = {
                "failures in 0.2 of the age": (prediction.failures(0.2), came_by[0.2]),
                "failures in the age": (prediction.failures(1), came_by[1]),
                "rate now": (prediction.rate(), true_rates[0]),
                "time to a lower rate": (np.minimum(calibrated, longest), true_wait),
                "the same, uncalibrated": (np.minimum(waits, longest), true_wait),
            }
            for question, (samples, truth) in questions.items():
                held[f"{kind}: {question}"].append(_held_at_each_level(samples, truth))
    _show_levels("Fresh simulated logs: held at", held)


def _true_wait(true_rates, target):
    cells_over = np.flatnonzero(true_rates > target)
    if not len(cells_over):
        return 0
    return simulation.EDGES[simulation.PAST_CELLS + cells_over[-1] + 1] - 1


def _held(samples, truth, level):
    low, _, high = central_interval(samples, level)
    return low <= truth <= high


def _held_at_each_level(samples, truth):
    return [_held(samples, truth, level) for level in LEVELS]


def _show_levels(title, held):
    print(f"{title:46}", *(f"{level:5.0%}" for level in LEVELS))
    for name, rows in held.items():
        print(f"  {name:38} {len(rows):5}", *(f"{share:5.0%}" for share in np.mean(rows, axis=0)))
