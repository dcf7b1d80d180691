"""Counts, chances and ranges as text."""

import math
from decimal import Decimal

from domain.core.data import FailureData, is_from_git
from domain.core.digits import (
    DIGITS,
    Real,
    Rounding,
    as_decimal,
    decimal_context,
    digits_to_show,
    number,
)
from domain.presenting.grammar import quantity


def amount(x: float, digits: int = 2, rounding: Rounding = "nearest") -> str:
    """To so many digits, with thousands set apart."""
    text = number(x, digits, rounding)
    if text.isdigit():
        return f"{int(text):,}"
    return text


def whole(count: float) -> str:
    if math.isfinite(count):
        return amount(round(count))
    return "any number of"


def counted(count: int, noun: str) -> str:
    """ "1 failure", "2 failures"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun}s"


def failures_counted(data: FailureData) -> str:
    """ "53 failures", or "53 fixes" for those of a git history."""
    if data.kind != "stages" and is_from_git(data):
        return quantity(str(data.failures), "fix", "fixes")
    return counted(data.failures, "failure")


def between(low: float, high: float) -> str:
    """A range of counts."""
    if high == math.inf:
        return f"{whole(low)} or more"
    if low == high:
        return whole(low)
    return f"{whole(low)} to {whole(high)}"


def with_range(count: float, low: float, high: float) -> str:
    """ "12 (4 to 25)"."""
    if low == high:
        return whole(count)
    return f"{whole(count)} ({between(low, high)})"


def outward(low: float, high: float) -> str:
    """A range of amounts, in two digits that still hold it."""
    return f"{amount(low, 2, 'down')} to {amount(high, 2, 'up')}"


def percent(share: float, digits: int = 6) -> str:
    """0.9 as "90%"."""
    return f"{number(as_decimal(share).scaleb(2), digits)}%"


def level_text(level: float) -> str:
    """A confidence level, with the digits that keep it from reading as 100%."""
    return percent(level, max(6, _digits_past_the_nines(level)))


def sure(level: float) -> str:
    return f"{level_text(level)} sure"


def likelihood(chance: float) -> str:
    """ "71%". No forecast here is good enough for 0% or 100%."""
    if chance > 0.99:
        return "over 99%"
    if chance < 0.01:
        return "under 1%"
    return f"{chance:.0%}"


def chance_text(x: float, rounding: Rounding = "nearest", beside: float | None = None) -> str:
    """A reliability with digits past its nines, and as many as a figure beside it has."""
    digits = max(DIGITS, _digits_past_the_nines(x))
    if beside is not None:
        digits = max(digits, len(as_decimal(beside).as_tuple().digits))
    return number(x, digits, rounding)


def centre_radius(low: Real, high: Real, digits: int = DIGITS) -> tuple[str, str]:
    """A finite range as "10 +- 2", and its radius as "20%" where it has one."""
    centre, radius = covering(low, high, digits)
    if radius == 0:
        return centre, ""
    text = f"{centre} +- {number(radius, digits, 'up')}"
    size = Decimal(centre).copy_abs()
    if size == 0:
        return text, ""
    up = decimal_context(60, "up")
    return text, f"{number(up.divide(up.multiply(radius, 100), size), 3, 'up')}%"


def covering(low: Real, high: Real, digits: int) -> tuple[str, Decimal]:
    """The centre as it prints, and the radius that holds the whole range about that."""
    lo, hi, up = as_decimal(low), as_decimal(high), decimal_context(60, "up")
    centre = number(up.divide(up.add(lo, hi), 2), digits_to_show(lo, hi, digits))
    return centre, max(up.subtract(hi, Decimal(centre)), up.subtract(Decimal(centre), lo))


def _digits_past_the_nines(chance: float) -> int:
    return 1 - (1 - as_decimal(chance)).adjusted()
