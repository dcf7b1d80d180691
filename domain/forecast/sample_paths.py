"""What every figure of a forecast is read from."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np

from domain.numerics.arrays import Floats, Mask

_REMEMBERED = 16  # answers of each kind: the open bugs at one horizon take eight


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


@dataclass(frozen=True, eq=False)
class MixedPaths:
    """Some paths of one set in the place of another's."""

    most: SamplePaths
    some: SamplePaths
    which: Mask

    def failures(self, horizon: float) -> Floats:
        return np.where(self.which, self.some.failures(horizon), self.most.failures(horizon))

    def expected(self, horizon: float) -> Floats:
        return np.where(self.which, self.some.expected(horizon), self.most.expected(horizon))

    def rate(self, ahead: float = 0.0) -> Floats:
        return np.where(self.which, self.some.rate(ahead), self.most.rate(ahead))

    def time_to_rate(self, target: float) -> Floats:
        return np.where(self.which, self.some.time_to_rate(target), self.most.time_to_rate(target))


class RememberedPaths:
    """The same paths, with their latest answers kept: all the parts ask the same of their whole."""

    def __init__(self, paths: SamplePaths) -> None:
        self._paths = paths
        self._failures = lru_cache(_REMEMBERED)(paths.failures)
        self._expected = lru_cache(_REMEMBERED)(paths.expected)
        self._rate = lru_cache(_REMEMBERED)(paths.rate)

    def failures(self, horizon: float) -> Floats:
        return self._failures(horizon)

    def expected(self, horizon: float) -> Floats:
        return self._expected(horizon)

    def rate(self, ahead: float = 0.0) -> Floats:
        return self._rate(ahead)

    def time_to_rate(self, target: float) -> Floats:
        return self._paths.time_to_rate(target)
