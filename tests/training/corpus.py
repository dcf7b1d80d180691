"""The public logs, as the judge in ../shared reads them, cut at random for training."""

import importlib.util
import sys
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from domain.core.data import FailureCounts, FailureTimes
from domain.forecast.predictor.draws import AHEAD
from tests.training.simulation import between

JUDGE = Path(__file__).parents[3] / "shared" / "backtest.py"
GROUPS = ("classic", "fixes", "industry", "tracker")
FOLDS = 5
# Projects that share code, people or the very same failures are left out together.
_KIN = {"hdfs": "hadoop", "mapreduce": "hadoop", "yarn": "hadoop", "sfrat-sys1": "musa-sys1"}
_KIN |= {"sfrat-ss1": "musa-ss1a", "musa-ss1c": "musa-ss1a"}


@cache
def judge():
    if not JUDGE.exists():
        sys.exit(f"The public logs and their judge are needed, and {JUDGE} is not there.")
    spec = importlib.util.spec_from_file_location("shared_backtest", JUDGE)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@cache
def logs():
    return [replace(log, resolved=None) for log in judge().corpus()]


def family(log):
    return _KIN.get(log.project, log.project)


@cache
def folds():
    """The fold of each family of projects. Each group's families are dealt out in turn."""
    dealt = {}
    for group in reversed(GROUPS):
        for name in sorted({family(log) for log in logs() if log.group == group}):
            dealt.setdefault(name, len(dealt) % FOLDS)
    return dealt


def as_data(log):
    if log.grouped:
        return FailureCounts(tuple(log.times.tolist()), tuple(map(int, log.counts)))
    return FailureTimes(tuple(log.times.tolist()), float(log.end))


def drawn_logs(random, group, count):
    """A project with many logs is drawn more often, but not in proportion."""
    members = [log for log in logs() if log.group == group and log.counts.sum() >= 15]
    sizes = Counter(map(family, members))
    chances = np.array([sizes[family(log)] ** -0.4 for log in members])
    return [members[i] for i in random.choice(len(members), count, p=chances / chances.sum())]


def varied(random, log):
    """The log as it might have been: started later, with fewer failures, or counted in periods."""
    if random.random() < 0.25:
        first = log.times[int(random.uniform(0, 0.6) * len(log.times))]
        # A dated log starts on the day of its first failure.
        dated = log.origin is not None
        start, kept = (
            (first - log.times[0], log.times >= first) if dated else (first, log.times > first)
        )
        log = replace(
            log, times=log.times[kept] - start, counts=log.counts[kept], end=log.end - start
        )
    if random.random() < 0.35:
        counts = random.binomial(log.counts.astype(int), between(random, 0.2, 1))
        counts[:1] |= log.origin is not None
        kept = (counts > 0) | log.grouped
        log = replace(log, times=log.times[kept], counts=counts[kept])
    return log


def random_cut(random, log):
    """The past at a random time, and the failures by each of AHEAD. None if it does not serve."""
    totals = np.cumsum(log.counts)
    if not len(totals) or totals[-1] < 15:
        return None
    first, early = log.times[np.searchsorted(totals, [15, 2])]
    if log.grouped:
        first = max(first, log.times[min(4, len(log.times) - 1)])
    low, high = (first, min(13 * first, log.end)) if random.random() < 0.8 else (early, log.end)
    cut = log.snapped(between(random, max(low, 1e-6 * log.end), max(high, 1e-6 * log.end)))
    if not 0 < cut < log.end / (1 + AHEAD[1]):
        return None
    if not log.found(cut / 2, cut) and random.random() < 0.6:
        return None
    past = as_data(log.until(cut))
    if not log.grouped and random.random() < 0.06:
        past = past.grouped(cut / int(between(random, 6, 100)) * (1 + 1e-9))
    return past, _later(random, log, cut), log.end / cut - 1


def _later(random, log, cut):
    """Past the log's end, its last rate is taken to fade away."""
    stops, times = cut * (1 + AHEAD), log.times
    if log.grouped:
        counts = log.counts.astype(int)
        widths = np.repeat(np.diff(times, prepend=0), counts)
        times = np.sort(np.repeat(times, counts) - widths * random.uniform(0, 0.999, len(widths)))
    came = np.searchsorted(times, stops, side="right")
    # The last time ahead stands for all that is still to come.
    came[-1] = len(times)
    pace, fading = (times > 0.8 * log.end).sum() / 0.2, random.uniform(2, 6)
    unseen = pace / fading * (1 - np.maximum(stops / log.end, 1) ** -fading)
    return came - came[0] + np.cumsum(random.poisson(np.diff(unseen, prepend=0)))
