"""Logarithms of the integrals of a few rates, from each edge to the next.

Each stays accurate where a textbook difference of two CDFs would cancel or underflow.
"""

import math

import numpy as np
from scipy.special import erfcx, gammainc, gammaincc, gammaln, hyp1f1

from domain.numerics.arrays import Floats, decay_integral, log_gap, widths


def exponential(edges: Floats, b: Floats) -> Floats:
    """Of e^(-bu), for b > 0."""
    return np.log(decay_integral(b, widths(edges))) - b * edges[..., :-1]


def bell(edges: Floats, b: Floats, q: Floats) -> Floats:
    """Of e^(-bu - qu²/2). Mills' ratio keeps it exact as q tends to 0."""
    root = np.sqrt(2 * q)
    z = (b + q * edges) / root
    height = -edges * (b + q * edges / 2)
    tail = height + np.log(erfcx(np.abs(z)))  # from each edge, away from the peak
    left, right = tail[..., :-1], tail[..., 1:]
    steps = log_gap(np.maximum(left, right), np.minimum(left, right))
    holds_peak = (z[..., :-1] < 0) & (z[..., 1:] >= 0)
    if holds_peak.any():  # one step of a row at most
        peak = np.broadcast_to((b / root) ** 2, steps.shape)[holds_peak]
        tails = np.exp(left[holds_peak] - peak) + np.exp(right[holds_peak] - peak)
        steps[holds_peak] = peak + np.log(2 - tails)
    return steps + np.log(math.sqrt(math.pi) / root)


def gamma(edges: Floats, k: Floats, b: Floats) -> Floats:
    """Of u^(k-1)·e^(-bu)."""
    x = b * edges
    lower = gammainc(k, x)
    below = np.log(lower)
    late, early = lower > 0.999, (lower < 1e-280) & (x > 0)
    if late.any():
        below[late] = np.log1p(-gammaincc(np.broadcast_to(k, x.shape)[late], x[late]))
    if early.any():
        a, z = np.broadcast_to(k, x.shape)[early], x[early]
        below[early] = a * np.log(z) - z - gammaln(a + 1) + np.log(hyp1f1(1, a + 1, z))
    steps: Floats = log_gap(below[..., 1:], below[..., :-1]) + (gammaln(k) - k * np.log(b))
    return steps
