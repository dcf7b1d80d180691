"""The curves and parameters that a log leaves possible, and the range of anything over them."""

from collections.abc import Callable, Sequence

import numpy as np

from domain.growth.arrays import Array
from domain.growth.curves.law import Paths
from domain.growth.inference.profile_region import Bounded, envelope
from domain.memo import Memo


class CurveSet:
    """One rim for each curve. The first row of the first is the chosen fit."""

    def __init__(self, rims: Sequence[Paths]) -> None:
        self.rims = rims
        self.memo = Memo()  # for answers that take a search

    def over(self, quantity: Callable[[Paths], Array]) -> Array:
        return np.vstack([quantity(rim) for rim in self.rims])

    def bounded(self, quantity: Callable[[Paths], Array]) -> Bounded:
        return Bounded.of(self.over(quantity))

    def band(self, quantity: Callable[[Paths], Array]) -> tuple[Array, Array, Array]:
        return envelope(self.over(quantity))


def rough_course(paths: Paths) -> dict[str, Array]:
    """Quantities that draw the search of a region to the curves with the extreme futures."""
    end = paths.sample.end
    return {
        "remaining": paths.remaining(),
        "rate now": paths.rate_ahead(np.zeros(1)),
        "rate later": paths.rate_ahead(np.array([end])),
    }


def fine_course(paths: Paths) -> dict[str, Array]:
    """The same for a curve that stands alone, with its parameters and its past."""
    end = paths.sample.end
    return {
        **paths.parameters(),
        **rough_course(paths),
        "soon": paths.ahead(np.array([0.2 * end])),
        "rate soon": paths.rate_ahead(np.array([0.35 * end])),
        "rate far": paths.rate_ahead(np.array([4 * end])),
        "early rate": paths.rate(np.array([0.05])),
        "middle rate": paths.rate(np.array([0.4])),
    }
