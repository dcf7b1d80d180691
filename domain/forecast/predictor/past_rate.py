"""What the past says: every shape is fitted to the log, and weighed by its evidence."""

from dataclasses import dataclass

import numpy as np

from domain.forecast.predictor import shapes
from domain.forecast.predictor.bins import COARSE
from domain.forecast.predictor.draws import AHEAD, normal_share
from domain.forecast.predictor.regression import Regressions, regress, scatter
from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins

FAMILY_PRIOR = (0.6, 0.15, 0.25)  # curves, steps, walks
RECENT = 0.2  # the slope now is taken over this share of the log


@dataclass(frozen=True, eq=False)
class PastRate:
    """Rates are logarithms, relative to the log's mean rate."""

    bins: Bins
    means: Floats  # the failures expected in each bin
    scatter: float  # around the most flexible shapes; 1 is chance alone
    evidence: Floats  # of curves, steps and walks
    misfits: Floats  # the scatter around the best of each
    ahead: Floats  # the rate at each of AHEAD, if the shapes go on
    doubt: Floats  # its standard deviation
    slope: float
    slope_doubt: float
    falling: float
    step: int  # the edge at which a jump is likeliest
    step_means: Floats  # as `means`, with that jump

    @property
    def now(self) -> float:
        """Failures per length of the log, at its end."""
        return float(np.exp(self.ahead[0]) * (self.bins.failures + 0.5))


def read_past(fine: Bins) -> PastRate:
    bins = fine.merged(COARSE)
    size = len(bins.counts)
    times = np.concatenate([bins.middles, 1 + AHEAD, [1 + RECENT]])
    families = [shapes.curves(times), shapes.steps(times, bins.edges), shapes.walks(times)]
    if size == 1:
        families[1] = families[0]
    noise = max(1.0, min(_least_scatter(bins, terms[:, :size]) for terms in families[1:]))
    weights = _weights(bins, noise)
    fits = [regress(bins, terms[:, :size], weights) for terms in families]
    odds = [
        fit.evidence + np.log(prior / len(fit.evidence))
        for fit, prior in zip(fits, FAMILY_PRIOR, strict=True)
    ]
    evidence = np.array([np.logaddexp.reduce(one) for one in odds])
    total = np.logaddexp.reduce(evidence)
    shares = np.exp(np.concatenate(odds) - total)
    means, variances = np.concatenate(
        [_onward(fit, terms[:, size:]) for fit, terms in zip(fits, families, strict=True)], axis=1
    )
    means[:, :-1] = _bounded(means[:, :-1], bins.failures)
    mean = shares @ means
    doubt = np.sqrt(shares @ (np.minimum(variances, 9) + (means - mean) ** 2))
    misfits = [
        scatter(bins.counts, np.exp(one - whole) @ fit.means, used)
        for fit, one, whole, used in zip(fits, odds, evidence, (2, 4, 6), strict=True)
    ]
    step = int(odds[1].round(6).argmax())
    return PastRate(
        bins,
        shares @ np.concatenate([fit.means for fit in fits]),
        noise,
        evidence - total,
        np.array(misfits),
        mean[:-1],
        doubt[:-1],
        float(mean[-1]),
        float(doubt[-1]),
        float(shares @ normal_share(-means[:, -1] / np.sqrt(variances[:, -1]))),
        step + 1,
        fits[1].means[step],
    )


def _weights(bins: Bins, noise: float) -> Floats:
    """No shape is trusted to better than 2% in a bin, or 20% in the first, which can be steep."""
    error = np.full(len(bins.counts), 0.02**2)
    if len(error) > 3:
        error[0] = 0.2**2
    return np.asarray(1 / (noise + error * bins.counts))


def _bounded(levels: Floats, failures: float) -> Floats:
    """Rates at AHEAD that neither explode nor sink below what could ever be noticed."""
    floor = np.log(0.01 / (failures + 0.5)) - 2 * np.log1p(AHEAD)
    ceiling = levels[..., :1] + 4 * np.log1p(np.minimum(AHEAD, 3))
    return np.asarray(np.maximum(np.minimum(levels, ceiling), floor))


def _least_scatter(bins: Bins, terms: Floats) -> float:
    """Around the best of these shapes, allowing for the terms that it used up and for choosing."""
    fit = regress(bins, terms, _weights(bins, 1.0), steps=3)
    best = int(fit.evidence.round(6).argmax())
    used = terms.shape[2] - np.trace(fit.covariance[best])
    return scatter(bins.counts, fit.means[best], used + 1)


def _onward(fit: Regressions, terms: Floats) -> Floats:
    """The means and variances of the rates at AHEAD, and last of the slope now."""
    slope = (terms[:, -1:] - terms[:, :1]) / RECENT
    return np.array(fit.at(np.concatenate([terms[:, :-1], slope], axis=1)))
