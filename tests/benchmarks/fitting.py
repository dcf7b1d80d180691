"""Time the 11 models that pysrat has, in pysrat and here, and compare the likelihoods reached.

python -m tests.benchmarks.fitting [FOLDER]
"""

import sys
import time
import warnings

import numpy as np
from pysrat.data import NHPPData
from pysrat.nhpp import models

from domain.curves.fitting import MODELS, fit
from tests.benchmarks.campaigns import effort_fitting
from tests.domain.curves.logs import best_known, folder_argument, read_logs, samples

RIVALS = {
    "goel-okumoto": models.ExponentialNHPP,
    "gamma": models.GammaNHPP,
    "pareto": models.Pareto2NHPP,
    "truncated-normal": models.TruncatedNormalNHPP,
    "inflection-s": models.TruncatedLogisticNHPP,
    "gumbel-max": models.TruncatedExtremeValueMaxNHPP,
    "gompertz": models.TruncatedExtremeValueMinNHPP,
    "log-normal": models.LogNormalNHPP,
    "log-logistic": models.LogLogisticNHPP,
    "frechet": models.LogExtremeValueMaxNHPP,
    "weibull": models.LogExtremeValueMinNHPP,
}
LEAST_SPEED_UP = 30


def with_pysrat(log):
    if log.kind == "times":
        gaps = np.diff(log.times, prepend=0.0)
        data = NHPPData.from_intervals(intervals=gaps, te=log.end - log.times[-1])
    else:
        data = NHPPData.from_intervals(intervals=np.diff(log.ends, prepend=0.0), counts=log.counts)
    with warnings.catch_warnings(action="ignore"):
        return {name: model().fit(data).llf_ for name, model in RIVALS.items()}


def with_faultcast(log):
    prepared = samples(log)
    return {law.id: fit(law, prepared).log_likelihood for law in MODELS if law.id in RIVALS}


def main():
    folder = folder_argument()
    known = best_known(folder)
    logs = {name: log for name, log in read_logs(folder).items() if (name, "gamma") in known}
    tools = {"pysrat": with_pysrat, "faultcast": with_faultcast}
    seconds = dict.fromkeys(tools, 0.0)
    shortfalls = {tool: [] for tool in tools}
    for name, log in logs.items():
        print(f"{name:20}", end="")
        for tool, fit_all in tools.items():
            # This thread's time: idle threads of a linear algebra library would count otherwise.
            start = time.thread_time()
            reached = fit_all(log)
            spent = time.thread_time() - start
            seconds[tool] += spent
            shortfalls[tool] += [known[name, model] - value for model, value in reached.items()]
            print(f"  {tool} {spent:7.3f} s", end="")
        print(flush=True)
    for tool, gaps in shortfalls.items():
        short = sum(not gap <= 0.01 for gap in gaps)
        print(
            f"{tool}: {seconds[tool]:.2f} s of CPU; {short} of {len(gaps)} fits more than 0.01 "
            f"short of the best known, the worst by {np.nanmax(gaps):.4f}"
        )
    speed_up = seconds["pysrat"] / seconds["faultcast"]
    print(f"{speed_up:.0f} times as fast")
    failed = effort_fitting.main()
    return failed or speed_up < LEAST_SPEED_UP or max(shortfalls["faultcast"]) > 0.01


if __name__ == "__main__":
    sys.exit(int(main()))
