"""Part of a log: some of its failures, or what was known at an earlier time."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

from domain.core.data.failures import PER_FAILURE, FailureCounts, FailureLog, FailureTimes
from domain.core.errors import DataError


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
    return FailureCounts(
        log.ends[:count],
        log.counts[:count],
        log.calendar,
        log.fixed and log.fixed[:count],
        [(name, column[:count]) for name, column in log.efforts],
        log.bugs and _times_known_at(log.bugs, log.ends[count - 1]),
    )


def _times_known_at(log: FailureTimes, time: float) -> FailureTimes:
    seen = only(log, [True] * bisect_right(log.times, time))
    closed = seen.closed and tuple(x if x <= time else math.inf for x in seen.closed)
    return replace(seen, end=time, closed=closed)
