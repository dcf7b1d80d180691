"""The outlook's range of each figure that another method gives. A requirement must hold in both."""

import math
from dataclasses import dataclass, replace

import numpy as np

from domain.core.value import Value
from domain.numerics.arrays import Floats
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.values import failures_ahead, failures_remaining, predicted, reach_of

_SOURCE = "the outlook"


@dataclass(frozen=True, eq=False)
class CrossChecks:
    """A `wait` counts from the end of the log, and a `time` or a `moment` from its start."""

    question: Question

    def failures(self) -> Value:
        """Within the horizon."""
        return _as_check(failures_ahead(self.question))

    def expected(self) -> Value:
        """The same without chance scatter."""
        horizon = self.question.horizon
        return self._check(self.question.paths.expected(horizon), horizon)

    def remaining(self) -> Value:
        return _as_check(failures_remaining(self.question))

    def total(self) -> Value:
        return self._check(self._total, math.inf)

    def found_by(self, time: float) -> Value:
        return self._check(self.question.forecast.found_by(time), time - self._now)

    def remaining_at(self, time: float) -> Value:
        if time == self._now:
            return self.remaining()
        left = self._total - self.question.forecast.found_by(time)
        return self._check(np.where(np.isnan(left), math.inf, left), math.inf)

    def rate(self, wait: float = 0.0) -> Value:
        return self._check(self.question.paths.rate(wait), wait, self.question.context.per_unit)

    def mttf(self) -> Value:
        return self._check(1 / self.question.paths.rate(), 0.0, self.question.context.unit)

    def reliability(self, mission: float) -> Value:
        return self._check(np.exp(-self.question.paths.expected(mission)), mission)

    def wait_for_rate(self, target: float) -> Value:
        return self._time(self.question.forecast.raw_time_to_rate(target), 0.0)

    def moment_of_rate(self, target: float) -> Value:
        return self._time(self.question.forecast.raw_time_to_rate(target), self._now)

    def moment_of_remaining(self, left: float) -> Value:
        """When no more than so many are left."""
        forecast = self.question.forecast
        if forecast.is_ongoing:
            return self.remaining()
        return self._time(forecast.time_to_count(forecast.remaining - left), self._now)

    def moment_of_failure(self, failure: int) -> Value:
        """The first is number 1. For one that was seen, the log itself is the check."""
        history = self.question.history
        if failure > history.failures:
            waits = self.question.forecast.time_to_count(failure - history.failures)
            return self._time(waits, self._now)
        seen = np.full(1, history.observed.time_of(failure))
        check = self._check(seen, 0.0, self.question.context.unit)
        return replace(check, label="the log", outcomes=())

    @property
    def _now(self) -> float:
        return self.question.history.now

    @property
    def _total(self) -> Floats:
        return self.question.history.failures + self.question.forecast.remaining

    def _time(self, waits: Floats, start: float) -> Value:
        reach = reach_of(self.question, waits)
        return self._check(start + waits, reach, self.question.context.unit)

    def _check(self, samples: Floats, reach: float, unit: str = "") -> Value:
        value = predicted(self.question, "outlook", _SOURCE, samples, reach)
        if reach == math.inf and self.question.forecast.is_ongoing:
            value = self.remaining()
        return replace(value, unit=unit, headline=False, covers=())


def _as_check(value: Value) -> Value:
    return replace(value, label=_SOURCE, headline=False, says="")
