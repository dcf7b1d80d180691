"""All the long work on one log: the fits, their checks, the bounds and the forecast."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from domain.contract import Progress
from domain.errors import InputError
from domain.growth.arrays import Array
from domain.growth.backtest import Cut, Trial
from domain.growth.curves.law import MOST_UNSEEN, Paths
from domain.growth.forecast import Forecast, Forecaster
from domain.growth.inference.best_fit import LAWS, Fit, NoFit, fit, ranked
from domain.growth.inference.fit_test import POOR_FIT, Goodness, goodness
from domain.growth.inference.profile_region import explore
from domain.growth.inference.sample import Samples
from domain.growth.inference.trend_test import Trend, trend
from domain.growth.log_arrays import LogArrays
from domain.growth.planning import Planner

_CLOSE_AIC = 4
_PAST_CUTS = (0.2, 0.4, 0.6, 0.8)
_HELD_OUT = 0.2


@dataclass(frozen=True)
class StudyPlan:
    """What the user asks, in the log's own unit of time."""

    horizon: float
    confidence: float
    mission: float
    model: str | None = None
    overlay: tuple[str, ...] = ()
    target_intensity: float | None = None
    target_reliability: float | None = None
    next_failures: int = 5
    failure: int | None = None
    costs: tuple[float, float, float] | None = None  # fix in test, fix in the field, testing


@dataclass(frozen=True, eq=False)
class Study:
    question: StudyPlan
    samples: Samples
    trend: Trend
    ranking: list[Fit]
    unfitted: list[NoFit]
    tests: dict[str, Goodness | None]
    holdout_errors: dict[str, float]
    planner: Planner | None  # of the chosen fit, if any model fits
    forecaster: Forecaster
    forecast: Forecast
    record: list[Trial]

    @property
    def history(self) -> LogArrays:
        return self.samples.history

    @property
    def test(self) -> Goodness | None:
        """Of the chosen fit."""
        return self.tests[self.planner.fit.law.id] if self.planner else None

    @property
    def fits_poorly(self) -> bool:
        return self.test is not None and self.test.p_value < POOR_FIT

    @property
    def dispersion(self) -> float:
        """How many times the Poisson scatter is left about the best curve."""
        test = self.tests[self.ranking[0].law.id] if self.ranking else None
        return max(1.0, test.dispersion) if test else 1.0

    @property
    def close_fits(self) -> list[Fit]:
        """Those that the log cannot tell from the best, with bursts allowed for as in QAIC."""
        if not self.planner:
            return []
        worst = max(self.ranking[0].aic + _CLOSE_AIC * self.dispersion, self.planner.fit.aic)
        return [one for one in self.ranking if one.aic <= worst + 1e-5]

    @property
    def rival(self) -> Fit | None:
        """The close fit that leaves most defects, if that is clearly beyond the chosen bounds."""
        if not self.planner:
            return None
        most = max(self.close_fits, key=lambda one: one.remaining)
        high = self.planner.region.estimates["remaining"].high
        return most if most.remaining > 1.01 * high + 0.5 else None

    def fitted(self, model: str) -> Fit | None:
        return next((one for one in self.ranking if one.law.id == model), None)


def study(history: LogArrays, question: StudyPlan, progress: Progress) -> Study:
    progress(0.0, "Reading the log")
    samples = Samples.of(history)
    fits = _fit_all(samples, progress, 0.02, "Fitting")
    ranking = ranked(fits)
    tests = {}
    for one in ranking:
        progress(0.3, f"Testing the fit of {one.law.id}")
        tests[one.law.id] = goodness(one)
    planner = None
    if chosen := _chosen(fits, ranking, question.model):
        tick = partial(progress, 0.35, f"Bounding {chosen.law.id}")
        region = explore(chosen, question.confidence, partial(_quantities, question), tick)
        planner = Planner(chosen, region, question.confidence, partial(progress, 0.85, "Planning"))
    errors = _holdout_errors(history, progress)
    forecaster = Forecaster.of(samples, fits)
    return Study(
        question,
        samples,
        trend(history),
        ranking,
        [one for one in fits if isinstance(one, NoFit)],
        tests,
        errors,
        planner,
        forecaster,
        forecaster.forecast(question.horizon, question.confidence),
        _record(history, question, progress),
    )


def _fit_all(samples: Samples, progress: Progress, start: float, doing: str) -> list[Fit | NoFit]:
    fits = []
    for done, law in enumerate(LAWS):
        progress(start + 0.25 * done / len(LAWS), f"{doing} {law.id}")
        fits.append(fit(law, samples))
    return fits


def _chosen(fits: list[Fit | NoFit], ranking: list[Fit], model: str | None) -> Fit | None:
    if model is None:
        return ranking[0] if ranking else None
    found = next(one for one in fits if one.law.id == model)
    if isinstance(found, NoFit):
        raise InputError(f"{model} does not fit this log ({found.reason}): try another", "model")
    return found


def _quantities(question: StudyPlan, paths: Paths) -> dict[str, Array]:
    end, unit, now = paths.sample.end, paths.sample.unit, np.zeros(1)
    return {
        **paths.parameters(),
        "remaining": paths.remaining(),
        "intensity": paths.rate_ahead(now),
        "hazard": paths.hazard(now, question.mission / unit),
        "expected": paths.ahead(np.array([question.horizon / unit])),
        # These only draw the search to the curves that shape the bands of the plots.
        "early rate": paths.rate(np.array([0.05])),
        "middle rate": paths.rate(np.array([0.4])),
        "early mean": paths.mean(np.array([0.3])),
        "last mean": paths.mean(np.array([end])),
    }


def _holdout_errors(history: LogArrays, progress: Progress) -> dict[str, float]:
    """Each model is fitted anew without the last fifth: what it expects there, less what came."""
    cut = Cut.of(history, 1 - _HELD_OUT, _HELD_OUT)
    if cut is None:
        return {}
    errors = {}
    for one in ranked(_fit_all(Samples.of(cut.past), progress, 0.5, "Hold-out of")):
        error = one.expected_within(cut.horizon) - cut.came
        errors[one.law.id] = error if error <= MOST_UNSEEN * history.failures else math.inf
    return errors


def _record(history: LogArrays, question: StudyPlan, progress: Progress) -> list[Trial]:
    """Forecasts from the log's own past, for windows that do not overlap."""
    trials: list[Trial] = []
    ahead = min(question.horizon / history.end, 0.2)
    for at in _PAST_CUTS:
        progress(0.75 + at / 10, "Trying the forecast on the past")
        cut = Cut.of(history, at, ahead)
        if cut and cut.past.failures and all(cut.past.end != trial.at for trial in trials):
            forecast = Forecaster.of(Samples.of(cut.past)).forecast(
                cut.horizon, question.confidence
            )
            trials.append(Trial(cut.past.end, cut.horizon, forecast, cut.came))
    return trials
