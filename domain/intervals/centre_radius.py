"""The centre-radius system of Dubnitskiy and Kobylin (2016), with its rules and series.

It is shown for comparison: the series are approximate and nothing is rounded outward.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from domain.core.data.columns import number, numbers
from domain.core.errors import BadValue, UndefinedError, expect
from domain.intervals.interval import Interval

_EXP_TERMS = (1, 0.2499986842, 0.0312575832, 0.0025913712, 0.0001715620, 0.0000054302, 6.906e-7)
_LONGEST_BINOMIAL = 64  # past it the sums are the endpoint powers, at far more cost


def series_ln(x: float) -> float:
    """The six-term logarithm series. It holds only near 1, so powers of two come out first."""
    near_one, twos = math.frexp(x)
    if near_one < math.sqrt(0.5):
        near_one, twos = 2 * near_one, twos - 1
    return twos * math.log(2) + sum(
        math.comb(6, i)
        / math.comb(12, i)
        * ((-1) ** (i - 1) + near_one**-i)
        * (near_one - 1) ** i
        / i
        for i in range(1, 7)
    )


def series_exp(x: float) -> float:
    """The series for e^-x. Its relative error grows with x, so x is halved to 1 or less first."""
    halvings = max(0, math.frexp(x)[1])
    small = math.ldexp(abs(x), -halvings)
    root = sum(term * small**k for k, term in enumerate(_EXP_TERMS))
    result = root**4 if x > 0 else root**-4
    for _ in range(halvings):
        result *= result
    return result


@dataclass(frozen=True, slots=True)
class CentreRadius:
    """The range `<centre; radius>`."""

    centre: float
    radius: float = 0.0

    def __post_init__(self) -> None:
        if not math.isfinite(abs(number(self.centre, "centre")) + number(self.radius, "radius")):
            raise UndefinedError("overflow: the result is too large")
        if self.radius < 0:
            raise BadValue(f"a radius cannot be negative: {self.radius}")

    @classmethod
    def of(cls, interval: Interval) -> CentreRadius:
        expect(interval, Interval, "interval", "an Interval")
        return cls(float(interval.centre), float(interval.radius))

    @classmethod
    def spanning(cls, *points: float) -> CentreRadius:
        ends = numbers(points, "points")
        if not ends:
            raise BadValue("a range needs at least one point")
        lo, hi = min(ends) / 2, max(ends) / 2
        return cls(hi + lo, hi - lo)

    @property
    def lo(self) -> float:
        return self.centre - self.radius

    @property
    def hi(self) -> float:
        return self.centre + self.radius

    def __neg__(self) -> CentreRadius:
        return CentreRadius(-self.centre, self.radius)

    def __abs__(self) -> CentreRadius:
        if self._holds_zero:
            return CentreRadius.spanning(0, abs(self.centre) + self.radius)
        return CentreRadius(abs(self.centre), self.radius)

    def __add__(self, other: CentreRadius | float) -> CentreRadius:
        """<a; ra> + <b; rb> = <a + b; ra + rb>"""
        other = _number(other)
        return CentreRadius(self.centre + other.centre, self.radius + other.radius)

    def __sub__(self, other: CentreRadius | float) -> CentreRadius:
        return self + -_number(other)

    def __rsub__(self, other: float) -> CentreRadius:
        return -self + other

    def __mul__(self, other: CentreRadius | float) -> CentreRadius:
        """<ab + ra rb; a rb + b ra> for positive ranges; else the span of the endpoint products."""
        other = _number(other)
        if self.lo > 0 and other.lo > 0:
            a, ra, b, rb = self.centre, self.radius, other.centre, other.radius
            return CentreRadius(a * b + ra * rb, a * rb + b * ra)
        return CentreRadius.spanning(
            *(x * y for x in (self.lo, self.hi) for y in (other.lo, other.hi))
        )

    def __truediv__(self, other: CentreRadius | float) -> CentreRadius:
        """The product over b² - rb², which is the product with <b; rb> / (b² - rb²)."""
        other = _number(other)
        if other._holds_zero:
            raise UndefinedError("division by a range that holds zero")
        centre, radius = (x / other.hi / other.lo for x in (other.centre, other.radius))
        return self * CentreRadius(centre, radius)

    def __rtruediv__(self, other: float) -> CentreRadius:
        return CentreRadius(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: CentreRadius | int) -> CentreRadius:
        """A whole power: the even terms of (a + r)^n make the centre, the odd ones the radius."""
        if isinstance(exponent, CentreRadius):
            return self._real_power(exponent)
        if number(exponent, "exponent") % 1:
            return self._real_power(CentreRadius(exponent))
        exponent = int(exponent)
        if exponent == 0:
            return CentreRadius(1)
        if exponent < 0:
            return (1 / self) ** -exponent
        if self._holds_zero or exponent > _LONGEST_BINOMIAL:
            base = self if exponent % 2 else abs(self)
            return base._at_ends(lambda x: x**exponent)
        a, r, n = self.centre, self.radius, exponent
        with _no_overflow():
            return CentreRadius(
                sum(math.comb(n, k) * r**k * a ** (n - k) for k in range(0, n + 1, 2)),
                sum(math.comb(n, k) * r**k * abs(a) ** (n - k) for k in range(1, n + 1, 2)),
            )

    def sqrt(self) -> CentreRadius:
        if self.lo < 0:
            raise UndefinedError("sqrt of a range that goes below zero")
        return self._at_ends(math.sqrt)

    def exp(self) -> CentreRadius:
        return self._at_ends(series_exp)

    def ln(self) -> CentreRadius:
        if self.lo <= 0:
            raise UndefinedError("ln of a range that reaches zero or below")
        return self._at_ends(series_ln)

    def log2(self) -> CentreRadius:
        return self.ln() / math.log(2)

    def log10(self) -> CentreRadius:
        return self.ln() / math.log(10)

    def minimum(self, other: CentreRadius | float) -> CentreRadius:
        other = _number(other)
        return CentreRadius.spanning(min(self.lo, other.lo), min(self.hi, other.hi))

    def maximum(self, other: CentreRadius | float) -> CentreRadius:
        return -(-self).minimum(-_number(other))

    @property
    def _holds_zero(self) -> bool:
        return self.lo <= 0 <= self.hi

    def _real_power(self, exponent: CentreRadius) -> CentreRadius:
        if self.lo == 0 and exponent.lo > 0:
            top = CentreRadius(self.hi)._real_power(exponent).hi if self.hi else 0
            return CentreRadius.spanning(0, top)
        return (exponent * self.ln()).exp()

    def _at_ends(self, monotone: Callable[[float], float]) -> CentreRadius:
        with _no_overflow():
            return CentreRadius.spanning(monotone(self.lo), monotone(self.hi))


class _Overflow(UndefinedError, OverflowError):
    """It is still the error that a float's power gives."""


@contextmanager
def _no_overflow() -> Iterator[None]:
    try:
        yield
    except OverflowError:
        raise _Overflow("overflow: the result is too large") from None


def _number(x: CentreRadius | float) -> CentreRadius:
    if isinstance(x, CentreRadius):
        return x
    return CentreRadius(x)
