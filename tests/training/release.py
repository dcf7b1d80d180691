"""Fits the forecast of a release's bugs, and scores it beside the earlier releases' mean.

python -m tests.training.release FOLDER          with the constants that ship
python -m tests.training.release FOLDER --fit    fit them, and score each project left out
"""

import sys
from collections import defaultdict
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import minimize
from scipy.stats import t as student

from domain.forecast.field import gaussian_process
from domain.forecast.field.constants import AGES, ReleaseConstants
from domain.forecast.field.prediction import in_the_field
from domain.forecast.field.windows import seen_windows
from domain.forecast.history import history_of
from domain.forecast.stopped import StoppedModel
from domain.numerics.sampling import central_interval
from tests.training.exports import export, fit_and_score, read_command_line, release_name
from tests.training.scoring import Scores, show

START = {
    "size": 0.4,
    "before": 0.8,
    "after": 0.4,
    "sd_growth": 0.25,
    "length_scale": 1.0,
    "nugget": 0.25,
    "release_length_scale": 3.0,
}
MOMENTS = {"60 days before": -60, "release day": 0, "30 days after": 30, "180 days after": 180}
SD_SCALES = (0.9, 0.95, 1.0)
LEVELS = (0.5, 0.8, 0.99)


@cache
def projects(corpus):
    found = defaultdict(list)
    for log in corpus:
        found[log.project].append(log)
    return [sorted(logs, key=lambda log: log.origin + log.released) for logs in found.values()]


def history_on(log, others, today):
    return history_of(export([*others, log], today), release_name(log), (), "days")


