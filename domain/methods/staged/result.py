"""What staged tests say: the verdict, the figure to sign, and the tests still needed."""

from collections.abc import Iterator
from dataclasses import replace

from domain.core.contract import Arguments, Condition, Context
from domain.core.data.columns import MAX_COUNT
from domain.core.result import Result, Tone
from domain.methods.staged.analysis import StagedStudy
from domain.methods.staged.doubts import bound_warnings, method_notes, weight_warnings
from domain.methods.staged.plots import plots
from domain.methods.staged.stages import Evidence
from domain.methods.staged.tables import tables
from domain.methods.staged.values import values
from domain.methods.staged.verdict import Acceptance, passes_to_accept
from domain.numerics.bisection import least_count
from domain.presenting.numbers import chance_text, counted, percent

_TONES = {
    None: Tone.PLAIN,
    Acceptance.ACCEPT: Tone.GOOD,
    Acceptance.KEEP_TESTING: Tone.UNSURE,
    Acceptance.REJECT: Tone.BAD,
}
# tests/benchmarks/campaigns/staged_risk.py works out the 7.6%.
_FIX_THE_NUMBER = (
    "Commit to the {} beforehand: testing until it passes can raise a risk of 1% to 7.6%. To stop "
    "early, use the sequential test in Demonstration."
)


def answer(arguments: Arguments, context: Context) -> Result:
    study = StagedStudy.of(arguments)
    estimates = [*(past.reliability(study.risk) for past in study.history[:-1]), study.estimate]
    first, *others = values(study)
    return Result(
        values=(replace(first, says=_to_sign(study)), *others),
        summary=tuple(_summary(study)),
        tables=tables(study, estimates),
        plots=tuple(plots(study, estimates)) if context.plots else (),
        warnings=(*bound_warnings(study), *weight_warnings(study.now, study.choice)),
        notes=(*method_notes(study.now, study.estimate, study.risk), *_search_notes(study)),
        tone=_TONES[study.verdict],
        badge=study.verdict.value if study.verdict else "",
    )


def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    study = StagedStudy.of(arguments)
    if condition.name in ("verdict", "tests_needed"):
        more, outcome = study.needed and study.needed.enough, "get it accepted"
    elif condition.at_most or condition.limit is None or not 0 < condition.limit < 1:
        return ""
    else:
        more, outcome = _passes_to_show(study, condition.name, condition.limit), "settle it"
    if not more:
        return ""
    return f"{counted(more, 'more test')} of this build with no failure would {outcome}."


def _passes_to_show(study: StagedStudy, name: str, limit: float) -> int | None:
    if name in ("reliability", "lower_bound"):
        needed = passes_to_accept(study.now, study.choice, study.risk, limit)
        return needed and needed.enough
    if name not in ("weighted", "pooled", "current_bound"):
        return None
    older = {"weighted": Evidence.weighted, "pooled": Evidence.pooled}.get(name)

    def shows(more: int) -> bool:
        then = study.now.after(more, study.choice)
        alone = then.current.exact(then.own_risk(study.risk))
        return alone.low >= limit and (older is None or older(then, study.risk).low >= limit)

    return least_count(shows, MAX_COUNT - study.now.current.tests)


def _summary(study: StagedStudy) -> Iterator[str]:
    required, needed, published = study.required, study.needed, study.estimate
    if required is not None:
        yield _verdict(study, required)
    yield _to_sign(study)
    if study.alone.low < published.low:
        yield (
            f"With the earlier stages, the published method gives at least "
            f"{chance_text(published.low, 'down', required)}, at {_level(study.confidence)}."
        )
    elif study.now.prior:
        yield f"The published estimate is {chance_text(published.value)}; sign the lower bound."
    if study.verdict is Acceptance.KEEP_TESTING and needed:
        yield _FIX_THE_NUMBER.format(counted(needed.enough, "test"))


def _to_sign(study: StagedStudy) -> str:
    least = chance_text(study.shown, "down", study.required)
    if study.alone.low < study.estimate.low:
        return f"This build has shown at least {least}, at {_level(study.own_confidence)}."
    return f"Reliability is at least {least}, at {_level(study.confidence)}."


def _level(confidence: float) -> str:
    return f"{percent(confidence, 16)} confidence"


def _verdict(study: StagedStudy, required: float) -> str:
    target = chance_text(required, beside=required)
    if study.verdict is Acceptance.ACCEPT:
        return f"Accept: the tests show the required {target}."
    if study.verdict is Acceptance.REJECT:
        high = chance_text(study.estimate.high, "up", required)
        return f"Reject: reliability is at most {high}, under the required {target}."
    if study.needed is None:
        return "Keep testing, though even 1e15 tests would not get it accepted."
    return (
        f"Keep testing. Accepting takes {counted(study.needed.enough, 'more failure-free test')}."
    )


def _search_notes(study: StagedStudy) -> Iterator[str]:
    needed = study.needed
    if needed and needed.enough:
        yield "The tests needed join the current stage, and the weight is worked out anew."
    if needed and needed.at_least < needed.enough:
        yield (
            f"{needed.enough} more tests give accept and one fewer does not. The search for a "
            f"smaller number reached its work limit after ruling out all below {needed.at_least}."
        )
