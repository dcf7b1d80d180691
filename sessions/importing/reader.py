"""From a file, a stream or pasted text to failure data."""

import csv
from itertools import accumulate, pairwise
from pathlib import Path
from typing import BinaryIO

from domain.contract import Progress, no_progress
from domain.data import FailureCounts, FailureData, FailureTimes, Stages
from sessions.importing.options import AUTOMATIC, ReadOptions
from sessions.importing.reading import Preview, ReadError, Reading


def read_file(
    path: Path, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    try:
        with path.open("rb") as file:
            return read_stream(file, path.name, options, progress)
    except OSError as error:
        raise ReadError(f"{path}: {error.strerror}") from None


def read_stream(
    file: BinaryIO, name: str, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    return read_text(file.read().decode("utf-8-sig", "replace"), options, progress)


def read_text(
    text: str, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    try:
        head, *rows = filter(None, csv.reader(text.splitlines()))
        data = _data({n.lower(): [float(r[i]) for r in rows] for i, n in enumerate(head)})
    except (ValueError, LookupError) as error:
        raise ReadError(f"not a failure log: {error}") from None
    preview = Preview((), tuple(head), tuple(map(tuple, rows[:50])))
    return Reading(data, "", (f"Read as {data.kind}.",), (), preview)


def _data(c: dict[str, list[float]]) -> FailureData:
    if "tests" in c:
        return Stages(tuple(map(int, c["tests"])), tuple(map(int, c["failures"])))
    if "indicator" in c:
        ends = list(accumulate(c["time"]))
        return FailureTimes(
            tuple(t for t, i in zip(ends, c["indicator"], strict=True) if i), ends[-1]
        )
    if "fault" in c:
        return FailureCounts(tuple(accumulate(c["time"])), tuple(map(int, c["fault"])))
    if "t" in c:
        counts = c.get("fc") or [b - a for a, b in pairwise([0, *c["cfc"]])]
        return FailureCounts(tuple(c["t"]), tuple(map(int, counts)))
    times = c.get("ft") or list(accumulate(c["if"]))
    return FailureTimes(tuple(times), times[-1])
