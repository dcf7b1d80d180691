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
from sessions.document.rows.cell_values import DAY_END, DAY_START, NOON, TimeCells, moment_text
from sessions.document.rows.cells import join_row, quoted_cell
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
    if data.bugs and _follows_from_its_bugs(data, data.bugs):
        return _single_failures(data.bugs, in_full(data.ends[0] if data.ends[1:] else 1))
    return _periods(data)


def _stages(stages: Stages) -> TypedTable:
    table = TypedTable("stages", _rows([map(str, stages.tests), map(str, stages.failed)]))
    if stages.history is None:
        return table
    started = (moment_text(at, DAY_START) if at else "" for at in stages.history.started)
    runs = _rows([map(quoted_cell, stages.history.runs), started])
    outcomes = "".join(f"{quoted_cell(name)}; {row}\n" for name, row in stages.history.outcomes)
    return replace(table, runs=runs, outcomes=outcomes)


def _follows_from_its_bugs(counts: FailureCounts, bugs: FailureTimes) -> bool:
    """Then the bugs alone are kept, and an edit of one changes the counts."""
    with suppress(DataError):
        period = counts.ends[0] if counts.ends[1:] else 1
        return same(replace(bugs.grouped(period), bugs=bugs), counts)
    return False


def _single_failures(log: FailureTimes, period: str = "") -> TypedTable:
    found = TimeCells(log.calendar, NOON).text
    further: dict[str, Iterable[str]] = {}
    if log.closed is not None:
        further["closed"] = _each(lambda x: "" if x == math.inf else found(x), log.closed)
    for name, field in LABELS.items():
        if (labels := getattr(log, field)) is not None:
            further[name] = _each(quoted_cell, labels)
    is_usual = log.times and log.end == usual_end(log.times[-1], log.calendar, bool(period))
    released = TimeCells(log.calendar, DAY_START).text
    return TypedTable(
        "times",
        _rows([_each(found, log.times), *further.values()]),
        "" if is_usual else TimeCells(log.calendar, DAY_END).text(log.end),
        *_unit_and_start(log.calendar),
        period=period,
        columns=tuple(further),
        release_dates=tuple((name, released(time)) for name, time in log.release_dates),
    )


def _periods(log: FailureCounts) -> TypedTable:
    columns = [map(TimeCells(log.calendar, DAY_END).text, log.ends), map(str, log.counts)]
    if log.fixed is not None:
        columns.append(map(str, log.fixed))
    columns += [map(in_full, amounts) for _, amounts in log.efforts]
    return TypedTable(
        "counts",
        _rows(columns),
        "",
        *_unit_and_start(log.calendar),
        columns=() if log.fixed is None else ("fixed",),
        efforts=tuple(name for name, _ in log.efforts),
        bugs=replace(_single_failures(log.bugs), time_unit="") if log.bugs else None,
    )


def _unit_and_start(calendar: Calendar | None) -> tuple[str, str]:
    return (calendar.unit, moment_text(calendar.start, DAY_START)) if calendar else ("", "")


def _each(text: Callable[[T], str], column: Sequence[T]) -> Iterable[str]:
    """Labels and days repeat, so each is written once."""
    return map({value: text(value) for value in set(column)}.__getitem__, column)


def _rows(columns: Sequence[Iterable[str]]) -> str:
    return "".join(["; ".join(cells).rstrip("; ") + "\n" for cells in zip(*columns, strict=True)])
