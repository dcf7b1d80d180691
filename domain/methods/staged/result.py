"""What staged tests show. Each published figure is held against the current build's own."""

from collections.abc import Iterator
from dataclasses import replace

from domain.core.contract import Arguments, Condition, Context
from domain.core.plots import Plot
from domain.core.result import Table, Tone
from domain.core.value import RangeKind, Value
from domain.methods.staged import doubts, plots, tables
from domain.methods.staged.analysis import Analysis
from domain.methods.staged.stages import WEIGHTS, Evidence, StageEstimate
from domain.methods.staged.verdict import Acceptance, Needed
from domain.presenting.numbers import chance_text, counted, level_text
from domain.presenting.presenter import News, Presenter
from domain.presenting.values import one_end, recorded, verdict_value

_TONES = {
    Acceptance.ACCEPT: Tone.GOOD,
    Acceptance.KEEP_TESTING: Tone.UNSURE,
    Acceptance.REJECT: Tone.BAD,
}
_ESTIMATORS = {"weighted": Evidence.weighted, "pooled": Evidence.pooled, "current_bound": None}
# tests/benchmarks/campaigns/staged_risk.py works out the 7.6%.
_FIX_THE_NUMBER = (
    "Commit to the {} beforehand: testing until it passes can raise a risk of 1% to 7.6%. To stop "
    "early, use the sequential test in Demonstration."
)


