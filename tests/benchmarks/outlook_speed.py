"""Time the outlook on ever longer tracker exports, and after an edit.

python -m tests.benchmarks.outlook_speed
"""

import resource
import sys
import time
from datetime import datetime

import numpy as np

from domain import Context, FailureTimes, run
from domain.core.timescale import Calendar

MOST_RATIO = 12
MOST_MEGABYTES = 200
MOST_EDIT_SHARE = 0.2  # of the first answer, on the shortest log
EDITS = {"horizon": 40, "limit": 50, "target_intensity": 0.5, "target_open": 3, "confidence": 0.7}
SUBJECTS = {"whole log": {}, "one release": {"release": "5"}}


def export(rows):
    """Six releases, 150 days apart, with closing dates."""
    random = np.random.default_rng(0)
    releases = random.integers(6, size=rows)
    times = 150 * releases + np.minimum(random.gamma(2, 40, rows), 179 * random.random(rows))
    order = times.argsort()
    return FailureTimes(
        times[order],
        930,
        Calendar(datetime(2024, 1, 1)),
        (times + random.lognormal(2, 1, rows))[order],
        list(map(str, releases[order])),
        release_dates={str(name): 150.0 * name + 170 for name in range(6)},
    )


def seconds(inputs, log, context):
    start = time.thread_time()
    run("outlook", inputs, data=log, context=context)
    return time.thread_time() - start


def measure(inputs, log):
    """The first answer, the slowest kind of edit after it, and then the plots and tables."""
    quick = Context(plots=False, tables=False)
    first = seconds(inputs, log, quick)
    edits = [
        np.median([seconds({**inputs, name: x + n * (x > 1)}, log, quick) for n in range(5)])
        for name, x in EDITS.items()
    ]
    return first, max(edits), seconds(inputs, log, Context(memo=quick.memo))


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def main():
    run("outlook", SUBJECTS["one release"], data=export(100))  # imports
    times = {}
    for rows in (1_000, 10_000, 100_000):
        for name, inputs in SUBJECTS.items():
            first, edit, rest = times[rows, name] = measure(inputs, export(rows))
            print(
                f"{rows:7,} bugs, {name:11}  answer {first * 1e3:4.0f} ms"
                f"  edit {edit * 1e3:4.1f} ms  plots and tables {rest * 1e3:4.0f} ms"
                f"  peak so far {peak_megabytes():.0f} MB"
            )
    ratio = max(sum(times[100_000, name]) / sum(times[10_000, name]) for name in SUBJECTS)
    share = max(times[1_000, name][1] / times[1_000, name][0] for name in SUBJECTS)
    print(f"100,000 bugs take at most {ratio:.1f} times as long as 10,000")
    print(f"An edit takes at most {share:.0%} of the time of the first answer")
    print(f"scipy was {'' if 'scipy' in sys.modules else 'not '}loaded")
    return ratio > MOST_RATIO or peak_megabytes() > MOST_MEGABYTES or share > MOST_EDIT_SHARE


if __name__ == "__main__":
    sys.exit(int(main()))
