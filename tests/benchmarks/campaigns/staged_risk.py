"""How often staged tests accept a build that is just too poor, by enumeration.

python -m tests.benchmarks.campaigns.staged_risk
"""

import sys
from fractions import Fraction
from itertools import product

import numpy as np
from scipy.special import bdtr
from scipy.stats import binom

from domain.methods.staged.analysis import Analysis
from domain.methods.staged.stages import Stage, stage_by_stage
from domain.methods.staged.verdict import Acceptance

WEIGHTS = ("K1", "K2", "K3", Fraction(0), Fraction(1, 4), Fraction(1))
EARLIER = [
    Stage(tests, failed)
    for tests in (1, 10, 100, 1000, 100_000)
    for failed in sorted({0, 1, tests // 100, tests // 10})
]
SIZES = (1, 3, 10, 20, 29, 38, 45, 60, 77, 100, 150, 194, 300, 390, 600, 1000)


def chances_to_accept(earlier, tests, weight, confidence, required):
    """For a build at `required`: by the verdict, and by the published bound alone."""
    chances = binom.pmf(np.arange(tests + 1), tests, 1 - required)
    ours = published = 0.0
    for failed in np.flatnonzero(chances > 1e-9).tolist():
        history = stage_by_stage([earlier, Stage(tests, failed)], weight)
        analysis = Analysis(history, weight, confidence, required)
        ours += chances[failed] * (analysis.verdict is Acceptance.ACCEPT)
        published += chances[failed] * (analysis.estimate.low >= required)
    return ours, published


def risk_of_testing_until_it_passes(required, risk, most):
    """One stage, judged after every test up to `most`."""
    failed = np.arange(most + 1)
    running = (failed == 0).astype(float)
    for tests in range(1, most + 1):
        running = running * required + np.roll(running, 1) * (1 - required)
        running[:tests][bdtr(failed[:tests], tests, 1 - required) <= risk] = 0
    return 1 - running.sum()


def main():
    too_high = False
    print("confidence  required  cases  worst risk  by the published bound alone")
    for confidence, required in product((0.9, 0.99), (0.9, 0.95, 0.99)):
        cases = list(product(EARLIER, SIZES, WEIGHTS))
        ours, published = np.max([chances_to_accept(*c, confidence, required) for c in cases], 0)
        print(f"{confidence:10}{required:10}{len(cases):7}{ours:12.2%}{published:10.2%}")
        too_high |= ours > 2 * (1 - confidence)
    for risk in (0.01, 0.02):
        grown = risk_of_testing_until_it_passes(0.95, risk, 2000)
        print(f"Judged after each of 2,000 tests against 0.95, a risk of {risk:.0%} is {grown:.1%}")
    return too_high


if __name__ == "__main__":
    sys.exit(int(main()))
