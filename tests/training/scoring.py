"""Where a real log is cut to be forecast, and how a range is scored against what came."""

import math
from collections import defaultdict

import numpy as np

LEAST_FAILURES = 15  # before a log's first cut
_LEAST_PERIODS = 6
_MOST_CUTS = 6
_CUT_SPACING = 1.6  # each cut is this many times as late as the one before
_MISS_PENALTY = 20  # 2 / (1 - 0.9), which makes the score proper for a 90% range


def cuts_of(log):
    """Each cut is chosen by its past alone, so that how the log ends cannot bias the scores."""
    if log.failures < LEAST_FAILURES:
        return []
    time = 1.05 * log.time_of(LEAST_FAILURES)  # not at the very moment of a failure
    if log.has_periods:
        time = max(time, log.times[:_LEAST_PERIODS][-1])
    cuts = []
    # Nobody asks for a forecast once the later half of the log has been silent.
    while len(cuts) < _MOST_CUTS and time < log.end and log.failures_in(time / 2, time):
        cuts.append(log.last_cut_by(time))
        time *= _CUT_SPACING
    return cuts


def interval_score(low, high, came):
    """Winkler's score of a 90% range, in ln(1 + count). Lower is better."""
    width = math.log1p(high) - math.log1p(low)
    nearest = min(max(came, low), high)
    miss = abs(math.log1p(came) - math.log1p(nearest))
    return width + _MISS_PENALTY * miss


class Scores:
    """90% ranges against what came, by group."""

    def __init__(self):
        self.rows = defaultdict(list)

    def add(self, group, low, high, came):
        self.rows[group].append((low <= came <= high, came > high, interval_score(low, high, came)))

    @property
    def total(self):
        """The shares held and overrun, and the score. Groups count alike, whatever their size."""
        return np.mean([np.mean(rows, axis=0) for rows in self.rows.values()], axis=0)

    def __str__(self):
        return _line(sum(map(len, self.rows.values())), *self.total)

    def show_groups(self, title):
        print(title)
        for group, rows in sorted(self.rows.items()):
            print(f"  {group:48}{_line(len(rows), *np.mean(rows, axis=0))}")
        print(f"  {'mean of the groups':48}{self}")


def show(scores_by_name):
    for name, scores in scores_by_name.items():
        print(f"  {name:48}{scores}")


def _line(cuts, held, overrun, score):
    return f"{cuts:5} cuts  held {held:4.0%}  overrun {overrun:4.0%}  score {score:5.2f}"
