"""Simulated logs whose truth is known."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from domain import Context, FailureCounts, FailureTimes, run
from domain.core.timescale import Calendar

MONDAY = Calendar(datetime(2024, 1, 1))


def ask(log, unit="", **inputs):
    context = Context(unit, plots=False, tables=False)
    return run("outlook", inputs, data=log, context=context)


def in_full(log, **inputs):
    return run("outlook", inputs, data=log)


def poisson_counts(means, seed=0, calendar=None):
    counts = np.random.default_rng(seed).poisson(means)
    return FailureCounts(np.arange(1, len(counts) + 1), counts, calendar)


def decay(size=400, seed=0):
    """Forty periods that find 98% of the failures."""
    return poisson_counts(size * np.diff(1 - np.exp(-np.arange(41) / 10)), seed)


def project(seed=0, releases=7, age=0, field=60, dated=True, spread=0.2):
    """A release every 150 days, seen when the last is this old, and that one's later ages.

    Each shows about 50 bugs in 100 days of testing, and `field` more after its day.
    """
    random = np.random.default_rng(seed)
    days = {f"1.{n}": 100.0 + 150 * n for n in range(releases)}
    end, rows = max(days.values()) + age, []
    for name, day in days.items():
        size = random.lognormal(0, spread)
        tested = -100 * random.beta(3, 1.5, random.poisson(50 * size))
        ages = np.append(tested, random.exponential(80, random.poisson(field * size)))
        rows += [(day + one, name) for one in ages if day + one <= end]
    times, names = zip(*sorted(rows), strict=True)
    dates = days if dated else {}
    return FailureTimes(times, end, MONDAY, None, names, release_dates=dates), ages[
        ages > age
    ] - age


def tracker(seed=0, rate=2.0, days=200, ahead=30, wait=15):
    """Steady arrivals and exponential waits, and how many are open so much later."""
    random = np.random.default_rng(seed)
    found = np.sort(random.uniform(0, days + ahead, random.poisson(rate * (days + ahead))))
    closed = found + random.exponential(wait, len(found))
    known = np.where(closed <= days, closed, np.inf)[found <= days]
    return FailureTimes(found[found <= days], days, MONDAY, known), (closed > days + ahead).sum()


def living(rates, seed=0, calendar=MONDAY, **details):
    """Poisson reports at so many a day, a rate for each day. The log ends with the last of them."""
    random = np.random.default_rng(seed)
    days = np.repeat(np.arange(len(rates)), random.poisson(rates))
    times = np.sort(days + random.uniform(0.01, 1, len(days)))
    return FailureTimes(times, len(rates), calendar, **details)


def commits(log):
    """The same log as a git history gives it."""
    keys = [f"{0xABC000000000 + number:x}" for number in range(log.failures)]
    return replace(log, keys=keys)


def zipf(count):
    """Shares of that many components, named c1, c2 and so on: a few large, and many small."""
    weights = 1 / np.arange(1, count + 1)
    return {f"c{place}": share for place, share in enumerate(weights / weights.sum(), 1)}


# Each severity's share of the bugs, and the mean days until one is closed.
SEVERITIES = {"Minor": (0.5, 40), "Blocker": (0.05, 2), "Major": (0.3, 20), "Critical": (0.15, 8)}


def labelled(rates, components, seed=0, surge=None, burst=1):
    """A tracker's export. `surge` gives components more bugs a day in the last four weeks, and
    with `burst` a component's bugs come so many at a time on average."""
    random, days = np.random.default_rng(seed), np.arange(len(rates))
    times, names = [], []
    for name, share in components.items():
        means = share * np.asarray(rates) + (surge or {}).get(name, 0) * (days >= len(days) - 28)
        starts = np.repeat(days, random.poisson(means / burst))
        found = np.repeat(starts, random.geometric(1 / burst, len(starts)))
        times += (found + random.uniform(0.01, 1, len(found))).tolist()
        names += [name] * len(found)
    order = np.argsort(times)
    times = np.array(times)[order]
    grades = random.choice(list(SEVERITIES), len(times), p=[p for p, _ in SEVERITIES.values()])
    closed = times + random.exponential([SEVERITIES[grade][1] for grade in grades])
    return FailureTimes(
        times,
        len(days),
        MONDAY,
        np.where(closed > len(days), np.inf, closed),
        severities=grades,
        components=np.array(names)[order],
    )
