"""Time a whole growth result, plots included, on the public logs and on ever longer made-up ones.

python -m tests.benchmarks.scaling [FOLDER]
"""

import resource
import statistics
import sys
import time

import numpy as np

from domain import run
from domain.core.contract import Context
from tests.domain.curves.logs import counts, decaying, folder_argument, read_logs

MOST_RATIO = 12
MOST_MEGABYTES = 400


def measure(log):
    """CPU seconds in all, and the longest stretch without a report of progress."""
    marks = [time.thread_time()]
    run("growth", data=log, context=Context(progress=lambda *_: marks.append(time.thread_time())))
    marks.append(time.thread_time())
    return marks[-1] - marks[0], np.diff(marks).max()


def edits(log):
    """The CPU seconds from a new horizon and target to the new figures, with the fits kept."""
    context, seconds = Context(plots=False, tables=False, headlines_only=True), []
    for turn in range(1, 7):
        inputs = {
            "horizon": log.end * turn / 9,
            "target_intensity": log.failures / log.end / turn / 9,
        }
        start = time.thread_time()
        run("growth", inputs, data=log, context=context)
        seconds.append(time.thread_time() - start)
    return seconds[0], statistics.median(seconds[1:])


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def main():
    measure(decaying(50))  # imports
    logs = read_logs(folder_argument()).values()
    typical = [measure(log)[0] for log in logs]
    if typical:
        print(f"public logs: median {statistics.median(typical):.2f} s, most {max(typical):.2f} s")
        first, again = np.median([edits(log) for log in logs], axis=0)
        print(f"figures alone: median {first:.2f} s; after an edit {1000 * again:.1f} ms")
    seconds, megabytes = {}, {}
    for rows in (1_000, 10_000, 100_000, 1_000_000):
        for kind in ("times", "counts"):
            means = 5 * np.exp(-3 * np.arange(rows) / rows)
            log = (
                decaying(rows)
                if kind == "times"
                else counts(np.random.default_rng(0).poisson(means))
            )
            seconds[kind, rows], silence = measure(log)
            megabytes[rows] = peak_megabytes()
            print(
                f"{rows:9,} rows of {kind:6} {seconds[kind, rows]:6.2f} s, "
                f"longest without progress {silence:.2f} s, peak so far {megabytes[rows]:.0f} MB"
            )
    ratio = max(seconds[kind, 100_000] / seconds[kind, 10_000] for kind in ("times", "counts"))
    print(f"100,000 rows take at most {ratio:.1f} times as long as 10,000")
    return ratio > MOST_RATIO or megabytes[100_000] > MOST_MEGABYTES


if __name__ == "__main__":
    sys.exit(int(main()))
