"""What every figure of a forecast is read from."""

from typing import Protocol

from domain.numerics.arrays import Floats


class SamplePaths(Protocol):
    """Equally likely futures of a log.

    Each method gives one number for each path, and an index is the same path throughout. Times
    are in the log's unit, and count from its end.
    """

    def failures(self, horizon: float) -> Floats:
        """Whole failures within the horizon. With inf, all that are to come."""

    def expected(self, horizon: float) -> Floats:
        """The same without chance scatter."""

    def rate(self, ahead: float = 0.0) -> Floats:
        """Failures per unit of time."""

    def time_to_rate(self, target: float) -> Floats:
        """How long until the rate is, and stays, at or under the target."""
