"""Branch and bound for the least and greatest value of a formula, over many boxes at once.

Each round takes the boxes that are furthest from settled and
1. bounds the formula's slopes in them;
2. shrinks a box to its downhill face along each variable whose slope keeps one sign;
3. bounds the formula from below by the mean-value form about Baumann's centre;
4. drops boxes that cannot hold the extreme, and cuts the unsettled ones for the next round.

A greatest value is found as the least of the negated formula. Problem `i` of `2 * n` is the
least value over input box `i`, problem `n + i` the greatest.
"""

from dataclasses import dataclass

import numpy as np

from domain.intervals.array import IntervalArray
from domain.intervals.derivative import Derivative
from domain.intervals.number import Formula
from domain.intervals.search.budget import SearchEffort
from domain.numerics.arrays import Floats, Indices, Mask

_ROUND_BOXES = 256  # a round costs about as much as this many boxes, however few it has
_ROUND_STEPS = 1_000_000  # bounds the memory of one round
_BOOKKEEPING = 10  # what the search itself does for each box, in operations
_MOST_CUTS = 6  # halvings of one box between rounds
_STEEP = 20  # slopes that promise this many times the one-pass width are no guide to a cut
_THIN = 2e-15  # relative width below which a variable is only rounding
_ALL_BUT_CONSTANT = 1e-9
_NOISE = 1e-13  # relative error that rounding alone can leave in a bound


@dataclass(frozen=True)
class Boxes:
    """A box in each column, the problem that it belongs to, and a bound from below in it."""

    lo: Floats
    hi: Floats
    problem: Indices
    floor: Floats

    def __len__(self) -> int:
        return len(self.problem)

    def __getitem__(self, which: Mask | Indices) -> "Boxes":
        return Boxes(self.lo[:, which], self.hi[:, which], self.problem[which], self.floor[which])

    def __add__(self, other: "Boxes") -> "Boxes":
        return Boxes(
            np.concatenate((self.lo, other.lo), axis=1),
            np.concatenate((self.hi, other.hi), axis=1),
            np.concatenate((self.problem, other.problem)),
            np.concatenate((self.floor, other.floor)),
        )


def slopes(formula: Formula, lo: Floats, hi: Floats, wanted: Mask) -> tuple[IntervalArray, ...]:
    """Bounds on the formula in each box, and on its slope along each variable that is wanted."""
    varies = np.flatnonzero(wanted.any(axis=1))
    seeds = iter(np.eye(len(varies))[:, :, None])
    arguments = [Derivative(IntervalArray(low, high)) for low, high in zip(lo, hi, strict=True)]
    for index in varies:
        seed = next(seeds)
        arguments[index].slope = IntervalArray(seed, seed)
    result: Derivative = formula(*arguments)
    slope = IntervalArray(np.zeros_like(lo), np.zeros_like(lo))
    if result.slope is not None:
        slope.lo[varies], slope.hi[varies] = result.slope.lo, result.slope.hi
    return result.value, slope


