"""The line that `faultcast data --json` prints, with everything that the log knew."""

import math
from datetime import datetime
from typing import Any

from domain.data import FailureCounts, FailureLog, FailureTimes
from domain.timescale import Calendar
from sessions.importing.formats.records import Record
from sessions.importing.reading import ReadError

_TEXTS = ("releases", "types", "severities")
_DETAILS = ("start", "closed", *_TEXTS, "release_dates", "fixed", "efforts", "bugs")


def is_own(value: Record) -> bool:
    """Without details the line is only columns, like any other JSON."""
    ours = value.get("kind") in ("times", "counts") and "time_unit" in value
    return ours and any(value.get(key) for key in _DETAILS)


def own_log(value: Record) -> FailureLog:
    try:
        start = value.get("start")
        calendar = Calendar(datetime.fromisoformat(start), value["time_unit"]) if start else None
        if value["kind"] == "times":
            return _times(value, calendar)
        return FailureCounts(
            _numbers(value["ends"]),
            _numbers(value["counts"]),
            calendar,
            value.get("fixed") and _numbers(value["fixed"]),
            {name: _numbers(column) for name, column in (value.get("efforts") or {}).items()},
            _times(value["bugs"], calendar) if value.get("bugs") else None,
        )
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise ReadError(f"this is Faultcast's own JSON, but it is damaged: {error}") from None


def _times(value: Record, calendar: Calendar | None) -> FailureTimes:
    closed = value.get("closed") and _numbers(value["closed"])
    dates = {name: float(time) for name, time in (value.get("release_dates") or {}).items()}
    texts = {key: value.get(key) for key in _TEXTS}
    end = float(value["end"])
    return FailureTimes(
        _numbers(value["times"]), end, calendar, closed, **texts, release_dates=dates
    )


def _numbers(column: list[Any]) -> list[float]:
    return [math.inf if item is None else float(item) for item in column]
