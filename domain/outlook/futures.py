"""What every figure of the outlook is read from."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Draws = NDArray[np.float64]
"""One number for each of the equally likely futures. An index is the same future throughout."""


class Futures(Protocol):
    """Times are in the log's unit, and count from its end."""

    def failures(self, horizon: float) -> Draws:
        """Whole failures within the horizon. With inf, all that are to come."""

    def expected(self, horizon: float) -> Draws:
        """The same without chance scatter."""

    def rate(self, ahead: float = 0.0) -> Draws:
        """Failures per unit of time."""

    def time_to_rate(self, target: float) -> Draws:
        """How long until the rate is, and stays, at or under the target."""
