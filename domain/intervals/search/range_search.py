"""The range search: bounds that hold every value of a formula over a box, and little more."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from domain.core.errors import UndefinedError
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.intervals.search.bisection import Bisection, slopes
from domain.intervals.search.budget import TIGHT_TOLERANCE, USUAL, SearchEffort
from domain.numerics.arrays import Floats

Box = Sequence[Interval]

_MOST_REFINED = 4  # points that are evaluated again in decimals
_FEW = 2  # free variables, which one round of cuts mostly settles


@dataclass(frozen=True)
class Found:
    """Guaranteed bounds, which may be infinite. `tight`: at most 1% wider than the true range."""

    lo: Decimal
    hi: Decimal
    tight: bool
    steps: int = 0


def search(formula: Formula, box: Box, effort: SearchEffort = USUAL) -> Found:
    """The range of a formula that is defined and continuous on the whole box."""
    with np.errstate(all="ignore"):
        faces = _faces(formula, box)
        free = max(sum(not x.is_thin for x in face) for face in faces)
        if not free:
            ends = [_one_pass(formula, face, side) for side, face in enumerate(faces)]
            if all(end.is_finite() for end in ends):
                return Found(ends[0], ends[1].copy_negate(), tight=True)
        bisection = Bisection(formula, *_columns(faces), effort)
        bisection.run(cut_first=free <= _FEW)
        ends = [_refined(formula, face, bisection, side) for side, face in enumerate(faces)]
        tight = _is_tight(ends, bisection)
        if not tight:  # where floats run out, decimals may not
            ends = [max(ends[side], _one_pass(formula, faces[side], side)) for side in (0, 1)]
            tight = _is_tight(ends, bisection)
    return Found(ends[0], ends[1].copy_negate(), tight, bisection.steps)


def _is_tight(ends: list[Decimal], bisection: Bisection) -> bool:
    floors: Floats = np.array(ends, dtype=float)
    gaps = np.minimum(bisection.reached - floors, -floors.sum())
    return bool((gaps <= bisection.slack(TIGHT_TOLERANCE, np.abs(floors))).all())


class FoundMany(NamedTuple):
    lows: list[float]
    highs: list[float]
    within_budget: bool


def search_many(formula: Formula, boxes: Sequence[Box], effort: SearchEffort = USUAL) -> FoundMany:
    """Guaranteed bounds over each box, from one search with one budget."""
    lo, hi = _columns(boxes)
    with np.errstate(all="ignore"):
        bisection = Bisection(formula, np.tile(lo, 2), np.tile(hi, 2), effort)
        bisection.run()
        floors = bisection.floors
    lows, highs = np.split(floors, 2)
    return FoundMany(lows.tolist(), (0 - highs).tolist(), bisection.steps < effort.budget)


def search_along(
    formula: Formula, box: Box, position: int, points: Sequence[float], effort: SearchEffort
) -> tuple[list[float], list[float]]:
    """Lower and upper bounds with the variable at `position` set to each point in turn."""
    boxes = [[*box[:position], Interval(x), *box[position + 1 :]] for x in points]
    found = search_many(formula, boxes, effort)
    return found.lows, found.highs


def _columns(boxes: Sequence[Box]) -> tuple[Floats, Floats]:
    distinct = {id(x): x for box in boxes for x in box}  # hashing a decimal takes longer
    floats = {key: x.floats() for key, x in distinct.items()}
    lo, hi = np.array([[floats[id(x)] for x in box] for box in boxes]).T
    # An input beyond the floats' range has an infinite end, which no arithmetic here can cut.
    if not (np.isfinite(lo).all() and np.isfinite(hi).all()):
        raise UndefinedError("overflow: an input is too large")
    return lo, hi


def _faces(formula: Formula, box: Box) -> list[list[Interval]]:
    """Where the least and the greatest value lie: each monotone variable set to its typed end.

    Most models end here, with two corners that decimal arithmetic then evaluates as typed.
    """
    faces = [list(box), list(box)]
    free = np.array([[not x.is_thin] * 2 for x in box])
    while free.any():
        _, slope = slopes(formula, *_columns(faces), free)
        rising = free & (slope.lo >= 0)
        monotone = rising | free & (slope.hi <= 0)
        for index, side in zip(*np.nonzero(monotone), strict=True):
            x = faces[side][index]
            at_low_end = rising[index, side] != bool(side)  # side 1 seeks the greatest value
            faces[side][index] = Interval(x.lo if at_low_end else x.hi)
        free &= ~monotone
        if not monotone.any() or free.sum(axis=0).max() <= _FEW:
            break
    return faces


def _one_pass(formula: Formula, box: Box, side: int) -> Decimal:
    """A bound from below on the formula (side 0) or on its negative (side 1)."""
    try:
        value: Interval = formula(*box)
    except UndefinedError:
        return Decimal("-Infinity")
    if side == 0:
        return value.lo
    return value.hi.copy_negate()


def _refined(formula: Formula, face: Box, bisection: Bisection, side: int) -> Decimal:
    """The search's bound, with its lowest points evaluated again free of binary rounding."""
    boxes = bisection.boxes[bisection.boxes.problem == side]
    floors = [Decimal(bisection.reached[side])]
    for rank, index in enumerate(np.argsort(boxes.floor, kind="stable")):
        floor = Decimal(boxes.floor[index])
        is_point = (boxes.lo[:, index] == boxes.hi[:, index]) | [x.is_thin for x in face]
        if rank == _MOST_REFINED or floor >= min(floors) or not is_point.all():
            return min(floor, *floors)
        ends = zip(face, boxes.lo[:, index], boxes.hi[:, index], strict=True)
        box = [x if x.is_thin else Interval(lo, hi) for x, lo, hi in ends]
        floors.append(max(floor, _one_pass(formula, box, side)))
    return min(floors)
