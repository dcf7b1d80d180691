"""The two ways to measure a test: in time against an MTTF, or in runs against a reliability."""

import math
from abc import ABC, abstractmethod

from domain.core.digits import Rounding
from domain.numerics.bisection import least_count
from domain.numerics.exact_bounds import BELOW_ONE, exact_lower, exact_upper


class TestMeasure(ABC):
    """A quality is an MTTF or a reliability, and a length is a time or a number of runs."""

    quality: str  # these two name the inputs, and are part of the values' names
    length: str

    @abstractmethod
    def seen(self, length: float, failures: int) -> float:
        """The quality as it came out. It takes at least one failure."""

    @abstractmethod
    def bounds(self, length: float, failures: int, risk: float) -> tuple[float, float]:
        """One-sided bounds on the quality, for a length that was fixed beforehand."""

    @abstractmethod
    def needed(self, goal: float, failures: int, risk: float) -> float:
        """The length at which the lower bound reaches the goal."""

    @abstractmethod
    def pass_chance(self, quality: float, length: float, allowed: int) -> float:
        """The chance of at most so many failures."""

    @abstractmethod
    def better(self, goal: float, ratio: float) -> float:
        """The quality that fails `ratio` times less often."""

    @abstractmethod
    def weights(self, goal: float, ratio: float) -> tuple[float, float]:
        """What a failure adds to the log odds of `goal` over `better`, and a unit takes off."""

    def shortest(self, failures: int) -> int:
        """The least length that can hold so many failures."""
        return 0

    def reachable(self, length: float, rounding: Rounding) -> float:
        """A length at which a test can stop."""
        return length


class ByTime(TestMeasure):
    quality, length = "mttf", "time"

    def seen(self, length: float, failures: int) -> float:
        return length / failures

    def bounds(self, length: float, failures: int, risk: float) -> tuple[float, float]:
        from scipy.special import gammaincinv

        low = length / self.needed(1, failures, risk)
        if not failures:
            return low, math.inf
        return low, length / float(gammaincinv(failures, risk))

    def needed(self, goal: float, failures: int, risk: float) -> float:
        from scipy.special import gammainccinv

        return goal * float(gammainccinv(failures + 1, risk))  # half of χ²(1 - risk; 2r + 2)

    def pass_chance(self, quality: float, length: float, allowed: int) -> float:
        from scipy.special import gammaincc

        return float(gammaincc(allowed + 1, length / quality))

    def better(self, goal: float, ratio: float) -> float:
        return goal * ratio

    def weights(self, goal: float, ratio: float) -> tuple[float, float]:
        return math.log(ratio), (ratio - 1) / (ratio * goal)


class ByRuns(TestMeasure):
    quality, length = "reliability", "runs"

    def seen(self, length: float, failures: int) -> float:
        return 1 - failures / length

    def bounds(self, length: float, failures: int, risk: float) -> tuple[float, float]:
        passed = length - failures
        return exact_lower(passed, failures, risk), exact_upper(passed, failures, risk)

    def needed(self, goal: float, failures: int, risk: float) -> float:
        passes = least_count(lambda passed: exact_lower(passed, failures, risk) >= goal)
        if passes is None:
            return math.inf
        return passes + failures

    def pass_chance(self, quality: float, length: float, allowed: int) -> float:
        from scipy.special import betainc

        if length == math.inf:
            return 0.0
        return float(betainc(length - allowed, allowed + 1, quality))

    def better(self, goal: float, ratio: float) -> float:
        return min(goal + (1 - goal) * (1 - 1 / ratio), BELOW_ONE)

    def weights(self, goal: float, ratio: float) -> tuple[float, float]:
        per_run = math.log1p((1 - goal) * (1 - 1 / ratio) / goal)
        return math.log(ratio) + per_run, per_run

    def shortest(self, failures: int) -> int:
        return failures

    def reachable(self, length: float, rounding: Rounding) -> float:
        if rounding == "up":
            return math.ceil(length)
        return math.floor(length)
