"""Exact bounds: quantiles of a beta distribution, Clopper-Pearson's, and Garwood's."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

BELOW_ONE = math.nextafter(1, 0)


class Beta(NamedTuple):
    alpha: float
    beta: float

    @property
    def mean(self) -> float:
        return min(self.alpha / (self.alpha + self.beta), BELOW_ONE)

    def lower(self, risk: float) -> float:
        """The value with a chance of `risk` below it."""
        from scipy.special import betainc, betaincinv

        guess = float(betaincinv(*self, risk))
        return min(_checked(guess, lambda x: bool(betainc(*self, x) <= risk))[0], BELOW_ONE)

    def upper(self, risk: float) -> float:
        """The value with a chance of `risk` above it."""
        from scipy.special import betaincc, betainccinv

        guess = float(betainccinv(*self, risk))
        return _checked(guess, lambda x: bool(betaincc(*self, x) > risk))[1]

    def relative_density(self, xs: tuple[float, ...]) -> tuple[float, ...]:
        """The density at points inside (0, 1), as a share of the highest among them."""
        mean = self.mean  # measuring from it keeps large parameters from cancelling
        logs = [
            (self.alpha - 1) * _log_ratio(x, mean, x - mean)
            + (self.beta - 1) * _log_ratio(1 - x, 1 - mean, mean - x)
            for x in xs
        ]
        highest = max(logs)
        return tuple(math.exp(log - highest) for log in logs)


def complement(chance: float) -> Fraction:
    """In decimals, so that 0.99 gives 0.01 and no more."""
    return 1 - Fraction(repr(float(chance)))


def poisson_interval(count: float, confidence: float) -> tuple[float, float]:
    """Garwood's interval for the mean of a Poisson count."""
    from scipy.special import gammaincinv

    tail = (1 - confidence) / 2
    low = float(gammaincinv(count, tail)) if count else 0.0
    return low, float(gammaincinv(count + 1, 1 - tail))


def exact_lower(passed: float, failed: float, risk: float) -> float:
    """The one-sided Clopper-Pearson lower bound. The counts need not be whole."""
    if not passed:
        return 0.0
    return Beta(passed, failed + 1).lower(risk)


def exact_upper(passed: float, failed: float, risk: float) -> float:
    """The one-sided Clopper-Pearson upper bound. The counts need not be whole."""
    if not failed:
        return 1.0
    return Beta(passed + 1, failed).upper(risk)


def _checked(guess: float, is_below: Callable[[float], bool]) -> tuple[float, float]:
    """The guess twice if the quantile is there, or else the floats on either side of it.

    scipy's inverses can miss badly: in 1.17, betaincinv(1e9, 1000, 0.01) is the 4.8% point.
    """
    slack = max(1e-10 * min(guess, 1 - guess), 2 * math.ulp(guess))
    if is_below(max(guess - slack, 0)) and not is_below(min(guess + slack, 1)):
        return guess, guess
    low, high = 0.0, 1.0
    while low < (middle := (low + high) / 2) < high:
        if is_below(middle):
            low = middle
        else:
            high = middle
    return low, high


def _log_ratio(x: float, base: float, difference: float) -> float:
    if x > base / 2:
        return math.log1p(difference / base)
    return math.log(x / base)
