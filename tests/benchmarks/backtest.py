"""Back-test the forecast beside the textbook method, and check the bounds on what remains.

python -m tests.benchmarks.backtest [FOLDER]
"""

import math
import sys
from dataclasses import astuple
from itertools import product

import numpy as np
from scipy.optimize import minimize
from scipy.stats import nbinom, poisson

from domain import run
from domain.contract import Context
from domain.growth.backtest import Cut, Trial
from domain.growth.forecast import TUNING, Forecast, Forecaster, Tuning
from domain.growth.inference.best_fit import LAWS, fit, ranked
from domain.growth.inference.sample import Samples
from domain.growth.log_arrays import LogArrays
from tests.domain.growth.logs import counts, folder_argument, read_logs

STANDARD = (0.4, 0.6, 0.8)
MANY = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8)
LEAST_COVERAGE, MOST_SCORE = 0.85, 3.0


def system(name):
    """Logs of one system, as times and as counts, are left out together."""
    return name.removesuffix(".csv").removesuffix("g").replace("sfrat-sys1", "musa-sys1")


def prepare(histories, shares):
    """A forecaster for each log and cut."""
    return [
        (name, history, at, Forecaster.of(Samples.of(past)))
        for (name, history), at in product(histories.items(), shares)
        if (past := history.until(at * history.end)).end > 0
    ]


def cases(prepared, ahead=0.2):
    return [
        (name, cut, forecaster)
        for name, history, at, forecaster in prepared
        if at + ahead < 1.001 and (cut := Cut.of(history, at, ahead))
    ]


def report(title, forecasts, confidence=0.9):
    trials = [Trial(cut.past.end, cut.horizon, made, cut.came) for cut, made in forecasts]
    coverage = np.mean([trial.held for trial in trials])
    score = np.mean([trial.score(confidence) for trial in trials])
    print(f"{title:44} {len(trials):4} cuts  coverage {coverage:4.0%}  score {score:5.2f}")
    return coverage, score


def ours(title, chosen, confidence=0.9):
    made = [(cut, forecaster.forecast(cut.horizon, confidence)) for _, cut, forecaster in chosen]
    return report(title, made, confidence)


def quantiles(distribution):
    return Forecast(*(int(count) for count in distribution.ppf([0.5, 0.05, 0.95])))


def textbook(cut):
    prepared = Samples.of(cut.past)
    best = ranked([fit(law, prepared) for law in LAWS])[:1]
    return quantiles(poisson(min(best[0].expected_within(cut.horizon), 1e9) if best else 0))


def recent_count(cut):
    since = np.array([cut.past.end - cut.horizon])
    mean = 0.75 * (cut.past.failures - cut.past.found_by(since)[0]) + 0.5
    return quantiles(nbinom(3, 3 / (3 + mean)))


def tuned(chosen):
    """The constants that make what came most likely."""

    def surprise(logs):
        tuning = Tuning(*np.exp(logs))
        parts = [(f.mixture(cut.horizon, tuning), cut.came) for _, cut, f in chosen]
        chances = [m.chance_of_at_most(np.array([max(y - 1.0, 0), y])) for m, y in parts]
        each = [high - low * (y > 0) for (low, high), (_, y) in zip(chances, parts, strict=True)]
        return -np.log(np.maximum(each, 1e-12)).mean()

    # From round numbers, so that the shipped constants do not leak in.
    start = np.log([1, 0.1, 1, 0.3, 1])
    return Tuning(*np.exp(minimize(surprise, start, method="L-BFGS-B", tol=1e-5).x))


def left_out(many, standard):
    forecasts = []
    for out in sorted({system(name) for name, _, _ in many}):
        tuning = tuned([case for case in many if system(case[0]) != out])
        for _, cut, forecaster in (case for case in standard if system(case[0]) == out):
            forecasts.append((cut, forecaster.mixture(cut.horizon, tuning).interval(0.9)))
    return forecasts


def shortened(histories):
    """Each log regrouped into 10 to 20 periods."""
    short = {}
    for i, (name, history) in enumerate(histories.items()):
        found = history.found_by(np.linspace(0, history.end, 11 + i % 11)[1:])
        short[name] = LogArrays.of(counts(np.diff(np.round(found), prepend=0)))
    return short


def check_remaining(logs):
    """Failures that came after a cut are a floor for the defects that remained at it."""
    bounded = outrun = unwarned = 0
    for log, at in product(logs.values(), STANDARD):
        result = run("growth", {"until": at * log.end}, data=log, context=Context(plots=False))
        high = result["remaining"].high
        if high is not None and math.isfinite(high):
            bounded += 1
            beaten = log.failures - result["failures"].value > high
            outrun += beaten
            unwarned += beaten and ", but " not in result.summary[2]
    print(
        f"remaining: a finite upper bound at {bounded} of {len(logs) * len(STANDARD)} cuts; "
        f"later failures passed it at {outrun}, of which the summary doubted all but {unwarned}"
    )


def main():
    logs = read_logs(folder_argument())
    histories = {name: LogArrays.of(log) for name, log in logs.items()}
    prepared = prepare(histories, MANY)
    standard = cases([one for one in prepared if one[2] in STANDARD])
    coverage, score = ours("Faultcast", standard)
    report("Best model by AIC, Poisson interval", [(c, textbook(c)) for _, c, _ in standard])
    report("Recent count, negative binomial", [(c, recent_count(c)) for _, c, _ in standard])
    many = cases(prepared)
    if len({system(name) for name in logs}) > 1:
        report("Faultcast, tuned without the system tested", left_out(many, standard))
    ours("Cuts at 20%, 30%, ... 80%", many)
    ours("Regrouped into 10 to 20 periods", cases(prepare(shortened(histories), STANDARD)))
    for ahead in (0.01, 0.05, 0.1, 0.4, 0.6):
        ours(f"Horizon {ahead:.0%} of the log", cases(prepared, ahead))
    for confidence in (0.5, 0.8, 0.95, 0.99):
        ours(f"Confidence {confidence:.0%}", many, confidence)
    print("constants shipped:", astuple(TUNING), "fitted:", np.round(astuple(tuned(many)), 2))
    check_remaining(logs)
    return coverage < LEAST_COVERAGE or score > MOST_SCORE


if __name__ == "__main__":
    sys.exit(int(main()))
