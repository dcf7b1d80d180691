"""A part is not clean because its bugs have no label. Those that may be its own are added."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from domain.core.value import Covers, Doubt, Value
from domain.forecast import Part, Parts
from domain.numerics.arrays import Floats
from domain.presenting.grammar import joined
from domain.presenting.numbers import whole
from domain.presenting.outlook.question import Question

_OF_OPEN_BUGS = ("open", "open_now")
_CHECKED = (*_OF_OPEN_BUGS, "forecast", "recent")
_LEAST_LAPSED, _NEARLY_ALL = 4, 0.9  # bugs with no component, and a share of them


@dataclass(frozen=True)
class _Unlabelled:
    """Bugs that someone could label today."""

    count: int
    which: str  # "with no severity"
    advice: str
    part: Part | None = None  # of all the log's bugs that lack that label


def with_unlabelled(question: Question, value: Value) -> Value:
    """At worst they are all the part's. No more of them are counted than there are today."""
    if value.name not in _CHECKED:
        return _in_doubt(question, value)
    found = list(_beside(question, value.name))
    if not found:
        return value
    label = f"adding {whole(sum(one.count for one in found))} {_which(found)}"
    check = replace(value, label=label, doubts=(), says="", headline=False)
    if value.outcomes:
        samples = np.array(value.outcomes) + sum(_added(question, one, value.name) for one in found)
        low, middle, high = question.interval(samples)
        check = replace(check, value=middle, low=low, high=high, outcomes=tuple(samples.tolist()))
    else:
        check = replace(check, value=(value.value or 0) + sum(one.count for one in found))
    return replace(value, cross_checks=(*value.cross_checks, check))


def to_label(question: Question, figure: str) -> str:
    """The advice that goes with such bugs, if there are any."""
    return joined(*(one.advice for one in _beside(question, figure)))


def warnings(question: Question, figure: str) -> Iterator[str]:
    """On a limit for a part: the bugs that it counts beside the part's own, and those it omits."""
    counted = list(_beside(question, figure))
    for one in counted:
        bugs = _counted(question, one.count, figure)
        yield f"A limit on a part also counts {bugs} {one.which}."
    for part in question.parts:
        others = _others(part)
        is_counted = any(one.part is others for one in counted)
        if others and not is_counted and (count := _waiting(others, figure)):
            bugs = _counted(question, count, figure)
            yield f"A limit on a {part.column.name} leaves out {bugs} with none."
    if figure in _OF_OPEN_BUGS and (count := _open_elsewhere(question).left_out):
        bugs = question.say.count(count, f"open {question.parts[-1].name}")
        yield f"A limit on this release leaves out {bugs} of earlier releases."


def _beside(question: Question, figure: str) -> Iterator[_Unlabelled]:
    for part in question.parts:
        others = _others(part)
        if others is None or not (count := _waiting(others, figure)):
            continue
        if part.column.name == "severity" or _has_lapsed(others):
            yield _lacking(question, part.column.name, count, figure, others)
    if figure not in _OF_OPEN_BUGS:
        return
    elsewhere = _open_elsewhere(question)
    if elsewhere.unmarked:
        yield _lacking(question, "release", elsewhere.unmarked, figure)
    if elsewhere.gravest:
        bugs = question.say.count(elsewhere.gravest, "open")
        advice = f"Close or downgrade {bugs} of earlier releases, which this one may have too."
        yield _Unlabelled(elsewhere.gravest, "of earlier releases", advice)


def _lacking(
    question: Question, column: str, count: int, figure: str, part: Part | None = None
) -> _Unlabelled:
    advice = f"Give a {column} to {_counted(question, count, figure)} with none."
    return _Unlabelled(count, f"with no {column}", advice, part)


def _others(part: Part) -> Part | None:
    unlabelled = Parts.of(part.whole).by(part.column.name).unlabelled
    if unlabelled is None or set(unlabelled.places) >= set(part.places):
        return None
    return unlabelled


def _has_lapsed(unlabelled: Part) -> bool:
    """Many projects leave half of their bugs without a component. Has that got much worse?"""
    column, places = unlabelled.column, unlabelled.places
    usually = float(np.isin(column.of_bugs[: len(column.of_bugs) // 2 + 1], places).mean())
    most = min((1 + usually) / 2, _NEARLY_ALL)
    stretches = column.by_period[:, -1], column.found, column.open_now
    return any(
        counts[places].sum() >= max(_LEAST_LAPSED, most * counts.sum()) for counts in stretches
    )


def _waiting(unlabelled: Part, figure: str) -> int:
    if figure in _OF_OPEN_BUGS:
        return int(unlabelled.column.open_now[unlabelled.places].sum())
    return unlabelled.recent


def _added(question: Question, unlabelled: _Unlabelled, figure: str) -> Floats | int:
    """To each path."""
    part = unlabelled.part
    if part is None:
        return unlabelled.count
    if figure == "open" and part.backlog:
        return np.minimum(part.backlog.at(question.horizon), unlabelled.count)
    if part.column.name != "severity":  # the new ones will have no label either
        return part.paths.failures(question.horizon)
    return np.minimum(part.paths.failures(question.horizon), unlabelled.count)


class _Elsewhere(NamedTuple):
    """The part's open bugs that are not marked with the release in question."""

    unmarked: int = 0  # with no release, and found since it began
    # Of the gravest severity, marked with an earlier release and found since it began. A bug that
    # affects several releases is read as of the earliest.
    gravest: int = 0
    left_out: int = 0  # the others of earlier releases


def _open_elsewhere(question: Question) -> _Elsewhere:
    if not question.parts:
        return _Elsewhere()
    history = question.history
    bugs, release = history.bugs, history.release
    if not (release and bugs and bugs.closed):
        return _Elsewhere()
    is_open, is_new = np.array(bugs.closed) > history.now, np.array(bugs.times) >= history.start
    is_marked, is_earlier = np.zeros((2, bugs.failures), bool)
    own_place = history.releases.index(release)
    for place, one in enumerate(history.releases):
        is_marked[one.rows] = True
        is_earlier[one.rows] = place < own_place
    is_counted = is_new & any(map(_is_gravest, question.parts))
    which = is_new & ~is_marked, is_earlier & is_counted, is_earlier & ~is_counted
    return _Elsewhere(*(int(np.sum(is_open & one)) for one in which))


def _is_gravest(part: Part) -> bool:
    labels = Parts.of(part.whole).by(part.column.name).labels
    return part.column.name == "severity" and part.name == labels[0]


def _in_doubt(question: Question, value: Value) -> Value:
    """For a figure that they cannot simply be added to."""
    figure = "open" if value.name == "time_to_open" else "forecast"
    found = list(_beside(question, figure))
    if not found or Covers.RECORD in value.covers:
        return value
    bugs = _counted(question, sum(one.count for one in found), figure)
    text = f"{bugs} {_which(found)} may belong here too"
    return value.doubted(Doubt("unlabelled-bugs", text, to_label(question, figure)))


def _counted(question: Question, count: int, figure: str) -> str:
    return question.say.count(count, "open" if figure in _OF_OPEN_BUGS else "recent")


def _which(found: list[_Unlabelled]) -> str:
    return " or ".join(one.which for one in found)
