"""What a forecast is about: a whole log, or one release of it."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

import numpy as np

from domain.core.data import FailureCounts, FailureLog, FailureTimes, known_at, only, single_bugs
from domain.core.digits import number
from domain.core.errors import DataError
from domain.core.timescale import SECONDS, known_unit
from domain.forecast.releases import Release, chosen, releases_of
from domain.inputs.release_dates import ALL
from domain.numerics.arrays import Floats, Mask
from domain.numerics.binning import CumulativeCounts

# Where the unit of time is not known, these stand in for the calendar.
_DAYS_BETWEEN_RELEASES = 150
_DAYS_BEFORE_RELEASE = 180
_MOST_QUIET_PERIODS = 200


@dataclass(frozen=True, eq=False)
class History:
    """Times are on the axis of the whole log, except in `log`, which begins at `start`."""

    whole: FailureLog
    log: FailureLog
    start: float
    releases: tuple[Release, ...]
    release: Release | None  # `None`: all of the log
    day: float | None  # of the release, where it bears on the forecast
    unit: str

    @property
    def now(self) -> float:
        return self.whole.end

    @property
    def age(self) -> float:
        return self.log.end

    @property
    def named_day(self) -> float | None:
        """`day` as it is shown."""
        return next((one.named_day for one in self.releases if one.day == self.day), self.day)

    @property
    def days_to_release(self) -> float | None:
        """0 on the day itself, and negative after it."""
        if self.day is None:
            return None
        days = (self.day - self.now) / self.one_day
        if abs(days) < 1:
            return 0.0
        return days

    @cached_property
    def failures(self) -> int:
        return self.log.failures

    @cached_property
    def labelled(self) -> tuple[Release, ...]:
        """The releases that have a bug marked with them."""
        return tuple(one for one in self.releases if len(one.rows))

    @property
    def compared_releases(self) -> tuple[Release, ...]:
        """Those that can be set side by side, the one in question among them."""
        releases = self.labelled or self._releases_by_date()
        if self.release and self.release not in releases:
            return (*releases, self.release)
        return releases

    @cached_property
    def one_day(self) -> float:
        """In the log's unit."""
        calendar = self.whole.calendar
        unit = calendar.unit if calendar else known_unit(self.unit)
        if unit:
            return SECONDS["days"] / SECONDS[unit]
        days = sorted({one.day for one in self.releases if one.day is not None})
        if len(days) > 1:
            return median(np.diff(days).tolist()) / _DAYS_BETWEEN_RELEASES
        return max((self.day or 0.0) - self.start, self.age / 4) / _DAYS_BEFORE_RELEASE

    @property
    def bugs(self) -> FailureTimes | None:
        """The single failures of the whole log, where it has them."""
        return single_bugs(self.whole)

    @cached_property
    def observed(self) -> CumulativeCounts:
        if self.release:
            return CumulativeCounts.of_times(self.release.times, self.now)
        return CumulativeCounts.of(self.log)

    @cached_property
    def known_times(self) -> Floats:
        """The times at which the total is known: of each failure, or the edges of the periods."""
        if self.observed.grouped:
            return np.append(0.0, self.observed.times)
        return self.observed.times

    def total(self, times: Floats | float) -> Floats:
        """The failures seen by these times. Within a period they are spread evenly."""
        if self.observed.grouped:
            return self.observed.found_by(times)
        # Times that were counted back from now are rounded on the scale of now.
        seen = self.observed.found_by(times + 1e-12 * self.now)
        # A failure at the very start belongs to the first stretch of time.
        return np.where(np.asarray(times) <= self.start, 0.0, seen)

    def snapped(self, time: float) -> float:
        """Counts can be cut only where a period ends."""
        if self.log.kind == "times":
            return time
        ended = int(np.searchsorted(self.observed.times, time * (1 + 1e-9), side="right"))
        return float(self.known_times[ended])

    def log_at(self, time: float) -> FailureLog:
        """The log as it was at an earlier time, or as it would be after a quiet spell."""
        log, age = self.log, time - self.start
        if time == self.now:
            return log
        if log.kind == "times":
            return FailureTimes(log.times[: bisect_right(log.times, age)], age)
        if age < log.end:
            return known_at(FailureCounts(log.ends, log.counts), age)
        periods = round((age - log.end) * len(log.ends) / log.end)  # of the usual length
        more = min(max(periods, 1), _MOST_QUIET_PERIODS)
        ends = np.linspace(log.end, age, more + 1)[1:].tolist()
        return FailureCounts((*log.ends, *ends), (*log.counts, *[0] * more))

    def narrowed(self, keep: Mask) -> "History":
        """With just the marked bugs of the whole log, over the same time."""
        assert self.bugs is not None
        whole = only(replace(self.bugs, end=self.now), keep.tolist())
        places = keep.cumsum() - 1
        kept = {
            one: replace(
                one, rows=places[one.rows[keep[one.rows]]], times=one.times[keep[one.rows]]
            )
            for one in self.releases
        }
        release, log = None, whole
        if self.release:
            release = kept[self.release]
            log = FailureTimes(np.minimum(release.times, self.now) - self.start, self.age)
        return History(whole, log, self.start, tuple(kept.values()), release, self.day, self.unit)

    def with_release_on(self, day: float) -> "History":
        if self.release is None:
            return replace(self, day=day)
        moved = replace(self.release, day=day, named_day=day)
        releases = tuple(moved if one is self.release else one for one in self.releases)
        return replace(self, releases=releases, release=moved, day=day)

    def _releases_by_date(self) -> tuple[Release, ...]:
        """Where bugs name no release, each goes to the one that was the latest when it came."""
        dated = [one for one in self.releases if one.day is not None]
        if self.bugs is None or not dated:
            return ()
        times = np.array(self.bugs.times)
        cuts = np.searchsorted(times, [one.day or 0.0 for one in dated[1:]], side="right")
        parts = np.split(times, cuts)
        return tuple(replace(one, times=part) for one, part in zip(dated, parts, strict=True))


