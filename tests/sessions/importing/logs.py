"""What the reader's tests share."""

from dataclasses import replace

from domain.data import FailureCounts, FailureTimes
from sessions.importing import ReadOptions, read_text


def read(text, **options):
    """Rows are separated by " / " to keep the tables of cases short."""
    return read_text(text.replace(" / ", "\n"), ReadOptions(**options))


def bare(data):
    """The failures alone, without the calendar and the other things that a log knows."""
    if data.kind == "times":
        return FailureTimes(data.times, data.end)
    return FailureCounts(data.ends, data.counts) if data.kind == "counts" else data


def read_bare(text, **options):
    reading = read(text, **options)
    return replace(reading, data=bare(reading.data))
