"""Typed numbers and ranges: `0,3`, `10 +- 5%`, `<10; 2>`, `[8, 12]`, `8..12`."""

import re
from decimal import Decimal, InvalidOperation

from domain.core.errors import InputError
from domain.intervals.interval import Interval

LARGEST = Decimal("1.797693134862315e308")  # results leave as floats

UNSIGNED = r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
PLUS_MINUS = r"(?:\+-|±|\+/-)"

_PLAIN = re.compile(rf"[-+]?{UNSIGNED}")
_TWO_READINGS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([,._'\s])[0-9]{3}(?:\2[0-9]{3})*)(?!\2)([.,][0-9]+)?")


def read_range(text: str, decimal_comma: bool = True) -> Interval | None:
    """The range that the text spells, exactly as typed; `None` if it has none of these forms."""
    text = text.strip().replace("−", "-")
    brackets = text[:1] + text[-1:]
    if brackets in ("[]", "<>"):
        parts = _two_parts(text[1:-1], decimal_comma)
        has_radius = brackets == "<>"
    else:
        parts = re.split(PLUS_MINUS, text)
        has_radius = len(parts) == 2
        if not has_radius:
            parts = text.split("..")
            if len(parts) != 2 or "..." in text:
                number = _read_decimal(text, decimal_comma)
                return None if number is None else Interval(number)
    if len(parts) != 2:
        return None
    first_text, second_text = parts
    in_percent = has_radius and second_text.rstrip().endswith("%")
    if in_percent:
        second_text = second_text.rstrip().removesuffix("%")
    first = _read_decimal(first_text, decimal_comma)
    second = _read_decimal(second_text, decimal_comma)
    if first is None or second is None:
        return None
    if in_percent and second >= 0:
        second = (abs(Interval(first)) * Interval(second) / 100).hi
    result = _around(first, second) if has_radius else _between(first, second)
    if abs(result).hi > LARGEST:
        raise InputError("overflow: the range passes 1.8e308")
    return result


def split_list(text: str) -> list[str]:
    """The items of a list: separated by `;` outside brackets and quotes."""
    items = [""]
    depth = 0
    quoted = False
    for character in text:
        if character == '"':
            quoted = not quoted
        elif character in "[<(" and not quoted:
            depth += 1
        elif character in "]>)" and not quoted:
            depth -= 1
        if character == ";" and depth <= 0 and not quoted:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items]


def _two_parts(inside: str, decimal_comma: bool) -> list[str]:
    if ";" in inside:
        return inside.split(";")
    if decimal_comma and inside.count(",") > 1:
        return re.split(r",\s+", inside)
    if "," in inside or "..." in inside:
        return inside.split(",")
    return inside.split("..")


def _between(low: Decimal, high: Decimal) -> Interval:
    if low > high:
        raise InputError(f"the lower bound {low} is above the upper bound {high}")
    return Interval(low, high)


def _around(centre: Decimal, radius: Decimal) -> Interval:
    if radius < 0:
        raise InputError("a radius cannot be negative")
    return Interval.around(centre, radius)


def _read_decimal(text: str, decimal_comma: bool) -> Decimal | None:
    text = text.strip()
    if decimal_comma and not _PLAIN.fullmatch(text):
        if _TWO_READINGS.fullmatch(text):
            whole, decimal = text.replace(",", ""), text.replace(",", ".")
            raise InputError(f"{text} is ambiguous: type {whole} or {decimal}, whichever you mean")
        if grouped := _GROUPED.fullmatch(text):
            text = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
        text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text):
        return None
    try:
        number = Decimal(text)
    except InvalidOperation:
        raise InputError("the exponent is out of range") from None
    if number.copy_abs() > LARGEST:
        raise InputError("overflow: the number is larger than 1.8e308")
    return number
