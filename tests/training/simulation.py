"""Simulated logs whose true rate is known: clean curves, and curves roughened as real logs are."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from domain.core.data import FailureCounts, FailureLog, FailureTimes
from domain.forecast.predictor.draws import AHEAD

# The log ends at time 1. The future's cells are split at each of AHEAD.
PAST = 960
_FUTURE = [np.linspace(a, b, 25)[1:] for a, b in pairwise(AHEAD)]
EDGES = np.concatenate([np.linspace(0, 1, PAST + 1), 1 + np.concatenate(_FUTURE)])
KNOTS = PAST + 24 * np.arange(len(AHEAD))
TIMES, WIDTHS = (EDGES[1:] + EDGES[:-1]) / 2, np.diff(EDGES)


@dataclass(frozen=True, eq=False)
class Simulated:
    log: FailureLog
    rates: np.ndarray  # the true rate in each cell
    later: np.ndarray  # the failures that came by each of AHEAD


def between(random, low, high):
    """Evenly spread on a logarithmic scale."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def decay(random, t):
    """A rate from one of the growth curves."""
    speed, kind = between(random, 0.5, 9), random.integers(9)
    if random.random() < 0.06:  # over long ago
        speed = between(random, 9, 400)
    if kind <= 1:
        return np.exp(-speed * t)
    if kind == 2:  # gamma
        shape = random.choice([2, random.uniform(0.6, 4)])
        return t ** (shape - 1) * np.exp(-speed * shape**0.7 * t)
    if kind == 3:  # Weibull
        shape = random.uniform(0.6, 3)
        return t ** (shape - 1) * np.exp(-speed * t**shape)
    if kind == 4:  # inflection S
        fall = np.exp(-(2 + speed) * t)
        return fall / (1 + between(random, 1, 100) * fall) ** 2
    if kind == 5:  # log-logistic
        shape = random.uniform(0.9, 4)
        return t ** (shape - 1) / (1 + (speed**0.7 * t) ** shape) ** 2
    if kind == 6:  # logarithmic, or Pareto
        return (1 + between(random, 2, 100) * t) ** -random.choice([1, 1, random.uniform(0.6, 2.5)])
    if kind == 7:  # easy and hard faults
        return np.exp(-3 * speed * t) + between(random, 0.03, 0.5) * np.exp(-speed * t / 4)
    return np.exp(-(np.log(speed * t) ** 2) / (2 * random.uniform(0.6, 1.6) ** 2)) / t


def lasting(random, t):
    """A rate that is steady, rising or slowly falling, until the work ends."""
    kind = random.integers(7)
    if kind <= 2:
        rate = np.ones(len(t))
    elif kind == 3:
        rate = t ** random.uniform(-0.6, 0.5)
    elif kind == 4:
        rate = t ** between(random, 0.5, 3.5)
    elif kind == 5:
        rate = t + random.choice([0, random.uniform(0, 1)])
    else:
        rate = np.exp(between(random, 0.5, 12) * np.minimum(t, 1 + between(random, 0.1, 1.5)))
    return rate / (1 + (t / between(random, 2.5, 150)) ** 4)


def with_builds(random, rate):
    """New builds bring new faults, or the pace of testing changes."""
    for build in range(random.choice([1, 1, 1, 2, 3])):
        start = random.uniform(0.1, 1.02 if build else 1.15)
        if random.random() < 0.2:  # the hardest to read
            start = random.uniform(0.85, 1)
        since = np.maximum(TIMES - start, 0)
        kind = random.integers(4)
        if kind == 0:
            rate = rate * np.where(since > 0, between(random, 0.1, 12), 1)
            continue
        fresh = (
            np.interp(since, TIMES, rate) if kind == 1 else np.exp(-between(random, 1, 12) * since)
        )
        fresh = fresh * (since > 0)
        size = between(random, 0.15, 1.5) * np.quantile(rate[:PAST], 0.95) / fresh.max()
        rate = rate + size * fresh
    return rate


