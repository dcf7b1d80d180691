"""Whether a series rises, and if it nearly does, which value is the outlier."""

from collections.abc import Sequence
from itertools import compress, islice, pairwise
from operator import gt, le, sub
from typing import TypeVar

_Number = TypeVar("_Number", int, float)


def never_falls(values: Sequence[float]) -> bool:
    return all(map(le, values, islice(values, 1, None)))


def falls(values: Sequence[float]) -> list[int]:
    """The index of each value that is below the one before it."""
    return list(compress(range(1, len(values)), map(gt, values, islice(values, 1, None))))


def is_newest_first(values: Sequence[float]) -> bool:
    return len(set(values[:1000])) > 2 and values[0] > values[-1] and never_falls(values[::-1])


def first_outlier(values: Sequence[float], one_in: int = 12) -> int | None:
    """The index of the first wrong value, if the series rises but for a few single ones."""
    found = falls(values)
    if not 0 < len(found) <= max(1, len(values) // one_in):
        return None
    outliers = [_outlier_at_fall(values, at) for at in found]
    if None in outliers:
        return None
    return outliers[0]


def _outlier_at_fall(values: Sequence[float], at: int) -> int | None:
    """At a fall, either this value is too low or the one before it is too high."""
    too_low = at + 1 == len(values) or values[at + 1] >= values[at - 1]
    too_high = at < 2 or values[at] >= values[at - 2]
    if too_low and too_high:
        usual = max((b - a for a, b in pairwise(values[max(0, at - 20) : at - 1])), default=0)
        too_low = not 0 < 3 * usual < values[at - 1] - values[at]
    if too_low:
        return at
    if too_high:
        return at - 1
    return None


def differences(values: Sequence[_Number]) -> list[_Number]:
    return list(map(sub, values, [0, *values]))


def starts_again(values: Sequence[float]) -> bool:
    """Whether a series is a few long rising runs, each beginning again from low down."""
    cuts = [0, *falls(values), len(values)]
    runs = [values[start:stop] for start, stop in pairwise(cuts)]
    again = all(after[0] <= before[len(before) // 2] for before, after in pairwise(runs))
    return len(runs) > 1 and again and min(len(set(run)) for run in runs) >= 3
