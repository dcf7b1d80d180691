"""All the long work on one log. No horizon or target changes it, so it is done once and kept."""

import math
from functools import cached_property, partial

from domain.contract import Progress
from domain.data import FailureLog
from domain.errors import InputError
from domain.growth.curves.law import MOST_UNSEEN
from domain.growth.inference import curve_choice
from domain.growth.inference.best_fit import LAWS, Fit, NoFit, fit, ranked
from domain.growth.inference.curve_set import CurveSet, fine_course, rough_course
from domain.growth.inference.fit_test import Goodness, goodness
from domain.growth.inference.profile_region import Region, explore, likelihood_drop
from domain.growth.inference.trend_test import SIGNIFICANT, Trend, late_factor, trend
from domain.growth.log_arrays import LogArrays
from domain.growth.sample import Samples
from domain.memo import Memo

_HELD_OUT = 0.2
_RIVAL_EFFORT = 0.2  # among many curves, the last digits of one's bounds do not matter


class LogFits:
    def __init__(self, log: FailureLog, progress: Progress) -> None:
        progress(0.0, "Reading the log")
        self.history = LogArrays.of(log)
        self.samples = Samples.of(self.history)
        self._fits = _fit_all(self.samples, progress, 0.02, "Fitting")
        self.ranking = ranked(self._fits)
        self.unfitted = [one for one in self._fits if isinstance(one, NoFit)]
        self.memo = Memo()  # its own, so that a run of edits cannot push another log's fits out
        self._tests: dict[Fit, Goodness | None] = {}

    @cached_property
    def trend(self) -> Trend:
        return trend(self.history)

    @cached_property
    def relapsed(self) -> bool:
        """Did the rate rise during the last third of the log?"""
        return (late_factor(self.history) or 0) > SIGNIFICANT

    @cached_property
    def scatter(self) -> float:
        """How many times the scatter of chance is left about the best curve."""
        best = curve_choice.eligible(self.ranking)[:1]
        test = self.test(best[0]) if best else None
        return max(1.0, test.dispersion) if test else 1.0

    @cached_property
    def close(self) -> list[Fit]:
        return curve_choice.close_fits(self.ranking, self.scatter)

    def test(self, fit: Fit) -> Goodness | None:
        if fit not in self._tests:
            self._tests[fit] = goodness(fit)
        return self._tests[fit]

    def fits_poorly(self, fit: Fit) -> bool:
        test = self.test(fit)
        return test is not None and test.is_poor

    def fitted(self, model: str) -> Fit | None:
        return next((one for one in self.ranking if one.law.id == model), None)

    def chosen(self, model: str | None) -> Fit | None:
        if model is None:
            return curve_choice.automatic(self.ranking, self.scatter)
        found = next(one for one in self._fits if one.law.id == model)
        if isinstance(found, NoFit):
            reason = f"{model} does not fit this log ({found.reason}): try another"
            raise InputError(reason, "model")
        return found

    def profile(self, fit: Fit, confidence: float, progress: Progress, share: float) -> Region:
        """The region of one curve, taken as the true one."""
        tick = partial(progress, share, f"Bounding {fit.law.id}")
        return self.memo.get(
            ("profile", fit, confidence),
            lambda: explore(fit, likelihood_drop(confidence), fine_course, tick),
        )

    def curves(self, fit: Fit, alone: bool, confidence: float, progress: Progress) -> CurveSet:
        """Its own region, or with it those of all the curves that the log cannot rule out."""

        def make() -> CurveSet:
            if alone:
                return CurveSet([self.profile(fit, confidence, progress, 0.3).rim])
            rims, among = [], curve_choice.plausible(self.ranking, fit, self.scatter, confidence)
            for done, (one, drop) in enumerate(among):
                tick = partial(progress, 0.3 + 0.3 * done / len(among), f"Bounding {one.law.id}")
                rims.append(explore(one, drop, rough_course, tick, effort=_RIVAL_EFFORT).rim)
            return CurveSet(rims)

        return self.memo.get(("curves", fit, alone, confidence), make)

    def holdout_errors(self, progress: Progress) -> dict[str, float]:
        """Each model is fitted anew without the last fifth: what it expects, less what came."""
        return self.memo.get(("hold-out",), lambda: _holdout_errors(self.history, progress))


def _fit_all(samples: Samples, progress: Progress, start: float, doing: str) -> list[Fit | NoFit]:
    fits = []
    for done, law in enumerate(LAWS):
        progress(start + 0.2 * done / len(LAWS), f"{doing} {law.id}")
        fits.append(fit(law, samples))
    return fits


def _holdout_errors(history: LogArrays, progress: Progress) -> dict[str, float]:
    past = history.until((1 - _HELD_OUT) * history.end)
    if not 0 < past.end < history.end:
        return {}
    errors, came = {}, history.failures - past.failures
    for one in ranked(_fit_all(Samples.of(past), progress, 0.65, "Hold-out of")):
        error = one.expected_within(history.end - past.end) - came
        errors[one.law.id] = error if error <= MOST_UNSEEN * history.failures else math.inf
    return errors
