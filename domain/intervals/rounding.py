"""All rounding of interval numbers: decimal operations that round toward a chosen side.

Endpoints are decimals, so a typed 0.1 is exact, and `decimal` rounds its four operations, square
root, exponential and logarithms correctly on every platform.
"""

import math
from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal, Inexact
from fractions import Fraction

PRECISION = 40

# Only their flags ever change, and nothing reads those.
DOWN = Context(PRECISION, ROUND_FLOOR, MIN_EMIN, MAX_EMAX, traps=[])
UP = Context(PRECISION, ROUND_CEILING, MIN_EMIN, MAX_EMAX, traps=[])

Bounds = tuple[Decimal, Decimal]


def around(function: Callable[..., Decimal], *arguments: Decimal) -> Bounds:
    """Bounds on a `Context` function that can only round to nearest: its two neighbours."""
    context = Context(PRECISION, None, MIN_EMIN, MAX_EMAX, flags=[], traps=[])
    nearest = function(context, *arguments)
    if not context.flags[Inexact]:
        return nearest, nearest
    return context.next_minus(nearest), context.next_plus(nearest)


def whole_power(base: Decimal, exponent: int, side: Context) -> Decimal:
    """Square and multiply. With a base of 0 or more, every step errs toward the same side."""
    result = Decimal(1)
    for bit in f"{exponent:b}":
        result = side.multiply(result, result)
        if bit == "1":
            result = side.multiply(result, base)
    return result


def real_power(base: Decimal, exponent: Decimal) -> Bounds:
    """Bounds on a power of a base of 0 or more."""
    if exponent == 0 or base == 1:
        return Decimal(1), Decimal(1)
    if base == 0:
        return base, base
    low, high = around(Context.power, base, exponent)
    guess = DOWN.next_plus(low)
    if _is_power(guess, base, exponent):
        return guess, guess
    # `power` is only "almost always" correctly rounded: allow one more digit each way.
    return max(DOWN.next_minus(low), Decimal(0)), UP.next_plus(high)


def _is_power(guess: Decimal, base: Decimal, exponent: Decimal) -> bool:
    """`power` calls 4^0.5 inexact. Small cases can be settled in whole numbers."""
    if not all(x.is_finite() and abs(x.adjusted()) < 50 for x in (guess, base, exponent)):
        return False
    top, bottom = exponent.as_integer_ratio()
    return max(abs(top), bottom) <= 20 and Fraction(guess) ** bottom == Fraction(base) ** top


def float_below(x: Decimal) -> float:
    """A float that is at most `x`, both in binary and as JSON prints it."""
    result = float(x)
    while Decimal(repr(result)) > x or Decimal(result) > x:
        result = math.nextafter(result, -math.inf)
    return result + 0.0  # no negative zero


def float_above(x: Decimal) -> float:
    return 0.0 - float_below(x.copy_negate())
