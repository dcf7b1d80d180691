"""A named data set inside a session. Its rows are kept as typed, so a half-made edit survives."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

from domain.data import FailureCounts, FailureData, FailureTimes, Stages
from domain.errors import DataError, InputError
from domain.intervals.expressions.literals import read_range
from domain.printing import counted, in_full, number

COLUMNS = {
    "times": ("Failure time",),
    "gaps": ("Time since last",),
    "counts": ("Period ends", "Failures"),
    "cumulative": ("Time", "Found so far"),
    "stages": ("Tests", "Failures"),
}
"""The kinds of data set, and what the cells of a row hold."""


@dataclass(frozen=True)
class DataSet:
    name: str
    kind: str = "counts"
    rows: str = ""  # a line each, its cells parted by ";"
    end: str = ""  # of observation, for times and gaps; blank for the last failure
    time_unit: str = ""
    source: str = ""  # the file that it was read from
    options: Mapping[str, str | tuple[str, ...]] = field(default_factory=dict)  # how it was read
    notes: str = ""
    warnings: str = ""  # the reader's, a line each; every result from these data repeats them
    extra: Mapping[str, Any] = field(default_factory=dict)  # unknown keys, kept on save
    # The warnings that keep a requirement from being met. `None` where nobody sorted them out.
    doubts: str | None = None

    @classmethod
    def of(cls, name: str, data: FailureData) -> DataSet:
        return cls(name).holding(data)

    def holding(self, data: FailureData) -> DataSet:
        """This data set with other contents."""
        rows: Iterable[str]
        end = ""
        if data.kind == "times":
            rows = map(in_full, data.times)
            end = "" if data.times and data.end == data.times[-1] else in_full(data.end)
        elif data.kind == "counts":
            rows = (f"{in_full(t)}; {n}" for t, n in zip(data.ends, data.counts, strict=True))
        else:
            rows = (f"{n}; {d}" for n, d in zip(data.tests, data.failed, strict=True))
        return replace(self, kind=data.kind, rows="".join(row + "\n" for row in rows), end=end)

    @property
    def lines(self) -> list[str]:
        return self.rows.rstrip().split("\n") if self.rows.strip() else []

    @property
    def data(self) -> FailureData:
        """The checked data. Raises `DataError`, which names the row."""
        if isinstance(self._parsed, str):
            raise DataError(self._parsed)
        return self._parsed

    def describe(self) -> str:
        """What it holds, or what is wrong with it."""
        parsed = self._parsed
        return parsed if isinstance(parsed, str) else describe(parsed, self.time_unit)

    @cached_property
    def _parsed(self) -> FailureData | str:
        try:
            return self._parse()
        except DataError as error:
            return str(error)

    def _parse(self) -> FailureData:
        if self.kind not in COLUMNS:
            raise DataError(f'unknown kind "{self.kind}": the kinds are {", ".join(COLUMNS)}')
        first, *others = _columns(self.lines, COLUMNS[self.kind])
        if self.kind in ("times", "gaps"):
            # Fifteen digits keep 0.1 + 0.2 from passing an end of 0.3.
            times = (
                first if self.kind == "times" else [float(f"{t:.15g}") for t in accumulate(first)]
            )
            if not times and not self.end.strip():
                raise DataError("there are no rows yet")
            end = _number(self.end, "end of observation") if self.end.strip() else times[-1]
            return FailureTimes(tuple(times), end)
        counts = _whole(others[0])
        if self.kind == "stages":
            return Stages(_whole(first), counts)
        for row, (before, after) in enumerate(pairwise(first), 2):
            if after <= before:
                raise DataError(f"row {row}: the time {after:g} must come after {before:g}")
        if self.kind == "cumulative":
            counts = _rises(counts)
        origin = first[:1] == [0] and counts[0] == 0  # a row "0; 0" only marks the start
        return FailureCounts(tuple(first[origin:]), counts[origin:])


def describe(data: FailureData, time_unit: str) -> str:
    """One line: "53 failures in 15 periods, until 3200"."""
    failures = counted(data.failures, "failure")
    if data.kind == "stages":
        tests, stages = counted(sum(data.tests), "test"), counted(len(data.tests), "stage")
        return f"{failures} in {tests}, {stages}"
    periods = f" in {counted(len(data.counts), 'period')}" if data.kind == "counts" else ""
    return f"{failures}{periods}, until {number(data.end, 6)} {time_unit}".rstrip()


def _split_row(line: str, width: int) -> list[str]:
    """The cells of a row. Any surplus stays in the last, where it shows as a mistake."""
    cells = [cell.strip() for cell in line.split(";", width - 1)]
    return cells + [""] * (width - len(cells))


def _columns(lines: Sequence[str], titles: Sequence[str]) -> list[list[float]]:
    columns: list[list[float]] = [[] for _ in titles]
    for row, line in enumerate(lines, 1):
        for column, title, cell in zip(columns, titles, _split_row(line, len(titles)), strict=True):
            plain = cell.isascii() and cell.replace(".", "", 1).isdigit() and len(cell) < 300
            column.append(float(cell) if plain else _number(cell, f"row {row}, {title.lower()}"))
    return columns


def _number(text: str, place: str) -> float:
    try:
        value = read_range(text)
    except InputError as error:
        raise DataError(f"{place}: {error.reason}") from None
    if value is None or value.lo != value.hi:
        raise DataError(f'{place}: "{text[:30]}" is not a number' if text else f"{place}: is empty")
    if value.lo < 0:
        raise DataError(f"{place}: {text[:30]} is negative")
    return float(value.lo)


def _whole(column: Sequence[float]) -> tuple[int, ...]:
    for row, value in enumerate(column, 1):
        if value != math.floor(value):
            raise DataError(f"row {row}: a count must be a whole number, not {value:g}")
    return tuple(map(int, column))


def _rises(totals: Sequence[int]) -> tuple[int, ...]:
    for row, (before, after) in enumerate(pairwise(totals), 2):
        if after < before:
            raise DataError(f"row {row}: the total falls, from {before} to {after}")
    return tuple(after - before for before, after in pairwise((0, *totals)))
