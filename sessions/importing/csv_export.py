"""Failure data as CSV that the reader takes back unchanged, with no option."""

import csv
import io
import json
import math
from collections.abc import Sequence
from itertools import accumulate, pairwise, zip_longest

from domain.data import FailureCounts, FailureData, FailureLog, FailureTimes
from domain.printing import as_decimal, in_full
from domain.timescale import Calendar
from sessions.importing.outcomes import WrongObject

_Columns = dict[str, Sequence[object]]


def to_csv(data: FailureData) -> str:
    """SFRAT's columns for a log, then what else it knows; `tests,failures` for stages."""
    if not isinstance(data, FailureData):
        raise WrongObject(f"data must be failure data, not {type(data).__name__}")
    columns: _Columns
    if data.kind == "stages":
        columns = {"tests": data.tests, "failures": data.failed}
    else:
        columns = (_times(data) if data.kind == "times" else _counts(data)) | _origin(data)
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_as_text, columns))
    writer.writerows(zip_longest(*columns.values(), fillvalue=""))
    return out.getvalue()


def _times(data: FailureTimes) -> _Columns:
    tail = not data.times or data.end > data.times[-1]
    times = [*data.times, *[data.end] * tail]
    exact = list(map(as_decimal, (0, *times)))  # so that 0.3 - 0.1 is written as 0.2
    columns: _Columns = {
        "FN": [*range(1, data.failures + 1), *["end"] * tail],
        "IF": [in_full(float(now - before)) for before, now in pairwise(exact)],
        "FT": list(map(in_full, times)),
    }
    if data.calendar:
        columns["Date"] = _dates(times, data.calendar)
    if data.closed is not None:
        columns["Closed"] = [in_full(time) if time < math.inf else "" for time in data.closed]
        columns |= {"Closed on": _dates(data.closed, data.calendar)} if data.calendar else {}
    texts = {"Release": data.releases, "Type": data.types, "Severity": data.severities}
    columns |= {name: list(map(_as_text, cells)) for name, cells in texts.items() if cells}
    return columns | _release_times(data)


def _counts(data: FailureCounts) -> _Columns:
    columns: _Columns = {
        "T": list(map(in_full, data.ends)),
        "FC": data.counts,
        "CFC": list(accumulate(data.counts)),
    }
    if data.calendar:
        columns["Date"] = [data.calendar.last_day(end) for end in data.ends]
    if data.bugs:
        columns |= {"Details": _details(data.bugs, data.counts)} | _release_times(data.bugs)
    if data.fixed is not None:
        columns["Fixed"] = data.fixed
    return columns | {n: list(map(in_full, x)) for n, x in data.efforts if n not in columns}


def _dates(times: Sequence[float], calendar: Calendar) -> list[str]:
    return [f"{calendar.moment(t):%Y-%m-%d %H:%M:%S}" if t < math.inf else "" for t in times]


def _details(bugs: FailureTimes, counts: Sequence[int]) -> list[str]:
    """The single bugs of each period, as JSON, so that the file keeps one row a period."""
    closed = bugs.closed and [time if time < math.inf else None for time in bugs.closed]
    known = {name: getattr(bugs, name) for name in ("times", "releases", "types", "severities")}
    known = {name: column for name, column in (known | {"closed": closed}).items() if column}
    cuts = pairwise([0, *accumulate(counts[:-1]), bugs.failures])
    parts = ({name: column[a:b] for name, column in known.items()} for a, b in cuts)
    return [json.dumps(part, ensure_ascii=False) if part.get("times") else "" for part in parts]


def _release_times(data: FailureTimes) -> _Columns:
    dates = "; ".join(f"{name}={in_full(time)}" for name, time in data.release_dates)
    return {"Release times": [_as_text(dates)]} if dates else {}


def _origin(data: FailureLog) -> _Columns:
    calendar = data.calendar
    return {"Origin": [f"{calendar.unit} since {calendar.start}"]} if calendar else {}


def _as_text(text: str) -> str:
    """A spreadsheet would run a cell that begins like a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
