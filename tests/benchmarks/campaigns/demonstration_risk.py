"""Both risks of the sequential test, by simulation.

python -m tests.benchmarks.campaigns.demonstration_risk
"""

import math
import sys
from itertools import product

import numpy as np

from domain import FailureTimes
from domain.methods.demonstration.measures import ByRuns, ByTime
from domain.methods.demonstration.sequential import Ruling, WaldLines
from domain.methods.demonstration.steadiness import unsteadiness

TESTS = 20_000


def timed_ruling(lines, mttf, random):
    times = np.zeros(1)
    while True:
        times = np.append(times, times[-1] + np.cumsum(random.exponential(mttf, len(times) + 20)))
        ruling = lines.follow(FailureTimes(times[1:].tolist(), times[-1])).ruling
        if ruling is not Ruling.CONTINUE:
            return ruling


def counted_ruling(lines, reliability, random):
    """Only a failure can reject, and only the run before one need be checked for accept."""
    runs = failures = 0
    while True:
        runs += int(random.geometric(1 - reliability))
        for totals in ((runs - 1, failures), (runs, failures + 1)):
            if (ruling := lines.decide(*totals).ruling) is not Ruling.CONTINUE:
                return ruling
        failures += 1


def risks(by_runs, risk, ratio, tests):
    """The shares of poor builds accepted and of good builds rejected."""
    random = np.random.default_rng(1)
    if by_runs:
        measure, ruling, poor, good = ByRuns(), counted_ruling, 0.95, 1 - 0.05 / ratio
    else:
        measure, ruling, poor, good = ByTime(), timed_ruling, 500, 500 * ratio
    lines = WaldLines.of(measure, poor, ratio, risk)
    return [
        sum(ruling(lines, quality, random) is wrong for _ in range(tests)) / tests
        for quality, wrong in ((poor, Ruling.ACCEPT), (good, Ruling.REJECT))
    ]


def false_alarms(failures, tests):
    """The share of logs of a constant rate that are called unsteady."""
    random = np.random.default_rng(1)
    logs = (FailureTimes(np.sort(random.uniform(size=failures)), 1) for _ in range(tests))
    return sum(unsteadiness(log) is not None for log in logs) / tests


def main():
    too_high = False
    print("test   risk  ratio  poor accepted  good rejected")
    for by_runs, (risk, ratio) in product((False, True), ((0.1, 2), (0.1, 3), (0.05, 2))):
        found = risks(by_runs, risk, ratio, TESTS)
        print(
            f"{'runs' if by_runs else 'time'}{risk:7.0%}{ratio:7}{found[0]:15.1%}{found[1]:15.1%}"
        )
        too_high |= max(found) > risk / (1 - risk) + 3 * math.sqrt(risk / TESTS)
    for failures in (5, 20, 100):
        print(f"Steady logs of {failures} called unsteady: {false_alarms(failures, 4000):.1%}")
    return too_high


if __name__ == "__main__":
    sys.exit(int(main()))