class Bisection:
    """One search. After `run`, every problem's extreme is at least its entry in `floors`."""

    def __init__(self, formula: Formula, lo: Floats, hi: Floats, effort: SearchEffort) -> None:
        """`lo` and `hi` hold a row for each variable and a column for each problem."""
        problems = lo.shape[1]
        self._formula = formula
        self._effort = effort
        self._whole = Boxes(lo, hi, np.arange(problems), np.full(problems, -np.inf))
        self.boxes = self._whole
        self._negated = self._whole.problem >= problems // 2
        self.reached = np.full(problems, np.inf)  # the formula is known to go this low
        self.steps = 0

    @property
    def floors(self) -> Floats:
        floors = self.reached.copy()
        np.minimum.at(floors, self.boxes.problem, self.boxes.floor)
        return floors

    def slack(self, tolerance: float, largest: Floats | float = np.inf) -> Floats:
        """How far below `reached` each floor may lie, for this share of the true width.

        Rounding is allowed for too, on numbers no larger than `largest`.
        """
        reached = np.where(np.isfinite(self.reached), self.reached, 0)
        opposite = np.roll(reached, len(reached) // 2)
        size = np.maximum(abs(reached), abs(opposite))
        slack: Floats = np.maximum(-tolerance * reached - tolerance * opposite, 0)
        if self._effort.relative:
            slack *= abs(reached) / np.where(size > 0, size, 1)
            size = abs(reached)
        slack += _NOISE * np.minimum(size, largest) + 1e-300
        return slack

    def run(self, cut_first: bool = False) -> None:
        """`cut_first` saves a round where only a variable or two are left to cut."""
        variables = int(_wide(self._whole).any(axis=1).sum())
        box_steps = (self._effort.operations + _BOOKKEEPING) * (1 + variables)
        most_boxes = max(_ROUND_STEPS // box_steps, 2)
        pending = self._whole
        self.boxes = self._whole[np.zeros(len(self._whole), bool)]  # none yet
        spread = np.empty_like(self.boxes.lo)
        if cut_first:
            wide = _wide(pending)
            cut = np.flatnonzero(wide.any(axis=0))
            points = pending[np.flatnonzero(~wide.any(axis=0))]
            pending = points + _cut(
                pending[cut], wide[:, cut].astype(float), min(_ROUND_BOXES, most_boxes)
            )
        while len(pending):
            self.steps += box_steps * len(pending) + self._effort.operations * _ROUND_BOXES
            bounded, new_spread = self._bound(pending)
            boxes = self.boxes + bounded
            spread = np.concatenate((spread, new_spread), axis=1)
            gap = self.reached[boxes.problem] - boxes.floor
            slack = self.slack(self._effort.tolerance)
            if self.steps > self._effort.budget // 20:  # a constant, such as x/x, never settles
                slack = np.maximum(slack, _ALL_BUT_CONSTANT * np.minimum(abs(self.reached), 1e300))
            unsettled = gap / slack[boxes.problem]
            chosen = np.flatnonzero((unsettled > 1) & spread.any(axis=0))
            if self.steps >= self._effort.budget:
                chosen = chosen[:0]
            elif 2 * len(chosen) > most_boxes:
                chosen = chosen[np.argsort(-unsettled[chosen], kind="stable")[: most_boxes // 2]]
            pending = _cut(boxes[chosen], spread[:, chosen], min(_ROUND_BOXES, most_boxes))
            waiting = gap >= 0
            waiting[chosen] = False
            self.boxes = boxes[waiting]
            spread = spread[:, waiting]

    def _bound(self, boxes: Boxes) -> tuple[Boxes, Floats]:
        """The boxes shrunk and bounded, and how much each variable spreads the value in them."""
        wide = _wide(boxes)
        negated = self._negated[boxes.problem]
        value, slope = slopes(self._formula, boxes.lo, boxes.hi, wide)
        value = _negate(value, negated)
        slope = _negate(slope, negated)
        rising = wide & (slope.lo >= 0)
        falling = wide & (slope.hi <= 0) & ~rising
        lo = np.where(falling, boxes.hi, boxes.lo)
        hi = np.where(rising, boxes.lo, boxes.hi)
        free = wide & ~rising & ~falling

        # Baumann's centre, and the mean-value form about it.
        share = slope.lo / (slope.lo - slope.hi)
        share = np.where(np.isfinite(slope.hi - slope.lo) & free, share, 0.5)
        point = np.minimum(np.maximum(lo * (1 - share) + hi * share, lo), hi)
        centre = IntervalArray(np.where(free, point, lo), np.where(free, point, hi))
        at_centre = _negate(self._formula(*map(IntervalArray, centre.lo, centre.hi)), negated)
        np.minimum.at(self.reached, boxes.problem, at_centre.hi)

        falls = np.where(free, (slope * (IntervalArray(lo, hi) - centre)).lo, 0)
        fall = falls.sum(axis=0) * (1 + len(falls) * 2.0**-51)  # all of one sign: this covers it
        floor = np.maximum((at_centre + IntervalArray(fall, fall * 0)).lo, value.lo)

        # Where the formula keeps falling past a box's edge, the extreme is in another box.
        whole = self._whole[boxes.problem]
        falls_outside = wide & (
            (slope.lo > 0) & (boxes.lo > whole.lo) | (slope.hi < 0) & (boxes.hi < whole.hi)
        )
        kept = np.flatnonzero(~falls_outside.any(axis=0))
        shrunk = Boxes(lo, hi, boxes.problem, np.maximum(floor, boxes.floor))

        spread = np.where(free, np.maximum(-slope.lo, slope.hi) * (hi - lo), 0)
        too_steep = np.flatnonzero(~(spread.sum(axis=0) < _STEEP * (value.hi - value.lo)))
        if len(too_steep):
            spread[:, too_steep] = self._spread_by_trial(shrunk[too_steep]) * free[:, too_steep]
        noise = at_centre.hi - at_centre.lo
        spread[:, (at_centre.lo - floor <= noise) & np.isfinite(noise)] = 0  # no cut can help
        return shrunk[kept], spread[:, kept]

    def _spread_by_trial(self, boxes: Boxes) -> Floats:
        """Where slopes say nothing: how much the bound gains as each variable is fixed."""
        variables = len(boxes.lo)
        middle = (boxes.lo / 2 + boxes.hi / 2)[:, None]
        fixed = np.eye(variables, variables + 1, dtype=bool)[:, :, None]
        lo, hi = (np.where(fixed, middle, end[:, None]) for end in (boxes.lo, boxes.hi))
        values = self._formula(*map(IntervalArray, lo, hi))
        floors = _negate(values, self._negated[boxes.problem]).lo
        gain = floors[:-1] - floors[-1]
        gain = np.where(gain > 0, np.minimum(gain, 1e300), 0)
        # The share of its width that a variable has left breaks ties, so none is passed for ever.
        whole = self._whole[boxes.problem]
        left = np.nan_to_num((boxes.hi / 2 - boxes.lo / 2) / (whole.hi / 2 - whole.lo / 2))
        spread: Floats = gain / (gain.max(axis=0) + 1e-300) + left / 64
        return spread


def _wide(boxes: Boxes) -> Mask:
    return boxes.hi - boxes.lo > _THIN * abs(boxes.hi) + 1e-305


def _negate(x: IntervalArray, negated: Mask) -> IntervalArray:
    return IntervalArray(np.where(negated, -x.hi, x.lo), np.where(negated, -x.lo, x.hi))


def _cut(boxes: Boxes, spread: Floats, enough: int) -> Boxes:
    """Halve each box across its variables of most spread, many times if boxes are few."""
    if not len(boxes):
        return boxes
    cuts = min(max((enough // len(boxes)).bit_length() - 1, 1), _MOST_CUTS)
    # A variable's k-th halving is worth its spread over 2^k, and the best of those are made.
    worth = spread[:, None] / 2.0 ** np.arange(cuts)[:, None]
    best = np.argsort(-worth.reshape(-1, len(boxes)), axis=0, kind="stable")[:cuts] // cuts
    halvings = (best == np.arange(len(spread))[:, None, None]).sum(axis=1)[:, :, None]
    # The bits of a piece's number are dealt out among the variables.
    place = (np.arange(1 << cuts) >> (halvings.cumsum(axis=0) - halvings)) % (1 << halvings)
    lo, hi = boxes.lo[:, :, None], boxes.hi[:, :, None]

    def edge(share: Floats) -> Floats:
        """Neighbours work their common edge out alike, so the pieces leave no gap."""
        inside = np.minimum(np.maximum(lo * (1 - share) + hi * share, lo), hi)
        return inside.reshape(len(spread), -1)

    lower = edge(place / (1 << halvings))
    upper = edge((place + 1) / (1 << halvings))
    return Boxes(
        np.minimum(lower, upper),
        np.maximum(lower, upper),
        boxes.problem.repeat(1 << cuts),
        boxes.floor.repeat(1 << cuts),
    )
