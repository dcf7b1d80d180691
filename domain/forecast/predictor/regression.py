"""Many Bayesian Poisson regressions of the same counts, fitted at once."""

from dataclasses import dataclass

import numpy as np

from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins


@dataclass(frozen=True, eq=False)
class Regressions:
    """The first axis of each array is the model."""

    coefficients: Floats
    covariance: Floats
    means: Floats  # the failures expected in each bin
    evidence: Floats  # log marginal likelihood, up to a shared constant

    def at(self, terms: Floats) -> tuple[Floats, Floats]:
        """The mean and variance of these sums of terms: models by points by terms."""
        variance = ((terms @ self.covariance) * terms).sum(axis=2)
        return (terms @ self.coefficients[..., None])[..., 0], np.maximum(variance, 1e-12)


def regress(bins: Bins, terms: Floats, weights: Floats, steps: int = 6) -> Regressions:
    """Fit log(rate / mean rate) = terms @ coefficients, each standard normal beforehand.

    `terms` is models by bins by terms. A bin's weight is 1 over its scatter. The number of
    Newton steps is fixed, so that the answer never hangs on a tolerance.
    """
    counts, exposure = bins.counts, bins.widths * (bins.failures + 0.5)
    across, prior = terms.transpose(0, 2, 1), np.eye(terms.shape[2])
    means = np.broadcast_to(0.9 * counts + 0.1 * exposure, terms.shape[:2])
    level = np.log(means / exposure)
    for _ in range(steps):
        precision = (across * (weights * means)[:, None]) @ terms + prior
        pull = across @ (weights * (means * level + counts - means))[..., None]
        coefficients = np.linalg.solve(precision, pull)
        level = np.clip((terms @ coefficients)[..., 0], -60, 30)
        means = exposure * np.exp(level)
    fit = (weights * (counts * level - means)).sum(axis=1)
    cost = (coefficients**2).sum(axis=(1, 2)) + np.linalg.slogdet(precision)[1]
    covariance = np.asarray(np.linalg.inv(precision), float)
    return Regressions(np.asarray(coefficients[..., 0], float), covariance, means, fit - cost / 2)


def scatter(counts: Floats, means: Floats, used: float) -> float:
    """Variance over mean around a fit that used this many terms. Chance alone gives 1."""
    squares = ((counts - means) ** 2 / (means + 0.3)).sum()
    chance = (means / (means + 0.3)).sum() * max(0.0, 1 - used / len(counts))
    return float((squares + 2) / (chance + 2))
