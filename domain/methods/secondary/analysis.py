"""Secondary defects by a lowered quadratic trend (Rudenko, Shefer and Ponochovniy).

The work is done in whole numbers and fractions over the period index 0, 1, 2, ..., so that
neither rounding noise nor the scale and origin of time can change a count.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

_SMALL_SAMPLE = 30  # Bessel's correction applies up to this many periods
_ROOT_BITS = 200


@dataclass(frozen=True)
class Parabola:
    a: Fraction
    b: Fraction
    c: Fraction

    def at(self, x: Fraction | int) -> Fraction:
        return (self.a * x + self.b) * x + self.c

    def minus(self, other: "Parabola", times: Fraction) -> "Parabola":
        return Parabola(
            self.a - times * other.a, self.b - times * other.b, self.c - times * other.c
        )

    def moved(self, origin: Fraction, step: Fraction) -> "Parabola":
        """The same curve over t = origin + step x."""
        shift = -origin / step
        return Parabola(self.a / step**2, (2 * self.a * shift + self.b) / step, self.at(shift))

    def numerators(self, count: int) -> tuple[list[int], int]:
        """The values at 0, 1, ... over one denominator: far quicker than a Fraction each."""
        denominator = math.lcm(self.a.denominator, self.b.denominator, self.c.denominator)
        a, b, c = (int(x * denominator) for x in (self.a, self.b, self.c))
        return [(a * i + b) * i + c for i in range(count)], denominator

    def values(self, count: int) -> list[float]:
        numerators, denominator = self.numerators(count)
        return [numerator / denominator for numerator in numerators]


@dataclass(frozen=True)
class Correction:
    curve: Parabola
    secondary: tuple[int, ...]
    capped: int  # periods in which the formula gave more than were found


@dataclass(frozen=True)
class TrendFit:
    trend: Parabola
    sigma: float
    explained: float | None  # R squared; None where the counts do not vary
    correction: Correction | None  # None where the trend starts at or below sigma


def fit_trend(counts: tuple[int, ...]) -> TrendFit:
    """Steps 1 to 4, for at least three counts in equal periods."""
    k = len(counts)
    trend, explained = _least_squares(counts)
    scatter = sum(n * n for n in counts) - Fraction(sum(counts) ** 2, k)
    freedom = k - 1 if k <= _SMALL_SAMPLE else k
    variance = scatter / freedom
    r_squared = float(explained / scatter) if scatter else None
    correction = None
    if trend.c > 0 and trend.c**2 > variance:
        correction = _corrected(counts, trend, variance)
    return TrendFit(trend, float(_root(variance)), r_squared, correction)


def _least_squares(counts: tuple[int, ...]) -> tuple[Parabola, Fraction]:
    """The trend and the sum of squares that it explains, by orthogonal polynomials."""
    k = len(counts)
    s0, s1, s2 = (sum(n * i**power for i, n in enumerate(counts)) for power in range(3))
    middle, offset = Fraction(k - 1, 2), Fraction((k - 1) * (k - 2), 6)
    # The counts' products with i - middle and with i² - 2 middle i + offset.
    linear, square = s1 - middle * s0, s2 - 2 * middle * s1 + offset * s0
    slope = 12 * linear / (k * (k * k - 1))
    a = 180 * square / (k * (k * k - 1) * (k * k - 4))
    trend = Parabola(a, slope - 2 * middle * a, Fraction(s0, k) - slope * middle + a * offset)
    return trend, slope * linear + a * square


def _corrected(counts: tuple[int, ...], trend: Parabola, variance: Fraction) -> Correction:
    k = len(counts)
    # n* = n - sigma drop, where the drop goes from 1 to 0 and has a / n(t1) as its first term.
    bend = trend.a / trend.c
    drop = Parabola(bend, -bend * (k - 1) - Fraction(1, k - 1), Fraction(1))
    trends, p = trend.numerators(k)
    drops, q = drop.numerators(k)
    raw = [
        # floor(found - n / p + sigma d / q + 1/2), over the denominator 2 p q
        (q * (p * (2 * found + 1) - 2 * n) + _floor_times_root(2 * p * d, variance)) // (2 * p * q)
        for found, n, d in zip(counts, trends, drops, strict=True)
    ]
    pairs = list(zip(raw, counts, strict=True))
    return Correction(
        trend.minus(drop, _root(variance)),
        tuple(min(max(excess, 0), found) for excess, found in pairs),
        sum(excess > found for excess, found in pairs),
    )


def _floor_times_root(factor: int, square: Fraction) -> int:
    """floor(factor √square), exactly."""
    whole, rest = divmod(factor * factor * square.numerator, square.denominator)
    root = math.isqrt(whole)
    if factor >= 0:
        return root
    if root * root == whole and not rest:
        return -root
    return -root - 1


def _root(square: Fraction) -> Fraction:
    scale = square.denominator << _ROOT_BITS  # makes a rational root come out exact
    return Fraction(_floor_times_root(scale, square), scale)
