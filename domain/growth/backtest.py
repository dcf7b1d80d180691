"""Cut a log, predict from the part before the cut, and compare with what came."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from domain.growth.forecast import Forecast
from domain.growth.log_arrays import LogArrays


@dataclass(frozen=True, eq=False)
class Cut:
    past: LogArrays
    horizon: float
    came: int

    @staticmethod
    def of(history: LogArrays, at: float, ahead: float) -> Cut | None:
        """Both are shares of the time observed. None if no period is left on either side."""
        past = history.until(at * history.end)
        later = history.until((at + ahead) * history.end * (1 + 1e-14))
        if history.grouped and later.end == past.end:
            row = min(
                int(np.searchsorted(history.times, past.end, "right")), len(history.times) - 1
            )
            later = history.until(float(history.times[row]))
        if not 0 < past.end < later.end:
            return None
        return Cut(past, later.end - past.end, round(later.failures - past.failures))


@dataclass(frozen=True)
class Trial:
    """A forecast made at a cut."""

    at: float
    horizon: float
    forecast: Forecast
    came: int

    @property
    def held(self) -> bool:
        return self.forecast.low <= self.came <= self.forecast.high

    def score(self, confidence: float) -> float:
        """The interval score on ln(1 + count): the width, and a penalty for a miss."""
        low, high, came = map(math.log1p, (self.forecast.low, self.forecast.high, self.came))
        return high - low + 2 / (1 - confidence) * max(0, low - came, came - high)
