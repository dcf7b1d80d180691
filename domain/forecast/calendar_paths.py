"""Sample paths that run in working time, which passes slowly at weekends and at the year's end."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats


class Clock(Protocol):
    """Working time and calendar time both count from the start of the history's log."""

    def work(self, time: Floats | float) -> Floats:
        """The working time that has passed by then."""

    def time(self, work: Floats | float) -> Floats:
        """The inverse."""


class EvenClock:
    """Every day counts alike."""

    def work(self, time: Floats | float) -> Floats:
        return np.asarray(time)

    def time(self, work: Floats | float) -> Floats:
        return np.asarray(work)


@dataclass(frozen=True, eq=False)
class CalendarPaths:
    """Paths in working time, asked in calendar time. A rate is the mean over a usual week."""

    working: SamplePaths
    clock: Clock
    age: float

    def failures(self, horizon: float) -> Floats:
        return self.working.failures(self._work(horizon))

    def expected(self, horizon: float) -> Floats:
        return self.working.expected(self._work(horizon))

    def rate(self, ahead: float = 0.0) -> Floats:
        return self.working.rate(self._work(ahead))

    def time_to_rate(self, target: float) -> Floats:
        waits = self.working.time_to_rate(target)
        later = np.maximum(self.clock.time(self.clock.work(self.age) + waits) - self.age, 0)
        return np.where(waits > 0, later, 0.0)

    def _work(self, ahead: float) -> float:
        return work_within(self.clock, self.age, ahead)


def work_within(clock: Clock, age: float, ahead: float) -> float:
    """The working time from that age of the log, until so long after."""
    return max(float(clock.work(age + ahead) - clock.work(age)), 0.0)
