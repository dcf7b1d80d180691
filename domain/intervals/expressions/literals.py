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
    if text[:1] + text[-1:] in ("[]", "<>"):
        parts = _two_parts(text[1:-1], decimal_comma)
        form = _between if text[0] == "[" else _around
    elif len(parts := re.split(PLUS_MINUS, text)) == 2:
        form = _around
    elif len(parts := text.split("..")) == 2 and "..." not in text:
        form = _between
    else:
        number = _read_decimal(text, decimal_comma)
        return None if number is None else Interval(number)
    if len(parts) != 2:
        return None
    in_percent = form is _around and parts[1].rstrip().endswith("%")
    first = _read_decimal(parts[0], decimal_comma)
    second = _read_decimal(parts[1].rstrip()[:-1] if in_percent else parts[1], decimal_comma)
    if first is None or second is None:
        return None
    if in_percent and second >= 0:
        second = (abs(Interval(first)) * Interval(second) / 100).hi
    result = form(first, second)
    if abs(result).hi > LARGEST:
        raise InputError("overflow: the range passes 1.8e308")
    return result


def split_list(text: str) -> list[str]:
    """The items of a list: separated by `;` outside brackets and quotes."""
    items, depth, quoted = [""], 0, False
    for character in text:
        quoted ^= character == '"'
        if not quoted:
            depth += (character in "[<(") - (character in "]>)")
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
    return inside.split(".." if "," not in inside and "..." not in inside else ",")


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
