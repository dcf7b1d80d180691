"""Pearson's chi-square test of a fit: the one test that serves both times and counts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from domain.growth.arrays import Array, quietly
from domain.growth.inference.best_fit import Fit
from domain.growth.sample import Samples

POOR_FIT = 0.05  # a p-value below this rejects a fit
_SLICES = 300
_LEAST_EXPECTED = 5


@dataclass(frozen=True)
class Goodness:
    p_value: float
    dispersion: float  # chi-square over its degrees of freedom: about 1 for a Poisson process

    @property
    def is_poor(self) -> bool:
        return self.p_value < POOR_FIT


def _slice_ends(samples: Samples) -> Array:
    """Times at which to compare a fit with the log, in the log's unit. The last is its end."""
    history = samples.history
    if history.grouped:
        return history.block_ends(_SLICES)
    # An odd start keeps failures at round times off the edges.
    inner = np.linspace(0.0577, 0.9973, _SLICES) ** 2 * samples.exact.unit
    return np.append(inner, history.end)


@quietly
def goodness(fit: Fit) -> Goodness | None:
    exact = fit.samples.exact
    return pearson(
        fit.samples, lambda ends: fit.paths.exposure(exact, ends / exact.unit)[0], fit.law.size
    )


@quietly
def pearson(samples: Samples, mean: Callable[[Array], Array], fitted: int) -> Goodness | None:
    """Of a curve with so many `fitted` parameters. None if there are too few failures.

    The slices are pooled into cells that expect equally many.
    """
    n = samples.exact.failures
    cells = int(min(n / _LEAST_EXPECTED, 2 * n**0.4, _SLICES / 4))
    ends = _slice_ends(samples)
    expected = mean(ends)
    cuts, last = [], 0.0
    for row, total in enumerate(expected.tolist()):
        enough = total - last >= 0.9 * max(n / max(cells, 1), _LEAST_EXPECTED)
        if enough and expected[-1] - total >= _LEAST_EXPECTED:
            cuts.append(row)
            last = total
    cuts.append(len(ends) - 1)
    freedom = len(cuts) - fitted
    if freedom < 1:
        return None
    seen = np.diff(samples.history.found_by(ends[cuts]), prepend=0.0)
    due = np.diff(expected[cuts], prepend=0.0)
    statistic = float(np.nansum((seen - due) ** 2 / due))
    return Goodness(float(chdtrc(freedom, statistic)), statistic / freedom)
