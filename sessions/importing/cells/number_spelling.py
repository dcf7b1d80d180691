"""One number, whatever its decimal mark and thousands separator."""

import math
import re
import unicodedata

OTHER_MARK = {".": ",", ",": "."}
DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_WRITTEN = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+|\d+)"
        rf"(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark, other in OTHER_MARK.items()
}


def to_number(cell: str, mark: str) -> float | None:
    """The finite number that `cell` spells when `mark` is the decimal mark."""
    if not cell.isascii():
        # NFKC would turn a footnote mark, as in 12², into a digit.
        if any(unicodedata.category(c) == "No" for c in cell[:100]):
            return None
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if not _WRITTEN[mark].fullmatch(cell):
        return None
    digits = cell.replace(OTHER_MARK[mark], "").replace(" ", "").replace("'", "").replace("’", "")
    value = float(digits.replace(",", "."))
    if not math.isfinite(value):
        return None
    return value


def any_number(cell: str) -> float | None:
    if cell.isdecimal() and len(cell) < 20:
        return float(cell)
    value = to_number(cell, ".")
    if value is None:
        return to_number(cell, ",")
    return value


def is_number(cell: str) -> bool:
    return any_number(cell) is not None


def is_duration(cell: str) -> bool:
    return bool(DURATION.fullmatch(cell))
