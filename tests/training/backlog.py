"""Fits the forecast of open bugs, and scores it beside "as many as now".

python -m tests.training.backlog FOLDER          with the constants that ship
python -m tests.training.backlog FOLDER --fit    fit them, and score each project left out
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from types import SimpleNamespace

import numpy as np

from domain.core.data import FailureCounts
from domain.forecast.backlog.hazard import ClosingConstants
from domain.forecast.backlog.lifetimes import lifetimes_of
from domain.forecast.backlog.open_bugs import OpenBugs
from domain.forecast.forecast import Forecast
from domain.forecast.history import history_of
from domain.numerics.sampling import central_interval
from tests.training.exports import export, fit_and_score, read_command_line
from tests.training.scoring import Scores, cuts_of, show

HORIZONS = (30, 180)
LEVELS = (0.5, 0.8, 0.99)
CHOICES = {
    # These logs are single releases. A larger bias suits them, but would mislead on a steady flow.
    "log_pace_mean": (0.0, -0.15),
    "load_elasticity": (0.3, 0.15, 0.5),
    "load_correlation": (0.0, -0.3, 0.3),
    "log_pace_sd": (0.5, 0.35, 0.65),
    "decay_exponent": (0.8, 0.6, 1.0),
    "memory": (0.5, 0.25, 1.5),
    "prior_weight": (8.0, 3.0, 20.0),
}


@dataclass(frozen=True, eq=False)
class BacklogCase:
    log: object
    cut: float
    lifetimes: object
    paths: object

    def open_in(self, days):
        return int(
            ((self.log.times <= self.cut + days) & (self.log.closed > self.cut + days)).sum()
        )

    @property
    def horizons(self):
        return [days for days in HORIZONS if self.cut + days <= self.log.end]


def weekly(bugs):
    """The same log as counts of bugs found and fixed."""
    ends = np.arange(bugs.end, 0, -7)[::-1]
    found, fixed = (np.searchsorted(np.sort(x), ends, "right") for x in (bugs.times, bugs.closed))
    return FailureCounts(ends, np.diff(found, prepend=0), None, np.diff(fixed, prepend=0))


@cache
def cases(corpus, as_counts=False):
    found = []
    for log in corpus:
        for cut in map(np.ceil, cuts_of(log)):
            data = export([replace(log, released=None)], log.origin + cut)
            if as_counts:
                data = weekly(data)
            history = history_of(data, "", (), "days")
            own = Forecast(history).paths
            asked = {name: cache(getattr(own, name)) for name in ("expected", "failures", "rate")}
            kept = SimpleNamespace(**asked)
            found.append(BacklogCase(log, cut, lifetimes_of(history), kept))
    return found


@cache
def scored(corpus, constants, name):
    scores = Scores()
    for case in (case for case in cases(corpus) if case.log.family == name):
        backlog = OpenBugs(case.lifetimes, case.paths, constants)
        for days in case.horizons:
            scores.add(days, *central_interval(backlog.at(days), 0.9)[::2], case.open_in(days))
    return scores.total


def fitted(corpus, families):
    """One pass over the choices. Ranges that hold under 90% of the time pay for it."""

    def cost(constants):
        totals = [scored(corpus, constants, name) for name in families]
        return np.mean([score + 3 * max(0.9 - held, 0) for held, _, score in totals])

    best = ClosingConstants(**{name: values[0] for name, values in CHOICES.items()})
    for name, values in CHOICES.items():
        best = min((replace(best, **{name: value}) for value in values), key=cost)
    return best


@cache
def as_many_as_now(corpus, name):
    """The baseline: the changes that the other family's open bugs showed, in logs."""
    changes = defaultdict(list)
    for case in (case for case in cases(corpus) if case.log.family != name):
        for days in case.horizons:
            changes[days].append(np.log1p(case.open_in(days)) - np.log1p(case.open_in(0)))
    return {days: np.quantile(found, (0.05, 0.95)) for days, found in changes.items()}


def score(corpus, constants_for):
    scores, held = defaultdict(Scores), defaultdict(list)
    for case, counted in zip(cases(corpus), cases(corpus, as_counts=True), strict=True):
        name = case.log.family
        backlog, rough = (
            OpenBugs(c.lifetimes, c.paths, constants_for(name)) for c in (case, counted)
        )
        for days in case.horizons:
            came, outcomes = case.open_in(days), backlog.at(days)
            ranges = dict.fromkeys(
                ("outlook", f"outlook: {name}"), central_interval(outcomes, 0.9)[::2]
            )
            ranges["outlook, from weekly counts"] = central_interval(rough.at(days), 0.9)[::2]
            same = np.expm1(np.log1p(case.open_in(0)) + as_many_as_now(corpus, name)[days])
            ranges["as many as now"] = np.maximum(same, 0)
            for label, (low, high) in ranges.items():
                scores[label].add(days, low, high, came)
            for level in LEVELS:
                low, _, high = central_interval(outcomes, level)
                held[level].append(low <= came <= high)
        held["halved"] += halving(case, backlog)
    show(dict(sorted(scores.items())))
    print(" ", ", ".join(f"{x:.0%} held {np.mean(held[x]):.0%}" for x in LEVELS))
    waits = held["halved"]
    print(f"  time until half as many are open: held {np.mean(waits):.0%} of {len(waits)}")


def halving(case, backlog):
    """Did the 90% range of the wait hold? Nothing, where the log ends too soon to tell."""
    if backlog.now < 6:
        return []
    low, _, high = central_interval(backlog.time_to(backlog.now // 2), 0.9)
    waits = np.sort(case.log.closed[case.log.closed > case.cut]) - case.cut
    came = next(
        (w for w in waits if w < np.inf and case.open_in(w + 1e-9) <= backlog.now // 2), np.inf
    )
    last_finite_end = high
    if high == np.inf:
        last_finite_end = low
    if came == np.inf and case.cut + last_finite_end > case.log.end:
        return []
    return [low <= came <= high]


def main():
    corpus, fit = read_command_line(__doc__, lambda log: log.closed is not None, "closing dates")
    if not fit:
        print("With the constants that ship:")
        score(corpus, lambda _: ClosingConstants())
        return
    families = sorted({case.log.family for case in cases(corpus)})
    fit_and_score(corpus, families, fitted, score)


if __name__ == "__main__":
    main()
