"""One question put to a log: what is asked, the fits that answer it, and the outlook."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from domain.core.contract import Arguments, Context
from domain.core.errors import InputError
from domain.core.value import Value
from domain.curves.confidence_set import ConfidenceSet
from domain.curves.families.growth_model import FARTHEST
from domain.curves.fitting import Fit
from domain.methods.growth.fits import LogFits
from domain.numerics.binning import CumulativeCounts
from domain.presenting.outlook.outlook import OutlookChecks
from domain.presenting.outlook.question import Question
from domain.presenting.times import TimeFormat

ALIASES = {"duane": "power-law", "crow-amsaa": "power-law"}
_COSTS = ("cost_test_fix", "cost_field_fix", "cost_testing")


@dataclass(frozen=True, eq=False)
class StudyPlan:
    """What the user asks, with the blanks filled in. Times are in the log's own unit."""

    outlook: OutlookChecks
    confidence: float
    mission: float
    model: str | None
    overlay: tuple[str, ...]
    target_intensity: float | None
    target_reliability: float | None
    next_failures: int
    failure: int | None
    break_even: float | None  # the rate above which testing pays

    @property
    def horizon(self) -> float:
        return self.outlook.question.horizon

    def check(self, name: str) -> Value:
        """The outlook's range of the value of that name."""
        outlook, history = self.outlook, self.outlook.question.history
        risk = -math.log(self.target_reliability or 1)
        more = (self.failure or 0) - history.failures
        makers: dict[str, Callable[[], Value]] = {
            "remaining": outlook.remaining,
            "expected": lambda: outlook.expected(self.horizon),
            "intensity": outlook.intensity,
            "mttf": outlook.mttf,
            "reliability": lambda: outlook.reliability(self.mission),
            "time_to_intensity": lambda: outlook.time_to_rate(self.target_intensity or 0),
            "time_to_reliability": lambda: outlook.time_to_rate(risk / self.mission),
            "release_time": lambda: outlook.time_to_rate(self.break_even or 0, history.now),
            "failure_time": lambda: outlook.time_to_count(more, history.now),
        }
        return makers[name]()


@dataclass(frozen=True, eq=False)
class Study:
    plan: StudyPlan
    fits: LogFits
    fit: Fit | None  # the chosen one, if any curve fits
    curves: ConfidenceSet | None  # what the bounds range over

    @property
    def question(self) -> Question:
        return self.plan.outlook.question

    @property
    def context(self) -> Context:
        return self.question.context

    @property
    def say(self) -> TimeFormat:
        return self.question.say

    @property
    def observed(self) -> CumulativeCounts:
        return self.fits.observed

    @property
    def unit(self) -> float:
        """One unit of the curves' scaled time."""
        return self.fits.samples.fine.unit

    @property
    def fits_poorly(self) -> bool:
        return self.fit is not None and self.fits.fits_poorly(self.fit)


def plan_of(arguments: Arguments, context: Context) -> StudyPlan:
    asked = ("horizon", "confidence", "until", "target_intensity")
    outlook = OutlookChecks.of(arguments, context, **{name: arguments[name] for name in asked})
    history = outlook.question.history
    for name in ("horizon", "mission"):
        if (arguments[name] or 0) > FARTHEST * history.now:
            raise InputError(f"must be at most {FARTHEST} times the length of the log", name)
    model = arguments["model"]
    return StudyPlan(
        outlook,
        confidence=arguments["confidence"],
        mission=arguments["mission"] or history.now / max(history.failures, 1),
        model=None if model == "best" else ALIASES.get(model, model),
        overlay=tuple(dict.fromkeys(ALIASES.get(one, one) for one in arguments["overlay"] or ())),
        target_intensity=arguments["target_intensity"],
        target_reliability=arguments["target_reliability"],
        next_failures=arguments["next"],
        failure=arguments["failure"],
        break_even=_break_even(arguments),
    )


def study_of(plan: StudyPlan) -> Study:
    question = plan.outlook.question
    progress = question.context.progress
    fits = question.context.memo.get(
        ("growth fits", question.prospect), lambda: LogFits(question.history.whole, progress)
    )
    fit = fits.chosen(plan.model)
    curves = fits.curves(fit, bool(plan.model), plan.confidence, progress) if fit else None
    return Study(plan, fits, fit, curves)


def _break_even(arguments: Arguments) -> float | None:
    blank = [name for name in _COSTS if arguments[name] is None]
    if len(blank) == len(_COSTS):
        return None
    if blank:
        raise InputError("is needed too: the cheapest release time takes all three costs", blank[0])
    in_test, in_field, testing = (arguments[name] for name in _COSTS)
    return testing / (in_field - in_test) if in_field > in_test else math.inf
