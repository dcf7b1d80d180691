"""The past rate, by Bayesian model averaging: each shape is fitted and weighed by its evidence."""

from dataclasses import dataclass

import numpy as np

from domain.forecast.predictor import shapes
from domain.forecast.predictor.bins import COARSE_BINS
from domain.forecast.predictor.draws import AHEAD, normal_cdf
from domain.forecast.predictor.regression import Regressions, pearson_dispersion, regress
from domain.numerics.arrays import Floats
from domain.numerics.binning import Bins

# The prior probability of each family of shapes, which its models share equally.
_PRIORS = {"curve": 0.6, "change_point": 0.15, "random_walk": 0.25}
# About how many parameters a fit of each family uses up.
_PARAMETERS = {"curve": 2, "change_point": 4, "random_walk": 6}
_SLOPE_SPAN = 0.2  # the slope now is taken over this share of the log's age
_MOST_VARIANCE = 9  # of a log rate, or one vague model would swamp the average far ahead
# No shape is trusted to better than 2% in a bin, or 20% in the first, where curves can be steep.
_SHAPE_ERROR = 0.02
_FIRST_BIN_SHAPE_ERROR = 0.2


@dataclass(frozen=True, eq=False)
class PastRate:
    """Log rates are relative to the log's mean rate."""

    bins: Bins
    means: Floats  # the failures expected in each bin
    dispersion: float  # around the most flexible shapes; Poisson counts give 1
    log_posterior: dict[str, float]  # of each family of shapes
    residual_dispersion: dict[str, float]  # around each family's fit
    log_rates: Floats  # at each of AHEAD, if the shapes go on
    log_rate_sds: Floats
    slope: float  # of the log rate now, per length of the log
    slope_sd: float
    chance_falling: float
    change_point: int  # the edge at which a jump is likeliest
    change_point_means: Floats  # as `means`, with that jump

    @property
    def rate_now(self) -> float:
        """Failures per length of the log, at its end."""
        return float(np.exp(self.log_rates[0]) * (self.bins.failures + 0.5))


def fit_past_rate(fine: Bins) -> PastRate:
    bins = fine.merged(COARSE_BINS)
    terms_in_bins, terms_ahead = _design_matrices(bins)
    flexible = (terms_in_bins["change_point"], terms_in_bins["random_walk"])
    dispersion = max(1.0, min(_dispersion_around_best(bins, terms) for terms in flexible))
    weights = _bin_weights(bins, dispersion)

    fits, log_odds, family_log_odds, residual_dispersion = {}, {}, {}, {}
    for family, prior in _PRIORS.items():
        fit = fits[family] = regress(bins, terms_in_bins[family], weights)
        log_odds[family] = fit.log_evidence + np.log(prior / len(fit.log_evidence))
        family_log_odds[family] = np.logaddexp.reduce(log_odds[family])
        means = np.exp(log_odds[family] - family_log_odds[family]) @ fit.means
        residual_dispersion[family] = pearson_dispersion(bins.counts, means, _PARAMETERS[family])
    log_total = np.logaddexp.reduce(list(family_log_odds.values()))
    posterior = np.exp(np.concatenate(list(log_odds.values())) - log_total)

    # A row a model. The columns are the log rates at AHEAD, and last the slope now.
    extrapolations = [_extrapolated(fits[family], terms_ahead[family]) for family in fits]
    estimates, variances = np.concatenate(extrapolations, axis=1)
    estimates[:, :-1] = _bounded(estimates[:, :-1], bins.failures)
    average = posterior @ estimates
    sds = np.sqrt(posterior @ (np.minimum(variances, _MOST_VARIANCE) + (estimates - average) ** 2))
    chances_falling = normal_cdf(-estimates[:, -1] / np.sqrt(variances[:, -1]))

    best_change_point = _best(log_odds["change_point"])
    return PastRate(
        bins=bins,
        means=posterior @ np.concatenate([fit.means for fit in fits.values()]),
        dispersion=dispersion,
        log_posterior={family: odds - log_total for family, odds in family_log_odds.items()},
        residual_dispersion=residual_dispersion,
        log_rates=average[:-1],
        log_rate_sds=sds[:-1],
        slope=float(average[-1]),
        slope_sd=float(sds[-1]),
        chance_falling=float(posterior @ chances_falling),
        change_point=best_change_point + 1,
        change_point_means=fits["change_point"].means[best_change_point],
    )


def _design_matrices(bins: Bins) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Each family's terms in the bins; and at AHEAD, followed by the end of the slope's span."""
    size = len(bins.counts)
    times = np.concatenate([bins.middles, 1 + AHEAD, [1 + _SLOPE_SPAN]])
    families = {
        "curve": shapes.curves(times),
        "change_point": shapes.change_points(times, bins.edges),
        "random_walk": shapes.random_walks(times),
    }
    if size == 1:  # there is no inner edge to jump at
        families["change_point"] = families["curve"]
    in_bins = {family: terms[:, :size] for family, terms in families.items()}
    ahead = {family: terms[:, size:] for family, terms in families.items()}
    return in_bins, ahead


def _bin_weights(bins: Bins, dispersion: float) -> Floats:
    """1 over each bin's dispersion, to which the error of the shapes adds."""
    relative_variance = np.full(len(bins.counts), _SHAPE_ERROR**2)
    if len(bins.counts) > 3:  # with fewer, the first bin cannot be spared
        relative_variance[0] = _FIRST_BIN_SHAPE_ERROR**2
    return np.asarray(1 / (dispersion + relative_variance * bins.counts))


def _dispersion_around_best(bins: Bins, terms: Floats) -> float:
    """From a rough fit, allowing for its effective parameters and one more for choosing it."""
    fit = regress(bins, terms, _bin_weights(bins, 1.0), steps=3)
    best = _best(fit.log_evidence)
    effective_parameters = terms.shape[2] - np.trace(fit.covariance[best])
    return pearson_dispersion(bins.counts, fit.means[best], effective_parameters + 1)


def _best(log_odds: Floats) -> int:
    """Rounded first, so that a tie falls the same way in every unit of time."""
    return int(log_odds.round(6).argmax())


def _extrapolated(fit: Regressions, terms_ahead: Floats) -> Floats:
    """The means and variances of the log rates at AHEAD, and last of the slope now."""
    slope_terms = (terms_ahead[:, -1:] - terms_ahead[:, :1]) / _SLOPE_SPAN
    return np.array(fit.at(np.concatenate([terms_ahead[:, :-1], slope_terms], axis=1)))


def _bounded(log_rates: Floats, failures: float) -> Floats:
    """Log rates at AHEAD that neither explode nor sink below what could ever be noticed."""
    # The floor adds up to a hundredth of a failure over all time.
    floor = np.log(0.01 / (failures + 0.5)) - 2 * np.log1p(AHEAD)
    # The ceiling rises as age ** 4, for three more lengths of the log.
    ceiling = log_rates[..., :1] + 4 * np.log1p(np.minimum(AHEAD, 3))
    return np.asarray(np.maximum(np.minimum(log_rates, ceiling), floor))
