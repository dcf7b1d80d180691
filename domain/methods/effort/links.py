"""The links: from a score to the chance h that a defect which is left is found in a period."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logit, ndtri

from domain.numerics.arrays import Floats


class LogChances(NamedTuple):
    """ln h and ln(1 - h), each with its first and second derivative by the score."""

    found: Floats
    found_first: Floats
    found_second: Floats
    missed: Floats
    missed_first: Floats
    missed_second: Floats


class HazardLink(NamedTuple):
    chances: Callable[[Floats], LogChances]
    score: Callable[[Floats], Floats]  # from h


def _logit(score: Floats) -> LogChances:
    missed = -np.logaddexp(0, score)
    found = score + missed
    h, rest = np.exp(found), np.exp(missed)
    second = -h * rest
    return LogChances(found, rest, second, missed, -h, second)


def _probit(score: Floats) -> LogChances:
    found, missed = log_ndtr(score), log_ndtr(-score)
    density = -(score**2 + math.log(math.tau)) / 2
    up, down = np.exp(density - found), np.exp(density - missed)
    return LogChances(found, up, -up * (score + up), missed, -down, down * (score - down))


def _cloglog(score: Floats) -> LogChances:
    missed = -np.exp(np.clip(score, -600, 30))
    h = -np.expm1(missed)
    first = -missed * np.exp(missed) / h
    return LogChances(np.log(h), first, first * (1 + missed - first), missed, missed, missed)


LINKS = {
    "logit": HazardLink(_logit, logit),
    "probit": HazardLink(_probit, ndtri),
    "cloglog": HazardLink(_cloglog, lambda h: np.log(-np.log1p(-h))),
}
