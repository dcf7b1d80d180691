"""A list, a numpy array or a pandas column as a tuple of plain values."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from domain.core.errors import DataError, WrongType

MAX_COUNT = 10**15  # whole numbers stay exact in a float


def items(column: Any, name: str) -> tuple[Any, ...]:
    if isinstance(column, tuple):
        return column
    if getattr(getattr(column, "dtype", None), "kind", "") in ("m", "M"):
        raise WrongType(f"{name} holds dates or durations: give numbers, such as days since start")
    unordered = isinstance(column, str | bytes | Mapping | Set)
    if unordered or not isinstance(column, Iterable) or getattr(column, "ndim", 1) != 1:
        raise WrongType(f"{name} must be one column of values, not {type(column).__name__}")
    if hasattr(column, "tolist"):
        return tuple(column.tolist())
    return tuple(column)


def number(value: Any, place: str) -> float:
    try:
        if not isinstance(value, str | bytes):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise WrongType(f"{place}: {repr(value)[:30]} is not a number")


def numbers(column: Any, name: str) -> tuple[float, ...]:
    found = items(column, name)
    if set(map(type, found)) <= {float}:
        return found
    return tuple(number(value, f"{name}, row {row}") for row, value in enumerate(found, 1))


def whole_numbers(column: Any, name: str) -> tuple[int, ...]:
    found = items(column, name)
    all_ints = set(map(type, found)) <= {int}
    counts = found if all_ints else numbers(found, name)
    for row, count in enumerate(counts, 1):
        if not 0 <= count <= MAX_COUNT:
            raise DataError(f"row {row}: a count must lie between 0 and 1e15, not {count}")
        if count % 1:
            raise DataError(f"row {row}: a count must be a whole number, not {count}")
    if all_ints:
        return found
    return tuple(map(int, found))


def labels(column: Any, name: str) -> tuple[str, ...]:
    """A missing cell is blank. Numbers are refused, as 0.10 would have become 0.1."""
    found = items(column, name)
    if set(map(type, found)) <= {str}:
        return found
    for row, cell in enumerate(found, 1):
        if not isinstance(cell, str) and str(cell) not in ("None", "nan", "<NA>"):
            raise WrongType(f"{name}, row {row}: {repr(cell)[:30]} must be text")
    return tuple(str(cell) if isinstance(cell, str) else "" for cell in found)


def named(pairs: Any, name: str) -> list[tuple[str, Any]]:
    found = list(pairs.items()) if hasattr(pairs, "items") else items(pairs, name)
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in found):
        raise WrongType(f"{name} must map names to values")
    return [(str(key), value) for key, value in found]


def check_length(column: Sequence[object] | None, name: str, rows: int, noun: str) -> None:
    if column is not None and len(column) != rows:
        raise DataError(f"{name} has {len(column)} entries, for {rows} {noun}")
