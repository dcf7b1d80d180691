"""Is a log's failure rate constant, as a demonstration test assumes?"""

from enum import StrEnum

import numpy as np
from scipy.special import chdtrc

from domain.core.data import FailureLog
from domain.numerics.binning import CumulativeCounts
from domain.numerics.trend_test import SIGNIFICANT, trend

_MOST_BINS = 10
_LEAST_PER_BIN = 4
_UNEVEN = 0.01


class Unsteady(StrEnum):
    FALLING = "is falling"
    RISING = "is rising"
    UNEVEN = "comes in bursts"


def unsteadiness(log: FailureLog) -> Unsteady | None:
    """Laplace's test at 5% for a trend; then χ² at 1% for humps and bursts, which it misses."""
    observed = CumulativeCounts.of(log)
    if not log.failures:
        return None
    factor = trend(observed).factor or 0.0
    if factor < -SIGNIFICANT:
        return Unsteady.FALLING
    if factor > SIGNIFICANT:
        return Unsteady.RISING
    most = min(log.failures // _LEAST_PER_BIN, _MOST_BINS)
    if most < 2:
        return None
    bins = observed.equal_bins(most)
    expected = bins.widths / log.end * log.failures
    misfit = float(np.sum((bins.counts - expected) ** 2 / expected))
    if len(expected) > 1 and chdtrc(len(expected) - 1, misfit) < _UNEVEN:
        return Unsteady.UNEVEN
    return None
