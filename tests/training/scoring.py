"""The figures of docs/methods/predictor.md. No log is forecast by a panel that saw its project."""

from collections import defaultdict
from types import SimpleNamespace

import numpy as np

from domain.forecast.predictor import calibrated_waits
from domain.forecast.predictor.features import portray
from domain.forecast.predictor.prediction import foresee
from domain.numerics.sampling import central_interval
from tests.training import corpus, simulation

LEVELS = (0.5, 0.8, 0.9, 0.99)


def future_of(log, panel):
    return foresee(portray(log), log.end, panel)


def asker(panels):
    """Answers the judge. `panels` has one for each fold, and under None one for simulated logs."""

    def ask(past, horizon):
        future = future_of(corpus.as_data(past), panels[corpus.folds().get(corpus.family(past))])
        return {
            "forecast": _range(future.failures(horizon)),
            "remaining": _range(future.failures(np.inf)),
            "intensity": _range(future.rate()),
        }

    return ask


def _range(samples):
    low, _, high = central_interval(samples, 0.9)
    return SimpleNamespace(low=low, high=high)


def _windows():
    for log in corpus.logs():
        for cut, stop, reach in corpus.judge().windows(log):
            yield log, cut, stop, reach, corpus.folds()[corpus.family(log)]


def recent_rate_baseline():
    """The last quarter's rate goes on. Its range is how wrong that was on the other projects."""
    rows = []
    for log, cut, stop, reach, fold in _windows():
        start = log.snapped(0.75 * cut)
        guess = (log.found(start, cut) + 0.5) * (stop - cut) / (cut - start)
        rows.append((guess, log.found(cut, stop), reach, fold, corpus.GROUPS.index(log.group)))
    guesses, came, reaches, folds, groups = np.array(rows).T
    errors, tally = np.log1p(came) - np.log1p(guesses), corpus.judge().Tally()
    weights = 1 / np.bincount(groups.astype(int))[groups.astype(int)]
    for guess, count, reach, fold, group in rows:
        others = (folds != fold) & (reaches == reach)
        ends = np.quantile(
            errors[others], [0.05, 0.95], weights=weights[others], method="inverted_cdf"
        )
        low, high = np.round(np.maximum((1 + guess) * np.exp(ends) - 1, 0))
        tally.add(corpus.GROUPS[group], low, high, count)
    tally.show("the recent rate")


def _held(samples, truth):
    return [
        low <= truth <= high
        for low, _, high in (central_interval(samples, level) for level in LEVELS)
    ]


def _show(title, rows):
    print(f"{title:46}", *(f"{level:5.0%}" for level in LEVELS))
    for name, held in rows.items():
        print(f"  {name:38} {len(held):5}", *(f"{share:5.0%}" for share in np.mean(held, axis=0)))


def real_levels(panels):
    rows = defaultdict(list)
    for log, cut, stop, _, fold in _windows():
        future = future_of(corpus.as_data(log.until(cut)), panels[fold])
        rows[log.group].append(_held(future.failures(stop - cut), log.found(cut, stop)))
    _show("real logs: forecast held at", rows)


def simulated_levels(panel, seed, runs=1500):
    """Fresh logs of the kinds that the panel was taught on."""
    random, rows = np.random.default_rng([seed, 999]), defaultdict(list)
    for kind in ("clean", "rough"):
        for _ in range(runs):
            one = simulation.simulate(random, kind == "rough")
            future, ahead = future_of(one.log, panel), one.rates[simulation.PAST :]
            rows[f"{kind}: failures in 0.2 of the age"].append(
                _held(future.failures(0.2), one.later[2])
            )
            rows[f"{kind}: failures in the age"].append(_held(future.failures(1), one.later[4]))
            rows[f"{kind}: rate now"].append(_held(future.rate(), ahead[0]))
            # As a user would, choose the target by what has been seen.
            target = central_interval(future.rate(), 0)[1] * simulation.between(random, 0.1, 0.7)
            over = np.flatnonzero(ahead > target)
            wait = simulation.EDGES[simulation.PAST + over[-1] + 1] - 1 if len(over) else 0
            waits = calibrated_waits(future.time_to_rate(target), one.log.end)
            waits = np.minimum(waits, simulation.EDGES[-1] - 1)
            rows[f"{kind}: time to a lower rate"].append(_held(waits, wait))
    _show("simulated logs: held at", rows)


def report(panels, seed):
    judge, ask = corpus.judge(), asker(panels)
    for part in ("forecast", "remaining", "simulated"):
        judge.JUDGES[part](corpus.logs(), ask)
    recent_rate_baseline()
    real_levels(panels)
    simulated_levels(panels[None], seed)
