"""Another unit of time: a dated log is converted to it, and any other log is only labelled."""

import math
from dataclasses import replace

from domain.core.data import FailureCounts, FailureLog, FailureTimes
from domain.core.errors import DataError
from domain.core.timescale import SECONDS, Calendar, known_unit
from sessions.document.data_set import DataSet, table_of, unfiltered
from sessions.importing import Reading


def data_set_in(data_set: DataSet, unit: str) -> DataSet:
    if not table_of(data_set).is_dated:
        return replace(data_set, time_unit=known_unit(unit) or unit)
    log = unfiltered(data_set)
    assert isinstance(log, FailureLog)
    return replace(data_set.holding(_converted(log, unit)), only=data_set.only)


def reading_in(reading: Reading, unit: str) -> Reading:
    """A blank unit leaves it as it was read."""
    log = reading.data
    unit = known_unit(unit) or unit.strip()
    if log.kind == "stages" or unit in ("", reading.time_unit):
        return reading
    if log.calendar:
        log = _converted(log, unit)
    return replace(reading, data=log, time_unit=unit)


def _converted(log: FailureLog, word: str) -> FailureLog:
    assert log.calendar is not None
    unit = known_unit(word)
    if unit is None:
        raise DataError(f'dates cannot be counted in "{word}": use {", ".join(SECONDS)}')
    calendar = Calendar(log.calendar.start, unit)
    if log.kind == "times":
        return _times_on(log, calendar)
    return _counts_on(log, calendar)


def _times_on(log: FailureTimes, new: Calendar) -> FailureTimes:
    def moved(time: float) -> float:
        return _moved(time, log.calendar, new)

    closed = log.closed
    if closed:
        closed = tuple(map(moved, closed))
    return replace(
        log,
        times=tuple(map(moved, log.times)),
        end=moved(log.end),
        calendar=new,
        closed=closed,
        release_dates=tuple((name, moved(time)) for name, time in log.release_dates),
    )


def _counts_on(log: FailureCounts, new: Calendar) -> FailureCounts:
    ends = tuple(_moved(end, log.calendar, new) for end in log.ends)
    bugs = _times_on(log.bugs, new) if log.bugs else None
    if bugs and bugs.failures == log.failures and log.fixed is None and not log.efforts:
        # Whole units, and never finer than before: the dates may have no time of day.
        return replace(bugs.grouped(max(round(ends[0]), 1)), bugs=bugs)
    return replace(log, ends=ends, calendar=new, bugs=bugs)


def _moved(time: float, old: Calendar | None, new: Calendar) -> float:
    if old and math.isfinite(time):
        return new.time(old.moment(time))
    return time
