"""Fewer points for a plot, however long the log."""

import numpy as np
from numpy.typing import NDArray


def thinned(values: NDArray[np.float64], most: int) -> NDArray[np.float64]:
    """At most so many values, evenly picked, with the first and the last."""
    picks = np.linspace(0, len(values) - 1, min(len(values), most))
    return values.take(picks.round().astype(np.intp))
