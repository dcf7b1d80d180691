"""Array types, and a few functions of arrays that stay accurate at their limits."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# Limits are reached on purpose here: ln 0, 1/0 and overflow all stand for an open end.
quietly = np.errstate(all="ignore")


def softplus(z: Floats) -> Floats:
    """ln(1 + e^z), for any z."""
    result: Floats = np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))
    return result


def decay_integral(rate: Floats, width: Floats | float) -> Floats:
    """The integral of e^(-rate·u) from 0 to `width`; exact for a tiny rate as well."""
    return -np.expm1(-rate * width) / rate


def log_gap(log_high: Floats, log_low: Floats) -> Floats:
    """ln(high - low), from the two logarithms."""
    return log_high + np.log(-np.expm1(np.fmin(log_low - log_high, 0)))


def widths(edges: Floats) -> Floats:
    return edges[..., 1:] - edges[..., :-1]


def peaks(values: Floats, most: int) -> Indices:
    """Flat indices of the highest local maxima of a grid of values, the best first."""
    top = values > -np.inf
    for axis in range(values.ndim):
        along, marks = values.swapaxes(0, axis), top.swapaxes(0, axis)
        marks[1:] &= along[1:] > along[:-1]
        marks[:-1] &= along[:-1] >= along[1:]
    found = np.flatnonzero(top)
    return found[np.argsort(-values.ravel()[found], kind="stable")[:most]]


def thinned(values: Floats, most: int) -> Floats:
    """At most so many values, evenly picked, with the first and the last."""
    picks = np.linspace(0, len(values) - 1, min(len(values), most))
    return values.take(picks.round().astype(np.intp))
