"""Newton's method in a box, by finite differences and a trust region."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from domain.numerics.arrays import Floats, Indices, Mask
from domain.numerics.newton import Points, maximise

Function = Callable[[Floats], Floats]
"""From points, one in each row, to the value at each."""

Box = tuple[Floats, Floats]

MOST_STEPS = 150
_DIFFERENCE = 1e-4  # the step of a finite difference
_NEAR = 5e-4  # so near a peak the next move is all but exact, and needs no check


def maximise_in_box(
    function: Function,
    starts: Floats,
    box: Box,
    tolerance: float,
    held: Mask | None = None,
    most_steps: int = MOST_STEPS,
) -> tuple[Floats, Floats, Mask]:
    """Where each start ends, the value there, and whether it settled.

    Coordinates that are `held` do not move. Without any, starts that cannot win are given up.
    """
    best = differentiated(function, starts.copy(), np.full(starts.shape, _DIFFERENCE), box)
    rule = _TrustRegionSteps(function, box, tolerance, held, best)
    maximise(best, rule, most_steps)
    if rule.moving.any():
        return best.x, best.value, ~rule.moving
    last = np.minimum(np.maximum(best.x + rule.move * rule.near[:, None], box[0]), box[1])
    return last, best.value + rule.gain * rule.near, ~rule.moving


def differentiated(function: Function, x: Floats, step: Floats, box: Box) -> Points:
    """By central differences, from points inside the box."""
    (count, size), (low, high) = x.shape, box
    offsets, weights = _STENCILS[size - 1]
    centre = np.minimum(np.maximum(x, low + step), high - step)
    points = np.concatenate([x[:, None], centre[:, None] + offsets * step[:, None]], axis=1)
    values = function(points.reshape(-1, size)).reshape(count, -1)
    found = (values[:, 1:] - values[:, 1:2]) @ weights
    found[~np.isfinite(found)] = 0
    hessian = found[:, size:].reshape(count, size, size) / (step[:, None] * step[:, :, None])
    gradient = found[:, :size] / step + (hessian @ (x - centre)[..., None])[..., 0]
    return Points(x, values[:, 0], gradient, -hessian)


class _TrustRegionSteps:
    def __init__(
        self, function: Function, box: Box, tolerance: float, held: Mask | None, starts: Points
    ) -> None:
        self._function, self._box, self._tolerance = function, box, tolerance
        self._gives_up = held is None
        self._held = np.zeros(starts.x.shape, bool) if held is None else held
        self._radius = np.ones(len(starts.x))
        self.moving = starts.value > -np.inf

    def unsettled(self, best: Points, turn: int) -> Indices:
        self.move, self.gain = self._best_move(best)
        self._length = np.sqrt((self.move * self.move).sum(axis=1))
        self.near = (self._length < np.minimum(_NEAR, self._radius / 10)) & (self.gain < 1e-5)
        self.moving &= (self.gain > self._tolerance) & ~self.near
        if self._gives_up and turn > 2:
            self.moving &= best.value + 300 * self.gain >= best.value.max()
        return np.flatnonzero(self.moving)

    def trial(self, best: Points, rows: Indices) -> Points:
        here, move, (low, high) = best.x[rows], self.move[rows], self._box
        # Stop at the first side of the box, exactly on it.
        side = np.where(move > 0, high, low)
        room = np.where(move != 0, (side - here) / move, np.inf)
        share = np.minimum(room.min(axis=1, keepdims=True), 1)
        self._share = share[:, 0]
        x = np.where(room <= share, side, here + share * move)
        # A sharp peak needs finer differences.
        sharpness = np.abs(best.curvature[rows].diagonal(0, 1, 2))
        step = np.minimum(_DIFFERENCE, np.sqrt(max(1e-4, 100 * self._tolerance) / sharpness))
        return differentiated(self._function, x, np.maximum(step, 1e-9), self._box)

    def accepts(self, best: Points, rows: Indices, trial: Points) -> Mask:
        rise, share = trial.value - best.value[rows], self._share
        better = rise > np.where(share < 1, -self._tolerance, 0)
        as_foreseen = better & (rise >= 0.3 * self.gain[rows] * share - self._tolerance)
        length = self._length[rows] * share
        longer = np.maximum(self._radius[rows], 2 * length)
        self._radius[rows] = np.where(as_foreseen, longer, length / 3)
        return np.asarray(better)

    def _best_move(self, best: Points) -> tuple[Floats, Floats]:
        """Of the quadratic model within the radius, and what it should gain."""
        at_low, at_high = best.x <= self._box[0], best.x >= self._box[1]
        stuck = self._held | (at_low & (best.gradient <= 0)) | (at_high & (best.gradient >= 0))
        while True:
            free = ~stuck
            eigenvalues, axes = np.linalg.eigh(best.curvature * (free[:, None] & free[:, :, None]))
            pull = ((best.gradient * free)[:, None] @ axes)[:, 0]
            stiffness = np.maximum(eigenvalues, np.abs(pull) / self._radius[:, None])
            along = pull / np.maximum(stiffness, 1e-12)
            move = (axes @ along[..., None])[..., 0] * free
            blocked = (at_low & (move < 0)) | (at_high & (move > 0))
            if not blocked.any():
                return move, (along * (pull - eigenvalues * along / 2)).sum(axis=1)
            stuck |= blocked


def _stencil(size: int) -> tuple[Floats, Floats]:
    """Offsets, and the weights that turn values there into a gradient and a Hessian."""
    unit = np.eye(size)
    pairs = list(combinations(range(size), 2))
    moves = np.array([*unit, *(unit[i] + unit[j] for i, j in pairs)])
    offsets = np.vstack([np.zeros(size), moves, -moves])
    pick = np.eye(len(offsets))
    up, down = pick[1 : len(moves) + 1], pick[len(moves) + 1 :]
    second = up + down - 2 * pick[0]
    hessian = np.zeros((size, size, len(offsets)))
    hessian[range(size), range(size)] = second[:size]
    for row, (i, j) in enumerate(pairs, size):
        hessian[i, j] = hessian[j, i] = (second[row] - second[i] - second[j]) / 2
    return offsets, np.vstack([(up - down)[:size] / 2, hessian.reshape(size * size, -1)]).T


_STENCILS = tuple(_stencil(size) for size in (1, 2, 3))
