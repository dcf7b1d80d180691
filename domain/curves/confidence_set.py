"""The curves and parameters that a log leaves possible, and the range of anything over them."""

from collections.abc import Callable, Sequence

import numpy as np

from domain.core.memo import Memo
from domain.curves.families.growth_model import Curves
from domain.curves.profile_likelihood import Bounded, envelope
from domain.numerics.arrays import Floats


class ConfidenceSet:
    """One boundary for each curve. The first row of the first is the chosen fit."""

    def __init__(self, boundaries: Sequence[Curves]) -> None:
        self.boundaries = boundaries
        self.memo = Memo()  # for answers that take a search

    def over(self, quantity: Callable[[Curves], Floats]) -> Floats:
        return np.vstack([quantity(boundary) for boundary in self.boundaries])

    def bounded(self, quantity: Callable[[Curves], Floats]) -> Bounded:
        return Bounded.of(self.over(quantity))

    def band(self, quantity: Callable[[Curves], Floats]) -> tuple[Floats, Floats, Floats]:
        return envelope(self.over(quantity))


def outline_quantities(curves: Curves) -> dict[str, Floats]:
    """Quantities that draw the search of a region to the curves with the extreme futures."""
    end = curves.sample.end
    return {
        "remaining": curves.remaining(),
        "rate now": curves.rate_ahead(np.zeros(1)),
        "rate later": curves.rate_ahead(np.array([end])),
    }


def detailed_quantities(curves: Curves) -> dict[str, Floats]:
    """The same for a curve that stands alone, with its parameters and its past."""
    end = curves.sample.end
    return {
        **curves.parameters(),
        **outline_quantities(curves),
        "soon": curves.ahead(np.array([0.2 * end])),
        "rate soon": curves.rate_ahead(np.array([0.35 * end])),
        "rate far": curves.rate_ahead(np.array([4 * end])),
        "early rate": curves.rate(np.array([0.05])),
        "middle rate": curves.rate(np.array([0.4])),
    }
