"""Failure data in a line of words, and what they hold besides times and counts."""

import math
from typing import Any

from domain.core.data import FailureLog, ModelData
from domain.core.digits import number
from domain.core.timescale import day_in_words
from domain.presenting.numbers import counted
from sessions.document.data_filter import label_counts, single_failures
from sessions.safe_text import one_line

_MOST_LABELS = 6


def describe(data: ModelData, time_unit: str) -> str:
    """One line: "53 failures in 15 periods, until 3200"."""
    if data.kind == "code":
        return counted(len(data.files), "source file")
    failures = counted(data.failures, "failure")
    if data.kind == "stages":
        tests, stages = counted(sum(data.tests), "test"), counted(len(data.tests), "stage")
        return f"{failures} in {tests}, {stages}"
    if data.calendar:
        length = number(data.end, 3)
        unit = data.calendar.unit.removesuffix("s" if length == "1" else "")
        return f"{failures} in {length} {unit}, {_dates(data)}"
    periods = f" in {counted(len(data.counts), 'period')}" if data.kind == "counts" else ""
    return f"{failures}{periods}, until {number(data.end, 6)} {time_unit}".rstrip()


def kept_details(data: ModelData) -> dict[str, str]:
    """What the log knows, by the name of each thing: {"Types": "Bug 40, Task 2"}."""
    if data.kind == "code":
        return {}
    if data.kind == "stages":
        tests = data.history.outcomes if data.history else ()
        return {"Outcomes": f"of {counted(len(tests), 'test')}, run by run"} if tests else {}
    bugs = single_failures(data)
    found: dict[str, Any] = {"Dates": data.calendar and _dates(data)}
    if bugs and bugs.closed is not None:
        still_open = bugs.closed.count(math.inf)
        closing = "Closing dates" if data.calendar else "Closing times"
        found[closing] = f"{bugs.failures - still_open} closed, {still_open} open"
    found["Releases"] = _listed(label_counts(data, "release"))
    found["Release dates"] = bugs and bugs.release_dates and _release_dates(bugs)
    found["Types"] = _listed(label_counts(data, "type"))
    found["Severities"] = _listed(label_counts(data, "severity"))
    found["Components"] = _listed(label_counts(data, "component"))
    found["Resolutions"] = _listed(label_counts(data, "resolution"))
    if bugs and bugs.titles:
        found["Titles"] = f"of {counted(sum(map(bool, bugs.titles)), 'open bug')}"
    if data.kind == "counts":
        found["Fixed"] = data.fixed and f"{sum(data.fixed)} in all, by period"
        found["Effort"] = ", ".join(one_line(name) for name, _ in data.efforts)
    return {name: text for name, text in found.items() if text}


def _dates(log: FailureLog) -> str:
    assert log.calendar is not None
    first = log.calendar.start.date()
    return f"{day_in_words(first)} to {day_in_words(max(log.calendar.last_day(log.end), first))}"


def _release_dates(log: FailureLog) -> str:
    assert log.kind == "times"
    name, time = max(log.release_dates, key=lambda release: release[1])
    when = day_in_words(log.calendar.moment(time)) if log.calendar else f"time {number(time)}"
    return f"{len(log.release_dates)}; the latest is {one_line(name)}, {when}"


def _listed(counts: list[tuple[str, int]]) -> str:
    shown = [f"{one_line(label[:40]) or 'blank'} ({n})" for label, n in counts[:_MOST_LABELS]]
    more = len(counts) - len(shown)
    return ", ".join(shown) + (f" and {more} more" if more else "")
