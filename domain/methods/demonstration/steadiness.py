"""Is a log's failure rate constant, as a demonstration test assumes?"""

from enum import StrEnum

import numpy as np
from scipy.special import chdtrc

from domain.core.data import FailureLog
from domain.numerics.binning import CumulativeCounts
from domain.numerics.trend_test import SIGNIFICANT, trend

_MOST_BLOCKS = 10
_LEAST_PER_BLOCK = 4
_UNEVEN = 0.01


class Unsteady(StrEnum):
    FALLING = "is falling"
    RISING = "is rising"
    UNEVEN = "comes in bursts"


def unsteadiness(log: FailureLog) -> Unsteady | None:
    """Laplace's test at 5% for a trend; then χ² at 1% for humps and bursts, which it misses."""
    observed = CumulativeCounts.of(log)
    factor = trend(observed).factor if log.failures else None
    if factor is not None and abs(factor) > SIGNIFICANT:
        return Unsteady.FALLING if factor < 0 else Unsteady.RISING
    blocks = min(log.failures // _LEAST_PER_BLOCK, _MOST_BLOCKS)
    if blocks < 2 or len(ends := observed.equal_ends(blocks)) < 2:
        return None
    found = np.diff(observed.found_by(ends), prepend=0.0)
    expected = np.diff(ends, prepend=0.0) / log.end * log.failures
    misfit = float(np.sum((found - expected) ** 2 / expected))
    return Unsteady.UNEVEN if chdtrc(len(ends) - 1, misfit) < _UNEVEN else None
