"""The figures in each part's row."""

from dataclasses import dataclass, replace

import numpy as np

from domain.forecast import OTHER, Forecast, Part, Split
from domain.methods.outlook.part_values import about_release
from domain.numerics.arrays import Floats
from domain.numerics.sampling import capped_by_rank, sample_median
from domain.presenting.outlook.question import Question

_MOST_RELEASES = 10  # each takes as long as the answer itself

Counts = tuple[int, int, int]  # the median, the low end and the high end


@dataclass(frozen=True)
class PartRow:
    name: str
    by_period: list[int]  # the last is the recent one
    new: Counts
    open_now: int | None
    open_later: Counts | None
    is_marked: bool = False
    is_named: bool = True  # and not the rest together


def rows_of(question: Question, split: Split) -> list[PartRow]:
    """The marked first, and then by their open and expected bugs. Severities keep their order."""
    if split.column.name == "release":
        rows = _release_rows(question, split)
    else:
        rows = [_row(question, part) for part in split.named]
        rows += [replace(_row(question, part), is_named=False) for part in split.rest]
    named = [row for row in rows if row.is_named]
    if split.column.name == "severity":
        named.sort(key=lambda row: split.labels.index(row.name))
    else:
        named.sort(key=lambda row: (not row.is_marked, -row.new[0] - (row.open_now or 0)))
    return named + [row for row in rows if not row.is_named]


def _row(question: Question, part: Part) -> PartRow:
    question.context.progress(0.25, "Splitting into parts")
    new, backlog = _counts(question, part.paths.failures(question.horizon)), part.backlog
    row = PartRow(part.name, part.by_period, new, None, None, part.is_marked)
    if backlog is None:
        return row
    later = _counts(question, backlog.at(question.horizon))
    return replace(row, open_now=backlog.now, open_later=later)


def _release_rows(question: Question, split: Split) -> list[PartRow]:
    """Each has its own outlook, as on the board. What is left of the whole is for the others, and
    for releases that are yet to begin."""
    column, whole, horizon = split.column, question.forecast, question.horizon
    activity = column.open_now + column.by_period.sum(axis=1)
    busiest = np.argsort(-activity, kind="stable").tolist()
    places = [at for at in busiest if column.labels[at] and activity[at]][:_MOST_RELEASES]
    own: list[Forecast] = []
    for place in places:
        question.context.progress(0.25, "Splitting into parts")
        own.append(about_release(question, column.labels[place]).forecast)
    new = _within(whole.paths.failures(horizon), [one.paths.failures(horizon) for one in own])
    later: list[Floats] = []
    if whole.backlog and all(one.backlog for one in own):
        backlogs = [one.backlog.at(horizon) for one in own if one.backlog]
        later = _within(whole.backlog.at(horizon), backlogs)
    rest = [at for at in range(len(column.labels)) if at not in places]
    rows = []
    for index, group in enumerate([*([at] for at in places), rest]):
        is_named = group is not rest
        by_period = [int(count) for count in column.by_period[group].sum(axis=0)]
        name = column.labels[group[0]] if is_named else OTHER
        row = PartRow(name, by_period, _counts(question, new[index]), None, None, is_named=is_named)
        if later:
            now = int(column.open_now[group].sum())
            row = replace(row, open_now=now, open_later=_counts(question, later[index]))
        rows.append(row)
    return rows


def _within(whole: Floats, parts: list[Floats]) -> list[Floats]:
    """The parts held to the whole, and then what is left of it. Their medians add up to its own."""
    parts = [capped_by_rank(part, whole) for part in parts]
    middle, taken = sample_median(whole), sum(map(sample_median, parts))
    if taken > middle:
        parts = [part * middle / taken for part in parts]
    left = whole - sum(parts)
    left += max(middle - taken, 0) - sample_median(left)
    return [*parts, capped_by_rank(np.maximum(left, 0), whole)]


def _counts(question: Question, samples: Floats) -> Counts:
    low, middle, high = map(round, question.interval(samples))
    return middle, low, high
