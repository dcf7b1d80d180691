"""Newton's method from many starts at once. A `StepRule` says how far each step goes.

One call of the function serves every start and every finite difference. At these sizes the cost
of a call is nearly all overhead, which is why this is much faster than a general optimiser.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from domain.numerics.arrays import Floats, Indices, Mask


@dataclass(eq=False)
class Points:
    """A function at some points. Every field has a row for each."""

    x: Floats
    value: Floats
    gradient: Floats
    curvature: Floats  # minus the Hessian


P = TypeVar("P", bound=Points)


class StepRule(Protocol[P]):
    def unsettled(self, best: P, turn: int) -> Indices:
        """The rows that are worth another step."""

    def trial(self, best: P, rows: Indices) -> P:
        """The function one step on from each of them."""

    def accepts(self, best: P, rows: Indices, trial: P) -> Mask:
        """Which of those steps to take. The length of the next is set by how they went."""


def maximise(best: P, rule: StepRule[P], most_steps: int) -> None:
    """Move each of the points to a local maximum, in place."""
    for turn in range(most_steps):
        rows = rule.unsettled(best, turn)
        if not len(rows):
            return
        trial = rule.trial(best, rows)
        better = rule.accepts(best, rows, trial)
        taken = rows[better]
        for name, kept in vars(best).items():
            kept[taken] = getattr(trial, name)[better]


class DampedSteps(Generic[P]):
    """For a function with exact derivatives and no bounds. Only `free` coordinates move."""

    _LEAST_GAIN = 1e-9
    _LONGEST = 2.0  # in any one coordinate

    def __init__(
        self, evaluate: Callable[[Floats, Indices], P], free: Mask, give_up: Callable[[P], Mask]
    ) -> None:
        self._evaluate, self._free, self._give_up = evaluate, free, give_up
        self._rows: Indices = np.arange(len(free))
        self._damping = np.ones(len(free))

    def unsettled(self, best: P, turn: int) -> Indices:
        rows = self._rows
        # With the sizes of the eigenvalues, the step is uphill even where it is not concave.
        eigenvalues, axes = np.linalg.eigh(best.curvature[rows])
        pull = (best.gradient[rows][:, None, :] @ axes)[:, 0]
        along = pull / np.maximum(np.abs(eigenvalues), 1e-12)
        step = (axes @ along[:, :, None])[:, :, 0] * self._free[rows]
        gain = (step * best.gradient[rows]).sum(axis=1) * self._damping[rows]
        going = (gain > self._LEAST_GAIN) & ~self._give_up(best)[rows]
        self._rows, self._step = rows[going], step[going]
        return np.asarray(self._rows)

    def trial(self, best: P, rows: Indices) -> P:
        shortened = np.minimum(1, self._LONGEST / np.abs(self._step).max(axis=1))
        step = self._step * (self._damping[rows] * shortened)[:, None]
        return self._evaluate(best.x[rows] + step, rows)

    def accepts(self, best: P, rows: Indices, trial: P) -> Mask:
        better = (trial.value > best.value[rows]) & np.isfinite(trial.curvature.sum(axis=(1, 2)))
        damping = self._damping[rows]
        self._damping[rows] = np.where(better, np.minimum(2 * damping, 1), damping / 4)
        return np.asarray(better)
