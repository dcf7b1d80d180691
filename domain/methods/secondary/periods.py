"""Turn a failure log into counts in equal periods, or say why that cannot be done."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from domain.core.data import FailureCounts, FailureLog, FailureTimes
from domain.core.digits import number
from domain.core.errors import InputError

FEWEST = 4  # a parabola passes through any three counts
DEFAULT_PERIODS = 10
_MOST = 100_000
_SLACK = 1e-3  # of a period: forgives ends written as 0.3333, 0.6667


@dataclass(frozen=True)
class Periods:
    ends: tuple[float, ...]
    counts: tuple[int, ...]
    start: float = 0.0  # above 0 where the ends were read as dates, such as 2001, 2002, ...
    left_out: int | None = None  # the failures of a last period that was cut short

    @property
    def length(self) -> float:
        return _spacing(self.ends)


def equal_periods(log: FailureLog, period: float | None) -> Periods:
    """Counts as they stand, or the log grouped by `period` without a cut-short last period."""
    if isinstance(log, FailureTimes):
        periods = _from_times(log, period)
    elif len(log.ends) < FEWEST:
        raise InputError(
            f"the method needs at least {FEWEST} periods, and the data have {len(log.ends)}: "
            "count in shorter periods, or test for longer",
            "data",
        )
    elif period is None:
        periods = _as_given(log)
    else:
        periods = _regrouped(log, period)
    if len(periods.ends) < FEWEST:
        raise InputError(
            f"the method needs at least {FEWEST} whole periods, and this makes "
            f"{len(periods.ends)}: give a period of at most "
            f"{number((log.end - periods.start) / FEWEST, rounding='down')}",
            "period",
        )
    return periods


def _from_times(log: FailureTimes, period: float | None) -> Periods:
    if log.end / _MOST < 1e-307:  # shorter periods would lose their digits
        raise InputError("no time was observed: give times above 0, or a smaller unit", "data")
    period = period or log.end / DEFAULT_PERIODS
    if log.end / period > _MOST:
        raise InputError(
            f"this makes more than {_MOST:,} periods: give a longer one, "
            f"such as {number(log.end / DEFAULT_PERIODS, rounding='down')}",
            "period",
        )
    grouped = log.grouped(period)
    if log.end / period >= len(grouped.ends) - _SLACK:
        return Periods(grouped.ends, grouped.counts)
    return Periods(grouped.ends[:-1], grouped.counts[:-1], left_out=grouped.counts[-1])


def _as_given(log: FailureCounts) -> Periods:
    start = _start(log.ends)
    if start is not None:
        return Periods(log.ends, log.counts, start)
    lengths = [end - before for before, end in pairwise((0.0, *log.ends))]
    if _start(log.ends[:-1]) is not None and lengths[-1] < lengths[1]:
        raise InputError(
            "the periods must be equal, and the last is cut short: "
            f"give period={number(_spacing(log.ends[:-1]), 10)} to leave it out",
            "data",
        )
    judged = lengths[1:] if lengths[0] > max(lengths[1:]) else lengths
    raise InputError(
        f"the periods must be equal, and these run from {number(min(judged), 6)} to "
        f"{number(max(judged), 6)}: give a period that joins them into equal ones, recount, or "
        "number them 1, 2, 3, ... if each had the same test effort",
        "data",
    )


def _start(ends: tuple[float, ...]) -> float | None:
    """When the first period starts if all are equal, or `None` if they cannot be."""
    step = _spacing(ends)
    slack = _SLACK * step + 2 * math.ulp(ends[-1])
    if any(abs(end - ends[0] - i * step) > slack for i, end in enumerate(ends)):
        return None
    start = ends[0] - step
    if abs(start) <= slack:
        return 0.0
    if start < 0:
        return None
    return start


def _spacing(ends: tuple[float, ...]) -> float:
    return (ends[-1] - ends[0]) / (len(ends) - 1)


def _regrouped(log: FailureCounts, period: float) -> Periods:
    try:
        return _joined(log, period, 0.0)
    except InputError:
        start = _start(log.ends[:-1])
        if not start:
            raise
    return _joined(log, period, start)


def _joined(log: FailureCounts, period: float, start: float) -> Periods:
    """Join neighbours. A count is never split: its failures could lie on either side."""
    slack = _SLACK * min(period, *(b - a for a, b in pairwise(log.ends))) + 2 * math.ulp(log.end)
    ends: list[float] = []
    counts: list[int] = []
    used = 0
    while (end := start + period * (len(ends) + 1)) - slack <= log.end:
        row = bisect_left(log.ends, end - slack, lo=used)
        if row == len(log.ends) or log.ends[row] > end + slack:
            raise InputError(
                f"no period of the data ends at {number(end, 10)}, and a count cannot be split: "
                "give a period whose every multiple is an end in the data",
                "period",
            )
        ends.append(log.ends[row])
        counts.append(sum(log.counts[used : row + 1]))
        used = row + 1
    rest = log.counts[used:]
    left_out = sum(rest) if rest else None
    return Periods(tuple(ends), tuple(counts), start, left_out)
