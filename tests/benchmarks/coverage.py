"""How often the default bounds of the growth fit hold the truth, on logs of its own curves.

python -m tests.benchmarks.coverage [RUNS]

Each of the 18 curves gives RUNS logs of each size (12 by default): seen midway or late, as failure
times or in 25 periods. Beside the default stand the profile bounds of the curve that it chose.
"""

import math
import sys
from collections import defaultdict

import numpy as np

from domain import Context, run
from tests.domain.methods.growth.simulated import CURVES, HORIZON, draw

SIZES = (30, 100, 1000)
FIGURES = ("remaining", "intensity", "expected")
LEAST = 0.85


def trial(drawn):
    """For the default and for the chosen curve alone: each figure held; the rate's high / low."""
    context = Context(plots=False, tables=False, headlines_only=True)
    default = run("growth", {"horizon": HORIZON}, data=drawn.log, context=context)
    inputs = {"horizon": HORIZON, "model": default["model"].text}
    row = []
    for result in (default, run("growth", inputs, data=drawn.log, context=context)):
        row += [result[name].low <= drawn.truth[name] <= result[name].high for name in FIGURES]
        row.append(result["intensity"].high / max(result["intensity"].low, 1e-300))
    late = drawn.truth["remaining"] < 0.05 * drawn.log.failures
    return [*row, default["remaining"].high / drawn.log.failures if late else math.nan]


def show(title, rows):
    held, middle = np.mean(rows, axis=0), np.median(rows, axis=0)
    halves = (
        "".join(f"{share:10.0%}" for share in held[at : at + 3]) + f"{middle[at + 3]:8.1f}"
        for at in (0, 4)
    )
    print(f"{title:18}{len(rows):5}", *halves, sep=" |", flush=True)
    return held[:3].min()


def main(runs):
    random, by_size = np.random.default_rng(2), defaultdict(list)
    names = "".join(f"{name:>10}" for name in FIGURES) + f"{'hi/lo':>8}"
    print(f"{'':25}{'default':38}  the chosen curve alone\n{'truth':18} logs |{names} |{names}")
    for curve in CURVES:
        for size in SIZES:
            for turn in range(runs):
                drawn = draw(curve, size, 1 + turn % 2, random, 25 if turn % 4 > 1 else None)
                by_size[size].append(trial(drawn))
        show(curve, [row for rows in by_size.values() for row in rows[-runs:]])
    worst = min(show(f"{size} failures", rows) for size, rows in by_size.items())
    show("all", [row for rows in by_size.values() for row in rows])
    for size, rows in by_size.items():
        bounds = np.array([row[-1] for row in rows if not math.isnan(row[-1])])
        print(
            f"{size} failures, under 5% as many left: the bound on remaining is finite on "
            f"{np.isfinite(bounds).mean():.0%} of {len(bounds)}, "
            f"median {np.median(bounds):.2f} times the failures seen"
        )
    return worst < LEAST


if __name__ == "__main__":
    sys.exit(int(main(int(sys.argv[1]) if len(sys.argv) > 1 else 12)))
