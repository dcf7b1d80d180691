"""A result as strict JSON: `null` is unbounded or undefined. The keys are a public promise."""

import math
from datetime import MAXYEAR, MINYEAR
from typing import Any

from domain.core.result import Cell, Result
from domain.core.timescale import Calendar, Measure, Timescale
from domain.core.value import RangeKind, Value


def result_record(model: str, result: Result, timescale: Timescale | None = None) -> dict[str, Any]:
    """With the `timescale` of a dated log, times are given as dates too."""
    return {
        "model": model,
        "values": {value.name: _value(value) | _dates(value, timescale) for value in result.values},
        "tables": {
            table.name: [{key: _finite(x) for key, x in row.items()} for row in table.records()]
            for table in result.tables
        },
        "chosen_rows": {t.name: t.chosen for t in result.tables if t.chosen is not None},
        # Warnings are among the notes too, so that a script which reads only notes misses none.
        "notes": [*result.warnings, *result.notes],
        "warnings": list(result.warnings),
        "summary": [*result.summary, *result.news_of_tables],
    }


def _value(value: Value) -> dict[str, Any]:
    return _figure(value) | {
        "covers": [covered.name.lower() for covered in value.covers],
        "doubts": [{"cause": d.cause, "text": d.text, "remedy": d.remedy} for d in value.doubts],
        "rests_on": [{"text": basis.words, "range": basis.kind.value} for basis in value.rests_on],
        "cross_checks": [_figure(check) for check in value.cross_checks],
        "published": value.published,
    }


def _figure(value: Value) -> dict[str, Any]:
    record: dict[str, Any] = {"value": _finite(value.value)}
    if value.low is not None or value.high is not None:
        record |= {"low": _finite(value.low), "high": _finite(value.high)}
    if value.kind is not RangeKind.NONE:
        record["range"] = value.kind.value
    extras = {"level": value.level, "unit": value.unit, "text": value.text, "remark": value.remark}
    return record | {key: extra for key, extra in extras.items() if extra} | {"label": value.label}


def _dates(value: Value, timescale: Timescale | None) -> dict[str, Any]:
    if not (timescale and timescale.calendar and value.measure in (Measure.MOMENT, Measure.AHEAD)):
        return {}
    calendar = timescale.calendar
    start = 0.0
    if value.measure is Measure.AHEAD:
        start = timescale.now or 0.0

    dates = {"date": date_after(calendar, start, value.value)}
    if value.low is not None or value.high is not None:
        dates["date_low"] = date_after(calendar, start, value.low)
        dates["date_high"] = date_after(calendar, start, value.high)
    return dates


def date_after(calendar: Calendar, start: float, time: float | None) -> str | None:
    if time is None or not math.isfinite(time):
        return None
    found = calendar.last_day(start + time)
    if found.year in (MINYEAR, MAXYEAR):  # the calendar ends there
        return None
    return found.isoformat()


def _finite(cell: Cell) -> Cell:
    if isinstance(cell, float) and not math.isfinite(cell):
        return None
    return cell
