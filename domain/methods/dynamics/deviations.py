"""How far the curves lie from the data, and from each other, at the centres of F0 and A."""

from collections.abc import Iterator

import numpy as np

from domain.core.contract import Context
from domain.core.value import Covers, Value
from domain.methods.dynamics.comparison import Comparison, largest_gap


def deviations(counts: Comparison, times: Comparison, context: Context) -> Iterator[Value]:
    for name, label, table, unit in (
        ("max_deviation", "Largest deviation", counts, "defects"),
        ("max_time_deviation", "Largest time deviation", times, context.unit),
    ):
        for suffix, modelled in (("", table.continuous), ("_discrete", table.discrete)):
            largest = largest_gap(modelled, table.observed)
            yield _record(name + suffix, label + suffix.replace("_", ", "), largest, unit)
    yield _record("max_deviation_percent", "Largest deviation, in percent", _percent(counts))
    gap = largest_gap(times.continuous, times.discrete)
    yield _record("max_time_gap", "Largest gap, continuous to discrete", gap, context.unit)
    with np.errstate(over="ignore"):
        squares = float(np.square(counts.continuous - counts.observed).sum())
    yield _record("sum_of_squares", "Sum of squares", None if np.isnan(squares) else squares)


def _percent(counts: Comparison) -> float | None:
    """Of all the defects found: beside the first few, any deviation would look huge."""
    largest = largest_gap(counts.continuous, counts.observed)
    found = float(counts.observed[-1])
    return 100 * largest / found if largest is not None and found else None


def _record(name: str, label: str, figure: float | None, unit: str = "") -> Value:
    return Value(name, label, figure, unit=unit, covers=(Covers.RECORD,))
