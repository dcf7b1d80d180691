"""Failure data as the rows that `row_parser` reads back to the same data."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from domain.core.data import LABELS, FailureCounts, FailureTimes, ModelData, Stages
from domain.core.digits import in_full
from domain.core.errors import DataError
from domain.core.memo import same
from domain.core.timescale import Calendar
from sessions.document.rows.cells import (
    DAY_END,
    DAY_START,
    NOON,
    TimeCells,
    join_row,
    moment_text,
    quoted_cell,
)
from sessions.document.rows.row_parser import usual_end
from sessions.document.rows.typed_table import TypedTable

T = TypeVar("T")


def as_table(data: ModelData) -> TypedTable:
    if data.kind == "stages":
        return _stages(data)
    if data.kind == "code":
        return TypedTable("code", "".join(join_row(map(str, row)) + "\n" for row in data.rows()))
    if data.kind == "times":
        return _single_failures(data)
    period = data.ends[0] if len(data.ends) > 1 else 1
    if data.bugs and _follows_from_its_bugs(data, data.bugs, period):
        return _single_failures(data.bugs, in_full(period))
    return _periods(data)


def _stages(stages: Stages) -> TypedTable:
    table = TypedTable("stages", _rows([map(str, stages.tests), map(str, stages.failed)]))
    if stages.history is None:
        return table
    started = (moment_text(at, DAY_START) if at else "" for at in stages.history.started)
    runs = _rows([map(quoted_cell, stages.history.runs), started])
    outcomes = "".join(f"{quoted_cell(name)}; {row}\n" for name, row in stages.history.outcomes)
    return replace(table, runs=runs, outcomes=outcomes)


def _follows_from_its_bugs(counts: FailureCounts, bugs: FailureTimes, period: float) -> bool:
    """Then the bugs alone are kept, and an edit of one changes the counts."""
    with suppress(DataError):
        return same(replace(bugs.grouped(period), bugs=bugs), counts)
    return False


def _single_failures(log: FailureTimes, period: str = "") -> TypedTable:
    found = TimeCells(log.calendar, NOON).text
    further: dict[str, Iterable[str]] = {}
    if log.closed is not None:
        further["closed"] = _each(lambda x: "" if x == math.inf else found(x), log.closed)
    for name, field in LABELS.items():
        labels = getattr(log, field)
        if labels is not None:
            further[name] = _each(quoted_cell, labels)
    end = ""
    if not log.times or log.end != usual_end(log.times[-1], log.calendar, counted=bool(period)):
        end = TimeCells(log.calendar, DAY_END).text(log.end)
    released = TimeCells(log.calendar, DAY_START).text
    table = TypedTable(
        kind="times",
        rows=_rows([_each(found, log.times), *further.values()]),
        end=end,
        period=period,
        columns=tuple(further),
        release_dates=tuple((name, released(time)) for name, time in log.release_dates),
    )
    return _dated(table, log.calendar)


def _periods(log: FailureCounts) -> TypedTable:
    columns = [map(TimeCells(log.calendar, DAY_END).text, log.ends), map(str, log.counts)]
    further: tuple[str, ...] = ()
    if log.fixed is not None:
        further = ("fixed",)
        columns.append(map(str, log.fixed))
    columns += [map(in_full, amounts) for _, amounts in log.efforts]
    bugs = None
    if log.bugs:
        bugs = replace(_single_failures(log.bugs), time_unit="")
    efforts = tuple(name for name, _ in log.efforts)
    table = TypedTable("counts", _rows(columns), columns=further, efforts=efforts, bugs=bugs)
    return _dated(table, log.calendar)


def _dated(table: TypedTable, calendar: Calendar | None) -> TypedTable:
    if calendar is None:
        return table
    return replace(table, time_unit=calendar.unit, start=moment_text(calendar.start, DAY_START))


def _each(text: Callable[[T], str], column: Sequence[T]) -> Iterable[str]:
    """Labels and days repeat, so each is written once."""
    return map({value: text(value) for value in set(column)}.__getitem__, column)


def _rows(columns: Sequence[Iterable[str]]) -> str:
    return "".join(["; ".join(cells).rstrip("; ") + "\n" for cells in zip(*columns, strict=True)])
