"""Exports of living projects as their users would make them, and where they are scored."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from domain.core.data import FailureTimes
from domain.core.timescale import Calendar
from tests.training.logs import FOLDS

EXPORTS = {
    "whole log": np.inf,
    "last year": 364,
    "last half year": 182,
}  # days that each reaches back
HORIZONS = (14, 28, 91, 182)  # days
_FIRST_CUT, _CUT_SPACING = 156 * 7, 23 * 7  # days. The spacing moves the cuts through the seasons
_LEAST_IN_A_YEAR = 13
LEAST_IN_EXPORT = 5


def living_folds(logs):
    """The fold of each family of projects."""
    families = dict.fromkeys(log.family for log in logs)
    return {family: place % FOLDS for place, family in enumerate(families)}


def is_lively(log, cut):
    return cut > _FIRST_CUT - 7 and log.failures_in(cut - 364, cut) >= _LEAST_IN_A_YEAR


def mondays(log):
    """Cuts after three years of log, each with half a year still to come."""
    first_monday = -((log.origin + 3) % 7)  # 1 January 1970 was a Thursday
    cuts = np.arange(first_monday + _FIRST_CUT, log.end - HORIZONS[-1], _CUT_SPACING)
    return [cut for cut in cuts.tolist() if is_lively(log, cut)]


def date_of(log, time):
    return datetime(1970, 1, 1) + timedelta(log.origin + time)


def exported(log, cut, reach=np.inf):
    """The reports of so many days before the cut. As on reading, time starts by the first."""
    past = log.cut_at(cut)
    kept = past.times > cut - reach
    start = np.ceil(past.times[kept][0]) - 1
    closed = None if past.closed is None else past.closed[kept] - start
    return FailureTimes(
        past.times[kept] - start, cut - start, Calendar(date_of(log, start)), closed
    )


def without_closings(log):
    return replace(log, closed=None)
