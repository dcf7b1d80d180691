"""Logs with effort for tests and benchmarks, and the likelihood written out plainly."""

import csv
from pathlib import Path

import numpy as np
from scipy import special, stats

from domain import FailureCounts

CORPUS = Path(__file__).resolve().parents[5] / "shared" / "data" / "corpus"
HAZARDS = {
    "logit": special.expit,
    "probit": special.ndtr,
    "cloglog": lambda x: -np.expm1(-np.exp(x)),
}

# A log, its link and columns, and the best known log-likelihood, total and coefficients.
REFERENCES = [
    ("csfrat-ds1", "cloglog", "E; F; C", -28.40419, 55.12, (0.21774, 0.03133, 0.17702)),
    ("csfrat-ds1", "cloglog", "F", -31.21346, 93.23, (0.05896,)),
    ("csfrat-ds2", "cloglog", "E; F; C", -23.00673, 41.63, (-0.03644, 0.04665, 0.13733)),
    ("printer-1", "logit", "test_cases", -41.95874, 203.1, (0.0106,)),
    ("printer-3", "logit", "test_cases; coverage_gain", -62.54276, None, (0.00324, 30.91)),
]


def corpus_logs(folder=CORPUS):
    """Those that its index lists with effort, by name."""
    logs = {}
    for entry in _rows(folder / "index.csv"):
        if entry["effort"]:
            rows = _rows(folder / entry["file"])
            ends, counts, *efforts = (
                [float(row[key]) for row in rows] for key in ("T", "FC", *entry["effort"].split())
            )
            named = zip(entry["effort"].split(), efforts, strict=True)
            logs[entry["file"].removesuffix(".csv")] = FailureCounts(
                ends, counts, efforts=dict(named)
            )
    return logs


def shares(link, scores):
    """Of all the defects, those that each period is expected to find."""
    hazards = HAZARDS[link](scores)
    return hazards * np.append(1, np.cumprod(1 - hazards)[:-1])


def log_likelihood(log, link, coefficients):
    efforts = np.array([column for _, column in log.efforts]).T
    found = shares(link, coefficients[0] + efforts @ coefficients[1:])
    return stats.poisson.logpmf(log.counts, log.failures * found / found.sum()).sum()


def made_up(seed, periods=20, total=300, link="cloglog"):
    """Hours find defects and meetings do not. Gives the log, and the defects that are left."""
    random = np.random.default_rng(seed)
    hours, meetings = random.uniform(0, 40, periods).round(), random.integers(0, 9, periods)
    found = shares(link, np.log(0.6 / periods) + 0.04 * hours)
    counts = random.poisson(total * found)
    efforts = {"Test hours": hours, "meetings": meetings}
    left = random.poisson(total * (1 - found.sum()))
    return FailureCounts(range(1, periods + 1), counts, efforts=efforts), left


def _rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
