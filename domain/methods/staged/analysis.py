"""One campaign of staged tests, read from the inputs and worked through."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from domain.core.contract import Arguments
from domain.core.data import Stages
from domain.core.data.columns import MAX_COUNT
from domain.core.errors import DataError, InputError
from domain.methods.staged.stages import Evidence, Stage, StageEstimate, Weight, stage_by_stage
from domain.methods.staged.verdict import Acceptance, Needed, judge, passes_to_accept
from domain.numerics.bisection import least_count
from domain.numerics.exact_bounds import complement

Estimator = Callable[[Evidence, float], StageEstimate]


@dataclass(frozen=True)
class Analysis:
    history: list[Evidence]  # as it stood after each stage
    choice: Weight
    confidence: float
    required: float | None

    @staticmethod
    def of(arguments: Arguments) -> "Analysis":
        typed = arguments["weight"]
        # A typed number stands for its decimal: 0.07 of 100 tests is 7, not a hair more.
        choice: Weight = typed if isinstance(typed, str) else Fraction(repr(typed))
        history = stage_by_stage(_stages(arguments), choice)
        return Analysis(history, choice, arguments["confidence"], arguments["required"])

    @property
    def now(self) -> Evidence:
        return self.history[-1]

    @cached_property
    def risk(self) -> float:
        return float(complement(self.confidence))

    @cached_property
    def estimate(self) -> StageEstimate:
        """By the published method."""
        return self.now.reliability(self.risk)

    @cached_property
    def estimates(self) -> list[StageEstimate]:
        """The same, as it stood after each stage."""
        return [*(past.reliability(self.risk) for past in self.history[:-1]), self.estimate]

    @cached_property
    def weighted(self) -> StageEstimate:
        return self.now.weighted(self.risk)

    @cached_property
    def pooled(self) -> StageEstimate:
        return self.now.pooled(self.risk)

    @cached_property
    def alone(self) -> StageEstimate:
        """What the current stage shows with no help, at `own_confidence`."""
        return self.now.current.exact(self.now.own_risk(self.risk))

    @property
    def own_confidence(self) -> float:
        if self.now.prior is None:
            return self.confidence
        return float(complement(self.now.own_risk(self.risk)))

    @property
    def alone_is_lower(self) -> bool:
        return self.alone.low < self.estimate.low

    @property
    def shown(self) -> float:
        """The highest reliability that would be accepted."""
        return min(self.estimate.low, self.alone.low)

    @property
    def verdict(self) -> Acceptance | None:
        if self.required is None:
            return None
        return judge(self.estimate, self.alone, self.required)

    @cached_property
    def needed(self) -> Needed | None:
        """`None` where nothing is required, or no number of tests would do."""
        if self.required is None:
            return None
        return self.needed_for(self.required)

    def needed_for(self, required: float) -> Needed | None:
        return passes_to_accept(self.now, self.choice, self.risk, required)

    def passes_to_show(self, least: float, estimate: Estimator | None = None) -> int | None:
        """Until the current stage alone shows that reliability, and so does the `estimate`."""

        def shows(more: int) -> bool:
            then = self.now.after(more, self.choice)
            if then.current.exact(then.own_risk(self.risk)).low < least:
                return False
            return estimate is None or estimate(then, self.risk).low >= least

        return least_count(shows, MAX_COUNT - self.now.current.tests)


def _stages(arguments: Arguments) -> list[Stage]:
    data, tests, failures = (arguments.get(name) for name in ("data", "tests", "failures"))
    if data is None:
        data = _typed_stages(tests, failures)
    elif tests or failures:
        field = "tests" if tests else "failures"
        raise InputError(
            "the stages are given both here and as a data set: clear the lists, or drop the data",
            field,
        )
    return [Stage(*row) for row in zip(data.tests, data.failed, strict=True)]


def _typed_stages(tests: tuple[int, ...] | None, failures: tuple[int, ...] | None) -> Stages:
    if not tests:
        raise InputError("missing: give the tests of each stage (60; 60), or a data set", "tests")
    if not failures:
        raise InputError("missing: give the failures of each stage (2; 1)", "failures")
    if len(tests) != len(failures):
        raise InputError(
            f"{len(failures)} given, but tests has {len(tests)}: give one for each stage",
            "failures",
        )
    for stage, (run, failed) in enumerate(zip(tests, failures, strict=True), 1):
        if not run:
            raise InputError(f"stage {stage} has no tests: remove it", "tests")
        if failed > run:
            raise InputError(
                f"stage {stage} has {failed} failures in only {run} tests: give at most {run}",
                "failures",
            )
    try:
        return Stages(tests, failures)
    except DataError as error:
        raise InputError(str(error), "tests") from error
