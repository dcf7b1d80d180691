"""Which columns hold the data, and in what shape."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

from sessions.importing.dates import holds_dates
from sessions.importing.numerals import any_number, is_duration
from sessions.importing.options import SHAPES
from sessions.importing.reading import Ambiguous, ReadError
from sessions.importing.spelling import parse_label
from sessions.importing.table import Column, Table

NO_COLUMN = "none"  # as --count-column: each row is one failure
Holds = Literal["nothing", "dates", "numbers", "durations", "labels", "text"]


@dataclass(frozen=True)
class Plan:
    shape: Literal["times", "dates", "counts", "pysrat", "stages"]
    time: Column | None = None
    count: Column | None = None
    lengths: bool = False  # `time` holds gaps or period lengths, not points in time
    cumulative: bool = False  # `count` holds a running total
    twin: Column | None = None  # says the same another way: gaps beside times, totals beside counts
    number: Column | None = None  # of each failure
    indicator: Column | None = None  # tells a failure from the end of observation
    clock: Column | None = None  # the time of day, beside a date
    tests: Column | None = None


class NotALog(ReadError):
    """No column can be failure data, as on a sheet of notes."""


class Profile:
    """What a column seems to hold, from a few of its cells. Reading it checks them all."""

    def __init__(self, table: Table, column: Column) -> None:
        self.column = column
        self.header = column.header
        self.role = column.header.role
        self._table = table

    @cached_property
    def sample(self) -> list[str]:
        return self._table.sample(self.column)

    @cached_property
    def values(self) -> list[float]:
        return [value for value in map(any_number, self.sample) if value is not None]

    @cached_property
    def top(self) -> list[float]:
        """The numbers in the first rows, with none skipped."""
        cells = self._table.part(slice(1000)).cells(self.column)
        return [value for value in map(any_number, cells) if value is not None]

    @cached_property
    def holds(self) -> Holds:
        half = len(self.sample) / 2
        if not self.sample:
            return "nothing"
        if holds_dates(self._table, self.column):
            return "dates"
        if len(self.values) >= half:
            return "numbers"
        if sum(map(is_duration, self.sample)) >= half:
            return "durations"
        return "labels" if sum(bool(parse_label(c)) for c in self.sample) >= half else "text"

    @property
    def whole(self) -> bool:
        return self.holds == "numbers" and all(v.is_integer() and v >= 0 for v in self.values)

    @property
    def distinct(self) -> bool:
        return len(set(self.sample)) == len(self.sample)

    @cached_property
    def steps(self) -> set[float]:
        return {round(after - before, 9) for before, after in pairwise(self.top)}

    @property
    def rises(self) -> bool:
        """Never falls."""
        return self.holds == "numbers" and min(self.steps, default=0) >= 0

    @property
    def regular(self) -> bool:
        return len(self.top) > 2 and len(self.steps) == 1 and 0 not in self.steps

    @property
    def numbers_rows(self) -> bool:
        """Goes 1, 2, 3, or from another start, or backwards."""
        return self.whole and (self.steps in ({1}, {-1}) or self.top == [1])


def ask_shape(question: str, *shapes: str) -> Ambiguous:
    return Ambiguous(question, "shape", [(shape, SHAPES[shape]) for shape in shapes])


def ask_column(question: str, option: str, among: list[Profile], none: bool = False) -> Ambiguous:
    choices = [(p.column.name, "") for p in among]
    return Ambiguous(question, option, choices + [(NO_COLUMN, "each row is one failure")] * none)
