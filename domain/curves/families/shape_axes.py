"""How a shape parameter is searched.

Each curve is written so that its limits (a total that grows without bound, a simpler curve) lie at
a finite end of an axis. The search then lands on a limit exactly, and need not creep towards it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from domain.numerics.arrays import Floats

TINY = 1e-30  # stands for 0 in formulas such as (1 - e^(-bu))/b


@dataclass(frozen=True)
class ShapeAxis:
    """A coordinate from `low` to `high`. An end is a limit of the curve, or bounds the search."""

    value: Callable[[Floats], Floats]
    low: float
    high: float
    grid: tuple[float, ...]
    ends: tuple[float, float]  # what the two ends stand for
    limits: tuple[bool, bool] = (False, False)

    def exact(self, x: Floats) -> Floats:
        """The value, with 0 or infinity at the ends."""
        inside = np.where(x >= self.high, self.ends[1], self.value(x))
        return np.where(x <= self.low, self.ends[0], inside)


def from_zero(
    grid: Sequence[float], scale: float = 1.0, top: float = 1e12, floor: float = TINY
) -> ShapeAxis:
    """From 0, which is a limit: even steps up to `scale`, and even ratios above it."""
    marks = tuple(math.log1p(value / scale) for value in grid)
    high = math.log1p(top / scale)
    return ShapeAxis(
        lambda x: floor + scale * np.expm1(x), 0.0, high, marks, (0.0, math.inf), (True, False)
    )


def positive(grid: Sequence[float], bottom: float = 1e-6, top: float = 1e5) -> ShapeAxis:
    marks = tuple(math.log(value) for value in grid)
    return ShapeAxis(np.exp, math.log(bottom), math.log(top), marks, (0.0, math.inf))


def signed(grid: Sequence[float], top: float = 1e7) -> ShapeAxis:
    marks = tuple(math.asinh(value) for value in grid)
    return ShapeAxis(np.sinh, -math.asinh(top), math.asinh(top), marks, (-math.inf, math.inf))


def share(grid: Sequence[float]) -> ShapeAxis:
    """From 0 to 1, both of them limits."""
    return ShapeAxis(lambda x: x, 0.0, 1.0, tuple(grid), (0.0, 1.0), (True, True))
