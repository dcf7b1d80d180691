"""What the fitted curves say of a log, with bounds. Times are in the log's own unit."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.core.contract import Arguments, Context
from domain.core.data import FailureLog
from domain.core.errors import InputError
from domain.curves.confidence_set import ConfidenceSet
from domain.curves.families.growth_model import FARTHEST
from domain.curves.fitting import Fit
from domain.curves.profile_likelihood import Bounded
from domain.methods.growth import planning
from domain.methods.growth.fits import LogFits
from domain.numerics.exact_bounds import poisson_interval

ALIASES = {"duane": "power-law", "crow-amsaa": "power-law"}

_COSTS = ("cost_test_fix", "cost_field_fix", "cost_testing")
_NOT_KNOWN = Bounded(math.nan, 0.0, math.inf)
_ALMOST_ONE = 1 - 1e-12  # no log can show a reliability of 1
_NOW = np.zeros(1)


@dataclass(frozen=True)
class Settings:
    """What the user asks, with the blanks filled in."""

    confidence: float
    horizon: float
    mission: float
    model: str | None  # `None`: the best, with bounds over all that fit about as well
    overlay: tuple[str, ...]
    target_rate: float | None
    target_reliability: float | None
    next_failures: int
    failure: int | None
    break_even: float | None  # the rate above which testing pays

    @staticmethod
    def of(arguments: Arguments, log: FailureLog, horizon: float) -> "Settings":
        for name in ("horizon", "mission"):
            if (arguments[name] or 0) > FARTHEST * log.end:
                raise InputError(f"must be at most {FARTHEST} times the length of the log", name)
        model, overlay = arguments["model"], arguments["overlay"] or ()
        return Settings(
            confidence=arguments["confidence"],
            horizon=horizon,
            mission=arguments["mission"] or log.end / max(log.failures, 1),
            model=None if model == "best" else ALIASES.get(model, model),
            overlay=tuple(dict.fromkeys(ALIASES.get(one, one) for one in overlay)),
            target_rate=arguments["target_intensity"],
            target_reliability=arguments["target_reliability"],
            next_failures=arguments["next"],
            failure=arguments["failure"],
            break_even=_break_even(arguments),
        )


class Analysis:
    """Where no curve fits, the rate is taken as constant, and waits are not known."""

    def __init__(self, log: FailureLog, settings: Settings, context: Context) -> None:
        self.settings, self.context = settings, context
        self.fits = context.memo.get(("growth fits", log), lambda: LogFits(log, context.progress))
        self.observed = self.fits.observed
        self.unit = self.fits.samples.fine.unit  # of the curves' scaled time
        self.fit = self.fits.chosen(settings.model)
        self.among: ConfidenceSet | None = None  # what the bounds range over
        if self.fit:
            alone = settings.model is not None
            self.among = self.fits.confidence_set(
                self.fit, alone, settings.confidence, context.progress
            )

    @property
    def is_automatic(self) -> bool:
        return self.fit is not None and self.settings.model is None

    @property
    def fits_poorly(self) -> bool:
        return self.fit is not None and self.fits.fits_poorly(self.fit)

    @property
    def overlaid(self) -> list[Fit]:
        """The curves to draw together: as named, or the chosen one and the best others."""
        named = [fit for fit in map(self.fits.fitted, self.settings.overlay) if fit]
        usual = [fit for fit in dict.fromkeys([self.fit, *self.fits.ranking]) if fit]
        return named or usual[:3]

    def remaining(self) -> Bounded:
        among = self.among
        if among is None:
            return _NOT_KNOWN
        return among.memo.get(("left",), lambda: among.bounded(lambda curves: curves.remaining()))

    def expected(self) -> Bounded:
        """Failures within the horizon."""
        if self.among is None:
            return _NOT_KNOWN
        horizon = np.array([self.settings.horizon / self.unit])
        return self.among.bounded(lambda curves: curves.ahead(horizon))

    @cached_property
    def rate(self) -> Bounded:
        if self.among:
            return self.among.bounded(lambda curves: curves.rate_ahead(_NOW)).scaled(1 / self.unit)
        failures = self.observed.failures
        count = Bounded(failures or math.nan, *poisson_interval(failures, self.settings.confidence))
        return count.scaled(1 / self.observed.end)

    def mttf(self) -> Bounded:
        longest = FARTHEST * self.observed.end

        def gap(rate: float) -> float:
            return math.inf if rate * longest < 1 else 1 / rate

        return Bounded(gap(self.rate.value), min(gap(self.rate.high), longest), gap(self.rate.low))

    def reliability(self) -> Bounded:
        """The chance of no failure in the mission."""
        mission = self.settings.mission
        if self.among:
            hazard = self.among.bounded(lambda curves: curves.hazard(_NOW, mission / self.unit))
        else:
            hazard = self.rate.scaled(mission)
        chance, low = math.exp(-hazard.value), math.exp(-hazard.high)
        return Bounded(min(chance, _ALMOST_ONE), min(low, _ALMOST_ONE), math.exp(-hazard.low))

    def wait_for_rate(self, target: float) -> Bounded:
        if self.among is None:
            return _NOT_KNOWN
        return planning.time_to_rate(self.among, target * self.unit).scaled(self.unit)

    def wait_for_reliability(self, target: float) -> Bounded:
        if self.among is None:
            return _NOT_KNOWN
        mission = self.settings.mission / self.unit
        return planning.time_to_hazard(self.among, mission, -math.log(target)).scaled(self.unit)

    def cheapest_release(self, break_even: float) -> Bounded:
        """From the start of the log."""
        wait = _NOT_KNOWN
        if break_even == math.inf:
            wait = Bounded(0.0, 0.0, 0.0)
        elif self.among:
            wait = planning.cheapest_wait(self.among, break_even * self.unit)
        return wait.scaled(self.unit, self.observed.end)

    def failure_times(self, more: tuple[float, ...]) -> list[Bounded]:
        """When so many more failures have come, from the start of the log."""
        waits = [_NOT_KNOWN] * len(more)
        if self.among:
            waits = planning.failures_ahead(self.among, more, self.settings.confidence)
        return [wait.scaled(self.unit, self.observed.end) for wait in waits]


def _break_even(arguments: Arguments) -> float | None:
    blank = [name for name in _COSTS if arguments[name] is None]
    if len(blank) == len(_COSTS):
        return None
    if blank:
        raise InputError("is needed too: the cheapest release time takes all three costs", blank[0])
    in_test, in_field, testing = (float(arguments[name]) for name in _COSTS)
    if in_field <= in_test:
        return math.inf
    return testing / (in_field - in_test)
