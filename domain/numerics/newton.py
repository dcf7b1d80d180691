"""Newton's method in a box, from many starts at once.

One call of the function serves every start and every finite difference. At these sizes the cost
of a call is nearly all overhead, which is why this is much faster than a general optimiser.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from domain.numerics.arrays import Floats, Mask

Function = Callable[[Floats], Floats]

_STEP = 1e-4
_NEAR = 5e-4
MOST_STEPS = 150


def _stencil(size: int) -> tuple[Floats, Floats]:
    """Offsets, and the weights that turn values there into a gradient and a Hessian."""
    unit = np.eye(size)
    pairs = list(combinations(range(size), 2))
    moves = np.array([*unit, *(unit[i] + unit[j] for i, j in pairs)])
    offsets = np.vstack([np.zeros(size), moves, -moves])
    pick = np.eye(len(offsets))
    up, down = pick[1 : len(moves) + 1], pick[len(moves) + 1 :]
    bend = up + down - 2 * pick[0]
    hessian = np.zeros((size, size, len(offsets)))
    hessian[range(size), range(size)] = bend[:size]
    for row, (i, j) in enumerate(pairs, size):
        hessian[i, j] = hessian[j, i] = (bend[row] - bend[i] - bend[j]) / 2
    return offsets, np.vstack([(up - down)[:size] / 2, hessian.reshape(size * size, -1)]).T


_STENCILS = tuple(_stencil(size) for size in (1, 2, 3))


def slopes(
    function: Function, x: Floats, step: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats, Floats]:
    """The value, gradient and Hessian at each row of `x`, from points inside the box."""
    count, size = x.shape
    offsets, weights = _STENCILS[size - 1]
    centre = np.minimum(np.maximum(x, low + step), high - step)
    points = np.concatenate([x[:, None], centre[:, None] + offsets * step[:, None]], axis=1)
    values = function(points.reshape(-1, size)).reshape(count, -1)
    found = (values[:, 1:] - values[:, 1:2]) @ weights
    found[~np.isfinite(found)] = 0
    hessian = found[:, size:].reshape(count, size, size) / (step[:, None] * step[:, :, None])
    gradient = found[:, :size] / step + (hessian @ (x - centre)[..., None])[..., 0]
    return values[:, 0], gradient, hessian


def climb(
    function: Function,
    starts: Floats,
    box: tuple[Floats, Floats],
    tolerance: float,
    held: Mask | None = None,
    most_steps: int = MOST_STEPS,
) -> tuple[Floats, Floats, Mask]:
    """Climb from each start. Return the ends, their values, and which of them settled.

    Coordinates that are `held` do not move. Without any, starts that cannot win are given up.
    """
    low, high = box
    x = starts.copy()
    step = np.full(x.shape, _STEP)
    value, gradient, hessian = slopes(function, x, step, low, high)
    radius = np.ones(len(x))
    moving = value > -np.inf
    fixed = np.zeros(x.shape, bool) if held is None else held
    for turn in range(most_steps):
        move, gain = _move(x <= low, x >= high, fixed, gradient, hessian, radius)
        # So near a peak the next move is all but exact, and needs no check.
        length = np.sqrt((move * move).sum(axis=1))
        near = (length < np.minimum(_NEAR, radius / 10)) & (gain < 1e-5)
        moving &= (gain > tolerance) & ~near
        if held is None and turn > 2:
            moving &= value + 300 * gain >= value.max()
        rows = np.flatnonzero(moving)
        if not len(rows):
            last = np.minimum(np.maximum(x + move * near[:, None], low), high)
            return last, value + gain * near, ~moving
        here, move = x[rows], move[rows]
        # Stop at the first side of the box, exactly on it.
        side = np.where(move > 0, high, low)
        room = np.where(move != 0, (side - here) / move, np.inf)
        part = np.minimum(room.min(axis=1, keepdims=True), 1)
        trial = np.where(room <= part, side, here + part * move)
        # A sharp peak needs finer differences.
        sharpness = np.abs(hessian[rows].diagonal(0, 1, 2))
        step = np.minimum(_STEP, np.sqrt(max(1e-4, 100 * tolerance) / sharpness))
        reached, slope, bend = slopes(function, trial, np.maximum(step, 1e-9), low, high)
        rise = reached - value[rows]
        better = rise > np.where(part[:, 0] < 1, -tolerance, 0)
        length = length[rows] * part[:, 0]
        good = better & (rise >= 0.3 * gain[rows] * part[:, 0] - tolerance)
        radius[rows] = np.where(good, np.maximum(radius[rows], 2 * length), length / 3)
        taken = rows[better]
        x[taken], value[taken] = trial[better], reached[better]
        gradient[taken], hessian[taken] = slope[better], bend[better]
    return x, value, ~moving


def _move(
    at_low: Mask, at_high: Mask, fixed: Mask, gradient: Floats, hessian: Floats, radius: Floats
) -> tuple[Floats, Floats]:
    """The best move of the quadratic model within `radius`, and what it should gain."""
    stuck = fixed | (at_low & (gradient <= 0)) | (at_high & (gradient >= 0))
    while True:
        free = ~stuck
        bends, turns = np.linalg.eigh(-hessian * (free[:, None] & free[:, :, None]))
        pull = ((gradient * free)[:, None] @ turns)[:, 0]
        along = pull / np.maximum(np.maximum(bends, np.abs(pull) / radius[:, None]), 1e-12)
        move = (turns @ along[..., None])[..., 0] * free
        blocked = (at_low & (move < 0)) | (at_high & (move > 0))
        if not blocked.any():
            return move, (along * (pull - bends * along / 2)).sum(axis=1)
        stuck |= blocked
