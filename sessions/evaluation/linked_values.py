"""A result used as an input. Its range carries through, and so does any doubt about it."""

import math
from dataclasses import dataclass, replace

from domain.errors import InputError
from domain.intervals.interval import Interval
from domain.printing import as_decimal
from domain.result import Bars, Plot, RangeKind, Result, Value
from sessions.wording import NO_RANGE, range_name

_SURE = (RangeKind.GUARANTEED, RangeKind.CONDITIONAL, RangeKind.NONE)


@dataclass(frozen=True)
class Ranged:
    interval: Interval
    rests_on: tuple[str, ...] = ()  # the statistical intervals behind it, in words


def as_input(value: Value, name: str) -> Ranged:
    ends = ends_of(value)
    if ends is None or not has_finite_range(value):
        raise InputError(f"{name} has no finite range, so it cannot be an input")
    interval = value.interval or Interval(*map(as_decimal, ends))
    if value.kind in _SURE:
        return Ranged(interval)
    return Ranged(interval, (f"{name} ({range_name(value)})",))


def has_finite_range(value: Value) -> bool:
    return all(map(math.isfinite, ends_of(value) or [math.inf]))


def ends_of(value: Value) -> tuple[float, float] | None:
    """The bounds of a value, or its one figure twice."""
    if value.low is not None and value.high is not None:
        return value.low, value.high
    return None if value.value is None or math.isnan(value.value) else (value.value, value.value)


def resting_on(result: Result, bases: tuple[str, ...]) -> Result:
    """Nothing is guaranteed outright once an input is a statistical interval."""
    if not bases:
        return result
    unbounded = any(NO_RANGE in basis for basis in bases)

    def weakened(value: Value) -> Value:
        if value.kind is not RangeKind.GUARANTEED:
            return value
        return value.as_estimate() if unbounded else replace(value, kind=RangeKind.CONDITIONAL)

    warning = (
        f"This rests on {'; '.join(bases)}. Its ranges hold only if the truth lies within "
        f"{'those' if len(bases) > 1 else 'that'}: they are not guaranteed."
    )
    return replace(
        result,
        values=tuple(map(weakened, result.values)),
        plots=tuple(map(_without_guarantee, result.plots)),
        warnings=(warning, *result.warnings),
    )


def _without_guarantee(plot: Plot | Bars) -> Plot | Bars:
    if isinstance(plot, Bars):
        return plot
    bands = (replace(b, label=b.label.replace("guaranteed", "conditional")) for b in plot.bands)
    return replace(plot, bands=tuple(bands))
