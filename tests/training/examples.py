"""Training examples: what the predictor sees of a past, beside what came next.

Real logs are few, so each is varied and cut at random many times. How often is set by choice.
"""

import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from domain.forecast.predictor.draws import AHEAD
from domain.forecast.predictor.features import features_of
from tests.training import simulation
from tests.training.logs import GROUPS, FolderError
from tests.training.scoring import LEAST_FAILURES
from tests.training.simulation import log_uniform

NO_FOLD = -1  # of a simulated example, which is never left out


@dataclass(frozen=True)
class Source:
    name: str  # a group of real logs, or a kind of simulated ones
    log_class: str  # what the gating network is to take them for
    examples: int


# A source's place here seeds its examples, so add a new one at the end.
SOURCES = (
    Source("classic", "test phase", 6000),
    Source("fixes", "fix commits", 4000),
    Source("industry", "dated reports", 5000),
    Source("tracker", "tracker", 5000),
    Source("clean", "clean curve", 42_000),
    Source("rough", "dated reports", 10_000),
)


@dataclass(frozen=True, eq=False)
class Examples:
    feature_names: tuple[str, ...]
    columns: dict[str, np.ndarray]  # each has a row an example; `_example` lists them


def check_enough_logs(logs, folds):
    """Whichever fold is left out, every group must still have something to learn from."""
    for group in GROUPS:
        if len({folds[log.family] for log in _usable(logs, group)}) < 2:
            raise FolderError(
                f"group {group!r} needs logs of {LEAST_FAILURES} or more failures"
                " from two unrelated projects, in different folds"
            )


def make_examples(logs, folds, seed, size=1):
    rows = []
    for place, source in enumerate(SOURCES):
        random = np.random.default_rng([seed, place])
        count = math.ceil(size * source.examples)
        if source.name in GROUPS:
            made = _real_examples(random, logs, folds, source.name, count)
        else:
            made = [_simulated_example(random, source.name == "rough") for _ in range(count)]
        rows += [row | {"source": place} for row in made]
    names = tuple(rows[0]["features"])
    for row in rows:
        row["features"] = [row["features"][name] for name in names]
    columns = {key: np.array([row[key] for row in rows], np.float32) for key in rows[0]}
    return Examples(names, columns)


def _example(past, later, observed_ahead, true_rates, fold):
    features = features_of(past)
    return {
        "features": features.values,
        "fitted_log_rates": features.past.log_rates,
        "log_recent_rate": [features.log_recent_rate],
        "log_mean_rate": features.log_mean_rate,
        "overdispersion": features.overdispersion * features.scale,
        "later": later,  # the failures by each of AHEAD
        "observed_ahead": observed_ahead,  # in ages of the past; inf for a simulated log
        "true_rates": true_rates,  # at each of AHEAD; nan for a real log
        "fold": fold,
    }


def _simulated_example(random, rough):
    simulated = simulation.simulate(random, rough)
    true_rates = np.interp(1 + AHEAD, simulation.TIMES, simulated.rates)
    return _example(simulated.log, simulated.later, np.inf, true_rates, NO_FOLD)


def _real_examples(random, logs, folds, group, count):
    rows = []
    # Many cuts do not serve, so more logs are drawn than examples are wanted.
    for whole in _drawn_logs(random, _usable(logs, group), 4 * count):
        log = _varied(random, whole)
        cut = _random_cut(random, log)
        if cut is None:
            continue
        past = log.cut_at(cut).as_data()
        if not log.has_periods and random.random() < 0.06:  # as if counted in periods
            periods = int(log_uniform(random, 6, 100))
            past = past.grouped(cut / periods * (1 + 1e-9))
        later = _later_failures(random, log, cut)
        unknown_rates = np.full(len(AHEAD), np.nan)
        rows.append(_example(past, later, log.end / cut - 1, unknown_rates, folds[log.family]))
        if len(rows) == count:
            break
    if len({row["fold"] for row in rows}) < 2:
        raise FolderError(f"too few logs of group {group!r} go on for long enough to be cut")
    return rows


def _usable(logs, group):
    return [log for log in logs if log.group == group and log.failures >= LEAST_FAILURES]


def _drawn_logs(random, logs, count):
    """A project with many logs is drawn more often, but not in proportion."""
    family_sizes = Counter(log.family for log in logs)
    odds = np.array([family_sizes[log.family] ** -0.4 for log in logs])
    return [logs[i] for i in random.choice(len(logs), count, p=odds / odds.sum())]


def _varied(random, log):
    """The log as it might have been."""
    log = replace(log, closed=None)
    if random.random() < 0.25:
        log = _started_later(random, log)
    if random.random() < 0.35:
        log = _thinned(random, log)
    return log


def _started_later(random, log):
    first = log.times[int(random.uniform(0, 0.6) * len(log.times))]
    if log.origin is None:
        start, kept = first, log.times > first
    else:  # a dated log starts on the day of its first failure
        start, kept = first - log.times[0], log.times >= first
    return replace(log, times=log.times[kept] - start, counts=log.counts[kept], end=log.end - start)


def _thinned(random, log):
    counts = random.binomial(log.counts.astype(int), log_uniform(random, 0.2, 1))
    if log.origin is not None:  # a dated log keeps its first failure
        counts[0] = 1
    if log.has_periods:
        return replace(log, counts=counts)
    return replace(log, times=log.times[counts > 0], counts=counts[counts > 0])


def _random_cut(random, log):
    """A time to forecast from, or None if the one drawn does not serve."""
    if log.failures < LEAST_FAILURES:
        return None
    if random.random() < 0.8:  # mostly over the span in which scoring cuts a log
        low = log.time_of(LEAST_FAILURES)
        if log.has_periods:
            low = max(low, log.times[:5][-1])
        high = min(13 * low, log.end)
    else:
        low, high = log.time_of(2), log.end
    earliest = 1e-6 * log.end  # as a time of 0 has no logarithm
    cut = log.last_cut_by(log_uniform(random, max(low, earliest), max(high, earliest)))
    if not 0 < cut < log.end / (1 + AHEAD[1]):
        return None
    gone_quiet = not log.failures_in(cut / 2, cut)
    if gone_quiet and random.random() < 0.6:
        return None
    return cut


def _later_failures(random, log, cut):
    """By each of AHEAD. Past the log's end, its last rate is taken to fade away."""
    stops = cut * (1 + AHEAD)
    times = log.times
    if log.has_periods:  # spread each period's failures over it
        counts = log.counts.astype(int)
        widths = np.repeat(np.diff(times, prepend=0), counts)
        times = np.sort(np.repeat(times, counts) - widths * random.uniform(0, 0.999, len(widths)))
    observed = np.searchsorted(times, stops, side="right")
    observed[-1] = len(times)  # the last time ahead stands for all that is still to come
    last_rate = (times > 0.8 * log.end).sum() / 0.2
    power = random.uniform(2, 6)
    expected_unseen = last_rate / power * (1 - np.maximum(stops / log.end, 1) ** -power)
    unseen = np.cumsum(random.poisson(np.diff(expected_unseen, prepend=0)))
    return observed - observed[0] + unseen
