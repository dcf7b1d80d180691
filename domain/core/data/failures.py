"""Failure data. Observation starts at time 0; each class checks itself when it is made.

Any column may be given as a list, a numpy array or a pandas column, and is kept as a tuple.
Logs are equal if their failures and times are, whatever else they know: `memo.same` compares all.
"""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, pairwise
from operator import le
from typing import Any, ClassVar, Literal, TypeVar

from domain.core.data.columns import check_length, labels, named, number, numbers, whole_numbers
from domain.core.data.suite_history import SuiteHistory
from domain.core.errors import DataError, WrongType
from domain.core.timescale import Calendar

T = TypeVar("T")

MAX_PERIODS = 1_000_000
HASH_DIGITS = 12  # of a commit, as its key
_COMMIT_HASH = re.compile(f"[0-9a-f]{{{HASH_DIGITS}}}")

LABELS = {
    "release": "releases",
    "type": "types",
    "severity": "severities",
    "component": "components",
    "resolution": "resolutions",
    "key": "keys",
    "title": "titles",
}
"""What text a log can keep with each failure, and the field of `FailureTimes` that holds it."""

PER_FAILURE = ("closed", *LABELS.values())


@dataclass(frozen=True, init=False)
class FailureTimes:
    """The time of each failure, observed until `end`. Ties are allowed."""

    times: tuple[float, ...]
    end: float
    calendar: Calendar | None = field(compare=False)
    closed: tuple[float, ...] | None = field(compare=False)  # when; inf while it is open
    releases: tuple[str, ...] | None = field(compare=False)  # affected; blank if unknown
    types: tuple[str, ...] | None = field(compare=False)
    severities: tuple[str, ...] | None = field(compare=False)
    release_dates: tuple[tuple[str, float], ...] = field(compare=False)  # name, time
    keys: tuple[str, ...] | None = field(compare=False)  # in the tracker; or a commit's hash
    components: tuple[str, ...] | None = field(compare=False)
    resolutions: tuple[str, ...] | None = field(compare=False)
    titles: tuple[str, ...] | None = field(compare=False)  # of the open bugs
    kind: ClassVar[Literal["times"]] = "times"

    def __init__(
        self,
        times: Iterable[float],
        end: float,
        calendar: Calendar | None = None,
        closed: Iterable[float] | None = None,
        releases: Iterable[str] | None = None,
        types: Iterable[str] | None = None,
        severities: Iterable[str] | None = None,
        release_dates: Mapping[str, float] | Iterable[tuple[str, float]] = (),
        keys: Iterable[str] | None = None,
        components: Iterable[str] | None = None,
        resolutions: Iterable[str] | None = None,
        titles: Iterable[str] | None = None,
    ) -> None:
        texts = {
            "releases": releases,
            "types": types,
            "severities": severities,
            "keys": keys,
            "components": components,
            "resolutions": resolutions,
            "titles": titles,
        }
        label_columns = {name: _optional(labels, column, name) for name, column in texts.items()}
        vars(self).update(
            label_columns,
            times=numbers(times, "times"),
            end=number(end, "end"),
            calendar=_checked(calendar),
            closed=_optional(numbers, closed, "closed"),
            release_dates=tuple(
                (name, number(time, f"the date of {name}"))
                for name, time in named(release_dates, "release_dates")
            ),
        )
        self._check()

    @property
    def failures(self) -> int:
        return len(self.times)

    def grouped(self, period: float) -> FailureCounts:
        """Count the failures in periods of this length. The last is cut short at `end`."""
        if not (number(period, "period") > 0 and self.end > 0):
            raise DataError("grouping needs a period, and a time observed, above 0")
        if self.end / period > MAX_PERIODS:
            raise DataError(f"periods of {period:g} would make more than {MAX_PERIODS:,} of them")
        # Twelve digits keep 3 * 0.1 from ending just past, or just short of, a failure at 0.3.
        whole = max(1, math.ceil(float(f"{self.end / period:.12g}")))
        ends = (*(float(f"{period * i:.12g}") for i in range(1, whole)), self.end)
        totals = [0, *(bisect_right(self.times, end) for end in ends)]
        counts = tuple(after - before for before, after in pairwise(totals))
        if any(getattr(self, name) is not None for name in PER_FAILURE):
            return FailureCounts(ends, counts, self.calendar, bugs=self)
        return FailureCounts(ends, counts, self.calendar)

    def _check(self) -> None:
        last = self.times[-1] if self.times else 0.0
        if not (all(map(le, (0.0, *self.times), self.times)) and last < math.inf):
            self._name_bad_time()
        if not last <= self.end < math.inf:
            raise DataError(f"observation ends at {self.end:g}, before the failure at {last:g}")
        for name in PER_FAILURE:
            check_length(getattr(self, name), name, len(self.times), "failures")
        in_order = list(map(le, self.times, self.closed or ()))
        if self.closed and not all(in_order):
            at = in_order.index(False)
            closed, time = self.closed[at], self.times[at]
            raise DataError(f"row {at + 1}: closed at {closed:g}, before it was found at {time:g}")

    def _name_bad_time(self) -> None:
        for row, (before, time) in enumerate(pairwise((0.0, *self.times)), 1):
            if not math.isfinite(time):
                raise DataError(f"row {row}: a time must be a finite number, not {time}")
            if time < before:
                raise DataError(f"row {row}: time goes backwards, from {before:g} to {time:g}")


