"""Count only some types or severities of failure. The rows stay, so the choice can be changed."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress

from domain.core.data import LABELS, FailureCounts, FailureTimes, ModelData, only
from domain.core.errors import DataError

FILTERED = ("type", "severity")

Filter = Mapping[str, tuple[str, ...]]  # a column of FILTERED, and the labels that count


def single_failures(data: ModelData) -> FailureTimes | None:
    if data.kind == "times":
        return data
    if data.kind == "counts":
        return data.bugs
    return None


def label_counts(data: ModelData, column: str) -> list[tuple[str, int]]:
    """How many failures have each label, the most common first. Empty without that column."""
    bugs = single_failures(data)
    if bugs is None:
        return []
    return Counter[str](getattr(bugs, LABELS[column]) or ()).most_common()


def filtered(data: ModelData, wanted: Filter) -> ModelData:
    """The same stretch of time, with the other failures left out."""
    if not wanted:
        return data
    bugs = single_failures(data)
    columns = [(_labels(bugs, column), set(labels)) for column, labels in wanted.items()]
    assert bugs is not None
    passes = (map(labels.__contains__, cells) for cells, labels in columns)
    keep = list(map(all, zip(*passes, strict=True)))
    if not any(keep):
        raise DataError(f"the filter leaves no failure: {in_words(wanted)}")
    if data.kind == "counts":
        return _recounted(data, bugs, keep)
    return only(bugs, keep)


def in_words(wanted: Filter) -> str:
    """ "type Bug or Defect, severity High"."""
    parts = []
    for column, labels in wanted.items():
        choices = " or ".join(label or "(blank)" for label in labels)
        parts.append(f"{column} {choices or '(none)'}")
    return ", ".join(parts)


def _labels(bugs: FailureTimes | None, column: str) -> Sequence[str]:
    if column not in FILTERED:
        raise DataError(f'only {" and ".join(FILTERED)} can be filtered, not "{column}"')
    labels: Sequence[str] | None = None
    if bugs:
        labels = getattr(bugs, LABELS[column])
    if labels is None:
        raise DataError(f"the filter needs a {column} for each failure, and these data have none")
    return labels


def _recounted(log: FailureCounts, bugs: FailureTimes, keep: Sequence[bool]) -> FailureCounts:
    if bugs.failures != log.failures:
        raise DataError("the filter needs a row for each failure that was counted")
    # By position, not by time: a failure on the edge of two periods stays where it was counted.
    periods = (period for period, count in enumerate(log.counts) for _ in range(count))
    kept = only(bugs, keep)
    fixed = None  # without closing dates, nothing says which of the fixes were of these failures
    if log.fixed is not None and kept.closed is not None:
        fixed = _tally((bisect_left(log.ends, time) for time in kept.closed), len(log.ends))
    counts = _tally(compress(periods, keep), len(log.ends))
    return replace(log, counts=counts, fixed=fixed, bugs=kept)


def _tally(periods: Iterable[int], count: int) -> tuple[int, ...]:
    found = Counter(periods)
    return tuple(found[period] for period in range(count))
