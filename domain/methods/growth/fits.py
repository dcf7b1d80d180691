"""Every model fitted to one log. No horizon or target changes this, so it is done once and kept."""

import math
from functools import cached_property, partial

from domain.core.contract import Progress
from domain.core.data import FailureLog
from domain.core.errors import InputError
from domain.core.memo import Memo
from domain.curves.confidence_set import ConfidenceSet, detailed_quantities, outline_quantities
from domain.curves.families.growth_model import MOST_UNSEEN
from domain.curves.fitting import MODELS, Fit, NoFit, fit, ranked
from domain.curves.goodness_of_fit import GoodnessOfFit, goodness_of_fit
from domain.curves.profile_likelihood import Region, likelihood_drop, profile_region
from domain.curves.sample import Samples
from domain.methods.growth import selection
from domain.numerics.binning import CumulativeCounts
from domain.numerics.trend_test import SIGNIFICANT, Trend, late_factor, trend

_HELD_OUT = 0.2
_RIVAL_EFFORT = 0.2  # among many curves, the last digits of one's bounds do not matter


class LogFits:
    def __init__(self, log: FailureLog, progress: Progress) -> None:
        progress(0.0, "Reading the log")
        self.observed = CumulativeCounts.of(log)
        self.samples = Samples.of(self.observed)
        self._fits = _fit_all(self.samples, progress, 0.02, "Fitting")
        self.ranking = ranked(self._fits)
        self.unfitted = [one for one in self._fits if isinstance(one, NoFit)]
        self.memo = Memo()  # its own, so that a run of edits cannot push another log's fits out
        self._tests: dict[Fit, GoodnessOfFit | None] = {}

    @cached_property
    def trend(self) -> Trend:
        return trend(self.observed)

    @cached_property
    def relapsed(self) -> bool:
        """Did the rate rise during the last third of the log?"""
        return (late_factor(self.observed) or 0) > SIGNIFICANT

    @cached_property
    def scatter(self) -> float:
        """How many times the scatter of chance is left about the best curve."""
        for best in selection.eligible(self.ranking)[:1]:
            if test := self.test(best):
                return max(1.0, test.dispersion)
        return 1.0

    @cached_property
    def close(self) -> list[Fit]:
        return selection.close_fits(self.ranking, self.scatter)

    @cached_property
    def _automatic(self) -> Fit | None:
        return selection.automatic(self.ranking, self.scatter)

    def test(self, fit: Fit) -> GoodnessOfFit | None:
        if fit not in self._tests:
            self._tests[fit] = goodness_of_fit(fit)
        return self._tests[fit]

    def fits_poorly(self, fit: Fit) -> bool:
        test = self.test(fit)
        return test is not None and test.is_poor

    def fitted(self, model: str) -> Fit | None:
        return next((one for one in self.ranking if one.model.id == model), None)

    def chosen(self, model: str | None) -> Fit | None:
        if model is None:
            return self._automatic
        found = next(one for one in self._fits if one.model.id == model)
        if isinstance(found, NoFit):
            reason = f"{model} does not fit this log ({found.reason}): try another"
            raise InputError(reason, "model")
        return found

    def profile(self, fit: Fit, confidence: float, progress: Progress, share: float) -> Region:
        """The region of one curve, taken as the true one."""
        tick = partial(progress, share, f"Bounding {fit.model.id}")
        return self.memo.get(
            ("profile", fit, confidence),
            lambda: profile_region(fit, likelihood_drop(confidence), detailed_quantities, tick),
        )

    def confidence_set(
        self, fit: Fit, alone: bool, confidence: float, progress: Progress
    ) -> ConfidenceSet:
        """Its own region, or with it those of all the curves that the log cannot rule out."""

        def make() -> ConfidenceSet:
            if alone:
                return ConfidenceSet([self.profile(fit, confidence, progress, 0.3).boundary])
            boundaries, among = [], selection.plausible(self.ranking, fit, self.scatter, confidence)
            for done, (one, drop) in enumerate(among):
                tick = partial(progress, 0.3 + 0.3 * done / len(among), f"Bounding {one.model.id}")
                boundaries.append(
                    profile_region(
                        one, drop, outline_quantities, tick, effort=_RIVAL_EFFORT
                    ).boundary
                )
            return ConfidenceSet(boundaries)

        return self.memo.get(("curves", fit, alone, confidence), make)

    def holdout_errors(self, progress: Progress) -> dict[str, float]:
        """Each model is fitted anew without the last fifth: what it expects, less what came."""
        return self.memo.get(("hold-out",), lambda: _holdout_errors(self.observed, progress))


def _fit_all(samples: Samples, progress: Progress, start: float, doing: str) -> list[Fit | NoFit]:
    fits = []
    for done, model in enumerate(MODELS):
        progress(start + 0.2 * done / len(MODELS), f"{doing} {model.id}")
        fits.append(fit(model, samples))
    return fits


def _holdout_errors(observed: CumulativeCounts, progress: Progress) -> dict[str, float]:
    past = observed.until((1 - _HELD_OUT) * observed.end)
    if not 0 < past.end < observed.end:
        return {}
    errors, came = {}, observed.failures - past.failures
    for one in ranked(_fit_all(Samples.of(past), progress, 0.65, "Hold-out of")):
        error = one.expected_within(observed.end - past.end) - came
        errors[one.model.id] = error if error <= MOST_UNSEEN * observed.failures else math.inf
    return errors
