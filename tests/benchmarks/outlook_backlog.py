"""Score the forecasts of open bugs, beside "as many as now".

python -m tests.benchmarks.outlook_backlog          with the constants that ship
python -m tests.benchmarks.outlook_backlog --fit    fit them, and score each project left out
"""

import sys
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
from tests.benchmarks.outlook_corpus import Scores, export, family, judge, show

HORIZONS = (30, 180)
LEVELS = (0.5, 0.8, 0.99)
CHOICES = {
    # These logs are single releases. A larger bias suits them, but would mislead on a steady flow.
    "bias": (0.0, -0.15),
    "following": (0.3, 0.15, 0.5),
    "keeping_up": (0.0, -0.3, 0.3),
    "drift": (0.5, 0.35, 0.65),
    "slowing": (0.8, 0.6, 1.0),
    "memory": (0.5, 0.25, 1.5),
    "pull": (8.0, 3.0, 20.0),
}


@dataclass(frozen=True, eq=False)
class BacklogCase:
    log: object
    cut: float
    lifetimes: object
    futures: object

    def open_in(self, days):
        return int(
            ((self.log.times <= self.cut + days) & (self.log.resolved > self.cut + days)).sum()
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
def cases(as_counts=False):
    found = []
    for log in (log for log in judge().corpus() if log.resolved is not None):
        for cut in map(np.ceil, judge().cuts(log)):
            data = export([replace(log, released=None)], log.origin + cut)
            subject = history_of(weekly(data) if as_counts else data, "", (), "days")
            own = Forecast(subject).paths
            kept = SimpleNamespace(expected=cache(own.expected), failures=cache(own.failures))
            found.append(BacklogCase(log, cut, lifetimes_of(subject), kept))
    return found


@cache
def scored(constants, name):
    scores = Scores()
    for case in (case for case in cases() if family(case.log) == name):
        backlog = OpenBugs(case.lifetimes, case.futures, constants)
        for days in case.horizons:
            scores.add(days, *central_interval(backlog.at(days), 0.9)[::2], case.open_in(days))
    return scores.total


def fitted(families):
    """One pass over the choices. Ranges that hold under 90% of the time pay for it."""

    def cost(constants):
        totals = [scored(constants, name) for name in families]
        return np.mean([score + 3 * max(0.9 - held, 0) for held, _, score in totals])

    best = ClosingConstants(**{name: values[0] for name, values in CHOICES.items()})
    for name, values in CHOICES.items():
        best = min((replace(best, **{name: value}) for value in values), key=cost)
    return best


def as_many_as_now(name):
    """The baseline: the changes that the other family's open bugs showed, in logs."""
    changes = defaultdict(list)
    for case in (case for case in cases() if family(case.log) != name):
        for days in case.horizons:
            changes[days].append(np.log1p(case.open_in(days)) - np.log1p(case.open_in(0)))
    return {days: np.quantile(found, (0.05, 0.95)) for days, found in changes.items()}


def score(constants_for):
    scores, held, baseline = defaultdict(Scores), defaultdict(list), cache(as_many_as_now)
    for case, counted in zip(cases(), cases(True), strict=True):
        name = family(case.log)
        backlog, rough = (
            OpenBugs(c.lifetimes, c.futures, constants_for(name)) for c in (case, counted)
        )
        for days in case.horizons:
            came, outcomes = case.open_in(days), backlog.at(days)
            ranges = dict.fromkeys(
                ("outlook", f"outlook: {name}"), central_interval(outcomes, 0.9)[::2]
            )
            ranges["outlook, from weekly counts"] = central_interval(rough.at(days), 0.9)[::2]
            same = np.expm1(np.log1p(case.open_in(0)) + baseline(name)[days])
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
    waits = np.sort(case.log.resolved[case.log.resolved > case.cut]) - case.cut
    came = next(
        (w for w in waits if w < np.inf and case.open_in(w + 1e-9) <= backlog.now // 2), np.inf
    )
    unknown = came == np.inf and case.cut + (high if high < np.inf else low) > case.log.end
    return [] if unknown else [low <= came <= high]


def main():
    if "--fit" not in sys.argv:
        print("With the constants that ship, which saw these projects:")
        return score(lambda _: ClosingConstants())
    families = sorted({family(case.log) for case in cases()})
    print(fitted(families))
    without = {name: fitted([other for other in families if other != name]) for name in families}
    print("With each family of projects left out of the fit:")
    return score(without.get)


if __name__ == "__main__":
    main()
