"""Which reports make one run: its shards, which share no test, and its reruns."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise
from typing import Any

from domain.core.data.suite_history import FAILED, PASSED
from sessions.importing.suites.report import RERUN, SuiteReport, after_rerun


@dataclass(frozen=True, eq=False)
class SuiteRun:
    """A whole run, or a report or a subfolder that is yet to be joined to others."""

    name: str
    reports: Sequence[SuiteReport]  # with reruns after what they repeat

    @cached_property
    def started(self) -> datetime | None:
        return min((report.started for report in self.reports if report.started), default=None)

    @cached_property
    def outcomes(self) -> dict[str, str]:
        if len(self.reports) == 1:
            return self.reports[0].outcomes
        outcomes: dict[str, str] = {}
        for report in self.reports:
            again = outcomes.keys() & report.outcomes
            merged = {name: after_rerun(outcomes[name], report.outcomes[name]) for name in again}
            outcomes |= report.outcomes | merged
        return outcomes

    @cached_property
    def totals(self) -> dict[str, tuple[int, int, int]]:
        """Of a suite that was attempted twice, the attempt with more failures."""
        every = [pair for report in self.reports for pair in report.totals.items()]
        return dict(sorted(every, key=lambda pair: pair[1][1]))

    @property
    def names(self) -> Set[str]:
        """Of the tests that ran. A suite that lists none stands for its tests."""
        if self.totals:
            return self.outcomes.keys() | self.totals
        return self.outcomes.keys()

    @cached_property
    def tests(self) -> int:
        return len(self.outcomes) + sum(ran for ran, _, _ in self.totals.values())

    @cached_property
    def failed(self) -> int:
        named = len(self.outcomes) - list(self.outcomes.values()).count(PASSED)
        return named + sum(failed for _, failed, _ in self.totals.values())

    @cached_property
    def skipped(self) -> int:
        named = set[str]().union(*(report.skipped for report in self.reports))
        never_run = sum(name not in self.outcomes for name in named)
        return never_run + sum(skipped for _, _, skipped in self.totals.values())


def runs_of(reports: Sequence[SuiteReport]) -> list[SuiteRun]:
    """The oldest first: by their timestamps if all have one, and otherwise by their names."""
    parts = sorted(_parts(reports, depth=0), key=lambda part: _natural(part.name))
    is_dated = all(part.started for part in parts if part.tests)
    if is_dated:
        parts.sort(key=lambda part: part.started or datetime.min)
    repeats = _reruns(parts)
    firsts = [part for part in parts if part not in repeats]
    groups = _grouped(firsts, is_dated)
    if not is_dated:  # the run's number may come last, as in shard-2/run-7
        by_last_number = sorted(firsts, key=lambda part: _natural(part.name)[1::2][::-1])
        groups = min(groups, _grouped(by_last_number, is_dated), key=len)
    group_of = {part: group for group in groups for part in group}
    for rerun, first in repeats.items():
        group_of[first].append(rerun)
    return list(map(_joined, groups))


def _parts(reports: Sequence[SuiteReport], depth: int) -> Iterator[SuiteRun]:
    """Each subfolder in which no test is twice, and each other report."""
    by_name: dict[str, list[SuiteReport]] = defaultdict(list)
    for report in reports:
        by_name[report.name.split("/")[depth]].append(report)
    for inside in by_name.values():
        part = SuiteRun("/".join(inside[0].name.split("/")[: depth + 1]), inside)
        if len(part.names) == sum(len(r.outcomes.keys() | r.totals) for r in inside):
            yield part
        else:
            yield from _parts(inside, depth + 1)


def _reruns(parts: Sequence[SuiteRun]) -> dict[SuiteRun, SuiteRun]:
    """Those that say so in their name, or that ran only tests that had just failed.

    Each comes with the part that it repeats.
    """
    suspects = {part for part in parts if RERUN.search(part.name)}
    failing: set[str] = set()
    seen: set[int] = set()
    for part in parts:
        selection = hash(frozenset(part.names))
        if part.names and part.names <= failing and selection not in seen:
            suspects.add(part)
        else:
            seen.add(selection)
        failing = {name for name in failing if name not in part.outcomes}
        failing |= {name for name, outcome in part.outcomes.items() if outcome == FAILED}
    repeats = {}
    for at, part in enumerate(parts):
        if part not in suspects:
            continue
        for other in (*reversed(parts[:at]), *parts[at:]):  # the nearest earlier one first
            if other not in suspects and other.names & part.names:
                repeats[part] = other
                break
    return repeats


def _grouped(parts: Sequence[SuiteRun], is_dated: bool) -> list[list[SuiteRun]]:
    """A run goes on until its tests come again."""
    groups: list[list[SuiteRun]] = [[]]
    names: set[str] = set()
    for part in parts:
        if _repeats(part, names):
            # A new run may open with a shard of new tests. The longest pause shows where it began.
            group = groups[-1]
            begins = _after_longest_pause(group, part) if is_dated else len(group)
            groups[-1:] = group[:begins], group[begins:]
            names = set[str]().union(*(one.names for one in groups[-1]))
        groups[-1].append(part)
        names.update(part.names)
    return groups


def _repeats(part: SuiteRun, names: set[str]) -> bool:
    """Shards may share a few tests, such as one that sets up the others."""
    shared = sum(map(names.__contains__, part.names))
    return shared > 0 and 2 * shared >= min(len(part.names), len(names))


def _after_longest_pause(group: list[SuiteRun], part: SuiteRun) -> int:
    """The place in the group at which the run of `part` begins: after all that it repeats."""
    last = max(at for at, one in enumerate(group) if not part.names.isdisjoint(one.names))
    starts = [one.started or datetime.min for one in (*group[last:], part)]
    pauses: list[timedelta] = [later - earlier for earlier, later in pairwise(starts)]
    return max(zip(pauses, range(last + 1, len(group) + 1), strict=True))[1]


def _joined(group: list[SuiteRun]) -> SuiteRun:
    if len(group) == 1:
        return group[0]
    reports = [report for part in group for report in part.reports]
    return SuiteRun(f"{group[0].name} and {len(group) - 1} more", reports)


def _natural(name: str) -> list[str | int]:
    """run-2 before run-2-retry, and both before run-10."""
    pieces: list[Any] = re.split(r"([0-9]{1,30})", re.sub(r"\.(xml|trx)$", "", name.casefold()))
    pieces[1::2] = map(int, pieces[1::2])
    return pieces