def history_of(
    whole: FailureLog, asked: str, dates: Sequence[tuple[str, float]], unit: str
) -> History:
    if whole.end == 0:
        raise DataError("no time was observed: the log must end after time 0")
    if not 1e-100 <= whole.end <= 1e100:
        raise DataError(f"the log ends at {number(whole.end)}: use another unit of time")
    releases = releases_of(whole, dates)
    everything = History(whole, whole, 0.0, releases, release=None, day=None, unit=unit)
    labelled = everything.labelled
    unnamed = dict(dates).get("")  # a date that was typed with no release
    if not labelled and unnamed is not None:
        return replace(everything, day=unnamed)
    release = chosen(releases, asked, [name for name, _ in dates])
    if not labelled:
        # With several dates and no labels the log is a stream of releases, and will not die down.
        if release is None or len(releases) > 1:
            return everything
        return replace(everything, day=release.day)
    if release is None and len(labelled[0].rows) == whole.failures and asked.casefold() != ALL:
        release = labelled[0]
    if release is None:
        return everything
    if unnamed is not None:
        dated = replace(release, day=unnamed, named_day=unnamed)
        place = releases.index(release)
        releases = (*releases[:place], dated, *releases[place + 1 :])
        release = dated
    start = _start(release, everything)
    log = FailureTimes(np.minimum(release.times, whole.end) - start, whole.end - start)
    return History(whole, log, start, releases, release, release.day, unit)


def _start(release: Release, everything: History) -> float:
    """Time before a release's first bug is not time in which it ran without failing."""
    now, bugs = everything.now, everything.bugs
    if bugs and len(release.rows) == bugs.failures:
        return 0.0
    first = float(release.times[0]) if len(release.rows) else now
    if release.day is not None:
        first = min(first, release.day)
    if everything.whole.calendar:
        day = everything.one_day
        start = (math.ceil(first / day - 1e-9) - 1) * day
    else:
        start = first - (now - first) / max(len(release.rows), 1)
    # A bug or two in the last days are no log of their own: a week is the least to look at.
    return max(min(start, now - min(7 * everything.one_day, now / 20)), 0.0)
