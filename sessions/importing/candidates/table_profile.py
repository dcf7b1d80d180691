"""A table's profiles, the columns that the user chose, and what holds for the table as a whole."""

from collections.abc import Callable, Iterable
from functools import cached_property

from sessions.importing.candidates.plan import NO_COLUMN
from sessions.importing.cells.headings import Role
from sessions.importing.columns.own_columns import is_own
from sessions.importing.columns.profiles import ColumnProfile, profiles_of
from sessions.importing.options import ReadOptions
from sessions.importing.outcomes import ReadError
from sessions.importing.tables.table import FileColumn, FileTable

Profiles = list[ColumnProfile]

TIMES = (Role.FAILURE_TIME, Role.GAP, Role.TIME)
COUNT_SHAPES = ("counts", "cumulative", "lengths")


class TableProfile:
    def __init__(self, table: FileTable, options: ReadOptions) -> None:
        self.table = table
        self.options = options
        self.shape = options.shape
        self.all = profiles_of(table)
        no_count = options.count_column.strip().casefold() == NO_COLUMN
        self.one_failure_per_row = no_count or self.shape in ("times", "gaps")
        self.time = self._chosen(options.time_column)
        self.count = None if no_count else self._chosen(options.count_column)
        self.tests = self._chosen(options.tests_column)
        chosen = [p for p in (self.time, self.count, self.tests) if p]
        if len(set(chosen)) < len(chosen):
            raise ReadError("one column was chosen for two purposes")
        self.free = [p for p in self.all if p not in chosen]

    def named(self, *roles: Role) -> Profiles:
        return [p for p in self.free if p.role in roles]

    @cached_property
    def dated(self) -> Profiles:
        return [p for p in self.all if p.role is not Role.ID and p.holds == "dates"]

    @cached_property
    def keys(self) -> ColumnProfile | None:
        for p in self.all:
            if p.holds_keys:
                return p
        return None

    @cached_property
    def lists_issues(self) -> bool:
        """Whether the rows are issues: dates beside keys, titles or states."""
        named = any(p.role is not Role.UNKNOWN for p in self.dated)
        keyed = self.keys is not None and not is_own(self.table)
        return bool(self.dated) and ((self.describes_issues and named) or keyed)

    @cached_property
    def from_tracker(self) -> bool:
        """Whether the names say so too. Only then are dates put before a named time or count."""
        return self.describes_issues and any(p.role in (Role.FOUND, Role.DATE) for p in self.dated)

    @cached_property
    def describes_issues(self) -> bool:
        details = (p for p in self.all if p.role is Role.DETAIL)
        return any(p.heading.has("issue", "labels") for p in details) and not is_own(self.table)

    def marks_beside(self, count: ColumnProfile) -> Profiles:
        """Beside counts that are all 0, the columns of 1 and 0 that may hold the failures."""
        if count is self.count or not count.values or any(count.values):
            return []
        flags = self.named(Role.UNKNOWN, Role.INDICATOR)
        return [p for p in flags if p.is_flag and 2 * sum(p.values) > len(p.values)]

    def _chosen(self, name: str) -> ColumnProfile | None:
        if not name.strip():
            return None
        return self.all[self.table.find(name).index]


def column_of(profile: ColumnProfile | None) -> FileColumn | None:
    if profile is None:
        return None
    return profile.column


def first_column(profiles: Iterable[ColumnProfile]) -> FileColumn | None:
    return column_of(next(iter(profiles), None))


def or_none(profiles: Profiles) -> list[ColumnProfile | None]:
    return list(profiles) or [None]


def best_named(among: Iterable[ColumnProfile]) -> Profiles:
    """Those whose names are known best, without any that only copies another."""

    def rank(p: ColumnProfile) -> tuple[bool, bool, bool]:
        exact = p.heading.has("exact") and p.role is not Role.COUNT_OR_ID
        return bool(p.sample), exact, p.heading.sure

    best = highest(among, rank)
    if all(best[0].same_as(other) for other in best[1:]):
        return best[:1]
    return best


def highest(among: Iterable[ColumnProfile], rank: Callable[..., tuple[int, ...] | int]) -> Profiles:
    ranks = {p: rank(p) for p in among}
    top = max(ranks.values(), default=0)
    return [p for p in ranks if ranks[p] == top]