def windows_of(logs):
    """A project's whole record, in runs of releases short enough to treat at once."""
    for run in np.array_split(np.arange(len(logs)), -(-len(logs) // 10)):
        *others, last = (logs[i] for i in run)
        history = history_on(last, others, last.origin + last.end)
        yield seen_windows(history, history.now)


def course(logs):
    """The log of the project's mean rate in each window, less that of the first in the field."""
    counts, days = np.zeros((2, len(AGES) - 1))
    for windows in windows_of(logs):
        places = np.searchsorted(AGES, windows.start, side="right") - 1
        np.add.at(counts, places, np.sqrt(windows.counts + 0.05))
        np.add.at(days, places, np.sqrt(windows.stop - windows.start))
    if not days.all():
        sys.exit(f"{logs[0].project}: its releases must cover the days {AGES[1]:g} to {AGES[-2]:g}")
    levels = 2 * np.log(counts / days)
    return levels - levels[AGES.index(0)]


def fitted(corpus, families):
    """The likeliest constants, with each family of projects counting alike."""
    by_family = [[logs for logs in projects(corpus) if logs[0].family == name] for name in families]
    usual = np.mean([np.mean([course(logs) for logs in one], axis=0) for one in by_family], axis=0)
    start = ReleaseConstants(tuple(np.round(usual, 2).tolist()), **START)
    readings = []
    for one in by_family:
        runs = [windows for logs in one for windows in windows_of(logs)]
        for windows in runs:
            kernel = gaussian_process.covariances(windows, start).mean(axis=0)
            means = gaussian_process.prior_means(windows, start)
            normal = gaussian_process.laplace_approximation(windows, means, kernel)
            readings.append((len(runs) ** -0.5, windows, *normal))

    def constants(x):
        sizes = np.exp(x) * list(START.values())
        return replace(start, **dict(zip(START, sizes.tolist(), strict=True)))

    def cost(x):
        tried = constants(x)
        evidence = sum(
            weight * gaussian_process.log_marginal_likelihood(*reading, tried)
            for weight, *reading in readings
        )
        return x @ x - evidence  # the first term is a prior that keeps them near START

    best = constants(minimize(cost, np.zeros(len(START)), method="L-BFGS-B", tol=1e-3).x)
    best = replace(best, **{name: round(getattr(best, name), 2) for name in START})
    tries = [replace(best, sd_scale=sd_scale) for sd_scale in SD_SCALES]
    return next((one for one in tries if holds(corpus, one, families)), tries[-1])


def holds(corpus, constants, families):
    """Do 90% ranges on release day hold that often in every family?"""
    held = defaultdict(list)
    for moment, log, _, cut, history, own in cases(corpus):
        if moment == "release day" and log.family in families:
            paths = in_the_field(own.paths, history, history.now, constants)
            for days in (days for days in (90, 365) if cut + days <= log.end):
                low, _, high = central_interval(paths.failures(days), 0.9)
                held[log.family].append(low <= log.failures_in(cut, cut + days) <= high)
    return min(map(np.mean, held.values())) >= 0.9


def earlier_mean(log, earlier, horizon):
    """The baseline: Student's range for the log counts of the last six that are old enough."""
    today = log.origin + log.released
    old = [one for one in earlier if one.origin + one.released + horizon <= today]
    counts = np.log1p([one.failures_in(one.released, one.released + horizon) for one in old[-6:]])
    if len(counts) < 3:
        recent = np.log1p(log.failures_in(log.released - 90, log.released))
        centre = recent
        if len(counts):
            centre = counts.mean()
        return np.maximum(np.expm1(centre + np.array([-2, 2])), 0)
    reach = student.ppf(0.95, len(counts) - 1) * counts.std(ddof=1) * np.sqrt(1 + 1 / len(counts))
    return np.maximum(np.expm1(counts.mean() + np.array([-reach, reach])), 0)


@cache
def cases(corpus):
    """Each release at each moment, and on its day also as if it were the project's first."""
    found = []
    for logs in projects(corpus):
        for place, log in enumerate(logs):
            for moment, offset in MOMENTS.items():
                cut = log.released + offset
                if log.failures_in(0, cut) < 5 or cut + 90 > log.end:
                    continue
                earlier = [one for one in logs[:place] if one.origin < log.origin + cut]
                kept = {moment: earlier}
                if not offset:
                    kept |= {"release day, no earlier release": []}
                    kept |= {"release day, two earlier releases": earlier[-2:]}
                for name, others in kept.items():
                    history = history_on(log, others, log.origin + cut)
                    own = StoppedModel(replace(history, day=None))
                    found.append((name, log, others, cut, history, own))
    return found


def score(corpus, constants_for):
    scores, held, bounds = defaultdict(Scores), defaultdict(list), []
    for moment, log, earlier, cut, history, own in cases(corpus):
        constants = constants_for(log.family)
        paths = in_the_field(own.paths, history, history.now, constants, own.prediction.jumps)
        for days in (days for days in (90, 365) if max(cut, log.released) + days <= log.end):
            horizon = max(log.released - cut, 0) + days
            came, group = log.failures_in(cut, cut + horizon), (log.group, days)
            outcomes = paths.failures(horizon)
            ranges = {moment: central_interval(outcomes, 0.9)[::2]}
            if moment in MOMENTS:
                alone = own.paths.failures(horizon)
                ranges[f"{moment}: its own log alone"] = central_interval(alone, 0.9)[::2]
            if moment == "release day":
                ranges[f"{moment}: the earlier releases' mean"] = earlier_mean(log, earlier, days)
                ranges[f"{moment}: {log.family}"] = ranges[moment]
                for level in LEVELS:
                    low, _, high = central_interval(outcomes, level)
                    held[level].append(low <= came <= high)
            for name, (low, high) in ranges.items():
                scores[name].add(group, low, high, came)
        if moment == "release day":
            month = central_interval(paths.failures(30), 0.9)[::2]
            scores[f"{moment}, 30 days ahead"].add(
                log.group, *month, log.failures_in(cut, cut + 30)
            )
            bounds.append(
                (central_interval(paths.failures(np.inf), 0.9)[2], log.failures_in(cut, log.end))
            )
    show(dict(sorted(scores.items())))
    print("  on release day,", ", ".join(f"{x:.0%} held {np.mean(held[x]):.0%}" for x in LEVELS))
    high, later = np.array(bounds).T
    finite = np.isfinite(high)
    print(f"  remaining: finite at {finite.sum()} of {len(high)}, passed at {(later > high).sum()}")


def main():
    corpus, fit = read_command_line(__doc__, lambda log: log.released is not None, "release dates")
    if not fit:
        print("With the constants that ship:")
        score(corpus, lambda _: ReleaseConstants())
        return
    families = sorted({log.family for log in corpus})
    fit_and_score(corpus, families, fitted, score)


if __name__ == "__main__":
    main()
