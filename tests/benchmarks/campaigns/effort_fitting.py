"""Time the fits with effort in pysrat and here, and compare the likelihoods reached.

python -m tests.benchmarks.campaigns.effort_fitting
"""

import sys
import time
import warnings
from itertools import product

import numpy as np
from pysrat.data import DMetricsData
from pysrat.nhpp import multifactor

from domain.methods.effort.design import EffortLog
from domain.methods.effort.fits import fit_all
from tests.domain.methods.effort.effort_logs import corpus_logs

RIVALS = {
    "logit": multifactor.MFLogitNHPP,
    "probit": multifactor.MFProbitNHPP,
    "cloglog": multifactor.MFCloglogNHPP,
}
LEAST_SPEED_UP = 10


def with_pysrat(log, link):
    efforts = np.array([column for _, column in log.efforts]).T
    with warnings.catch_warnings(action="ignore"):
        return RIVALS[link]().fit(DMetricsData.from_arrays(metrics=efforts, fault=log.counts)).llf_


def with_faultcast(log, link):
    (fit,) = fit_all(EffortLog.of(log), [tuple(range(len(log.efforts)))], [link])
    return fit.log_likelihood


def timed(tool, log, link):
    """The log-likelihood, and the least CPU time of three runs."""
    seconds = []
    for _ in range(3):
        start = time.thread_time()
        reached = tool(log, link)
        seconds.append(time.thread_time() - start)
    return reached, min(seconds)


def main():
    rows = []
    print(f"{'':24}{'log-likelihood':>24}{'milliseconds':>20}")
    print(f"{'':24}{'pysrat':>12}{'faultcast':>12}{'pysrat':>10}{'faultcast':>10}")
    for (name, log), link in product(corpus_logs().items(), RIVALS):
        (theirs, slow), (ours, quick) = (timed(t, log, link) for t in (with_pysrat, with_faultcast))
        print(f"{name:16}{link:8}{theirs:12.4f}{ours:12.4f}{slow * 1e3:10.1f}{quick * 1e3:10.1f}")
        rows.append((ours - theirs, slow, quick))
    lead, slow, quick = np.array(rows).T
    print(
        f"{len(rows)} fits: {slow.sum() / quick.sum():.0f} times as fast in all; the median fit "
        f"{np.median(slow / quick):.0f} times, the least {min(slow / quick):.1f}. By more than "
        f"0.01, pysrat falls short on {sum(lead > 0.01)} and Faultcast on {sum(lead < -0.01)}."
    )
    return slow.sum() / quick.sum() < LEAST_SPEED_UP or any(lead < -0.01)


if __name__ == "__main__":
    sys.exit(int(main()))
