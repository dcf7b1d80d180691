"""Whether the quiet at the end of a log was observed, or rests on a few outlying records."""

from bisect import bisect_right
from collections.abc import Sequence
from statistics import fmean, median

from sessions.importing.cells.date_spelling import DAY
from sessions.importing.columns.monotonic import differences

LONG_WEEKEND = 5 * DAY  # no gap among dates that is as short as this is out of the ordinary

_RECENT = 100  # records, whose gaps show the usual pace
_LATEST = 4  # gaps, which show the pace that a log has slowed to
_FEW = 8  # more records than this, at a pace of their own, are no outliers
_TIMES_MEAN = 6  # a gap of a Poisson process is this long one time in 400
_TIMES_LONGEST = 1.5
# A log that dies away has long last gaps of itself, so a failure must be further to be an outlier.
_MOST_OUTLIERS = 3  # among the last failures
_FURTHER = 4


def credible_end(records: Sequence[float], failures: Sequence[float], ordinary: float) -> float:
    """The last record before a quiet that nobody observed, or else the last of all.

    Both are in order of time. `records` are the failures, and all else that shows that the source
    was still being kept. A gap of up to `ordinary` is never too long.
    """
    for outliers, since in enumerate(reversed(failures[-1 - _MOST_OUTLIERS :])):
        at = bisect_right(records, since)
        before = _gaps(records[max(at - _RECENT, 0) : at])
        after = _gaps(records[at - 1 :])
        if outliers and len(before) < _FEW:
            break
        longest = max(_longest_usual(before, after), ordinary)
        if outliers:
            longest = _FURTHER * max(longest, _TIMES_MEAN * fmean(before[-_LATEST:]))
        if outliers > 1:  # failures confirm each other, unless further off than the log is long
            longest = max(longest, since - records[0])
        long_gaps = [gap for gap in after if gap > longest]
        if 2 * sum(long_gaps) > records[-1] - since:
            return sorted(set(records[at - 1 :]))[after.index(long_gaps[0])]
    return records[-1]


def _gaps(records: Sequence[float]) -> list[float]:
    return differences(sorted(set(records)))[1:]


def _longest_usual(before: list[float], after: list[float]) -> float:
    usual = sorted(before)[:-1] or before or [0.0]  # the longest of all may be an outlier's too
    own_pace = median(after) if len(after) > _FEW else 0.0
    return max(_TIMES_MEAN * fmean(usual), _TIMES_LONGEST * usual[-1], _TIMES_MEAN * own_pace)
