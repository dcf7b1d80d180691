"""The order of the names of releases."""

import re

_PIECE = re.compile(r"(\d{1,18})|([^\W\d_]+)")


def version_order(name: str) -> tuple[bool, list[tuple[int, int, str]]]:
    """0.9 before 0.10, 1.0-beta before 1.0, and every number before a name such as "trunk"."""
    pieces = _PIECE.findall(re.sub(r"^\D+(?=\d)", "", name))
    order = [(2, int(number), "") if number else (0, 0, word) for number, word in pieces]
    return not any(map(str.isdigit, name)), [*order, (1, 0, "")]
