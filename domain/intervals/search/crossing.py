"""When a formula that never rises with time comes down to a level, over a box of parameters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.intervals.search.budget import BUDGET, SearchEffort
from domain.intervals.search.range_search import Found, search, search_along

_SECTIONS = 16
_ROUNDS = 5  # each cuts the bracket sixteenfold
_ALL_TIMES = (0.0, *(4.0**power for power in range(-20, 31)))  # times the formula's time scale
_LOW, _HIGH = 0, 1  # the sides of a range


@dataclass(frozen=True)
class FallingFormula:
    """It takes the parameters, and then the time."""

    formula: Formula
    parameters: Sequence[Interval]
    scale: float  # a time over which it changes markedly
    effort: SearchEffort
    floor: Interval | None = None  # a level that it approaches and never reaches

    def earliest(self, level: Interval) -> float:
        """The time before which it is surely above the level."""
        if self._start().lo <= level.hi:
            return 0.0
        if self.floor and level.hi <= self.floor.lo:
            return math.inf
        return self._bracket(_LOW, level.floats()[_HIGH])[_LOW]

    def latest(self, level: Interval) -> float:
        """The time from which it is surely at or below the level."""
        if self._start().hi <= level.lo:
            return 0.0
        if self.floor and level.lo <= self.floor.hi:
            return math.inf
        return self._bracket(_HIGH, level.floats()[_LOW])[_HIGH]

    def _start(self) -> Found:
        """Decimal arithmetic settles a level that equals the value at time 0 exactly."""
        return search(self.formula, [*self.parameters, Interval(0)], self.effort)

    def _bracket(self, side: int, level: float) -> tuple[float, float]:
        """Times at which this side's bound was seen above the level, and at or below it."""
        effort = replace(self.effort, tolerance=1e-4, relative=True, budget=BUDGET // 10)
        box = [*self.parameters, Interval(0)]
        times = [min(self.scale * time, 1e308) for time in _ALL_TIMES]
        before, after = 0.0, math.inf
        for _ in range(_ROUNDS + 1):
            bound = search_along(self.formula, box, len(self.parameters), times, effort)[side]
            # The formula never rises, so either end stays valid whatever slack the bounds have.
            after = min([after, *(t for t, y in zip(times, bound, strict=True) if y <= level)])
            before = max([before, *(t for t in times if t < after)])
            if after in (0, math.inf):
                break
            times = [before + (after - before) * i / _SECTIONS for i in range(1, _SECTIONS)]
        return before, after
