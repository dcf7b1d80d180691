"""Interval numbers: every result holds all that the operation can give on its operands."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal, InvalidOperation
from numbers import Integral, Real

from domain.core.digits import bounds
from domain.core.errors import BadValue, UndefinedError, WrongType
from domain.intervals import rounding
from domain.intervals.rounding import DOWN, UP

Endpoint = Decimal | int | float | str

_ZERO = Decimal(0)


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Interval:
    """All numbers from `lo` to `hi`. Give a decimal as text: "0.1" is exact, 0.1 is a float."""

    lo: Decimal
    hi: Decimal

    def __init__(self, lo: Endpoint, hi: Endpoint | None = None) -> None:
        low = _exact(lo)
        high = low if hi is None else _exact(hi)
        if not (low.is_finite() and high.is_finite()):
            raise UndefinedError("overflow: the result is too large")
        if low > high:
            raise BadValue(f"the lower bound {low} is above the upper bound {high}")
        object.__setattr__(self, "lo", low)
        object.__setattr__(self, "hi", high)

    @classmethod
    def around(cls, centre: Endpoint, radius: Endpoint) -> Interval:
        return cls(centre) + cls(_exact(radius).copy_negate(), radius)

    @property
    def centre(self) -> Decimal:
        if self.lo == self.hi:
            return self.lo
        return min(max(UP.divide(UP.add(self.lo, self.hi), 2), self.lo), self.hi)

    @property
    def radius(self) -> Decimal:
        """The radius that holds the whole range about `centre`."""
        centre = self.centre
        return max(UP.subtract(self.hi, centre), UP.subtract(centre, self.lo))

    @property
    def is_thin(self) -> bool:
        """True where the width is only rounding, as in 1/3."""
        size = min(self.lo.copy_abs(), self.hi.copy_abs())
        return UP.subtract(self.hi, self.lo) <= UP.scaleb(size, -36)

    @property
    def whole(self) -> int | None:
        """The whole number that this is exactly, if any."""
        exact = self.lo == self.hi == self.lo.to_integral_value()
        if exact and self.lo.adjusted() < 400:
            return int(self.lo)
        return None

    def floats(self) -> tuple[float, float]:
        """The bounds as floats, rounded outward."""
        return rounding.float_below(self.lo), rounding.float_above(self.hi)

    def __contains__(self, x: Endpoint) -> bool:
        return self.lo <= Interval(x).lo <= self.hi

    def __str__(self) -> str:
        return bounds(self.lo, self.hi)

    def __repr__(self) -> str:
        return f"Interval('{self.lo}', '{self.hi}')"

    def __neg__(self) -> Interval:
        return Interval(self.hi.copy_negate(), self.lo.copy_negate())

    def __abs__(self) -> Interval:
        sizes = self.lo.copy_abs(), self.hi.copy_abs()
        if 0 in self:
            return Interval(_ZERO, max(sizes))
        return Interval(min(sizes), max(sizes))

    def __add__(self, other: Interval | float) -> Interval:
        other = _interval(other)
        return Interval(DOWN.add(self.lo, other.lo), UP.add(self.hi, other.hi))

    def __sub__(self, other: Interval | float) -> Interval:
        return self + -_interval(other)

    def __rsub__(self, other: float) -> Interval:
        return -self + other

    def __mul__(self, other: Interval | float) -> Interval:
        return self._over_corners(Context.multiply, _interval(other))

    def __truediv__(self, other: Interval | float) -> Interval:
        other = _interval(other)
        if 0 in other:
            if other.lo == other.hi:
                raise UndefinedError("division by zero")
            raise UndefinedError(f"division by a range that holds zero ({other})")
        return self._over_corners(Context.divide, other)

    def __rtruediv__(self, other: float) -> Interval:
        return Interval(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: Interval | float) -> Interval:
        exponent = _interval(exponent)
        whole = exponent.whole
        if whole is not None:
            return self._whole_power(whole)
        if self.lo < 0:
            raise UndefinedError(f"only a whole power is defined below zero; the base is {self}")
        if self.lo == 0 and exponent.lo < 0:
            raise UndefinedError(f"a negative power of a range that holds zero ({self})")
        corners = [
            rounding.real_power(base, power) for base in self._ends for power in exponent._ends
        ]
        return Interval(min(low for low, _ in corners), max(high for _, high in corners))

    def sqrt(self) -> Interval:
        if self.lo < 0:
            raise UndefinedError(f"sqrt of a range that goes below zero ({self})")
        return self._increasing(Context.sqrt)

    def exp(self) -> Interval:
        result = self._increasing(Context.exp)
        if result.lo < 0:
            return result.maximum(0)
        return result

    def ln(self) -> Interval:
        return self._positive("ln")._increasing(Context.ln)

    def log10(self) -> Interval:
        return self._positive("log10")._increasing(Context.log10)

    def log2(self) -> Interval:
        self._positive("log2")
        low = _log2(self.lo)
        if self.hi == self.lo:
            return low
        return Interval(low.lo, _log2(self.hi).hi)

    def minimum(self, other: Interval | float) -> Interval:
        other = _interval(other)
        return Interval(min(self.lo, other.lo), min(self.hi, other.hi))

    def maximum(self, other: Interval | float) -> Interval:
        other = _interval(other)
        return Interval(max(self.lo, other.lo), max(self.hi, other.hi))

    @property
    def _ends(self) -> tuple[Decimal, ...]:
        if self.lo == self.hi:
            return (self.lo,)
        return self.lo, self.hi

    def _whole_power(self, exponent: int) -> Interval:
        if exponent < 0:
            if 0 in self:
                raise UndefinedError(f"a negative power of a range that holds zero ({self})")
            return (1 / self)._whole_power(-exponent)
        base = self if exponent % 2 else abs(self)

        def power(x: Decimal, side: Context, other_side: Context) -> Decimal:
            if x < 0:
                return rounding.whole_power(x.copy_abs(), exponent, other_side).copy_negate()
            return rounding.whole_power(x.copy_abs(), exponent, side)

        return Interval(power(base.lo, DOWN, UP), power(base.hi, UP, DOWN))

    def _over_corners(
        self, operation: Callable[[Context, Decimal, Decimal], Decimal], other: Interval
    ) -> Interval:
        corners = [(x, y) for x in self._ends for y in other._ends]
        lows = [operation(DOWN, x, y) for x, y in corners]
        highs = [operation(UP, x, y) for x, y in corners]
        return Interval(min(lows), max(highs))

    def _increasing(self, function: Callable[[Context, Decimal], Decimal]) -> Interval:
        low, high = rounding.around(function, self.lo)
        if self.hi != self.lo:
            _, high = rounding.around(function, self.hi)
        return Interval(low, high)

    def _positive(self, function: str) -> Interval:
        if self.lo <= 0:
            raise UndefinedError(f"{function} of a range that reaches zero or below ({self})")
        return self


class _NotANumber(BadValue, InvalidOperation):
    """It is still the error that `decimal` gives for such text."""


def _exact(x: Endpoint) -> Decimal:
    try:
        return Decimal(x)
    except InvalidOperation:
        raise _NotANumber(f"{repr(x)[:40]} is not a number") from None
    except (TypeError, ValueError) as error:
        if isinstance(x, Integral):  # numpy's numbers
            return Decimal(int(x))
        if isinstance(x, Real):
            return Decimal(float(x))
        refusal = WrongType if isinstance(error, TypeError) else BadValue
        raise refusal(f"an end of a range must be a number, not {repr(x)[:40]}") from None


def _interval(x: Interval | float) -> Interval:
    if isinstance(x, Interval):
        return x
    return Interval(x)


def _log2(x: Decimal) -> Interval:
    result = Interval(x).ln() / _LN_2
    whole = Interval(result.hi.to_integral_value())
    if whole.lo in result and Interval(2) ** whole == Interval(x):  # a power of two
        return whole
    return result


_LN_2 = Interval(2).ln()
