"""The order of the names of releases."""

import re

_PIECE = re.compile(r"(\d{1,18})|([^\W\d_]+)")
_WORD, _END, _NUMBER = range(3)  # the order of the kinds of piece


def version_order(name: str) -> tuple[bool, list[tuple[int, int, str]]]:
    """0.9 before 0.10, 1.0-beta before 1.0, and every number before a name such as "trunk"."""
    order = []
    for number, word in _PIECE.findall(re.sub(r"^\D+(?=\d)", "", name)):
        if number:
            order.append((_NUMBER, int(number), ""))
        else:
            order.append((_WORD, 0, word))
    order.append((_END, 0, ""))
    return not any(map(str.isdigit, name)), order
