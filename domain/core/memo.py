"""Work that is kept from one calculation for the next, so that an edit redoes only its part."""

from collections.abc import Callable
from typing import Any, TypeVar

from domain.core.data import FailureData

T = TypeVar("T")

_MOST_ENTRIES = 32
_LONGEST_KEY = 16  # a longer tuple is a column of numbers


def same(one: object, other: object) -> bool:
    """Equality that also looks at a log's dates, releases and other details."""
    if one is other:
        return True
    if isinstance(one, FailureData) and isinstance(other, FailureData):
        return same(vars(one), vars(other))
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(same(one[key], other[key]) for key in one)
    if isinstance(one, tuple) and isinstance(other, tuple) and len(one) <= _LONGEST_KEY:
        return len(one) == len(other) and all(map(same, one, other))
    return one == other


class Memo:
    """Owned by the caller: the domain keeps no state of its own."""

    def __init__(self) -> None:
        self._kept: list[tuple[tuple[object, ...], Any]] = []

    def get(self, key: tuple[object, ...], make: Callable[[], T]) -> T:
        """`key` is a name and all that `make` depends on, such as `("fits", log, until)`.

        Keys are compared and not hashed, so the same long log is recognised at no cost.
        """
        for entry in self._kept:
            if same(entry[0], key):
                break
        else:
            entry = (key, make())
        others = [other for other in self._kept if other is not entry]
        # A new list each time, as another thread may be reading the old one.
        self._kept = [entry, *others][:_MOST_ENTRIES]
        found: T = entry[1]
        return found
