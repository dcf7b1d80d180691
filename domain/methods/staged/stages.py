"""Reliability from an earlier and a current stage of tests (Andreev, Kazakov and Koryanov)."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from domain.numerics.exact_bounds import Beta, exact_lower, exact_upper
from domain.numerics.hypergeometric import TOLERANCE, Draw, exact_tail, tail

WEIGHTS = ("K1", "K2", "K3")
Weight = str | Fraction
"""One of `WEIGHTS`, or the weight itself."""


class StageEstimate(NamedTuple):
    """A reliability and its two one-sided bounds."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Stage:
    tests: int
    failed: int

    def __add__(self, other: "Stage") -> "Stage":
        return Stage(self.tests + other.tests, self.failed + other.failed)

    @property
    def passed(self) -> int:
        return self.tests - self.failed

    def scaled(self, weight: Fraction) -> "Stage":
        return Stage(math.ceil(weight * self.tests), math.ceil(weight * self.failed))

    @property
    def minimax(self) -> float:
        root = math.sqrt(self.tests)
        return (self.passed + root / 2) / (self.tests + root)

    @property
    def variance(self) -> float:
        """The mean squared error of the minimax estimate."""
        return 1 / (4 * (math.sqrt(self.tests) + 1) ** 2)

    @property
    def strength(self) -> float:
        """s = m (1 - m) / v - 1, multiplied out so that nothing cancels."""
        return 4 * self.passed * self.failed / self.tests + 2 * math.sqrt(self.tests)

    @property
    def prior(self) -> Beta:
        """The beta distribution with the minimax estimate and its variance as moments."""
        unreliability = Stage(self.tests, self.passed).minimax
        return Beta(self.minimax * self.strength, unreliability * self.strength)

    def exact(self, risk: float) -> StageEstimate:
        """The share that passed, with Clopper-Pearson bounds."""
        return _exact(self.tests, Fraction(self.passed, self.tests), risk)


NO_TESTS = Stage(0, 0)


@dataclass(frozen=True)
class Likeness:
    """How alike two stages look. Fractions, so that ceilings of their multiples are right."""

    k1: Fraction

    @property
    def k2(self) -> Fraction:
        return 1 - self.k1

    @property
    def k3(self) -> Fraction:
        # K1 is 1 only with no failure or no success at all, where the stages agree perfectly.
        if self.k1 == 1:
            return self.k1
        return 2 * min(self.k1, self.k2)

    def weight(self, choice: Weight) -> Fraction:
        if isinstance(choice, Fraction):
            return choice
        weight: Fraction = getattr(self, choice.lower())
        return weight


def likeness(worse: Stage, better: Stage, earlier: Stage) -> Likeness:
    """K1 with the stages in this order, exact where it decides how `earlier` is rounded."""
    draw = Draw(worse.failed, worse.passed, better.failed, better.passed)
    k1 = tail(draw)
    small = min(k1, 1 - k1)
    # K1 n, K2 n or K3 n can be whole only where 2 K1 n is.
    products = (float(2 * small * count) for count in (earlier.tests, earlier.failed))
    if any(abs(x - round(x)) < TOLERANCE * x for x in products):
        k1 = exact_tail(draw) or k1
    return Likeness(k1)


@dataclass(frozen=True)
class Evidence:
    """The current stage, and what the earlier ones count for."""

    earlier: Stage
    current: Stage
    likeness: Likeness | None  # None for a single stage
    weight: Fraction
    equivalent: Stage

    @property
    def prior(self) -> Beta | None:
        if not self.equivalent.tests:
            return None
        return self.equivalent.prior

    @property
    def posterior(self) -> Beta | None:
        prior = self.prior
        if prior is None:
            return None
        return Beta(prior.alpha + self.current.passed, prior.beta + self.current.failed)

    @property
    def minimax(self) -> float:
        if not self.equivalent.tests:
            return self.current.minimax
        return self.equivalent.minimax

    @property
    def weighted_tests(self) -> int:
        return math.floor(self.weight * self.earlier.tests + self.current.tests)

    def lower_bound(self, risk: float) -> float:
        posterior = self.posterior
        if posterior is None:
            return exact_lower(self.current.passed, self.current.failed, risk)
        return posterior.lower(risk)

    def reliability(self, risk: float) -> StageEstimate:
        posterior = self.posterior
        if posterior is None:
            return self.current.exact(risk)._replace(value=self.minimax)
        return StageEstimate(posterior.mean, posterior.lower(risk), posterior.upper(risk))

    def own_risk(self, risk: float) -> float:
        """The risk at which the current stage is judged alone."""
        if self.prior is None:
            return risk
        return eased_risk(risk)

    def after(self, passes: int, choice: Weight) -> "Evidence":
        """With so many more tests in the current stage, and none of them failed."""
        return weigh(self.earlier, self.current + Stage(passes, 0), choice)

    def pooled(self, risk: float) -> StageEstimate:
        return (self.earlier + self.current).exact(risk)

    def weighted(self, risk: float) -> StageEstimate:
        both = self.earlier + self.current
        share = self.weight * Fraction(both.passed, both.tests)
        share += (1 - self.weight) * Fraction(self.current.passed, self.current.tests)
        return _exact(self.weighted_tests, share, risk)


def eased_risk(risk: float) -> float:
    """All that earlier stages can buy: the current one is held to twice the risk, not to once."""
    return min(2 * risk, 0.5)


def weigh(earlier: Stage, current: Stage, choice: Weight) -> Evidence:
    """Steps 1 and 2. With equal shares of failures the earlier stage stays first."""
    if not earlier.tests:
        return Evidence(earlier, current, None, Fraction(0), NO_TESTS)
    if is_worse(current, earlier):
        alike = likeness(current, earlier, earlier)
    else:
        alike = likeness(earlier, current, earlier)
    weight = alike.weight(choice)
    return Evidence(earlier, current, alike, weight, earlier.scaled(weight))


def stage_by_stage(stages: list[Stage], choice: Weight) -> list[Evidence]:
    """The evidence as it stood after each stage, with all before it summed into one."""
    earlier, history = NO_TESTS, []
    for stage in stages:
        history.append(weigh(earlier, stage, choice))
        earlier += stage
    return history


def is_worse(one: Stage, other: Stage) -> bool:
    """Whether a larger share of its tests failed."""
    return one.failed * other.tests > other.failed * one.tests


def _exact(tests: int, share: Fraction, risk: float) -> StageEstimate:
    counts = float(tests * share), float(tests * (1 - share))
    return StageEstimate(float(share), exact_lower(*counts, risk), exact_upper(*counts, risk))
