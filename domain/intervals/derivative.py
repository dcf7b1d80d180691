"""Forward differentiation over arrays of intervals: bounds on a value and on all its slopes."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from domain.intervals.array import IntervalArray, as_array
from domain.numerics.arrays import Floats


class Derivative:
    """A value in each box, and its slope along each variable (row) in each box (column).

    `slope` is `None` for a constant.
    """

    __slots__ = ("slope", "value")

    def __init__(self, value: IntervalArray, slope: IntervalArray | None = None) -> None:
        self.value = value
        self.slope = slope

    def __neg__(self) -> Derivative:
        if self.slope is None:
            return Derivative(-self.value)
        return Derivative(-self.value, -self.slope)

    def __abs__(self) -> Derivative:
        return self._chain(abs(self.value), _sign(self.value))

    def __add__(self, other: Derivative | float) -> Derivative:
        other = _derivative(other)
        return Derivative(self.value + other.value, _sum(self.slope, other.slope))

    def __sub__(self, other: Derivative | float) -> Derivative:
        return self + -other

    def __rsub__(self, other: float) -> Derivative:
        return -self + other

    def __mul__(self, other: Derivative | float) -> Derivative:
        other = _derivative(other)
        slope = _sum(_times(self.slope, other.value), _times(other.slope, self.value))
        return Derivative(self.value * other.value, slope)

    def __truediv__(self, other: Derivative | float) -> Derivative:
        other = _derivative(other)
        inverse = other.value.reciprocal()
        value = self.value * inverse
        return Derivative(value, _times(_sum(self.slope, _times(other.slope, -value)), inverse))

    def __rtruediv__(self, other: float) -> Derivative:
        return _derivative(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: Derivative | int) -> Derivative:
        x = self.value
        if isinstance(exponent, int):
            factor = np.array([float(exponent)])  # inexact past 2^53
            whole = IntervalArray(factor, factor) + 0
            return self._chain(x**exponent, x ** (exponent - 1) * whole)
        y = exponent.value
        logarithm = x.ln()
        value = (y * logarithm).exp()
        along_base = _flat_below_zero(y * ((y - 1) * logarithm).exp(), x)
        return Derivative(
            value, _sum(_times(self.slope, along_base), _times(exponent.slope, value * logarithm))
        )

    def sqrt(self) -> Derivative:
        root = self.value.sqrt()
        return self._chain(root, _flat_below_zero(0.5 / root, self.value))

    def exp(self) -> Derivative:
        value = self.value.exp()
        return self._chain(value, value)

    def ln(self) -> Derivative:
        return self._chain(self.value.ln(), self.value.reciprocal())

    def log2(self) -> Derivative:
        return self.ln() / Derivative(as_array(2).ln())

    def log10(self) -> Derivative:
        return self.ln() / Derivative(as_array(10).ln())

    def maximum(self, other: Derivative | float) -> Derivative:
        other = _derivative(other)
        mine = self.slope or as_array(0)
        theirs = other.slope or as_array(0)
        is_above = self.value.lo > other.value.hi
        is_below = other.value.lo > self.value.hi

        def pick(a: Floats, b: Floats, either: Floats) -> Floats:
            return np.where(is_above, a, np.where(is_below, b, either))

        slope = IntervalArray(
            pick(mine.lo, theirs.lo, np.minimum(mine.lo, theirs.lo)),
            pick(mine.hi, theirs.hi, np.maximum(mine.hi, theirs.hi)),
        )
        return Derivative(self.value.maximum(other.value), slope)

    def minimum(self, other: Derivative | float) -> Derivative:
        return -(-self).maximum(-other)

    def through(self, function: Callable[[Derivative], Derivative]) -> Derivative:
        outer = function(Derivative(self.value, as_array(1)))
        return self._chain(outer.value, outer.slope or as_array(0))

    def _chain(self, value: IntervalArray, outer_slope: IntervalArray) -> Derivative:
        return Derivative(value, _times(self.slope, outer_slope))


def _derivative(x: Derivative | float) -> Derivative:
    if isinstance(x, Derivative):
        return x
    return Derivative(as_array(x))


def _sum(a: IntervalArray | None, b: IntervalArray | None) -> IntervalArray | None:
    if a is None:
        return b
    if b is None:
        return a
    return a + b


def _times(slope: IntervalArray | None, factor: IntervalArray) -> IntervalArray | None:
    if slope is None:
        return None
    return slope * factor


def _sign(x: IntervalArray) -> IntervalArray:
    """A box that only touches a kink gets both slopes: the search trusts a sign past its edge."""
    return IntervalArray(np.where(x.lo > 0, 1.0, -1.0), np.where(x.hi < 0, -1.0, 1.0))


def _flat_below_zero(slope: IntervalArray, x: IntervalArray) -> IntervalArray:
    """Roots are taken as 0 below zero, where rounding can put an operand; so is their slope."""
    reaches = x.lo <= 0
    return IntervalArray(
        np.where(reaches, np.minimum(slope.lo, 0), slope.lo),
        np.where(reaches, np.maximum(slope.hi, 0), slope.hi),
    )
