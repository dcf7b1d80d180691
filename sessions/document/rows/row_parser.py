"""Typed rows as failure data. Each error names its row and column."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import lru_cache, partial
from itertools import accumulate, pairwise
from typing import Any, TypeVar

from domain.core.data import (
    LABELS,
    CodeCounts,
    FailureCounts,
    FailureLog,
    FailureTimes,
    ModelData,
    Stages,
    SuiteHistory,
)
from domain.core.errors import DataError
from domain.core.timescale import SECONDS, Calendar, known_unit
from sessions.document.rows.cells import (
    DAY_END,
    DAY_START,
    NOON,
    TimeCells,
    read_moment,
    read_number,
    split_row,
)
from sessions.document.rows.typed_table import FURTHER_COLUMNS, TIMELESS, TypedTable, lines_of

T = TypeVar("T")


@lru_cache(maxsize=2)  # a new name or filter makes a new data set of the same rows
def parse(table: TypedTable) -> ModelData:
    columns = _Columns(table)
    if table.kind == "stages":
        return Stages(columns.counts(0), columns.counts(1), _history(table))
    if table.kind == "code":
        return CodeCounts(tuple(columns.cells[0]), *map(columns.counts, range(1, 5)))
    calendar = _calendar(table, columns)
    if table.has_single_failures:
        return _single_failures(table, columns, calendar)
    return _periods(table, columns, calendar)


def usual_end(last: float, calendar: Calendar | None, counted: bool) -> float:
    """What a blank end stands for: the last failure, or its whole day where they are counted."""
    if calendar and counted:
        return max(calendar.end_of(calendar.last_day(last)), last)
    return last


class _Columns:
    """The cells of a table, a column at a time."""

    def __init__(self, table: TypedTable) -> None:
        self._titles = table.titles
        _check_columns(table)
        width = len(self._titles)
        rows = [split_row(line, width) for line in table.lines]
        self.cells: list[Sequence[str]] = list(zip(*rows, strict=True)) or [()] * width
        first = width - len(table.columns) - len(table.efforts)
        self.further = {name: index for index, name in enumerate(table.columns, first)}

    def values(self, index: int, read: Callable[[str], T]) -> list[T]:
        found: list[T] = []
        try:
            for cell in self.cells[index]:
                found.append(read(cell))
        except DataError as error:
            raise DataError(
                f"row {len(found) + 1}, {self._titles[index].lower()}: {error}"
            ) from None
        return found

    def counts(self, index: int) -> tuple[int, ...]:
        column = self.values(index, read_number)
        for row, value in enumerate(column, 1):
            if value % 1:
                raise DataError(f"row {row}: a count must be a whole number, not {value:g}")
        return tuple(map(int, column))


def _check_columns(table: TypedTable) -> None:
    allowed = FURTHER_COLUMNS[table.kind]
    for name in table.columns:
        if name not in allowed or table.columns.count(name) > 1:
            choice = "no further column"
            if allowed:
                choice = f"{', '.join(allowed)}, once each"
            raise DataError(f'column "{name}": a data set of {table.kind} can have {choice}')
    of_failures: dict[str, object] = {"period": table.period, "release_dates": table.release_dates}
    of_periods: dict[str, object] = {"efforts": table.efforts, "bugs": table.bugs}
    if table.kind in TIMELESS:
        misplaced = of_failures | of_periods | {"start": table.start}
    elif table.has_single_failures:
        misplaced = of_periods
    else:
        misplaced = of_failures
    if table.kind != "stages":
        misplaced |= {"runs": table.runs, "outcomes": table.outcomes}
    for name, given in misplaced.items():
        if given:
            raise DataError(f"a data set of {table.kind} cannot have {name}")


def _setting(place: str, read: Callable[[str], T], text: str) -> T:
    try:
        return read(text.strip())
    except DataError as error:
        raise DataError(f"{place}: {error}") from None


def _history(table: TypedTable) -> SuiteHistory | None:
    """It is of no use once a stage was added or removed, and must not stand in the way of that."""
    runs = [split_row(line, 2) for line in lines_of(table.runs)]
    if not runs or len(runs) != len(table.lines):
        return None
    read = partial(read_moment, time_of_day=DAY_START)
    started = [_setting("runs", read, text) if text else None for _, text in runs]
    outcomes = (split_row(line, 2) for line in lines_of(table.outcomes))
    return SuiteHistory([name for name, _ in runs], started, [(a, b) for a, b in outcomes])


def _calendar(table: TypedTable, columns: _Columns) -> Calendar | None:
    if not table.is_dated:
        return None
    unit = known_unit(table.time_unit or "days")
    if unit is None:
        raise DataError(f'dates cannot be counted in "{table.time_unit}": use {", ".join(SECONDS)}')
    if not table.start.strip():
        return Calendar(_usual_start(table, columns), unit)
    start = _setting("start", partial(read_moment, time_of_day=DAY_START), table.start)
    if start is None:
        raise DataError(f'start: "{table.start[:30]}" is not a date, such as 2027-03-31')
    return Calendar(start, unit)


def _usual_start(table: TypedTable, columns: _Columns) -> datetime:
    """The midnight before the first failure. A first period is as long as the second."""
    time_of_day = NOON if table.has_single_failures else DAY_END
    column = columns.values(0, partial(read_moment, time_of_day=time_of_day))
    moments = sorted(moment for moment in column if moment)
    try:
        if table.has_single_failures or len(set(moments[:2])) < 2:
            return datetime.combine(moments[0] - timedelta(microseconds=1), time())
        return moments[0] - (moments[1] - moments[0])
    except OverflowError:
        raise DataError("the first date is too early") from None


def _single_failures(table: TypedTable, columns: _Columns, calendar: Calendar | None) -> FailureLog:
    if table.kind == "times":
        times = columns.values(0, TimeCells(calendar, NOON).read)
    else:
        # Fifteen digits keep 0.1 + 0.2 from passing an end of 0.3.
        times = [float(f"{t:.15g}") for t in accumulate(columns.values(0, read_number))]
    details: dict[str, Any] = {
        LABELS[name]: columns.cells[index]
        for name, index in columns.further.items()
        if name in LABELS
    }
    if "closed" in columns.further:
        details["closed"] = _closed(columns, times, calendar)
    end = _end(table, times, calendar)
    if calendar and times != sorted(times):  # a list of bugs may be typed in any order
        order = sorted(range(len(times)), key=times.__getitem__)
        times = [times[i] for i in order]
        details = {name: [column[i] for i in order] for name, column in details.items()}
    read = TimeCells(calendar, DAY_START, signed=True).read
    released = [(name, _setting(f"release {name}", read, x)) for name, x in table.release_dates]
    log = FailureTimes(times, end, calendar, release_dates=released, **details)
    if not table.period.strip():
        return log
    return replace(log.grouped(_setting("period", read_number, table.period)), bugs=log)


def _closed(columns: _Columns, times: Sequence[float], calendar: Calendar | None) -> list[float]:
    index = columns.further["closed"]
    read = TimeCells(calendar, NOON).read
    closed = columns.values(index, lambda cell: read(cell) if cell else math.inf)
    for row, (found, shut) in enumerate(zip(times, closed, strict=True)):
        if calendar and shut < found:
            cell = columns.cells[index][row]
            if TimeCells(calendar, DAY_END).read(cell) < found:
                raise DataError(f"row {row + 1}: closed on {cell}, before it was found")
            closed[row] = found  # later on the day that it was found
    return closed


def _end(table: TypedTable, times: Sequence[float], calendar: Calendar | None) -> float:
    if not table.end.strip():
        if not times:
            raise DataError("there are no rows yet")
        return usual_end(max(times), calendar, counted=bool(table.period.strip()))
    end = _setting("end of observation", TimeCells(calendar, DAY_END).read, table.end)
    if calendar and times and max(times) > end:
        row = times.index(max(times)) + 1
        raise DataError(f"row {row}: comes after the end of observation, {table.end}")
    return end


def _periods(table: TypedTable, columns: _Columns, calendar: Calendar | None) -> FailureCounts:
    ends = columns.values(0, TimeCells(calendar, DAY_END).read)
    counts = columns.counts(1)
    for row, (before, after) in enumerate(pairwise(ends), 2):
        if after <= before:
            earlier, later = columns.cells[0][row - 2 : row]
            raise DataError(f"row {row}: the time {later} must come after {earlier}")
    if table.kind == "cumulative":
        counts = _increments(counts)
    first = 0
    if ends and ends[0] == 0 and counts[0] == 0:  # a row "0; 0" only marks the start
        first = 1
    fixed = None
    if columns.further:
        fixed = columns.counts(columns.further["fixed"])[first:]
    efforts = [
        (name, columns.values(index, partial(read_number, signed=True))[first:])
        for index, name in enumerate(table.efforts, 2 + len(table.columns))
    ]
    bugs = None
    if table.bugs:
        bugs = _bugs(replace(table.bugs, time_unit=table.time_unit))
    return FailureCounts(ends[first:], counts[first:], calendar, fixed, efforts, bugs)


def _bugs(table: TypedTable) -> FailureTimes:
    try:
        bugs = parse(table)
    except DataError as error:
        raise DataError(f"bugs: {error}") from None
    if bugs.kind != "times":
        raise DataError("bugs: each row must be one failure")
    return bugs


def _increments(totals: Sequence[int]) -> tuple[int, ...]:
    for row, (before, after) in enumerate(pairwise(totals), 2):
        if after < before:
            raise DataError(f"row {row}: the total falls, from {before} to {after}")
    return tuple(after - before for before, after in pairwise((0, *totals)))
