"""Work that is kept from one calculation for the next, so that an edit redoes only its part."""

from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")

_MOST = 32


class Memo:
    """Owned by the caller: the domain keeps no state of its own."""

    def __init__(self) -> None:
        self._kept: list[tuple[tuple[object, ...], Any]] = []

    def get(self, key: tuple[object, ...], make: Callable[[], T]) -> T:
        """`key` is a name and all that `make` depends on, such as `("fits", log, until)`.

        Keys are compared and not hashed, so the same long log is recognised at no cost.
        """
        entry = next((entry for entry in self._kept if entry[0] == key), None) or (key, make())
        # A new list each time, as another thread may be reading the old one.
        self._kept = [entry, *(other for other in self._kept if other is not entry)][:_MOST]
        found: T = entry[1]
        return found
