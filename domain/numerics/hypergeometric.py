"""The upper tail of the hypergeometric distribution, in bounded time for counts of any size.

scipy has it only in scipy.stats, which is slow to import and cannot settle an exact tie.
"""

import math
from fractions import Fraction
from typing import NamedTuple

TOLERANCE = 1e-11
"""Bounds the relative error of `tail`, and of one minus it, down to 1e-100."""

_EXACT_BITS = 40_000  # whole numbers of this size take some milliseconds to sum
_WIDEST_LOOP = 20  # the standard deviation from which numpy beats a loop
_WIDEST_SUM = 500  # the standard deviation from which integrating beats summing
_STEP = 0.1  # of the quadrature; fine enough for full double precision


class Draw(NamedTuple):
    """The outcome of drawing without replacement from marked and other items."""

    marked_drawn: int
    marked_left: int
    others_drawn: int
    others_left: int

    def margins(self) -> tuple[int, int, int, int]:
        """How many are marked, other, drawn and left."""
        a, b, c, d = self
        return a + b, c + d, a + c, b + d


def tail(draw: Draw) -> Fraction:
    """The chance of drawing at least as many marked items.

    It is 1 only if it truly is, never 0, and exact where symmetry makes it a half, so that a
    ceiling or a floor of its multiples is right there.
    """
    a, b, c, d = draw
    if a == 0 or d == 0:
        return Fraction(1)
    if _is_half(draw):
        return Fraction(1, 2)
    if a * d > b * c:
        return Fraction(_far_tail(draw))
    # The small side keeps its digits: fewer marked items drawn means more of the others.
    return 1 - Fraction(_far_tail(Draw(c + 1, d - 1, a - 1, b + 1)))


def exact_tail(draw: Draw) -> Fraction | None:
    """`tail` in rational arithmetic, or `None` where the numbers would be too long."""
    a, b, c, d = draw
    if a == 0 or d == 0 or _is_half(draw):
        return tail(draw)
    total = sum(draw)
    if min(draw.margins()) * total.bit_length() > _EXACT_BITS:
        return None
    if min(a + b, c + d) < min(a + c, b + d):
        b, c = c, b  # the same chance, by the shorter binomial coefficients
    term, ways = math.comb(a + b, a) * math.comb(c + d, c), 0
    for i in range(min(b, c) + 1):
        ways += term
        term = term * ((b - i) * (c - i)) // ((a + i + 1) * (d + i + 1))
    return Fraction(ways, math.comb(total, a + c))


def _is_half(draw: Draw) -> bool:
    """Whether the distribution is symmetric about the gap just below this outcome."""
    a, b, c, d = draw
    return (a == c + 1 and d == b + 1) or (a == b + 1 and d == c + 1)


def _far_tail(draw: Draw) -> float:
    """The tail from an outcome at or past the mean, where the terms only fall."""
    total = sum(draw)
    spread = math.sqrt(math.prod(draw.margins()) / total**3)
    first = math.exp(_log_chance(draw, 0))
    if first == 0:
        return math.ulp(0)
    if spread > _WIDEST_SUM:
        return max(_integrated(draw, spread), first)
    a, b, c, d = draw
    if spread > _WIDEST_LOOP:
        import numpy as np

        steps = np.arange(min(b, c, 10 * spread), dtype=float)
        ratios = (b - steps) * (c - steps) / ((a + 1 + steps) * (d + 1 + steps))
        return first * (1 + float(ratios.cumprod().sum()))
    term = terms = 1.0
    for i in range(min(b, c)):
        term *= (b - i) * (c - i) / ((a + i + 1) * (d + i + 1))
        terms += term
        if term < 1e-18:
            break
    return first * terms


def _integrated(draw: Draw, spread: float) -> float:
    """A long sum as an integral: the Euler-Maclaurin midpoint rule, in central differences."""
    a, b, c, d = draw
    scale = spread / (1 + (a * d - b * c) / sum(draw) / spread / 3)
    area = 0.0
    for i in range(-36, 28):  # Takahasi and Mori's double-exponential nodes
        shrink = math.exp(-i * _STEP)
        x = scale * math.exp(i * _STEP - shrink)
        area += _STEP * x * (1 + shrink) * math.exp(_log_chance(draw, x - 0.5))
    p, q, r, s = (math.exp(_log_chance(draw, shift)) for shift in (-2, -1, 0, 1))
    return area + (r - q) / 24 - 17 * (s - 3 * r + 3 * q - p) / 5760


def _log_chance(draw: Draw, shift: float) -> float:
    """The log chance of `shift` more marked items, in Loader's form: no large terms cancel."""
    a, b, c, d = draw
    marked, others, drawn, left = margins = draw.margins()
    total = marked + others
    excess = (a * d - b * c) / total + shift
    log = sum(map(_stirling_rest, margins)) - _stirling_rest(total)
    for count, product, sign in (
        (a, marked * drawn, 1),
        (b, marked * left, -1),
        (c, others * drawn, -1),
        (d, others * left, 1),
    ):
        seen = count + sign * shift
        log -= _stirling_rest(seen) + _deviance(seen, product / total, sign * excess)
    return log


def _stirling_rest(n: float) -> float:
    """ln n! - (n ln n - n)."""
    if n < 20:
        return math.lgamma(n + 1) - n * math.log(n) + n if n else 0.0
    w = 1 / (n * n)
    series = 1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))
    return math.log(math.tau * n) / 2 + series / n


def _deviance(seen: float, expected: float, excess: float) -> float:
    """seen ln(seen / expected) - excess, where excess = seen - expected to full precision."""
    v = excess / (seen + expected)
    if abs(v) > 0.3:
        return seen * math.log(seen / expected) - excess if seen else expected
    total, power = excess * v, 2 * seen * v
    for odd in range(3, 41, 2):
        power *= v * v
        if total + power == total:
            break
        total += power / odd
    return total
