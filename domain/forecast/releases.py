"""A log split by release, and the release that a question is about."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from domain.core.data import FailureLog, FailureTimes
from domain.core.errors import InputError, suggestion
from domain.inputs.release_dates import release_key
from domain.numerics.arrays import Floats

ALL = "all"
LATEST = "latest"
_LISTED = 6


@dataclass(frozen=True, eq=False)
class Release:
    name: str
    rows: NDArray[np.intp]  # of its bugs in the whole log
    times: Floats
    day: float | None  # when it came out, or will

    def found(self, after: float, until: float) -> int:
        first, last = np.searchsorted(self.times, (after, until), side="right")
        return int(last - first)


def single_bugs(log: FailureLog) -> FailureTimes | None:
    return log if log.kind == "times" else log.bugs


def split(log: FailureLog, typed: Iterable[tuple[str, float]]) -> tuple[Release, ...]:
    """Every release that has a bug or a date, the oldest first. Typed dates outrank the data's."""
    bugs = single_bugs(log)
    dates = [(name, day) for name, day in (*(bugs.release_dates if bugs else ()), *typed) if name]
    days = {release_key(name): day for name, day in dates}
    names = {release_key(name): name for name, _ in dates}
    by_label: dict[str, list[int]] = defaultdict(list)
    for row, label in enumerate(bugs.releases or () if bugs else ()):
        by_label[label].append(row)
    rows: dict[str, list[int]] = defaultdict(list)
    for label in filter(str.strip, by_label):
        names[release_key(label)] = label.strip()
        rows[release_key(label)] += by_label[label]
    times = np.array(bugs.times if bugs else ())
    picks = {key: np.array(sorted(rows[key]), np.intp) for key in names}
    found = [Release(names[key], pick, times[pick], days.get(key)) for key, pick in picks.items()]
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
        return with_bugs[-1] if with_bugs else None
    named = [by_key[release_key(name)] for name in typed]
    if named:
        return max([one for one in named if len(one.rows)] or named, key=releases.index)
    return None


def _order(releases: Sequence[Release]) -> Callable[[Release], tuple[float, ...]]:
    if all(one.day is not None for one in releases):
        return lambda one: (one.day or 0.0,)
    if all(re.match(r"\d", release_key(one.name)) for one in releases):
        return lambda one: tuple(map(int, re.findall(r"[0-9]{1,18}", one.name)))
    return lambda one: (float(np.median(one.times)) if one.day is None else one.day,)


def _unknown(asked: str, names: Sequence[str]) -> str:
    if not names:
        return "this log does not say which release each bug affects: leave this blank"
    listed = ", ".join(names[-_LISTED:])
    there = f"The latest are {listed}" if len(names) > _LISTED else f"It has {listed}"
    return f'this log has no release "{asked[:40]}".{suggestion(asked, names, 0.75)} {there}.'