@dataclass(frozen=True, init=False)
class FailureCounts:
    """Failures counted in periods that follow each other, and the time at which each ends."""

    ends: tuple[float, ...]
    counts: tuple[int, ...]
    calendar: Calendar | None = field(compare=False)
    fixed: tuple[int, ...] | None = field(compare=False)  # in each period
    efforts: tuple[tuple[str, tuple[float, ...]], ...] = field(compare=False)  # by name
    bugs: FailureTimes | None = field(compare=False)  # the single failures, on the same scale
    kind: ClassVar[Literal["counts"]] = "counts"

    def __init__(
        self,
        ends: Iterable[float],
        counts: Iterable[float],
        calendar: Calendar | None = None,
        fixed: Iterable[float] | None = None,
        efforts: Mapping[str, Iterable[float]] | Iterable[tuple[str, Iterable[float]]] = (),
        bugs: FailureTimes | None = None,
    ) -> None:
        if not isinstance(bugs, FailureTimes | None):
            raise WrongType(f"bugs must be FailureTimes, not {type(bugs).__name__}")
        vars(self).update(
            ends=numbers(ends, "ends"),
            counts=whole_numbers(counts, "counts"),
            calendar=_checked(calendar),
            fixed=_optional(whole_numbers, fixed, "fixed"),
            efforts=tuple((name, numbers(x, name)) for name, x in named(efforts, "efforts")),
            bugs=bugs,
        )
        self._check()

    @property
    def end(self) -> float:
        return self.ends[-1]

    @property
    def failures(self) -> int:
        return sum(self.counts)

    def _check(self) -> None:
        if not self.ends or len(self.ends) != len(self.counts):
            raise DataError("counts need at least one period, and an end time for each count")
        for row, (start, end) in enumerate(pairwise((0.0, *self.ends)), 1):
            if not start < end < math.inf:
                raise DataError(f"row {row}: a period must end after {start:g}, not at {end:g}")
        for name, column in (("fixed", self.fixed), *self.efforts):
            check_length(column, name, len(self.ends), "periods")
            for row, amount in enumerate(column or (), 1):
                if not math.isfinite(amount):
                    raise DataError(f"{name}, row {row}: must be a finite number, not {amount}")


@dataclass(frozen=True, init=False)
class Stages:
    """Pass/fail tests run in stages, the oldest first."""

    tests: tuple[int, ...]
    failed: tuple[int, ...]
    history: SuiteHistory | None = field(compare=False)  # of each test, with a run for each stage
    kind: ClassVar[Literal["stages"]] = "stages"

    def __init__(
        self, tests: Iterable[float], failed: Iterable[float], history: SuiteHistory | None = None
    ) -> None:
        if not isinstance(history, SuiteHistory | None):
            raise WrongType(f"history must be a SuiteHistory, not {type(history).__name__}")
        vars(self).update(
            tests=whole_numbers(tests, "tests"),
            failed=whole_numbers(failed, "failed"),
            history=history,
        )
        if not self.tests or len(self.tests) != len(self.failed):
            raise DataError("stages need at least one row, each with its tests and its failures")
        if history:
            check_length(history.runs, "history", len(self.tests), "stages")
        for row, (run, lost) in enumerate(zip(self.tests, self.failed, strict=True), 1):
            if run == 0:
                raise DataError(f"row {row}: a stage needs at least one test")
            if lost > run:
                raise DataError(f"row {row}: {lost} failures in only {run} tests")

    @property
    def failures(self) -> int:
        return sum(self.failed)


FailureLog = FailureTimes | FailureCounts
FailureData = FailureLog | Stages


def _optional(read: Callable[[object, str], T], column: object, name: str) -> T | None:
    if column is None:
        return None
    return read(column, name)


def _checked(calendar: Calendar | None) -> Calendar | None:
    if not isinstance(calendar, Calendar | None):
        raise WrongType(f"calendar must be a Calendar, not {type(calendar).__name__}")
    return calendar


def only(log: FailureTimes, keep: Sequence[bool]) -> FailureTimes:
    """The log with just the marked failures, over the same time."""
    columns = {name: getattr(log, name) for name in ("times", *PER_FAILURE)}
    kept: dict[str, Any] = {n: tuple(compress(x, keep)) for n, x in columns.items() if x}
    return replace(log, **kept)


def known_at(log: FailureLog, time: float) -> FailureLog:
    """The log as it stood at that time. Counts are cut at the last period that had ended."""
    if time >= log.end:
        return log
    if log.kind == "times":
        return _times_known_at(log, time)
    count = bisect_right(log.ends, time * (1 + 1e-12))
    if not count:
        raise DataError(f"no period ends by then: the first ends at {log.ends[0]:g}")
    fixed = bugs = None
    if log.fixed is not None:
        fixed = log.fixed[:count]
    if log.bugs is not None:
        bugs = _times_known_at(log.bugs, log.ends[count - 1])
    return FailureCounts(
        ends=log.ends[:count],
        counts=log.counts[:count],
        calendar=log.calendar,
        fixed=fixed,
        efforts=[(name, column[:count]) for name, column in log.efforts],
        bugs=bugs,
    )


def _times_known_at(log: FailureTimes, time: float) -> FailureTimes:
    seen = only(log, [True] * bisect_right(log.times, time))
    closed = seen.closed
    if closed:  # a bug that was closed later was still open
        closed = tuple(x if x <= time else math.inf for x in closed)
    return replace(seen, end=time, closed=closed)


def single_bugs(log: FailureLog) -> FailureTimes | None:
    return log if log.kind == "times" else log.bugs


def is_from_git(log: FailureLog) -> bool:
    """Are its failures commits that fixed something? Their keys are hashes, and none is open."""
    bugs = single_bugs(log)
    if bugs is None or bugs.closed or not bugs.keys:
        return False
    keys = bugs.keys[:100]
    return all(map(_COMMIT_HASH.fullmatch, keys)) and not all(map(str.isdigit, keys))
