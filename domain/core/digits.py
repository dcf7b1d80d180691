"""The digits of a number. A printed bound is rounded outward, so the text still holds the truth."""

from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
)
from typing import Literal

Real = float | Decimal
Rounding = Literal["nearest", "down", "up"]

DIGITS = 4
_MODES = {"nearest": ROUND_HALF_EVEN, "down": ROUND_FLOOR, "up": ROUND_CEILING}


def as_decimal(x: Real) -> Decimal:
    """The decimal that a float stands for: its shortest form, so that 0.1 is one tenth."""
    if isinstance(x, Decimal):
        return x
    if type(x) is int:
        return Decimal(repr(x))
    return Decimal(repr(float(x)))


def rounded(x: Decimal, digits: int, rounding: Rounding = "nearest") -> Decimal:
    return decimal_context(digits, rounding).normalize(x)


def number(x: Real | None, digits: int = DIGITS, rounding: Rounding = "nearest") -> str:
    """Print `x` to so many significant digits; the whole part is kept up to a billion."""
    if x is None or x != x:
        return "undefined"
    exact = as_decimal(x)
    if exact.is_infinite():
        return "inf" if exact > 0 else "-inf"
    if exact == 0:
        return "0"
    if 0 <= exact.adjusted() < 9:
        digits = max(digits, exact.adjusted() + 1)
    if rounding == "nearest" and Decimal("0.99") < exact < 1:
        # A reliability must not be printed as 1: show two digits past its nines.
        digits = max(digits, 1 - decimal_context(3, "up").subtract(1, exact).adjusted())
    short = rounded(exact, digits, rounding)
    if -5 < short.adjusted() < max(9, digits):
        return f"{short:f}"
    return f"{short:e}".replace("+", "")


def in_full(x: float) -> str:
    """The shortest text that reads back as the same float, for data that must not be rounded."""
    return repr(float(x)).removesuffix(".0")


def bounds(low: Real, high: Real, digits: int = DIGITS, joiner: str = "..") -> str:
    """Print `low .. high`, with more digits where the range is narrow."""
    digits = digits_to_show(as_decimal(low), as_decimal(high), digits)
    left, right = number(low, digits, "down"), number(high, digits, "up")
    if left == right:
        return left
    return f"{left} {joiner} {right}"


def digits_to_show(lo: Decimal, hi: Decimal, digits: int) -> int:
    """Enough digits that rounding adds little to the width, unless the width is only rounding."""
    if lo == hi:
        return max(digits, min(len(rounded(lo, 20).as_tuple().digits), 20))
    if not (lo.is_finite() and hi.is_finite()):
        return digits
    width = decimal_context(3, "up").subtract(hi, lo)
    shared_digits = max(lo.copy_abs(), hi.copy_abs()).adjusted() - width.adjusted()
    if shared_digits > 12:  # the width is only rounding
        return max(digits, 6)
    return max(digits, shared_digits + 3)


def decimal_context(digits: int, rounding: Rounding) -> Context:
    return Context(digits, _MODES[rounding], MIN_EMIN, MAX_EMAX, traps=[])
