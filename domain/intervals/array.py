"""Many intervals at once, in floats, for the range search.

Unlike `Interval`, nothing here raises. Where an operand is too wide to stay inside a function's
domain, the result is open-ended and the search goes on to cut the box smaller. Call it with
numpy's floating-point warnings off.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from domain.numerics.arrays import Floats

_SMALLEST = 5e-324
_LARGEST = np.finfo(np.float64).max
# numpy's exp and log are not correctly rounded. Its SIMD versions err by up to 4 units in the
# last place; this allows 16.
_FUNCTION_ERROR = 16 * 2.0**-52
_UNDERFLOW_ERROR = 1e-320


class IntervalArray:
    """Intervals whose bounds are arrays. `lo` is never +inf, `hi` never -inf, neither NaN."""

    __slots__ = ("hi", "lo")

    def __init__(self, lo: Floats, hi: Floats) -> None:
        self.lo = lo
        self.hi = hi

    def __neg__(self) -> IntervalArray:
        return IntervalArray(-self.hi, -self.lo)

    def __abs__(self) -> IntervalArray:
        smallest = np.maximum(np.maximum(self.lo, -self.hi), 0)
        return IntervalArray(smallest, np.maximum(-self.lo, self.hi))

    def __add__(self, other: IntervalArray | float) -> IntervalArray:
        other = as_array(other)
        return _outward(self.lo + other.lo, self.hi + other.hi)

    def __sub__(self, other: IntervalArray | float) -> IntervalArray:
        other = as_array(other)
        return _outward(self.lo - other.hi, self.hi - other.lo)

    def __rsub__(self, other: float) -> IntervalArray:
        return as_array(other) - self

    def __mul__(self, other: IntervalArray | float) -> IntervalArray:
        other = as_array(other)
        w, x, y, z = self.lo, self.hi, other.lo, other.hi
        try:
            with np.errstate(under="raise", invalid="raise"):
                a, b, c, d = w * y, w * z, x * y, x * z
        except FloatingPointError:
            a, b, c, d = (_careful_product(p, q) for p in (w, x) for q in (y, z))
        lo = np.minimum(np.minimum(a, b), np.minimum(c, d))
        return _outward(lo, np.maximum(np.maximum(a, b), np.maximum(c, d)))

    def __truediv__(self, other: IntervalArray | float) -> IntervalArray:
        return self * as_array(other).reciprocal()

    def __rtruediv__(self, other: float) -> IntervalArray:
        return self.reciprocal() * other

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: IntervalArray | int) -> IntervalArray:
        if isinstance(exponent, IntervalArray):
            return (exponent * self.ln()).exp()
        if exponent == 0:
            return as_array(1)
        if exponent < 0:
            return self.reciprocal() ** -exponent
        if exponent % 2 == 0:
            return abs(self)._power_of_size(exponent)
        above, below = self.maximum(0), (-self).maximum(0)
        return above._power_of_size(exponent) - below._power_of_size(exponent)

    def reciprocal(self) -> IntervalArray:
        if (self.lo > 0).all():
            return _outward(1 / self.hi, 1 / self.lo)
        positive = (self.lo >= 0) & (self.hi > 0)
        negative = (self.hi <= 0) & (self.lo < 0)
        lo = np.where(positive | (self.hi < 0), 1 / self.hi, -np.inf)
        hi = np.where(negative | (self.lo > 0), 1 / self.lo, np.inf)
        return _outward(lo, hi)

    def sqrt(self) -> IntervalArray:
        size = self.maximum(0)
        return _outward(np.sqrt(size.lo), np.sqrt(size.hi))

    def exp(self) -> IntervalArray:
        lo = np.minimum(np.exp(self.lo), _LARGEST) * (1 - _FUNCTION_ERROR) - _UNDERFLOW_ERROR
        hi = np.exp(self.hi) * (1 + _FUNCTION_ERROR) + _UNDERFLOW_ERROR
        return IntervalArray(np.maximum(lo, 0), hi)

    def ln(self) -> IntervalArray:
        return self._logarithm(np.log)

    def log2(self) -> IntervalArray:
        return self._logarithm(np.log2)

    def log10(self) -> IntervalArray:
        return self._logarithm(np.log10)

    def minimum(self, other: IntervalArray | float) -> IntervalArray:
        other = as_array(other)
        return IntervalArray(np.minimum(self.lo, other.lo), np.minimum(self.hi, other.hi))

    def maximum(self, other: IntervalArray | float) -> IntervalArray:
        other = as_array(other)
        return IntervalArray(np.maximum(self.lo, other.lo), np.maximum(self.hi, other.hi))

    def _logarithm(self, function: Callable[[Floats], Floats]) -> IntervalArray:
        lo = function(np.maximum(self.lo, 0))
        hi = function(np.maximum(self.hi, _SMALLEST))
        return IntervalArray(lo - abs(lo) * _FUNCTION_ERROR, hi + abs(hi) * _FUNCTION_ERROR)

    def _power_of_size(self, exponent: int) -> IntervalArray:
        """Square and multiply, for intervals of 0 or more."""
        result = self
        for bit in f"{exponent:b}"[1:]:
            result = result * result
            if bit == "1":
                result = result * self
        return result


def as_array(x: IntervalArray | float) -> IntervalArray:
    if isinstance(x, IntervalArray):
        return x
    point = np.array([x], dtype=np.float64)
    return IntervalArray(point, point)


def _outward(lo: Floats, hi: Floats) -> IntervalArray:
    """Step one float outward, in place. A zero is exact and stays, so signs stay known."""
    np.nextafter(lo, -np.inf, out=lo, where=lo.astype(bool))
    np.nextafter(hi, np.inf, out=hi, where=hi.astype(bool))
    return IntervalArray(lo, hi)


def _careful_product(x: Floats, y: Floats) -> Floats:
    """Zero exactly where a factor is: not after underflow, and even beside an infinite bound."""
    product = x * y
    return np.where(abs(product) > 0, product, np.sign(x) * np.sign(y) * _SMALLEST)
