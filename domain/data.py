"""Failure data. Observation starts at time 0; each class checks itself when it is made."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar, Literal

from domain.errors import DataError

MAX_PERIODS = 1_000_000
MAX_COUNT = 10**15  # whole numbers stay exact in a float


@dataclass(frozen=True)
class FailureCounts:
    """Failures counted in periods that follow each other, and the time at which each ends."""

    ends: tuple[float, ...]
    counts: tuple[int, ...]
    kind: ClassVar[Literal["counts"]] = "counts"

    def __post_init__(self) -> None:
        if not self.ends or len(self.ends) != len(self.counts):
            raise DataError("counts need at least one period, and an end time for each count")
        for row, (start, end) in enumerate(pairwise((0.0, *self.ends)), 1):
            if not start < end < math.inf:
                raise DataError(f"row {row}: a period must end after {start:g}, not at {end:g}")
        _check_counts(self.counts)

    @property
    def end(self) -> float:
        return self.ends[-1]

    @property
    def failures(self) -> int:
        return sum(self.counts)


@dataclass(frozen=True)
class FailureTimes:
    """The time of each failure, observed until `end`. Ties are allowed."""

    times: tuple[float, ...]
    end: float
    kind: ClassVar[Literal["times"]] = "times"

    def __post_init__(self) -> None:
        for row, (before, time) in enumerate(pairwise((0.0, *self.times)), 1):
            if not before <= time < math.inf:
                raise DataError(f"row {row}: time goes backwards, from {before:g} to {time:g}")
        last = self.times[-1] if self.times else 0.0
        if not last <= self.end < math.inf:
            raise DataError(f"observation ends at {self.end:g}, before the failure at {last:g}")

    @property
    def failures(self) -> int:
        return len(self.times)

    def grouped(self, period: float) -> FailureCounts:
        """Count the failures in periods of this length. The last is cut short at `end`."""
        if not (period > 0 and self.end > 0):
            raise DataError("grouping needs a period, and a time observed, above 0")
        if self.end / period > MAX_PERIODS:
            raise DataError(f"periods of {period:g} would make more than {MAX_PERIODS:,} of them")
        # Twelve digits keep 3 * 0.1 from ending just past, or just short of, a failure at 0.3.
        whole = max(1, math.ceil(float(f"{self.end / period:.12g}")))
        ends = (*(float(f"{period * i:.12g}") for i in range(1, whole)), self.end)
        totals = [0, *(bisect_right(self.times, end) for end in ends)]
        return FailureCounts(ends, tuple(after - before for before, after in pairwise(totals)))


@dataclass(frozen=True)
class Stages:
    """Pass/fail tests run in stages, the oldest first."""

    tests: tuple[int, ...]
    failed: tuple[int, ...]
    kind: ClassVar[Literal["stages"]] = "stages"

    def __post_init__(self) -> None:
        if not self.tests or len(self.tests) != len(self.failed):
            raise DataError("stages need at least one row, each with its tests and its failures")
        _check_counts(self.tests)
        _check_counts(self.failed)
        for row, (tests, failed) in enumerate(zip(self.tests, self.failed, strict=True), 1):
            if tests == 0:
                raise DataError(f"row {row}: a stage needs at least one test")
            if failed > tests:
                raise DataError(f"row {row}: {failed} failures in only {tests} tests")

    @property
    def failures(self) -> int:
        return sum(self.failed)


FailureLog = FailureTimes | FailureCounts
FailureData = FailureLog | Stages


def _check_counts(counts: tuple[int, ...]) -> None:
    for row, count in enumerate(counts, 1):
        if not 0 <= count <= MAX_COUNT:
            raise DataError(f"row {row}: a count must lie between 0 and 1e15, not {count}")
