"""Pearson's chi-square test of a fit: the one test that serves both times and counts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from domain.curves.fitting import Fit
from domain.curves.sample import Samples
from domain.numerics.arrays import Floats, quietly

_POOR_BELOW = 0.05  # a p-value
_SLICES = 300
_LEAST_EXPECTED = 5


@dataclass(frozen=True)
class GoodnessOfFit:
    p_value: float
    dispersion: float  # chi-square over its degrees of freedom: about 1 for a Poisson process

    @property
    def is_poor(self) -> bool:
        return self.p_value < _POOR_BELOW


def _slice_ends(samples: Samples) -> Floats:
    """Times at which to compare a fit with the log, in the log's unit. The last is its end."""
    observed = samples.observed
    if observed.grouped:
        return observed.equal_ends(_SLICES)
    # An odd start keeps failures at round times off the edges.
    inner = np.linspace(0.0577, 0.9973, _SLICES) ** 2 * samples.exact.unit
    return np.append(inner, observed.end)


@quietly
def goodness_of_fit(fit: Fit) -> GoodnessOfFit | None:
    exact = fit.samples.exact
    return pearson(
        fit.samples, lambda ends: fit.curves.exposure(exact, ends / exact.unit)[0], fit.model.size
    )


@quietly
def pearson(
    samples: Samples, mean: Callable[[Floats], Floats], fitted: int
) -> GoodnessOfFit | None:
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
    seen = samples.observed.counts_until(ends[cuts])
    due = np.diff(expected[cuts], prepend=0.0)
    statistic = float(np.nansum((seen - due) ** 2 / due))
    return GoodnessOfFit(float(chdtrc(freedom, statistic)), statistic / freedom)
