"""A result as strict JSON: `null` is unbounded or undefined. The keys are a public promise."""

import math
from typing import Any

from domain.provenance import RangeKind
from domain.result import Cell, Result, Value


def result_record(model: str, result: Result) -> dict[str, Any]:
    return {
        "model": model,
        "values": {value.name: _value(value) for value in result.values},
        "tables": {
            table.name: [{key: _finite(x) for key, x in row.items()} for row in table.records()]
            for table in result.tables
        },
        # Warnings are among the notes too, so that a script which reads only notes misses none.
        "notes": [*result.warnings, *result.notes],
        "warnings": list(result.warnings),
        "summary": list(result.summary),
    }


def _value(value: Value) -> dict[str, Any]:
    record: dict[str, Any] = {"value": _finite(value.value)}
    if value.low is not None or value.high is not None:
        record |= {"low": _finite(value.low), "high": _finite(value.high)}
    if value.kind is not RangeKind.NONE:
        record["range"] = value.kind.value
    extras = {"level": value.level, "unit": value.unit, "text": value.text, "remark": value.remark}
    return record | {key: extra for key, extra in extras.items() if extra}


def _finite(cell: Cell) -> Cell:
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell
