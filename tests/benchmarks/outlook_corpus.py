"""The public logs and their scoring rule, as the outlook's benchmarks use them."""

import importlib.util
import sys
from collections import defaultdict
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

import numpy as np

from domain.core.data import FailureTimes
from domain.core.timescale import Calendar

JUDGE = Path(__file__).parents[3] / "shared" / "backtest.py"
_RELATED = {"hdfs": "hadoop", "mapreduce": "hadoop", "yarn": "hadoop"}


@cache
def judge():
    """The script that states the protocol, as a module."""
    if not JUDGE.exists():
        sys.exit("This needs the public logs, in ../shared beside the repository.")
    spec = importlib.util.spec_from_file_location("outlook_judge", JUDGE.resolve())
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def family(log):
    """Related projects are left out together."""
    return _RELATED.get(log.project, log.project)


def release_name(log):
    return log.name.split()[-1]


def export(logs, today):
    """Releases of one project as a tracker would have exported them on that day number."""
    origin = min(log.origin for log in logs)
    known = [log.until(today - log.origin) for log in logs]
    times = np.concatenate([log.times + log.origin for log in known]) - origin
    names = np.concatenate([[release_name(log)] * len(log.times) for log in known])
    order, closed = times.argsort(kind="stable"), None
    if logs[0].resolved is not None:
        closed = (np.concatenate([log.resolved + log.origin for log in known]) - origin)[order]
    return FailureTimes(
        times[order],
        today - origin,
        Calendar(datetime(1970, 1, 1) + timedelta(origin)),
        closed,
        names[order].tolist(),
        release_dates={
            release_name(log): log.origin + log.released - origin
            for log in logs
            if log.released is not None
        },
    )


class Scores:
    """Ranges against what came. A total is the mean over its groups, as the judge has it."""

    def __init__(self):
        self.rows = defaultdict(list)

    def add(self, group, low, high, came):
        self.rows[group].append((low <= came <= high, came > high, judge().score(low, high, came)))

    @property
    def total(self):
        return np.mean([np.mean(rows, axis=0) for rows in self.rows.values()], axis=0)

    def __str__(self):
        held, over, score = self.total
        count = sum(map(len, self.rows.values()))
        return f"{count:5} cuts  held {held:4.0%}  overrun {over:4.0%}  score {score:5.2f}"


def show(scores):
    for name, one in scores.items():
        print(f"  {name:48}{one}")
