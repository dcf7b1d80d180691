"""Numbers as text. A printed bound is rounded outward, so the text still holds the truth."""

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
    return x if isinstance(x, Decimal) else Decimal(repr(x) if type(x) is int else repr(float(x)))


def rounded(x: Decimal, digits: int, rounding: Rounding = "nearest") -> Decimal:
    return _context(digits, rounding).normalize(x)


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
        digits = max(digits, 1 - _context(3, "up").subtract(1, exact).adjusted())
    short = rounded(exact, digits, rounding)
    return f"{short:f}" if -5 < short.adjusted() < max(9, digits) else f"{short:e}".replace("+", "")


def in_full(x: float) -> str:
    """The shortest text that reads back as the same float, for data that must not be rounded."""
    return repr(float(x)).removesuffix(".0")


def bounds(low: Real, high: Real, digits: int = DIGITS) -> str:
    """Print `low .. high`, with more digits where the range is narrow."""
    digits = digits_to_show(as_decimal(low), as_decimal(high), digits)
    left, right = number(low, digits, "down"), number(high, digits, "up")
    return left if left == right else f"{left} .. {right}"


def centre_radius(low: Real, high: Real, digits: int = DIGITS) -> str:
    """Print `centre +- radius (percent)`."""
    lo, hi = as_decimal(low), as_decimal(high)
    if not (lo.is_finite() and hi.is_finite()):
        return bounds(lo, hi, digits)
    centre, radius = covering(lo, hi, digits)
    up, middle = _context(60, "up"), Decimal(centre)
    if radius == 0:
        return centre
    text = f"{centre} +- {number(radius, digits, 'up')}"
    if middle == 0:
        return text
    return f"{text} ({number(up.divide(up.multiply(radius, 100), middle.copy_abs()), 3, 'up')}%)"


def covering(low: Real, high: Real, digits: int) -> tuple[str, Decimal]:
    """The centre as it prints, and the radius that holds the whole range about that."""
    lo, hi, up = as_decimal(low), as_decimal(high), _context(60, "up")
    centre = number(up.divide(up.add(lo, hi), 2), digits_to_show(lo, hi, digits))
    return centre, max(up.subtract(hi, Decimal(centre)), up.subtract(Decimal(centre), lo))


def percent(share: float, digits: int = 6) -> str:
    """Print 0.9 as `90%`."""
    return f"{number(as_decimal(share).scaleb(2), digits)}%"


def likelihood(chance: float) -> str:
    """ "71%". No forecast here is good enough for 0% or 100%."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"


def counted(count: int, noun: str) -> str:
    """Print "1 failure" or "2 failures"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def digits_to_show(lo: Decimal, hi: Decimal, digits: int) -> int:
    """Enough digits that rounding adds little to the width, unless the width is only rounding."""
    if not (lo.is_finite() and hi.is_finite()) or lo == hi:
        return max(digits, min(len(rounded(lo, 20).as_tuple().digits), 20)) if lo == hi else digits
    width = _context(3, "up").subtract(hi, lo)
    shared = max(lo.copy_abs(), hi.copy_abs()).adjusted() - width.adjusted()
    return max(digits, 6 if shared > 12 else shared + 3)


def _context(digits: int, rounding: Rounding) -> Context:
    return Context(digits, _MODES[rounding], MIN_EMIN, MAX_EMAX, traps=[])
