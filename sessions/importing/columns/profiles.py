"""What each column seems to hold, from a few of its cells. Reading it checks them all."""

import re
from collections import Counter
from functools import cached_property
from itertools import accumulate, pairwise
from math import isclose
from statistics import fmean, median_high, pstdev
from typing import Literal

from sessions.importing.cells.cell_kinds import (
    is_date,
    is_missing,
    is_sheet_error,
    parse_label,
    result_of,
    yes_or_no,
)
from sessions.importing.cells.date_spelling import day_in
from sessions.importing.cells.headings import Role, unit_of
from sessions.importing.cells.number_spelling import any_number, is_duration, is_number
from sessions.importing.columns.monotonic import first_outlier, is_newest_first, never_falls
from sessions.importing.columns.stored_dates import stored_form
from sessions.importing.tables.table import FileColumn, FileTable

Holds = Literal["nothing", "dates", "numbers", "durations", "labels", "text"]

_TOP_ROWS = 1000
_MONTH_AND_YEAR = re.compile(r"\D{4,15}(?:19|20)\d\d")
_VERSION = re.compile(r"\d\d?\.\d\d?\.\d\d?")  # which could be a date
_ISSUE_KEY = re.compile(r"(?:[A-Z][A-Z0-9_]*-|https?://\S+[/=])(\d+)")


