"""Which columns hold the data, and in what shape."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median_high
from typing import Literal

from sessions.importing.dates import holds_dates
from sessions.importing.headers import Role, unit_of
from sessions.importing.numerals import any_number, is_duration
from sessions.importing.options import SHAPES
from sessions.importing.reading import Ambiguous
from sessions.importing.spelling import parse_label
from sessions.importing.table import Column, Table

NO_COLUMN = "none"  # as --count-column: each row is one failure
TIMES = (Role.FAILURE_TIME, Role.GAP, Role.TIME)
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

    def same_as(self, other: "Profile") -> bool:
        return self._table.cells(self.column) == self._table.cells(other.column)

    @property
    def names_periods(self) -> bool:
        """Holds labels such as "Week 3", and not keys such as "BUG-3"."""
        label = parse_label(self.sample[0]) if self.holds == "labels" else None
        return label is not None and bool(unit_of(label[0])) and self.distinct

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
    def spread_like_gaps(self) -> bool:
        """Gaps between failures range over decades; counts per period stay small or close."""
        if not self.values:
            return False
        return max(self.values) >= max(100, 8 * min(self.values)) and median_high(self.values) >= 20

    @property
    def numbers_rows(self) -> bool:
        """Goes 1, 2, 3, or from another start, or backwards."""
        return self.whole and (self.steps in ({1}, {-1}) or self.top == [1])


def ask_shape(question: str, *shapes: str) -> Ambiguous:
    return Ambiguous(question, "shape", [(shape, SHAPES[shape]) for shape in shapes])


def ask_column(question: str, option: str, among: list[Profile], none: bool = False) -> Ambiguous:
    choices = [(p.column.name, "") for p in among]
    return Ambiguous(question, option, choices + [(NO_COLUMN, "each row is one failure")] * none)


def only_one(among: list[Profile], what: str, option: str) -> Profile | None:
    """The only column among these, preferring names that are known in full."""
    among = [p for p in among if p.sample] or among
    among = [p for p in among if "exact" in p.header.tags and p.role is not Role.COUNT_OR_ID] or (
        [p for p in among if p.header.sure] or among
    )
    if len(among) > 1 and not all(map(among[0].same_as, among[1:])):
        raise ask_column(f"Which column holds {what}? More than one could.", option, among)
    return among[0] if among else None
