"""Fits the forecast of living projects. `tests.benchmarks.living` scores it.

python -m tests.training.ongoing FOLDER    print the constants, for domain/forecast/ongoing
"""

import argparse
import math
import sys
from dataclasses import fields, replace
from pathlib import Path

import numpy as np

from domain.core.data import FailureTimes
from domain.core.timescale import Calendar
from domain.forecast.history import history_of
from domain.forecast.ongoing.constants import OngoingConstants, Term
from domain.forecast.ongoing.features import features_of
from domain.forecast.ongoing.model import OngoingModel
from domain.forecast.ongoing.quantiles import (
    INTERCEPT_BASIS,
    NEAR_AND_FAR,
    SPAN,
    Regression,
    inputs_of,
)
from domain.forecast.predictor.draws import AHEAD
from domain.inputs.development import SHORTEST_ONGOING, development_of
from tests.training.living import exported, without_closings
from tests.training.logs import FolderError, load_living_logs, load_logs
from tests.training.loss import count_gradient, training_draws
from tests.training.networks import Adam
from tests.training.simulation import log_uniform

SEED = 1
# The examples of each log. A release's log stands for a young product that has not yet calmed down.
_EXAMPLES = {"git": 700, "tracker": 700, "industry": 120, "release": 25}
_STEPS, _LIVING_IN_A_STEP, _YOUNG_IN_A_STEP = 1500, 176, 24
# The weight of the count by each of AHEAD but the first: up to two years, and most within a half.
_WEIGHTS = np.array([0.4, 1, 1, 0.8, 1, 1, 0.5, 0.25, 0, 0], np.float32)
# Added to the log slopes above the median: on projects left out, more came too often without it.
_UPPER_MARGIN = 0.06
_MARGIN_SOON = 0.1  # and to the log scale of the first days, for the same reason

# So few projects cannot fit every effect of every feature. The others only move the scale.
_MOVE_THE_MEDIAN = (
    "log_1_over_8_week_ewma",
    "log_26_over_8_week_ewma",
    "log_104_over_8_week_ewma",
    "log_104_over_8_if_short",
    "log_evenness_of_8_weeks",
    "log_level_over_8_week_ewma",
)
_MOVES_BOTH, _SKEWS = "log_weekly_rate", "rise_over_104_week_ewma"


def make_examples(living, corpus, size=1):
    random, examples = np.random.default_rng(SEED), []
    for log in map(without_closings, living):
        for _ in range(math.ceil(size * _EXAMPLES[log.group])):
            examples.append(_living_example(random, log))
    for log in (without_closings(log) for log in corpus if log.origin is not None):
        for _ in range(math.ceil(size * _EXAMPLES.get(log.group, _EXAMPLES["release"]))):
            examples.append(_young_example(random, log))
    return [example for example in examples if example]


def _living_example(random, log):
    """Cut anywhere, reaching back any distance, and at times thinned or counted in periods."""
    cut = math.ceil(random.uniform(0, log.end - 28))
    if random.random() < 0.2:
        kept = random.random(len(log.times)) < log_uniform(random, 0.05, 1)
        log = replace(log, times=log.times[kept], counts=log.counts[kept])
    reach = _reach(random, whole_share=0.3)
    if not log.failures_in(cut - reach, cut):
        return None
    if random.random() < 0.15:  # with no end given, a log ends at its last report
        cut = log.cut_at(cut).times[-1]
    export = exported(log, cut, reach)
    if random.random() < 0.1:
        export = _in_periods(export, random.choice([7, 7, 30]))
    return export and _example(log, cut, history_of(export, "", (), "days"), is_young=False)


def _young_example(random, log):
    cut = math.ceil(log_uniform(random, 20, 1500))
    reach = _reach(random, whole_share=0.6)
    if cut > log.end - 14 or log.failures_in(cut - reach, cut) < 3:
        return None
    history = history_of(exported(log, cut, reach), "", (), "days")
    return development_of(history.whole).is_ongoing and _example(log, cut, history, is_young=True)


def _reach(random, whole_share):
    return np.inf if random.random() < whole_share else log_uniform(random, 21, 730)


def _in_periods(export, period):
    """As counts in whole periods up to its end. `None` if there are too few."""
    start = export.end % period
    if export.end < 3 * period:
        return None
    times = np.array(export.times) - start
    calendar = Calendar(export.calendar.moment(start))
    return FailureTimes(times[times > 0], export.end - start, calendar).grouped(period)


def _example(log, cut, history, is_young):
    if history.age < SHORTEST_ONGOING:
        return None
    model = OngoingModel(history)
    waits = model.clock.time(model.clock.work(history.age) + SPAN * AHEAD) - history.age
    return {
        "family": log.family,
        "is_young": is_young,
        "features": features_of(model.recent),
        "later": [log.failures_in(cut, cut + wait) for wait in waits.tolist()],
        "is_known": cut + waits[1:] <= log.end,
    }