def wandering(random, size):
    """A factor that drifts, on scales from a twentieth of the log to several logs."""
    clock, total = np.where(TIMES < 1, TIMES, 1 + np.log(TIMES)), 0
    for step in (0.05, 0.15, 0.5, 1.5):
        posts = np.arange(-random.uniform(0, step), clock[-1] + step, step)
        heights = random.standard_normal(len(posts)) * size * random.uniform(0.2, 1)
        total = total + np.interp(clock, posts, heights)
    return np.exp(total)


def pauses(random):
    """Work stops and starts."""
    switches = np.cumsum(random.exponential(between(random, 0.08, 0.8), 200))
    return np.where(np.searchsorted(switches, TIMES) % 2, between(random, 0.02, 0.4), 1)


def rhythm(random):
    """Little is reported at weekends. Far cells are too long to show it."""
    week, quiet = between(random, 0.015, 0.3), random.uniform(0, 0.4)
    factor = np.where((TIMES / week + random.random()) % 1 < 5 / 7, 1, quiet)
    return np.where(week / 5 > WIDTHS, factor / (5 / 7 + 2 / 7 * quiet), 1)


def true_rate(random, rough):
    rate = (decay if random.random() < 0.65 else lasting)(random, TIMES) + 1e-30
    if random.random() < 0.3:
        rate = with_builds(random, rate)
    if rough:
        rate = rate * wandering(random, between(random, 0.15, 1.1))
        if random.random() < 0.3:
            rate = rate * pauses(random)
    return rate / (rate @ (WIDTHS * (TIMES < 1)))


def simulate(random, rough):
    size = between(random, 15, 5000) if random.random() < 0.75 else between(random, 0.15, 40_000)
    rates = size * true_rate(random, rough)
    means = np.minimum(rates * WIDTHS, 1e12)
    if random.random() < 0.1:
        means = means * rhythm(random)
    batch = between(random, 0.3, 10) if random.random() < 0.6 * rough and size > 10 else 0
    if batch:
        means = random.gamma(means / batch + 1e-12, batch)
    counts = random.poisson(means)
    if random.random() < 0.06:  # a bulk import
        cell = random.choice([0, random.integers(PAST), PAST - 1], p=[0.42, 0.5, 0.08])
        counts[cell] += int(size * between(random, 0.02, 5))
    later = np.cumsum(counts)[KNOTS - 1]
    return Simulated(_recorded(random, counts[:PAST], rough), rates, later - later[0])


def _timed(random, counts, dated, together):
    times = np.repeat(TIMES[:PAST], counts)
    # Some reports are filed together, seconds apart.
    apart = np.where(random.random(len(times)) < together, 0.001, 1)
    times = np.sort(times + apart * random.uniform(-0.5, 0.5, len(times)) / PAST)
    if dated and len(times) > 5:
        days = int(between(random, 20, 2000))
        times[0] = min(times[0], random.random() / days)
        if random.random() < 0.5:
            times = (np.floor(times * days) + random.choice([0.5, 1])) / days
    return FailureTimes(tuple(times.tolist()), 1.0)


def _recorded(random, counts, rough):
    """As times, or as counts in equal or unequal periods."""
    if random.random() < 0.45 and counts.sum() < 40_000:
        dated = random.random() < (0.8 if rough else 0.25)
        return _timed(random, counts, dated, rough * max(0, random.uniform(-0.7, 1)))
    periods = int(between(random, 8, 150) if random.random() < 0.88 else between(random, 1, 9))
    if random.random() < 0.85:
        ends = np.arange(1, periods + 1) / periods
    else:
        ends = np.cumsum(random.gamma(2, size=periods))
    cells = np.unique(np.ceil(ends / ends[-1] * PAST - 1e-9).astype(int))
    found = np.diff(np.cumsum(counts)[cells - 1], prepend=0)
    return FailureCounts(tuple(EDGES[cells].tolist()), tuple(found.tolist()))