class ColumnProfile:
    def __init__(self, table: FileTable, column: FileColumn) -> None:
        self.table = table
        self.column = column
        self.heading = column.heading
        self.role = column.heading.role
        if column.title.casefold() in ("status", "delta") and self._marks_ends:
            self.role = Role.INDICATOR

    @property
    def _marks_ends(self) -> bool:
        """As tables of lifetimes have it: 1 for each failure, then a 0 for the end of each log."""
        return bool(re.fullmatch("(?:(?:1,)+0,)+", ",".join([*self.top_cells, ""])))

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells from all over the column."""
        return self.table.sample(self.column)

    @cached_property
    def top_cells(self) -> list[str]:
        return self.table.part(slice(_TOP_ROWS)).cells(self.column)

    @cached_property
    def values(self) -> list[float]:
        return [value for value in map(any_number, self.sample) if value is not None]

    @cached_property
    def top(self) -> list[float]:
        """The numbers in the first rows, with none skipped."""
        return [value for value in map(any_number, self.top_cells) if value is not None]

    @cached_property
    def holds(self) -> Holds:
        cells = [cell for cell in self.sample if not is_missing(cell)]
        if not cells:
            return "nothing"
        few = cells[:: 1 + len(cells) // 50]
        named_versions = self.heading.has("release", "milestone") and not self.heading.has("date")
        if named_versions and any(map(_VERSION.fullmatch, few)):
            return "text"
        months = {cell[:-4] for cell in few if _MONTH_AND_YEAR.fullmatch(cell)}
        if self.role in (Role.DATE, Role.PERIOD) or 2 < len(months) <= 12:
            dates = sum(day_in(cell, expected=True) is not None for cell in few)
        else:
            dates = sum(map(is_date, few))
        if 2 * dates >= len(few) or (is_number(few[0]) and stored_form(few, self.heading)):
            return "dates"
        if 2 * len(self.values) >= len(cells):
            return "numbers"
        if 2 * sum(map(is_duration, few)) >= len(few):
            return "durations"
        if 2 * sum(bool(parse_label(cell)) for cell in few) >= len(few):
            return "labels"
        return "text"

    def same_as(self, other: "ColumnProfile") -> bool:
        cells = self.table.cells
        return self.sample == other.sample and cells(self.column) == cells(other.column)

    @property
    def distinct(self) -> bool:
        return len(set(self.sample)) == len(self.sample)

    @property
    def constant(self) -> bool:
        return len(self.sample) > 2 and len(set(self.sample)) == 1

    @property
    def broken(self) -> bool:
        """Holds only a workbook's errors, so that only its name tells what it was."""
        return bool(self.sample) and all(map(is_sheet_error, self.sample))

    @property
    def has_missing(self) -> bool:
        """Lacks a value somewhere before its last one."""
        missing = list(map(is_missing, self.top_cells))
        return any(is_blank and not after for is_blank, after in pairwise(missing))

    # Words

    @property
    def names_periods(self) -> bool:
        """Holds labels such as "Week 3", and not keys such as "BUG-3"."""
        if self.holds != "labels":
            return False
        label = parse_label(self.sample[0])
        return label is not None and bool(unit_of(label[0])) and self.distinct

    @property
    def holds_keys(self) -> bool:
        """Holds the keys or the addresses of issues."""
        if self.role in (Role.PERIOD, Role.STAGE, Role.TESTS) or not self.sample:
            return False
        keyed = all(map(_ISSUE_KEY.fullmatch, self.sample))
        return keyed and 10 * len(set(self.sample)) >= 9 * len(self.sample)

    @property
    def holds_results(self) -> bool:
        """Says of each row that it passed or failed, and of some that they passed."""
        results = Counter(map(result_of, self.sample))
        return bool(results["passed"]) and 5 * results[""] <= len(self.sample)

    @property
    def holds_any_results(self) -> bool:
        return bool(self.sample) and all(map(result_of, self.sample))

    @property
    def is_flag(self) -> bool:
        if self.role in (Role.INDICATOR, Role.CENSORED) and self.holds == "numbers":
            return 0 in self.values or set(self.values) == {1}
        return bool(self.sample) and None not in map(yes_or_no, self.sample)

    # Numbers

    @cached_property
    def whole(self) -> bool:
        return self.holds == "numbers" and all(v.is_integer() and v >= 0 for v in self.values)

    @cached_property
    def steps(self) -> list[float]:
        return [round(after - before, 9) for before, after in pairwise(self.top)]

    @cached_property
    def rises(self) -> bool:
        """Never falls."""
        return self.holds == "numbers" and never_falls(self.top) and never_falls(self.values)

    @property
    def outlier(self) -> int | None:
        """Where it would rise but for one wrong value."""
        if len(self.top) > 4 and self.levels > 3:
            return first_outlier(self.top)
        return None

    @property
    def has_clear_outlier(self) -> bool:
        """Rises too long for chance, and goes on rising after its wrong value."""
        return self.levels >= 8 and self.outlier not in (None, len(self.top) - 1)

    @property
    def runs_one_way(self) -> bool:
        """Could be times: it rises, or nearly, or is long and never rises."""
        backwards = len(self.top) > 4 and is_newest_first(self.top)
        return self.rises or self.outlier is not None or backwards

    @property
    def levels(self) -> int:
        return len(set(self.top))

    @cached_property
    def regular(self) -> bool:
        numeric = self.holds == "numbers"
        return numeric and len(self.top) > 2 and len(set(self.steps)) == 1 and self.steps[0] != 0

    @property
    def evenly_spaced(self) -> bool:
        """Rises as the ends of periods do. Gaps between failures scatter more widely."""
        steps = self.steps or [1.0]
        return self.rises and min(steps) > 0 and pstdev(steps) < 0.35 * fmean(steps)

    @cached_property
    def numbers_rows(self) -> bool:
        """Goes 1, 2, 3, or from another start, or backwards."""
        return self.whole and (set(self.steps) in ({1}, {-1}) or self.top == [1])

    @property
    def spread_like_gaps(self) -> bool:
        """Gaps between failures range over decades; counts per period stay small or close."""
        values = self.values or [0]
        return max(values) >= max(100, 8 * min(values)) and median_high(values) >= 20

    @property
    def grows_like_gaps(self) -> bool:
        """As failures get rarer, gaps grow and counts shrink."""
        half = len(self.top) // 2
        early = sum(self.top[:half])
        late = sum(self.top[-half:])
        return half > 2 and min(self.top) > 0 and late > 1.5 * early

    @property
    def grades_or_ids(self) -> bool:
        """Looks like a severity or a bug's number, not like a count."""
        low, high = min(self.values, default=0), max(self.values, default=0)
        return (low >= 1 and high <= 5) or (low > 100 and self.distinct)

    def adds_up_to(self, sums: "ColumnProfile") -> bool:
        same_length = 2 < len(self.top) == len(sums.top)
        return same_length and all(map(isclose, accumulate(self.top), sums.top))


def profiles_of(table: FileTable) -> list[ColumnProfile]:
    return [ColumnProfile(table, column) for column in table.columns]


def best_for(profiles: list[ColumnProfile], tag: str) -> ColumnProfile | None:
    """The filled column with this in its name, and the least besides."""
    named = [p for p in profiles if p.heading.has(tag) and not p.heading.has("id")]
    named = [p for p in named if (p.sample or any(p.table.cells(p.column))) and p.holds != "dates"]
    return min(named, key=lambda p: (not p.heading.sure, len(p.column.title)), default=None)


def key_number(cell: str) -> float | None:
    """The number in an issue's key, address or id."""
    match = _ISSUE_KEY.fullmatch(cell)
    if match:
        return any_number(match[1])
    return any_number(cell.lstrip("#"))