def fitted(examples, size=1):
    names = list(examples[0]["features"].values)
    values = np.array([list(one["features"].values.values()) for one in examples])
    living = values[[not one["is_young"] for one in examples]]
    lowest, highest = np.quantile(values, (0.002, 0.998), axis=0)
    terms = {
        name: Term(_rounded(seen), (0, 0), (0, 0), 0)
        for name, *seen in zip(names, lowest, living.mean(axis=0), highest, strict=True)
    }
    inputs = np.array([inputs_of(one["features"].values, terms) for one in examples])
    sds = np.maximum(living.std(axis=0), 1e-6)  # standardised inputs share one learning rate
    fit = _descend(examples, inputs / sds, names, math.ceil(size * _STEPS))
    fit.log_slopes[3:] += _UPPER_MARGIN
    fit.log_scales[0] += _MARGIN_SOON
    for place, name in enumerate(names):
        terms[name] = terms[name]._replace(
            shift=_rounded(fit.shift_effects[place] / sds[place]),
            scale=_rounded(fit.scale_effects[place] / sds[place]),
            skew=round(float(fit.skew_effects[place] / sds[place]), 2),
        )
    intercepts = map(_rounded, (fit.shifts, fit.log_scales, fit.log_slopes))
    return OngoingConstants(*intercepts, terms)


def _rounded(numbers):
    return tuple(round(float(number), 2) + 0.0 for number in numbers)


def _descend(examples, inputs, names, steps):
    random, knots, count = np.random.default_rng(SEED), len(INTERCEPT_BASIS), len(names)
    fit = Regression(
        shifts=np.zeros(knots),
        log_scales=np.full(knots, -0.7),
        log_slopes=np.zeros(6),
        shift_effects=np.zeros((count, 2)),
        scale_effects=np.zeros((count, 2)),
        skew_effects=np.zeros(count),
    )
    columns = {
        "log_rate": np.array([one["features"].log_rate for one in examples]) + math.log(SPAN),
        "batch_size": np.array([one["features"].batch_size for one in examples], np.float32),
        "later": np.array([one["later"] for one in examples], np.float32),
        "weights": _WEIGHTS * np.array([one["is_known"] for one in examples]),
        "inputs": inputs,
    }
    is_young = np.array([one["is_young"] for one in examples])
    draws = [training_draws(random) for _ in range(min(100, steps))]
    adam = Adam([getattr(fit, field.name) for field in fields(fit)], steps, learning_rate=0.015)
    for step in range(steps):
        living = random.choice(np.flatnonzero(~is_young), _LIVING_IN_A_STEP)
        rows = np.append(living, random.choice(np.flatnonzero(is_young), _YOUNG_IN_A_STEP))
        batch = {key: column[rows] for key, column in columns.items()}
        adam.step(_gradients(fit, batch, names, draws[step % len(draws)], random))
    return fit


def _gradients(fit, batch, names, draws, random):
    """By each array of the fit, in their order."""
    (segments, count_draws), inputs = draws, batch["inputs"]
    shapes = fit.shapes(segments)
    scales = fit.scales(inputs, shapes)
    medians = batch["log_rate"][:, None] + fit.medians(inputs)
    log_rates = np.clip(medians[..., None] + scales * shapes, -30, 25).astype(np.float32)
    by_log_rate = count_gradient(
        log_rates,
        batch["later"],
        batch["batch_size"],
        lambda _: batch["weights"],
        count_draws,
        random,
    )
    by_median, by_shape = by_log_rate.sum(axis=2), by_log_rate * scales
    by_log_scale = (by_shape * shapes).sum(axis=2)
    by_skew = (by_shape * np.abs(shapes)).sum(axis=(1, 2))
    shifting = inputs * np.isin(names, (*_MOVE_THE_MEDIAN, _MOVES_BOTH))
    scaling = inputs * ~np.isin(names, _MOVE_THE_MEDIAN)
    return [
        INTERCEPT_BASIS @ by_median.sum(axis=0),
        INTERCEPT_BASIS @ by_log_scale.sum(axis=0),
        np.einsum("tp,tsp->s", by_shape.sum(axis=0), segments) * np.exp(fit.log_slopes),
        shifting.T @ by_median @ NEAR_AND_FAR.T,
        scaling.T @ by_log_scale @ NEAR_AND_FAR.T,
        (inputs * np.isin(names, _SKEWS)).T @ by_skew,
    ]


def as_source(constants):
    lines = ["SHIPPED = OngoingConstants("]
    lines += [
        f"    {name}={getattr(constants, name)}," for name in ("shifts", "log_scales", "log_slopes")
    ]
    lines += ["    terms={"]
    lines += [f'        "{name}": Term{tuple(term)},' for name, term in constants.terms.items()]
    return "\n".join([*lines, "    },", ")"])


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="of logs")
    folder = parser.parse_args().folder
    try:
        examples = make_examples(load_living_logs(folder), load_logs(folder))
    except FolderError as error:
        sys.exit(str(error))
    print(as_source(fitted(examples)))


if __name__ == "__main__":
    main()
