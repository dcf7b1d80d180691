"""The two ways to measure a test: in time against an MTTF, or in runs against a reliability."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

from domain.core.contract import Context
from domain.core.digits import Rounding, number
from domain.numerics.bisection import least_count
from domain.numerics.exact_bounds import BELOW_ONE, exact_lower, exact_upper
from domain.presenting.numbers import amount, chance_text


class TestMeasure(ABC):
    """A quality is an MTTF or a reliability, and a length is a time or a number of runs."""

    quality: str  # these two name the inputs, and are part of the values' names
    length: str
    quality_label: str
    a_quality: str  # in a sentence

    @property
    @abstractmethod
    def unit(self) -> str:
        """Of a length."""

    @property
    @abstractmethod
    def quality_unit(self) -> str: ...

    @abstractmethod
    def seen(self, length: float, failures: int) -> float | None:
        """The quality as it came out, where that says anything."""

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

    @abstractmethod
    def quality_text(self, quality: float, rounding: Rounding = "nearest") -> str: ...

    def shortest(self, failures: int) -> int:
        """The least length that can hold so many failures."""
        return 0

    def reachable(self, length: float, rounding: Rounding) -> float:
        """A length at which a test can stop."""
        return length

    def length_text(self, length: float, rounding: Rounding = "nearest", more: str = "") -> str:
        """ "1,152 hours", "1 more run"."""
        figure = amount(length, 4, rounding)
        unit = self.unit.removesuffix("s") if figure == "1" and len(self.unit) > 3 else self.unit
        return " ".join(filter(None, (figure, more, unit)))


@dataclass(frozen=True)
class ByTime(TestMeasure):
    context: Context
    quality, length, quality_label, a_quality = "mttf", "time", "MTTF", "an MTTF"

    @property
    def unit(self) -> str:
        return self.context.unit

    @property
    def quality_unit(self) -> str:
        return self.unit

    def seen(self, length: float, failures: int) -> float | None:
        return length / failures if failures else None

    def bounds(self, length: float, failures: int, risk: float) -> tuple[float, float]:
        from scipy.special import gammaincinv

        fewest = float(gammaincinv(failures, risk)) if failures else 0.0
        return length / self.needed(1, failures, risk), length / fewest if fewest else math.inf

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

    def quality_text(self, quality: float, rounding: Rounding = "nearest") -> str:
        return self.length_text(quality, rounding)


class ByRuns(TestMeasure):
    quality, length, quality_label, a_quality = (
        "reliability",
        "runs",
        "Reliability",
        "a reliability",
    )

    @property
    def unit(self) -> str:
        return "runs"

    @property
    def quality_unit(self) -> str:
        return ""

    def seen(self, length: float, failures: int) -> float | None:
        return 1 - failures / length if failures else None

    def bounds(self, length: float, failures: int, risk: float) -> tuple[float, float]:
        passed = length - failures
        return exact_lower(passed, failures, risk), exact_upper(passed, failures, risk)

    def needed(self, goal: float, failures: int, risk: float) -> float:
        passes = least_count(lambda passed: exact_lower(passed, failures, risk) >= goal)
        return math.inf if passes is None else passes + failures

    def pass_chance(self, quality: float, length: float, allowed: int) -> float:
        from scipy.special import betainc

        return float(betainc(length - allowed, allowed + 1, quality)) if length < math.inf else 0.0

    def better(self, goal: float, ratio: float) -> float:
        return min(goal + (1 - goal) * (1 - 1 / ratio), BELOW_ONE)

    def weights(self, goal: float, ratio: float) -> tuple[float, float]:
        per_run = math.log1p((1 - goal) * (1 - 1 / ratio) / goal)
        return math.log(ratio) + per_run, per_run

    def quality_text(self, quality: float, rounding: Rounding = "nearest") -> str:
        return chance_text(quality, rounding) if quality < 1 else number(quality)

    def shortest(self, failures: int) -> int:
        return failures

    def reachable(self, length: float, rounding: Rounding) -> float:
        return math.ceil(length) if rounding == "up" else math.floor(length)
