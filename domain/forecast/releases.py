"""A log split by release, and the release that a question is about."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from domain.core.data import FailureLog, FailureTimes, single_bugs
from domain.core.errors import InputError, suggestion
from domain.core.timescale import SECONDS
from domain.inputs.release_dates import ALL, LATEST, release_key
from domain.numerics.arrays import Floats, Indices

_LISTED = 6


@dataclass(frozen=True, eq=False)
class Release:
    name: str
    rows: Indices  # of its bugs in the whole log
    times: Floats
    day: float | None  # when it came out, or will
    # A time within that day. The data give its start, which would be shown as the day before.
    named_day: float | None = None

    def found(self, after: float, until: float) -> int:
        first, last = np.searchsorted(self.times, (after, until), side="right")
        return int(last - first)

    def start(self, dated: bool) -> float | None:
        """Where its age is 0: on its day if releases are `dated`, or else before its first bug."""
        if dated or not len(self.times):
            return self.day
        return float(np.nextafter(self.times[0], -math.inf))

    def found_at_ages(
        self, start: float | None, since: float, until: float, now: float
    ) -> int | None:
        """`None` where a log that ends `now` does not cover those ages."""
        if start is None or start + until > now * (1 + 1e-9) or start < -1e-9 * now:
            return None
        end = start + until
        if until > 0:
            end += 1e-9 * now  # rounding must not cut off a bug at the very end
        return self.found(start + since, end)


def releases_of(log: FailureLog, typed: Sequence[tuple[str, float]]) -> tuple[Release, ...]:
    """Every release that has a bug or a date, the oldest first. Typed dates outrank the data's."""
    bugs = single_bugs(log) or FailureTimes((), log.end)
    dates = [(name, day) for name, day in (*bugs.release_dates, *typed) if name]
    days = {release_key(name): day for name, day in dates}
    second = 1 / SECONDS[log.calendar.unit] if log.calendar else 0.0
    named = {release_key(name): day + second for name, day in bugs.release_dates}
    named |= {release_key(name): day for name, day in typed}
    names = {release_key(name): name for name, _ in dates}
    by_label: dict[str, list[int]] = defaultdict(list)
    for row, label in enumerate(bugs.releases or ()):
        by_label[label].append(row)
    rows: dict[str, list[int]] = defaultdict(list)
    for label in filter(str.strip, by_label):
        names[release_key(label)] = label.strip()
        rows[release_key(label)] += by_label[label]
    times = np.array(bugs.times)
    picks = {key: np.array(sorted(rows[key]), np.intp) for key in names}
    found = [
        Release(names[key], pick, times[pick], days.get(key), named.get(key))
        for key, pick in picks.items()
    ]
    return tuple(sorted(found, key=_order(found)))


def chosen(releases: Sequence[Release], asked: str, typed: Sequence[str]) -> Release | None:
    """`None` stands for the whole log. `typed` names the dates that were typed."""
    by_key = {release_key(one.name): one for one in releases}
    with_bugs = [one for one in releases if len(one.rows)]
    if release_key(asked) in by_key:
        return by_key[release_key(asked)]
    if asked.casefold() == ALL:
        return None
    if asked.casefold() == LATEST and releases:
        return (with_bugs or releases)[-1]
    if asked:
        raise InputError(_unknown(asked, [one.name for one in with_bugs or releases]), "release")
    # Whoever types a date of release is asking about a release.
    if "" in typed:
        return max(with_bugs, key=releases.index, default=None)
    named = [by_key[release_key(name)] for name in typed]
    if named:
        return max([one for one in named if len(one.rows)] or named, key=releases.index)
    return None


def _order(releases: Sequence[Release]) -> Callable[[Release], tuple[float, ...]]:
    if all(one.day is not None for one in releases):
        return lambda one: (one.day or 0.0,)
    if all(re.match(r"\d", release_key(one.name)) for one in releases):
        return lambda one: tuple(map(int, re.findall(r"[0-9]{1,18}", one.name)))
    return _day_or_median_bug


def _day_or_median_bug(release: Release) -> tuple[float]:
    if release.day is None:
        return (float(np.median(release.times)),)
    return (release.day,)


def _unknown(asked: str, names: Sequence[str]) -> str:
    if not names:
        return "this log does not say which release each bug affects: leave this blank"
    latest = ", ".join(names[-_LISTED:])
    there = f"The latest are {latest}" if len(names) > _LISTED else f"It has {latest}"
    return f'this log has no release "{asked[:40]}".{suggestion(asked, names, 0.75)} {there}.'
