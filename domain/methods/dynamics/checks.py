"""The outlook's range of each figure of a curve. Times count from the start of the log."""

import math
from dataclasses import dataclass, replace

import numpy as np

from domain.core.contract import Arguments, Context
from domain.core.value import Value
from domain.methods.dynamics.evidence import CONFIDENCE
from domain.numerics.arrays import Floats
from domain.presenting.formulas.target import read_target
from domain.presenting.outlook.outlook import OutlookChecks


@dataclass(frozen=True, eq=False)
class CurveChecks:
    outlook: OutlookChecks
    arguments: Arguments

    def of(self, name: str) -> tuple[Value, ...]:
        """None for a figure that the outlook has no word on."""
        outlook, history = self.outlook, self.outlook.question.history
        if name == "f0":
            return (outlook.ranged(history.failures + self._left, math.inf),)
        if name == "remaining":
            return tuple(map(self._remaining, self._times))
        if name in ("found", "found_discrete"):
            return tuple(outlook.ranged(self._found(t), t - history.now) for t in self._times)
        if name == "intensity" and self._times[0] >= history.now:
            return tuple(outlook.intensity(t - history.now) for t in self._times)
        if name in ("kth_time", "kth_time_discrete"):
            return (self._time_of(self.arguments["k"]),)
        if name == "time_until":
            mores = (self._left - float(left) for left in self.arguments["left"].floats())
            return tuple(self._by_now(outlook.time_to_count(x, history.now)) for x in mores)
        if name == "time_to_target" and (target := read_target(self.arguments)):
            return (self._by_now(outlook.time_to_rate(float(target.lo), history.now)),)
        return ()

    @property
    def _left(self) -> Floats:
        return self.outlook.question.prospect.remaining

    @property
    def _times(self) -> list[float]:
        time, now = self.arguments["t"], self.outlook.question.history.now
        return sorted({float(time.lo), float(time.hi)}) if time else [now]

    def _found(self, time: float) -> Floats:
        history, paths = self.outlook.question.history, self.outlook.question.prospect.paths
        seen = float(history.total(min(time, history.now)))
        return seen + paths.failures(max(time - history.now, 0.0))

    def _remaining(self, time: float) -> Value:
        history = self.outlook.question.history
        if time == history.now:
            return self.outlook.remaining()
        left = history.failures + self._left - self._found(time)
        return self.outlook.ranged(np.where(np.isnan(left), math.inf, left), math.inf)

    def _time_of(self, k: int) -> Value:
        history = self.outlook.question.history
        if k > history.failures:
            return self.outlook.time_to_count(k - history.failures, history.now)
        times, totals = history.marks
        seen = np.full(1, times[np.searchsorted(totals, k)])
        unit = self.outlook.question.context.unit
        return replace(self.outlook.ranged(seen, 0.0, unit), label="the log", outcomes=())

    def _by_now(self, check: Value) -> Value:
        """The outlook cannot say how long ago something came true, only that it has."""
        now = self.outlook.question.history.now
        return replace(check, low=0.0) if check.low == now else check


def curve_checks(arguments: Arguments, context: Context) -> CurveChecks:
    target = read_target(arguments)
    rate = float(target.centre) if target else None
    outlook = OutlookChecks.of(arguments, context, confidence=CONFIDENCE, target_intensity=rate)
    return CurveChecks(outlook, arguments)
