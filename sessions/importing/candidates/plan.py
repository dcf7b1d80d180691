"""Which columns hold the data, in what shape, and how much speaks for reading them so."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from sessions.importing.remarks import Advice
from sessions.importing.tables.table import FileColumn

NO_COLUMN = "none"  # as the count column: each row is one failure


@dataclass(frozen=True)
class ColumnPlan:
    kind: Literal["times", "dates", "counts", "pysrat", "stages", "results"]
    time: FileColumn | None = None  # or, for results, what tells the stages apart
    count: FileColumn | None = None
    lengths: bool = False  # `time` holds gaps or period lengths, not points in time
    cumulative: bool = False  # `count` holds a running total
    cross_check: FileColumn | None = None  # says the same another way, as gaps beside times do
    number: FileColumn | None = None  # of each failure
    indicator: FileColumn | None = None  # tells a failure from the end of observation
    clock: FileColumn | None = None  # the time of day, beside a date
    tests: FileColumn | None = None

    @property
    def shape(self) -> str:
        """As the option of that name has it."""
        if self.kind in ("times", "dates"):
            if self.lengths:
                return "gaps"
            return "times"
        if self.kind in ("stages", "results"):
            return "stages"
        if self.lengths:
            return "lengths"
        if self.cumulative:
            return "cumulative"
        return "counts"

    @property
    def columns(self) -> list[FileColumn]:
        return [value for value in vars(self).values() if isinstance(value, FileColumn)]


def plan_for(shape: str, values: FileColumn, axis: FileColumn | None = None) -> ColumnPlan:
    """`values` are the failures, in one of the shapes of a log."""
    if shape in ("times", "gaps"):
        return ColumnPlan("times", values, lengths=shape == "gaps")
    return ColumnPlan(
        "counts",
        time=axis,
        count=values,
        lengths=shape == "lengths",
        cumulative=shape == "cumulative",
    )


class Support(IntEnum):
    """The cells must allow a reading before it is proposed at all. This ranks what they allow."""

    CELLS = 1  # no name helps
    TIME = 2  # the time is named, or is a date
    COUNT = 3  # the failures are named
    LAYOUT = 4  # the columns together are a known layout


@dataclass(frozen=True)
class Candidate:
    plan: ColumnPlan
    support: Support
    doubt: str = ""  # a warning, if it is taken
    instead: tuple[Advice, ...] = ()  # goes with the warning
