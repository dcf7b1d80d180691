"""Many Bayesian Poisson regressions of the same counts, fitted at once."""

from dataclasses import dataclass

import numpy as np

from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins

_LOG_RATE_LIMITS = (-60, 30)  # keep exp() finite and above 0 when a Newton step overshoots


@dataclass(frozen=True, eq=False)
class Regressions:
    """Laplace approximations of the posteriors. The first axis of each array is the model."""

    coefficients: Floats
    covariance: Floats
    means: Floats  # the failures expected in each bin
    log_evidence: Floats  # log marginal likelihood, up to a shared constant

    def at(self, terms: Floats) -> tuple[Floats, Floats]:
        """The posterior mean and variance of these sums of terms: models by points by terms."""
        mean = (terms @ self.coefficients[..., None])[..., 0]
        variance = ((terms @ self.covariance) * terms).sum(axis=2)
        return mean, np.maximum(variance, 1e-12)  # a steady rate's slope has none to divide by


def regress(bins: Bins, terms: Floats, weights: Floats, steps: int = 6) -> Regressions:
    """Fit log(rate / mean rate) = terms @ coefficients, each standard normal beforehand.

    `terms` is models by bins by terms. A bin's weight is 1 over its dispersion. The number of
    Newton steps is fixed, so that the answer never hangs on a tolerance.
    """
    counts = bins.counts
    exposure = bins.widths * (bins.failures + 0.5)
    transposed = terms.transpose(0, 2, 1)
    prior_precision = np.eye(terms.shape[2])
    # Start at the counts, moved a little towards the mean so that an empty bin has a logarithm.
    means = np.broadcast_to(0.9 * counts + 0.1 * exposure, terms.shape[:2])
    log_rates = np.log(means / exposure)
    for _ in range(steps):  # iteratively reweighted least squares
        precision = (transposed * (weights * means)[:, None]) @ terms + prior_precision
        weighted_response = weights * (means * log_rates + counts - means)
        coefficients = np.linalg.solve(precision, transposed @ weighted_response[..., None])
        log_rates = np.clip((terms @ coefficients)[..., 0], *_LOG_RATE_LIMITS)
        means = exposure * np.exp(log_rates)
    log_likelihood = (weights * (counts * log_rates - means)).sum(axis=1)
    penalty = (coefficients**2).sum(axis=(1, 2)) + np.linalg.slogdet(precision).logabsdet
    return Regressions(
        coefficients=np.asarray(coefficients[..., 0], float),
        covariance=np.asarray(np.linalg.inv(precision), float),
        means=means,
        log_evidence=log_likelihood - penalty / 2,
    )


def pearson_dispersion(counts: Floats, means: Floats, parameters: float) -> float:
    """Variance over mean around a fit with so many parameters. Poisson counts give 1."""
    variances = means + 0.3  # or one failure in a bin that expects none would outweigh the rest
    chi_square = ((counts - means) ** 2 / variances).sum()
    degrees_of_freedom = (means / variances).sum() * max(0.0, 1 - parameters / len(counts))
    return shrunk_dispersion(chi_square, degrees_of_freedom)


def shrunk_dispersion(chi_square: float, degrees_of_freedom: float) -> float:
    """Their ratio, with two more degrees of freedom at 1, so a sparse log counts as Poisson."""
    return float((chi_square + 2) / (degrees_of_freedom + 2))