class StagedPresenter(Presenter):
    def __init__(self, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.analysis = Analysis.of(arguments)

    def values(self) -> Iterator[Value]:
        analysis, now, estimate = self.analysis, self.analysis.now, self.analysis.estimate
        reliability = self._published("reliability", "Reliability", estimate)
        if now.prior:
            reliability = replace(reliability, kind=RangeKind.CREDIBLE)
        else:  # the bounds are then Clopper-Pearson's, which no publication owns
            reliability = replace(reliability, published=False, cross_checks=())
        lower = replace(one_end(reliability, "lower_bound", "Lower bound", "low"), headline=True)
        own = one_end(self._alone(), "current_bound", "Shown by this build", "low")
        # The lower of the two is the figure to sign, so it leads.
        if analysis.alone_is_lower:
            yield replace(own, headline=True, says=self._to_sign())
            yield lower
        else:
            yield replace(lower, says=self._to_sign())
        if estimate.low <= estimate.value <= estimate.high:
            yield replace(reliability, headline=True)
        else:
            yield replace(reliability, remark="the published estimate leans toward a half")
        if analysis.verdict:
            yield verdict_value(analysis.verdict.value)
            yield _tests_needed(analysis.needed)
        if not analysis.alone_is_lower:
            yield own
        yield one_end(reliability, "upper_bound", "Upper bound", "high")
        yield self._published("weighted", "Weighted estimate", analysis.weighted)
        yield self._published("pooled", "Pooled estimate", analysis.pooled)
        kind = RangeKind.ESTIMATE
        yield Value("minimax", "Minimax estimate", now.minimax, kind=kind, published=True)
        for name in WEIGHTS:
            weight = float(now.likeness.weight(name)) if now.likeness else None
            yield replace(recorded(name.lower(), name, weight), published=True)

    def summary(self) -> Iterator[str]:
        analysis, published = self.analysis, self.analysis.estimate
        if analysis.required is not None:
            yield self._verdict(analysis.required)
        yield self._to_sign()
        if analysis.alone_is_lower:
            bound = self._at_least(published.low, analysis.confidence)
            yield f"With the earlier stages, the published method gives {bound}."
        elif analysis.now.prior:
            yield f"The published estimate is {chance_text(published.value)}; sign the lower bound."
        if analysis.verdict is Acceptance.KEEP_TESTING and analysis.needed:
            yield _FIX_THE_NUMBER.format(counted(analysis.needed.enough, "test"))

    def warnings(self) -> Iterator[str]:
        yield from doubts.bound_warnings(self.analysis)
        yield from doubts.weight_warnings(self.analysis.now, self.analysis.choice)

    def notes(self) -> Iterator[str]:
        yield from doubts.method_notes(self.analysis)
        needed = self.analysis.needed
        if needed and needed.enough:
            yield "The tests needed join the current stage, and the weight is worked out anew."
        if needed and needed.at_least < needed.enough:
            yield (
                f"{needed.enough} more tests give accept and one fewer does not. The search for a "
                "smaller number reached its work limit after ruling out all below "
                f"{needed.at_least}."
            )

    def tables(self) -> Iterator[Table]:
        yield tables.estimates(self.analysis)
        yield tables.derivation(self.analysis)
        yield tables.by_stage(self.analysis)

    def plots(self) -> Iterator[Plot]:
        yield from plots.densities(self.analysis)
        yield plots.by_stage(self.analysis)

    def news(self) -> News:
        verdict = self.analysis.verdict
        if verdict is None:
            return News()
        return News(_TONES[verdict], verdict.value)

    def remedy(self, condition: Condition) -> str:
        analysis, name, limit = self.analysis, condition.name, condition.limit
        if name in ("verdict", "tests_needed"):
            return _passes_would(_enough(analysis.needed), "get it accepted")
        if condition.at_most or limit is None or not 0 < limit < 1:
            return ""
        if name in ("reliability", "lower_bound"):
            return _passes_would(_enough(analysis.needed_for(limit)), "settle it")
        if name in _ESTIMATORS:
            return _passes_would(analysis.passes_to_show(limit, _ESTIMATORS[name]), "settle it")
        return ""

    def _alone(self) -> Value:
        alone, level = self.analysis.alone, self.analysis.own_confidence
        label = "the current stage alone"
        return Value("", label, *alone, RangeKind.CONFIDENCE, level, one_sided=True)

    def _published(self, name: str, label: str, estimate: StageEstimate) -> Value:
        kind, level = RangeKind.CONFIDENCE, self.analysis.confidence
        value = Value(name, label, *estimate, kind, level, one_sided=True, published=True)
        if self.analysis.now.earlier.tests:
            return replace(value, cross_checks=(self._alone(),))
        return value

    def _to_sign(self) -> str:
        analysis = self.analysis
        if analysis.alone_is_lower:
            bound = self._at_least(analysis.shown, analysis.own_confidence)
            return f"This build has shown {bound}."
        return f"Reliability is {self._at_least(analysis.shown, analysis.confidence)}."

    def _at_least(self, bound: float, level: float) -> str:
        least = chance_text(bound, "down", self.analysis.required)
        return f"at least {least}, at {level_text(level)} confidence"

    def _verdict(self, required: float) -> str:
        analysis, target = self.analysis, chance_text(required, beside=required)
        if analysis.verdict is Acceptance.ACCEPT:
            return f"Accept: the tests show the required {target}."
        if analysis.verdict is Acceptance.REJECT:
            high = chance_text(analysis.estimate.high, "up", required)
            return f"Reject: reliability is at most {high}, under the required {target}."
        if analysis.needed is None:
            return "Keep testing, though even 1e15 tests would not get it accepted."
        more = counted(analysis.needed.enough, "more failure-free test")
        return f"Keep testing. Accepting takes {more}."


def _tests_needed(needed: Needed | None) -> Value:
    value = recorded("tests_needed", "Failure-free tests needed", _enough(needed))
    value = replace(value, rounding="up")
    if needed is None:
        return replace(value, text="out of reach")
    if needed.at_least < needed.enough:
        return replace(value, remark="fewer may do")
    return value


def _enough(needed: Needed | None) -> int | None:
    return needed.enough if needed else None


def _passes_would(more: int | None, outcome: str) -> str:
    if not more:
        return ""
    return f"{counted(more, 'more test')} of this build with no failure would {outcome}."
