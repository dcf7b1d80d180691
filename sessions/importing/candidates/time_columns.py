"""The columns that could tell the time, the best kind first. Several of a kind are a question."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

from sessions.importing.candidates.table_profile import (
    TIMES,
    Profiles,
    TableProfile,
    best_named,
    highest,
)
from sessions.importing.cells.date_spelling import DAY
from sessions.importing.cells.headings import Role
from sessions.importing.columns.date_columns import read_timestamps
from sessions.importing.columns.profiles import ColumnProfile, key_number
from sessions.importing.options import AUTOMATIC
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job

_STAMP = re.compile(r"\d\d?[-/ ]\w{1,9}\.?[-/ ]\d\d|\d:\d\d")
_NAMED_DATES = (Role.DATE, Role.TIME, Role.PERIOD)
_COMPARED_ROWS = 300


def period_columns(profile: TableProfile, count: ColumnProfile) -> Profiles:
    """For counts. Of "Start" and "End", a period is known by its end."""
    kinds = _TimeKinds(profile, count)
    if profile.shape == "lengths":
        return _best(profile, kinds.of_lengths(), "end")
    return _best(profile, kinds.of_periods(), "end")


def failure_columns(profile: TableProfile) -> Profiles:
    """For rows that are one failure each."""
    kinds = _TimeKinds(profile, count=None)
    if profile.shape in ("gaps", "lengths"):
        return _best(profile, kinds.of_lengths(), "start")
    return _best(profile, kinds.of_failures(), "start")


def _best(profile: TableProfile, kinds: Iterable[Profiles], preferred: str) -> Profiles:
    if profile.time:
        return [profile.time]
    best: Profiles = []
    for kind in kinds:
        if kind:
            best = kind
            break
    if all(p.heading.has("start", "end") for p in best):
        best = [p for p in best if p.heading.has(preferred)] or best
    if any(p.role is Role.UNKNOWN for p in best):
        return best
    return best_named(best)


class _TimeKinds:
    def __init__(self, profile: TableProfile, count: ColumnProfile | None) -> None:
        self.profile = profile
        self.for_counts = count is not None
        self.free = [p for p in profile.free if p is not count and p.sample]
        self.dated = [p for p in profile.dated if p in self.free and p.role is not Role.OTHER]
        options = profile.options
        self.wants_dates = bool(options.per) or "-" in options.start[1:] + options.end[1:]

    @cached_property
    def timed(self) -> Profiles:
        """Those that hold no dates. Beside a date, 10:30 is the time of day."""
        return [p for p in self.free if p not in self.dated and not (self.dated and is_clock(p))]

    @property
    def found(self) -> Profiles:
        found = [p for p in self.free if p.role is Role.FOUND and p.holds != "numbers"]
        return found + [p for p in self.dated if p.role is Role.FAILURE_TIME]

    @property
    def failure_times(self) -> Profiles:
        found = [p for p in self.sure(Role.FOUND) if p.heading.has("time")]
        return self.sure(Role.FAILURE_TIME) + found

    @property
    def named_dates(self) -> Profiles:
        return [p for p in self.dated if p.role in _NAMED_DATES]

    @property
    def periods(self) -> Profiles:
        named = [
            p for p in self.timed if p.role is Role.PERIOD and p.holds in ("numbers", "labels")
        ]
        return [p for p in named if p.heading.sure or (self.for_counts and _numbers_periods(p))]

    @property
    def other_times(self) -> Profiles:
        return [p for p in self.timed if p.role in TIMES and p.holds == "numbers"]

    def sure(self, *roles: Role) -> Profiles:
        return [p for p in self.timed if p.role in roles and p.heading.sure]

    def of_lengths(self) -> Iterator[Profiles]:
        yield self.sure(Role.GAP)
        yield self.sure(Role.LENGTH)
        yield self.sure(*TIMES)
        yield self.periods
        yield self.other_times

    def of_periods(self) -> Iterator[Profiles]:
        # Of "Year" and "Month", the one that tells most rows apart.
        finest = highest(self.periods, lambda p: (_numbers_periods(p), len(set(p.sample))))[:1]
        yield [p for p in self.sure(Role.TIME) if p.heading.has("exact")]
        if self.wants_dates:
            yield self.named_dates + self.found
        if any(p.distinct for p in self.periods):
            yield finest
        yield [p for p in self.found if p in self.dated]
        yield self.named_dates
        yield finest
        yield [p for p in self.sure(Role.TIME) if p.runs_one_way] or self.sure(Role.TIME)
        yield [p for p in self.sure(Role.GAP) if p.heading.has("interval") and p.numbers_rows]
        yield self.failure_times
        yield self.sure(Role.GAP, Role.LENGTH)
        yield self.dated
        yield self.other_times
        yield from self._of_names()

    def _of_names(self) -> Iterator[Profiles]:
        """Columns that only name the periods."""
        yield [
            p for p in self.free if p.role is Role.UNKNOWN and p.holds == "labels" and p.distinct
        ]
        yield [p for p in self.free if p.role in (Role.PERIOD, Role.DATE)]
        if not any(p.role is Role.UNKNOWN and p.regular for p in self.free):
            yield [p for p in self.free if p.role is Role.STAGE]

    def of_failures(self) -> Iterator[Profiles]:
        dates_first = self.profile.from_tracker or self.wants_dates
        if not dates_first:
            yield [p for p in self.failure_times if p.holds != "dates"]
            yield self.sure(Role.GAP)
        # A "Created" that is spelled oddly must fail, not hand over to "Start date".
        odd = [p for p in self.found if p.heading.sure and (_STAMP.search(p.sample[0]) or p.broken)]
        yield [p for p in self.found if p in self.dated or p in odd]
        yield [p for p in self.sure(Role.TIME) if not self.dated or (p.rises and not dates_first)]
        yield self._first_dates()
        if not self.profile.lists_issues:
            yield [p for p in self.free if p.role is Role.DATE] + self.found
            yield self.failure_times + self.sure(Role.GAP)
            yield self.periods
            yield [p for p in self.free if p.role is Role.UNKNOWN and p.names_periods]
            yield self.other_times

    def _first_dates(self) -> Profiles:
        """Whatever the columns are called, nothing happens to an issue before it is created."""
        named = [p for p in self.named_dates if p.heading.sure]
        if len(self.dated) < 2:
            return self.dated
        first = [p for p in self.dated if _comes_first(p, self.dated)]
        if named:
            return named + [p for p in first if p not in named and p.role is Role.UNKNOWN]
        # A date that some rows lack is that of a later event.
        later = all("" in p.top_cells for p in self.dated if p not in first)
        if first and (self.profile.lists_issues or later):
            return first
        if self.named_dates and set(first) <= set(self.named_dates):
            return self.named_dates
        return self.dated


def is_clock(p: ColumnProfile) -> bool:
    plain = p.role is Role.TIME and p.heading.sure and not p.heading.unit
    return plain and bool(p.sample) and all(":" in cell[:3] for cell in p.sample)


def _numbers_periods(p: ColumnProfile) -> bool:
    """Runs one way, or mostly steps by one, as weeks do from year to year."""
    by_one = sum(step in (0, 1) for step in p.steps)
    return p.holds == "labels" or p.runs_one_way or 2 * by_one > len(p.steps)


def _seconds(p: ColumnProfile) -> dict[int, float]:
    """The dates at the top of a column by row, or none if they cannot be read yet."""
    table = p.table.part(slice(_COMPARED_ROWS))
    table = table.keep(list(map(bool, table.cells(p.column))))
    if not table.rows:
        return {}
    try:
        seconds = read_timestamps(table, p.column, Job(AUTOMATIC)).seconds
    except ReadError:
        return {}
    return dict(zip(table.numbers, seconds, strict=True))


def _comes_first(p: ColumnProfile, dated: Profiles) -> bool:
    own = _seconds(p)
    if len(own) < max(3, len(p.top_cells[:_COMPARED_ROWS])) or p.constant:
        return False
    others = [_seconds(other) for other in dated if other is not p and not other.constant]
    pairs = ((own[row], at) for other in others for row, at in other.items())
    return all(others) and all(_is_no_later(a, b) for a, b in pairs)


def _is_no_later(first: float, second: float) -> bool:
    """A date with no time of day, such as a due date, stands for the end of its day."""
    if first % DAY and not second % DAY:
        second += DAY
    return first <= second


def follows_keys(p: ColumnProfile, keys: ColumnProfile) -> bool:
    """Trackers number issues as they are created, so creation dates rise with the keys."""
    seconds = _seconds(p)
    numbered = zip(keys.table.numbers, keys.top_cells[:_COMPARED_ROWS], strict=False)
    keyed = [
        (key.rstrip("0123456789"), key_number(key) or 0, seconds[row])
        for row, key in numbered
        if row in seconds
    ]
    steps = [b[2] >= a[2] for a, b in pairwise(sorted(keyed)) if a[0] == b[0]]
    return sum(steps) >= 0.9 * len(steps)
