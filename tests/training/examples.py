"""Training examples: what the predictor sees of a past, beside what came next."""

import numpy as np

from domain.forecast.predictor.draws import AHEAD
from domain.forecast.predictor.features import portray
from tests.training import corpus, simulation

SOURCES = (*corpus.GROUPS, "clean", "rough")
SIZES = (6000, 4000, 5000, 5000, 42_000, 10_000)


def seen(log):
    portrait = portray(log)
    return {
        "features": portrait.features,
        "shaped": portrait.past.ahead,
        "recent": [portrait.recent],
        "mean": portrait.mean,
        "clumping": portrait.clumping * portrait.scale,
    }


def real_examples(random, group, count):
    rows = []
    for log in corpus.drawn_logs(random, group, 4 * count):
        found = corpus.random_cut(random, corpus.varied(random, log))
        if found:
            past, later, reach = found
            known = {"later": later, "reach": reach, "rates": np.full(len(AHEAD), np.nan)}
            rows.append(seen(past) | known | {"fold": corpus.folds()[corpus.family(log)]})
        if len(rows) == count:
            break
    return rows


def simulated_examples(random, rough, count):
    rows = []
    for _ in range(count):
        one = simulation.simulate(random, rough)
        rates = np.interp(1 + AHEAD, simulation.TIMES, one.rates)
        rows.append(
            seen(one.log) | {"later": one.later, "reach": np.inf, "rates": rates, "fold": -1}
        )
    return rows


def examples(seed):
    """One array a field, with a row an example."""
    rows = []
    for source, (name, count) in enumerate(zip(SOURCES, SIZES, strict=True)):
        random = np.random.default_rng([seed, source])
        if name in corpus.GROUPS:
            made = real_examples(random, name, count)
        else:
            made = simulated_examples(random, name == "rough", count)
        rows += [row | {"source": source} for row in made]
    return {key: np.array([row[key] for row in rows], np.float32) for key in rows[0]}
