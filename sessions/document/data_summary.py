"""Failure data in a line of words, and what they hold besides times and counts."""

import math

from domain.core.data import FailureLog, FailureTimes, ModelData
from domain.core.digits import number
from domain.core.timescale import day_in_words
from domain.presenting.numbers import counted, failures_counted
from sessions.document.data_filter import label_counts, single_failures
from sessions.safe_text import one_line

_MOST_LABELS = 6


def describe(data: ModelData, time_unit: str) -> str:
    """One line: "53 failures in 15 periods, until 3200"."""
    if data.kind == "code":
        return counted(len(data.files), "source file")
    failures = failures_counted(data)
    if data.kind == "stages":
        tests = counted(sum(data.tests), "test")
        stages = counted(len(data.tests), "stage")
        return f"{failures} in {tests}, {stages}"
    if data.calendar:
        length = number(data.end, 3)
        unit = data.calendar.unit
        if length == "1":
            unit = unit.removesuffix("s")
        return f"{failures} in {length} {unit}, {_dates(data)}"
    if data.kind == "counts":
        failures += f" in {counted(len(data.counts), 'period')}"
    return f"{failures}, until {number(data.end, 6)} {time_unit}".rstrip()


def kept_details(data: ModelData) -> dict[str, str]:
    """What the log knows, by the name of each thing: {"Types": "Bug 40, Task 2"}."""
    if data.kind == "code":
        return {}
    if data.kind == "stages":
        if not (data.history and data.history.outcomes):
            return {}
        return {"Outcomes": f"of {counted(len(data.history.outcomes), 'test')}, run by run"}
    bugs = single_failures(data)
    found = {}
    if data.calendar:
        found["Dates"] = _dates(data)
    if bugs and bugs.closed is not None:
        still_open = bugs.closed.count(math.inf)
        closing = "Closing dates" if data.calendar else "Closing times"
        found[closing] = f"{bugs.failures - still_open} closed, {still_open} open"
    found["Releases"] = _commonest_labels(data, "release")
    if bugs and bugs.release_dates:
        found["Release dates"] = _release_dates(bugs)
    found["Types"] = _commonest_labels(data, "type")
    found["Severities"] = _commonest_labels(data, "severity")
    found["Components"] = _commonest_labels(data, "component")
    found["Resolutions"] = _commonest_labels(data, "resolution")
    if bugs and bugs.titles:
        found["Titles"] = f"of {counted(sum(map(bool, bugs.titles)), 'open bug')}"
    if data.kind == "counts":
        if data.fixed:
            found["Fixed"] = f"{sum(data.fixed)} in all, by period"
        found["Effort"] = ", ".join(one_line(name) for name, _ in data.efforts)
    return {name: text for name, text in found.items() if text}


def _dates(log: FailureLog) -> str:
    assert log.calendar is not None
    first = log.calendar.start.date()
    return f"{day_in_words(first)} to {day_in_words(max(log.calendar.last_day(log.end), first))}"


def _release_dates(log: FailureTimes) -> str:
    name, time = max(log.release_dates, key=lambda release: release[1])
    when = day_in_words(log.calendar.moment(time)) if log.calendar else f"time {number(time)}"
    return f"{len(log.release_dates)}; the latest is {one_line(name)}, {when}"


def _commonest_labels(data: ModelData, column: str) -> str:
    """ "Bug (40), Task (2) and 3 more"."""
    counts = label_counts(data, column)
    shown = [f"{one_line(label[:40]) or 'blank'} ({n})" for label, n in counts[:_MOST_LABELS]]
    text = ", ".join(shown)
    if len(counts) > _MOST_LABELS:
        text += f" and {len(counts) - _MOST_LABELS} more"
    return text
