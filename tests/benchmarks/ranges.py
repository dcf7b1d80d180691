"""The range search beside one-pass arithmetic: `python -m tests.benchmarks.ranges`."""

import time

from domain.intervals.expressions.literals import read_range
from domain.intervals.search.budget import SearchEffort
from domain.intervals.search.range_search import search
from domain.methods import halstead, hyperexponential, laprie, musa, program_length, s_shaped

# Each has the formula searched, the formula as published, its inputs and the true range.
CASES = {
    "halstead": (halstead.errors, None, "10000+-10% 3000+-500", (2.571429, 4.4)),
    "program-length": (program_length.length, None, "20+-2 50+-5", (322.1920, 416.0823)),
    "musa": (musa.intensity, None, "100+-10% 10+-2 5+-10% 200+-5%", (0.02513213, 0.04731005)),
    "hyperexponential": (
        hyperexponential.intensity,
        None,
        "100+-5% 0.7+-3% 0.05+-20% 0.3+-3% 0.2+-10% 20+-2%",
        (1.206447, 1.592421),
    ),
    "laprie": (
        laprie.intensity,
        laprie.published,
        "0.6+-10% 0.4+-10% 0.1+-10% 0.01+-10% 20+-5%",
        (0.02195681, 0.03391846),
    ),
    "s-shaped": (s_shaped.intensity, None, "100+-10% 0.1+-20% 10+-20%", (2.429763, 4.856009)),
}


def timed(function):
    seconds = []
    for _ in range(50):
        start = time.perf_counter()
        result = function()
        seconds.append(time.perf_counter() - start)
    return result, min(seconds)


def measure(formula, published, inputs, truth):
    box = [read_range(text) for text in inputs.split()]
    one_pass, one_pass_time = timed(lambda: (published or formula)(*box))
    found, search_time = timed(lambda: search(formula, box, SearchEffort(relative=True)))
    widths = (float(x.hi - x.lo) / (truth[1] - truth[0]) for x in (one_pass, found))
    return *widths, one_pass_time * 1000, search_time * 1000, search_time / one_pass_time


if __name__ == "__main__":
    print(f"{'':<18}{'width / true width':>20}{'milliseconds':>20}{'time':>8}")
    print(f"{'':<18}{'one pass':>10}{'search':>10}{'one pass':>10}{'search':>10}{'ratio':>8}")
    for name, case in CASES.items():
        print("{:<18}{:10.2f}{:10.4f}{:10.2f}{:10.2f}{:8.0f}".format(name, *measure(*case)))
