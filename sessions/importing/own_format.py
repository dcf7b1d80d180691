"""Faultcast's own form of a log: the record that `data --json` prints, and CSV that reads back."""

import csv
import io
import json
import math
from collections.abc import Sequence
from datetime import datetime
from itertools import accumulate, pairwise, zip_longest
from typing import Any

from domain.core.data import LABELS, FailureCounts, FailureData, FailureLog, FailureTimes
from domain.core.digits import as_decimal, in_full
from domain.core.timescale import Calendar
from sessions.importing.outcomes import WrongObject

Record = dict[str, Any]
Columns = dict[str, Sequence[str]]

DETAILS = ("start", "closed", *LABELS.values(), "release_dates", "fixed", "efforts", "bugs")
"""The keys of what a log may know besides its failures."""


def as_record(log: FailureLog) -> Record:
    if log.kind == "times":
        return _times_record(log)
    return _counts_record(log)


def _times_record(log: FailureTimes) -> Record:
    closed: Sequence[float | None] | None = log.closed
    if closed:
        closed = [None if time == math.inf else time for time in closed]
    return {
        "end": log.end,
        "times": log.times,
        "start": _start_of(log),
        "closed": closed,
        **{name: getattr(log, name) for name in LABELS.values()},
        "release_dates": dict(log.release_dates) or None,
    }


def _counts_record(log: FailureCounts) -> Record:
    bugs = None
    if log.bugs is not None:
        bugs = {"kind": "times", **_times_record(log.bugs)}
    return {
        "end": log.end,
        "ends": log.ends,
        "counts": log.counts,
        "start": _start_of(log),
        "fixed": log.fixed,
        "efforts": dict(log.efforts) or None,
        "bugs": bugs,
    }


def _start_of(log: FailureLog) -> str | None:
    if log.calendar is None:
        return None
    return log.calendar.start.isoformat()


def columns_of(record: Record, unit: str) -> Columns:
    """SFRAT's columns, then what else the log knows. The record's numbers may be text."""
    start = record.get("start")
    calendar = Calendar(datetime.fromisoformat(start), unit) if start else None
    columns = _times(record, calendar) if "times" in record else _counts(record, calendar)
    released = (record.get("bugs") or record).get("release_dates") or {}
    dates = "; ".join(f"{name}={in_full(float(time))}" for name, time in released.items())
    if dates:
        columns["Release times"] = [escaped_formula(dates)]
    if calendar:
        columns["Origin"] = [f"{calendar.unit} since {calendar.start}"]
    return columns


def _times(record: Record, calendar: Calendar | None) -> Columns:
    times = _numbers(record["times"])
    end = float(record["end"])
    numbers = list(map(str, range(1, len(times) + 1)))
    closed = _numbers(_beside(record, "closed", "times"))
    if not times or end != times[-1]:
        times.append(end)
        numbers.append("end")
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
        columns[label.capitalize()] = list(map(escaped_formula, _beside(record, name, "times")))
    return {name: cells for name, cells in columns.items() if cells}


def _counts(record: Record, calendar: Calendar | None) -> Columns:
    ends = _numbers(record["ends"])
    counts = _numbers(_beside(record, "counts", "ends"))
    columns: Columns = {
        "T": list(map(in_full, ends)),
        "FC": list(map(in_full, counts)),
        "CFC": list(map(in_full, accumulate(counts))),
    }
    if calendar:
        columns["Date"] = [str(calendar.last_day(end)) for end in ends]
    if record.get("bugs"):
        columns["Details"] = _details(record["bugs"], counts)
    columns["Fixed"] = list(map(in_full, _numbers(_beside(record, "fixed", "ends"))))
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
    cells = []
    for start, stop in cuts:
        part = {name: column[start:stop] for name, column in known.items() if column}
        if part.get("times"):
            cells.append(json.dumps(part, ensure_ascii=False))
        else:
            cells.append("")
    return cells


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


def escaped_formula(text: str) -> str:
    """A spreadsheet would run a cell that begins like a formula."""
    if text.startswith(("=", "+", "-", "@", "\t", "\r")):
        return f"'{text}"
    return text


def to_csv(data: FailureData) -> str:
    """SFRAT's columns for a log, then what else it knows; `tests,failures` for stages."""
    if not isinstance(data, FailureData):
        raise WrongObject(f"data must be failure data, not {type(data).__name__}")
    columns: Columns
    if data.kind == "stages":
        columns = {"tests": list(map(str, data.tests)), "failures": list(map(str, data.failed))}
    else:
        unit = data.calendar.unit if data.calendar else ""
        columns = columns_of(as_record(data), unit)
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(escaped_formula, columns))
    writer.writerows(zip_longest(*columns.values(), fillvalue=""))
    return out.getvalue()
