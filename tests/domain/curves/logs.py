"""Logs for the growth tests and benchmarks: the public ones, and made-up ones."""

import csv
import sys
from pathlib import Path

import numpy as np

from domain.core.data import FailureCounts, FailureTimes
from domain.curves.sample import Samples
from domain.numerics.binning import CumulativeCounts
from sessions.importing import read_file


def folder_argument():
    """The folder of logs that a benchmark was given."""
    default = Path(__file__).resolve().parents[4] / "shared" / "data"
    return Path(sys.argv[1]) if len(sys.argv) > 1 else default


def read_logs(folder):
    paths = sorted([*folder.glob("musa-*.csv"), *folder.glob("sfrat-*.csv")])
    return {path.name: read_file(path).data for path in paths}


def best_known(folder):
    with (folder / "likelihoods.csv").open() as file:
        return {
            (row["data"], row["model"]): float(row["best_known"]) for row in csv.DictReader(file)
        }


def samples(log):
    return Samples.of(CumulativeCounts.of(log))


def times(values, end=None):
    values = tuple(sorted(float(value) for value in values))
    return FailureTimes(values, float(values[-1] if end is None else end))


def counts(values):
    return FailureCounts(tuple(map(float, range(1, len(values) + 1))), tuple(map(int, values)))


def decaying(failures, seed=0, rate=3.0):
    """Goel-Okumoto failure times over 1000 units, by inverting its curve."""
    shares = np.random.default_rng(seed).uniform(size=failures)
    return times(-1000 * np.log1p(shares * np.expm1(-rate)) / rate, 1000)
