"""Simulated logs whose true rate is known: clean curves, and curves roughened as real logs are.

The chances and ranges here are the predictor's prior. They are set by choice, to be wide.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from domain.core.data import FailureCounts, FailureLog, FailureTimes
from domain.forecast.predictor.draws import AHEAD
from tests.training.logs import GROUPS, Log

# Time is cut into cells, and the log ends at time 1. Each of AHEAD is the edge of a cell.
PAST_CELLS = 960
_CELLS_BETWEEN_AHEAD = 24
_EDGES_AHEAD = [np.linspace(a, b, _CELLS_BETWEEN_AHEAD + 1)[1:] for a, b in pairwise(AHEAD)]
EDGES = np.concatenate([np.linspace(0, 1, PAST_CELLS + 1), 1 + np.concatenate(_EDGES_AHEAD)])
TIMES = (EDGES[1:] + EDGES[:-1]) / 2
_WIDTHS = np.diff(EDGES)
_LAST_CELL_BY_AHEAD = PAST_CELLS - 1 + _CELLS_BETWEEN_AHEAD * np.arange(len(AHEAD))


@dataclass(frozen=True, eq=False)
class Simulated:
    log: FailureLog
    rates: np.ndarray  # the true rate in each cell
    later: np.ndarray  # the failures that came by each of AHEAD


def log_uniform(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def simulate(random, rough):
    if random.random() < 0.75:
        size = log_uniform(random, 15, 5000)
    else:
        size = log_uniform(random, 0.15, 40_000)
    rates = size * _true_rate(random, rough)
    means = np.minimum(rates * _WIDTHS, 1e12)  # numpy's Poisson draws have a limit
    if random.random() < 0.1:
        means = means * _weekly_rhythm(random)
    in_batches = random.random() < 0.6
    if rough and in_batches and size > 10:
        batch = log_uniform(random, 0.3, 10)
        means = random.gamma(means / batch + 1e-12, batch)
    counts = random.poisson(means)
    if random.random() < 0.06:  # a bulk import
        cell = random.choice([0, random.integers(PAST_CELLS), PAST_CELLS - 1], p=[0.42, 0.5, 0.08])
        counts[cell] += int(size * log_uniform(random, 0.02, 5))
    totals = np.cumsum(counts)[_LAST_CELL_BY_AHEAD]
    return Simulated(_recorded(random, counts[:PAST_CELLS], rough), rates, totals - totals[0])


def simulated_corpus(seed, projects_per_group):
    """Stands in for a folder of real logs: clean logs for test phases, and rough for the rest."""
    random = np.random.default_rng([seed, 300])
    logs = []
    for group in GROUPS:
        kept = 0
        while kept < projects_per_group:
            data = simulate(random, rough=group != "classic").log
            log = Log.of(data, f"{group} {kept}", group)
            # Enough of it must come early, to be cut with some of its future still to see.
            if len(log.times) >= 30 and log.failures_in(0, 0.25) >= 20:
                logs.append(log)
                kept += 1
    return tuple(logs)


def _true_rate(random, rough):
    """Scaled to one failure by the end of the log."""
    if random.random() < 0.65:
        rate = _growth_curve(random, TIMES)
    else:
        rate = _persistent_rate(random, TIMES)
    rate = rate + 1e-30  # never 0, which could not be scaled
    if random.random() < 0.3:
        rate = _with_builds(random, rate)
    if rough:
        rate = rate * _drift(random, log_uniform(random, 0.15, 1.1))
        if random.random() < 0.3:
            rate = rate * _pauses(random)
    return rate / (rate @ np.where(TIMES < 1, _WIDTHS, 0))


def _growth_curve(random, t):
    speed = log_uniform(random, 0.5, 9)
    kind = random.integers(9)
    if random.random() < 0.06:  # over long ago
        speed = log_uniform(random, 9, 400)
    if kind <= 1:  # exponential
        return np.exp(-speed * t)
    if kind == 2:  # gamma
        shape = random.choice([2, random.uniform(0.6, 4)])
        return t ** (shape - 1) * np.exp(-speed * shape**0.7 * t)
    if kind == 3:  # Weibull
        shape = random.uniform(0.6, 3)
        return t ** (shape - 1) * np.exp(-speed * t**shape)
    if kind == 4:  # inflection S
        fall = np.exp(-(2 + speed) * t)
        return fall / (1 + log_uniform(random, 1, 100) * fall) ** 2
    if kind == 5:  # log-logistic
        shape = random.uniform(0.9, 4)
        return t ** (shape - 1) / (1 + (speed**0.7 * t) ** shape) ** 2
    if kind == 6:  # logarithmic, or Pareto
        steepness = log_uniform(random, 2, 100)
        power = random.choice([1, 1, random.uniform(0.6, 2.5)])
        return (1 + steepness * t) ** -power
    if kind == 7:  # easy and hard faults
        hard = log_uniform(random, 0.03, 0.5) * np.exp(-speed * t / 4)
        return np.exp(-3 * speed * t) + hard
    sigma = random.uniform(0.6, 1.6)  # log-normal
    return np.exp(-(np.log(speed * t) ** 2) / (2 * sigma**2)) / t


def _persistent_rate(random, t):
    """A rate that is steady, rising or slowly falling, until the work ends."""
    kind = random.integers(7)
    if kind <= 2:
        rate = np.ones(len(t))
    elif kind == 3:
        rate = t ** random.uniform(-0.6, 0.5)
    elif kind == 4:
        rate = t ** log_uniform(random, 0.5, 3.5)
    elif kind == 5:
        rate = t + random.choice([0, random.uniform(0, 1)])
    else:
        growth = log_uniform(random, 0.5, 12)
        levels_off = 1 + log_uniform(random, 0.1, 1.5)
        rate = np.exp(growth * np.minimum(t, levels_off))
    end_of_work = log_uniform(random, 2.5, 150)
    return rate / (1 + (t / end_of_work) ** 4)


def _with_builds(random, rate):
    """New builds bring new faults, or the pace of testing changes."""
    builds = random.choice([1, 1, 1, 2, 3])
    for latest_start in (1.15, 1.02, 1.02)[:builds]:  # a build may come after the log ends
        start = random.uniform(0.1, latest_start)
        if random.random() < 0.2:  # the hardest to read
            start = random.uniform(0.85, 1)
        since = np.maximum(TIMES - start, 0)
        kind = random.integers(4)
        if kind == 0:  # a change of pace
            rate = rate * np.where(since > 0, log_uniform(random, 0.1, 12), 1)
            continue
        if kind == 1:  # the same course over again
            course = np.interp(since, TIMES, rate)
        else:
            course = np.exp(-log_uniform(random, 1, 12) * since)
        added = np.where(since > 0, course, 0)
        size = log_uniform(random, 0.15, 1.5) * np.quantile(rate[:PAST_CELLS], 0.95) / added.max()
        rate = rate + size * added
    return rate


def _drift(random, size):
    """A factor that wanders, on scales from a twentieth of the log to several logs."""
    clock = np.where(TIMES < 1, TIMES, 1 + np.log(TIMES))
    log_factor = 0
    for spacing in (0.05, 0.15, 0.5, 1.5):
        knots = np.arange(-random.uniform(0, spacing), clock[-1] + spacing, spacing)
        heights = random.standard_normal(len(knots)) * size * random.uniform(0.2, 1)
        log_factor = log_factor + np.interp(clock, knots, heights)
    return np.exp(log_factor)


def _pauses(random):
    """Work stops and starts."""
    switches = np.cumsum(random.exponential(log_uniform(random, 0.08, 0.8), 200))
    paused = np.searchsorted(switches, TIMES) % 2 == 1
    return np.where(paused, log_uniform(random, 0.02, 0.4), 1)


def _weekly_rhythm(random):
    """Little is reported at weekends. Far cells are too long to show it."""
    week = log_uniform(random, 0.015, 0.3)
    at_weekends = random.uniform(0, 0.4)
    is_weekday = (TIMES / week + random.random()) % 1 < 5 / 7
    factor = np.where(is_weekday, 1, at_weekends) / (5 / 7 + 2 / 7 * at_weekends)
    return np.where(week / 5 > _WIDTHS, factor, 1)


def _recorded(random, counts, rough):
    if random.random() < 0.45 and counts.sum() < 40_000:
        return _as_times(random, counts, rough)
    return _as_periods(random, counts)


def _as_times(random, counts, rough):
    """Rough logs are more often dated, and some of their reports are filed seconds apart."""
    dated_draw = random.random()
    together_draw = random.uniform(-0.7, 1)
    if rough:
        dated, share_together = dated_draw < 0.8, max(0, together_draw)
    else:
        dated, share_together = dated_draw < 0.25, 0
    times = np.repeat(TIMES[:PAST_CELLS], counts)
    spread = np.where(random.random(len(times)) < share_together, 0.001, 1)
    times = np.sort(times + spread * random.uniform(-0.5, 0.5, len(times)) / PAST_CELLS)
    if dated and len(times) > 5:
        days = int(log_uniform(random, 20, 2000))
        times[0] = min(times[0], random.random() / days)  # it starts on the day of its first report
        if random.random() < 0.5:  # with no time of day
            times = (np.floor(times * days) + random.choice([0.5, 1])) / days
    return FailureTimes(tuple(times.tolist()), 1.0)


def _as_periods(random, counts):
    if random.random() < 0.88:
        periods = int(log_uniform(random, 8, 150))
    else:
        periods = int(log_uniform(random, 1, 9))
    if random.random() < 0.85:
        ends = np.arange(1, periods + 1) / periods
    else:
        ends = np.cumsum(random.gamma(2, size=periods))
    cells = np.unique(np.ceil(ends / ends[-1] * PAST_CELLS - 1e-9).astype(int))
    in_periods = np.diff(np.cumsum(counts)[cells - 1], prepend=0)
    return FailureCounts(tuple(EDGES[cells].tolist()), tuple(in_periods.tolist()))
