"""The least whole number that passes a test which, once passed, stays passed."""

from bisect import bisect_left
from collections.abc import Callable

from domain.core.data.columns import MAX_COUNT


def least_count(passes: Callable[[int], bool], most: int = MAX_COUNT) -> int | None:
    """From 0 to `most`, or `None`. Under any other test: one that passes after one that fails."""
    low, high = 0, 0
    while not passes(high):
        if high >= most:
            return None
        low, high = high + 1, min(16 * high or 1, most)
    return low + bisect_left(range(low, high), True, key=passes)
