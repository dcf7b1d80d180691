"""Which curve gives the estimates, and which others the log cannot rule out."""

from collections.abc import Sequence

import numpy as np

from domain.curves.families.two_classes import HYPEREXPONENTIAL, LAPRIE
from domain.curves.fitting import Fit
from domain.curves.profile_likelihood import likelihood_drop
from domain.numerics.arrays import quietly

_CLOSE_AIC = 4
# Multiples of one curve's drop in log-likelihood. tests/benchmarks/coverage.py checks them.
_REACH = 1.45  # below the best curve, after a point for each parameter
_TWO_CLASS_REACH = 1.0  # less, as a second class can hide an endless trickle behind any log
_OWN_REACH = 1.2  # below a curve's own peak


def eligible(ranking: Sequence[Fit]) -> list[Fit]:
    """Laprie's curve is one sudden drop in the rate, so it wins on any log that ends in a lull."""
    return [one for one in ranking if one.model is not LAPRIE]


def close_fits(ranking: Sequence[Fit], scatter: float) -> list[Fit]:
    """Those that the log cannot tell from the best that may be chosen, as in QAIC."""
    worst = min((one.aic for one in eligible(ranking)), default=-np.inf) + _CLOSE_AIC * scatter
    return [one for one in ranking if one.aic <= worst + 1e-5]


def automatic(ranking: Sequence[Fit], scatter: float) -> Fit | None:
    """The best fit, passing over those that read a lull as perfection if a close one does not."""
    close = eligible(close_fits(ranking, scatter))
    return min(close, key=_is_perfect, default=None)


def plausible(
    ranking: Sequence[Fit], chosen: Fit, scatter: float, confidence: float
) -> list[tuple[Fit, float]]:
    """Each curve that the default bounds take in, and how far below its peak they reach."""

    def merit(fit: Fit) -> float:
        return fit.log_likelihood - scatter * fit.model.size

    best, drop = max(map(merit, eligible(ranking))), scatter * likelihood_drop(confidence)
    found = [(chosen, _OWN_REACH * drop)]
    for fit in ranking:
        reach = _TWO_CLASS_REACH if fit.model in (HYPEREXPONENTIAL, LAPRIE) else _REACH
        left = min(reach * drop - (best - merit(fit)), _OWN_REACH * drop)
        if left > 0 and fit is not chosen:
            found.append((fit, left))
    return found


@quietly
def _is_perfect(fit: Fit) -> bool:
    """Is its rate now under one failure in the length of the log, which no such log can show?"""
    return bool(fit.curves.rate_ahead(np.zeros(1))[0, 0] * fit.samples.fine.end < 1)
