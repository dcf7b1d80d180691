"""Faultcast's own form of a log: the record that `data --json` prints, and its columns in CSV."""

import json
import math
from collections.abc import Sequence
from datetime import datetime
from itertools import accumulate, pairwise
from typing import Any

from domain.core.data import LABELS, FailureCounts, FailureLog, FailureTimes
from domain.core.digits import as_decimal, in_full
from domain.core.timescale import Calendar

Record = dict[str, Any]
Columns = dict[str, Sequence[str]]

DETAILS = ("start", "closed", *LABELS.values(), "release_dates", "fixed", "efforts", "bugs")
"""The keys of what a log may know besides its failures."""


def as_record(log: FailureLog) -> Record:
    return _times_record(log) if log.kind == "times" else _counts_record(log)


def _times_record(log: FailureTimes) -> Record:
    return {
        "end": log.end,
        "times": log.times,
        "start": log.calendar and log.calendar.start.isoformat(),
        "closed": log.closed and [None if time == math.inf else time for time in log.closed],
        **{name: getattr(log, name) for name in LABELS.values()},
        "release_dates": dict(log.release_dates) or None,
    }


def _counts_record(log: FailureCounts) -> Record:
    return {
        "end": log.end,
        "ends": log.ends,
        "counts": log.counts,
        "start": log.calendar and log.calendar.start.isoformat(),
        "fixed": log.fixed,
        "efforts": dict(log.efforts) or None,
        "bugs": log.bugs and {"kind": "times", **_times_record(log.bugs)},
    }


def columns_of(record: Record, unit: str) -> Columns:
    """SFRAT's columns, then what else the log knows. The record's numbers may be text."""
    start = record.get("start")
    calendar = Calendar(datetime.fromisoformat(start), unit) if start else None
    columns = _times(record, calendar) if "times" in record else _counts(record, calendar)
    released = (record.get("bugs") or record).get("release_dates") or {}
    if dates := "; ".join(f"{name}={in_full(float(time))}" for name, time in released.items()):
        columns["Release times"] = [as_text(dates)]
    if calendar:
        columns["Origin"] = [f"{calendar.unit} since {calendar.start}"]
    return columns


def _times(record: Record, calendar: Calendar | None) -> Columns:
    times, end = _numbers(record["times"]), float(record["end"])
    numbers = list(map(str, range(1, len(times) + 1)))
    closed = _numbers(_beside(record, "closed", "times"))
    if not times or end != times[-1]:
        times, numbers = [*times, end], [*numbers, "end"]
    exact = list(map(as_decimal, (0, *times)))  # so that 0.3 - 0.1 is written as 0.2
    columns: Columns = {
        "FN": numbers,
        "IF": [in_full(float(now - before)) for before, now in pairwise(exact)],
        "FT": list(map(in_full, times)),
        "Date": _dates(times, calendar),
        "Closed": [in_full(time) if time < math.inf else "" for time in closed],
        "Closed on": _dates(closed, calendar),
    }
    for label, name in LABELS.items():
        columns[label.capitalize()] = list(map(as_text, _beside(record, name, "times")))
    return {name: cells for name, cells in columns.items() if cells}


def _counts(record: Record, calendar: Calendar | None) -> Columns:
    ends, counts = _numbers(record["ends"]), _numbers(_beside(record, "counts", "ends"))
    columns: Columns = {
        "T": list(map(in_full, ends)),
        "FC": list(map(in_full, counts)),
        "CFC": list(map(in_full, accumulate(counts))),
        "Date": [str(calendar.last_day(end)) for end in ends] if calendar else [],
        "Details": _details(record["bugs"], counts) if record.get("bugs") else [],
        "Fixed": list(map(in_full, _numbers(_beside(record, "fixed", "ends")))),
    }
    columns = {name: cells for name, cells in columns.items() if cells}
    for name, amounts in (record.get("efforts") or {}).items():
        columns.setdefault(name, list(map(in_full, _numbers(amounts))))
    return columns


def _details(bugs: Record, counts: Sequence[float]) -> list[str]:
    """The single bugs of each period, as JSON, so that the file keeps one row a period."""
    known = {name: _beside(bugs, name, "times") for name in LABELS.values()}
    closed = [None if at is None else float(at) for at in _beside(bugs, "closed", "times")]
    known = {"times": _numbers(bugs["times"]), **known, "closed": closed}
    cuts = pairwise([0, *accumulate(map(int, counts[:-1])), len(known["times"])])
    parts = ({name: column[a:b] for name, column in known.items() if column} for a, b in cuts)
    return [json.dumps(part, ensure_ascii=False) if part.get("times") else "" for part in parts]


def _beside(record: Record, name: str, first: str) -> Sequence[Any]:
    """A list that goes with the first, or an empty one."""
    column: Sequence[Any] = record.get(name) or ()
    if column and len(column) != len(record[first]):
        raise ValueError(f"{name} has {len(column)} entries, and {first} {len(record[first])}")
    return column


def _numbers(column: Sequence[Any]) -> list[float]:
    return [math.inf if item is None else float(item) for item in column]


def _dates(times: Sequence[float], calendar: Calendar | None) -> list[str]:
    if calendar is None:
        return []
    return [f"{calendar.moment(t):%Y-%m-%d %H:%M:%S}" if t < math.inf else "" for t in times]


def as_text(text: str) -> str:
    """A spreadsheet would run a cell that begins like a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
