"""Failure data as CSV that the reader takes back unchanged, with no option."""

from itertools import accumulate

from domain.data import FailureCounts, FailureData, FailureTimes
from domain.printing import as_decimal, in_full


def to_csv(data: FailureData) -> str:
    """SFRAT's columns for a log, and `tests,failures` for stages."""
    if isinstance(data, FailureTimes):
        lines = ["FN,IF,FT", *_time_lines(data)]
    elif isinstance(data, FailureCounts):
        rows = zip(data.ends, data.counts, accumulate(data.counts), strict=True)
        lines = ["T,FC,CFC", *(f"{in_full(end)},{count},{total}" for end, count, total in rows)]
    else:
        stages = zip(data.tests, data.failed, strict=True)
        lines = ["tests,failures", *(f"{tests},{failed}" for tests, failed in stages)]
    return "\n".join(lines) + "\n"


def _time_lines(data: FailureTimes) -> list[str]:
    rows = [(str(number), time) for number, time in enumerate(data.times, 1)]
    if not rows or data.end > data.times[-1]:
        rows.append(("end", data.end))
    lines, before = [], as_decimal(0)
    for number, time in rows:
        now = as_decimal(time)  # so that 0.3 - 0.1 is written as 0.2
        lines.append(f"{number},{in_full(float(now - before))},{in_full(time)}")
        before = now
    return lines
