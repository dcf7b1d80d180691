"""Where the staged method claims more than the tests show, or behaves oddly, said in words."""

from collections.abc import Iterator
from fractions import Fraction

from domain.printing import DIGITS, Rounding, as_decimal, number
from domain.staged.stages import Evidence, StageEstimate, Weight, is_worse, likeness
from domain.staged.verdict import Acceptance, judge

_UNLIKE = Fraction(1, 20)  # a K3 below this: the stages differ at the 5% level
_OPTIMISM = 0.01  # the share by which the chance of failure may be understated unremarked


def chance_text(x: float, rounding: Rounding = "nearest", beside: float | None = None) -> str:
    """Print a reliability with digits past its nines, and as many as a figure beside it has."""
    digits = max(DIGITS, 1 - (1 - as_decimal(x)).adjusted())
    if beside is not None:
        digits = max(digits, len(as_decimal(beside).as_tuple().digits))
    return number(x, digits, rounding)


def bound_warnings(
    evidence: Evidence, estimate: StageEstimate, risk: float, required: float | None
) -> Iterator[str]:
    """Hold the bounds against exact ones that need no prior."""
    if evidence.prior is None:
        return
    current = evidence.current
    alone = current.exact(risk)
    together = (evidence.equivalent + current).exact(risk)
    supported = max(alone.low, together.low)
    decides = required is not None and supported < required <= estimate.low
    if decides or 1 - estimate.low < (1 - _OPTIMISM) * (1 - supported):
        yield (
            "The prior lifts the lower bound above what the tests support: without it, the same "
            f"tests give at most {chance_text(supported, 'down', required)} (Clopper-Pearson). "
            + ("That is too low to accept." if decides else "That is the safer figure to sign.")
        )
    if estimate.low > alone.low and evidence.equivalent.strength > current.tests:
        yield (
            "The lower bound rests mostly on the earlier stages. The current stage alone supports "
            f"{chance_text(alone.low, 'down', required)}, and is too small to show that nothing "
            "got worse."
        )
    if (
        required is not None
        and judge(estimate, required) is Acceptance.REJECT
        and min(alone.high, together.high) >= required
    ):
        yield (
            "The rejection comes from the prior, which leans toward one half. Without it, the "
            "same tests do not rule out the required reliability."
        )


def weight_warnings(evidence: Evidence, choice: Weight) -> Iterator[str]:
    alike, earlier, current = evidence.likeness, evidence.earlier, evidence.current
    if alike is None or evidence.weight == 0:
        return
    if evidence.weight * earlier.tests < 1:
        outcome = "failed" if earlier.failed else "passed"
        yield (
            f"The weight leaves less than one earlier test, yet rounding up makes it one {outcome} "
            "test and a prior worth two. Give weight 0 to judge the current stage alone."
        )
    if alike.k1 < _UNLIKE / 2 and evidence.weight > max(alike.k3, _UNLIKE):
        yield (
            "The stages differ by more than chance explains (K3 is below 0.05), yet the earlier "
            f"ones get a weight of {number(float(evidence.weight))}. K3 would discount them."
        )
    if alike.k1 == 1 or not isinstance(choice, str):
        return
    if not (is_worse(earlier, current) or is_worse(current, earlier)):
        other = likeness(current, earlier, earlier).weight(choice)
        if abs(other - evidence.weight) > evidence.weight / 1000:
            yield (
                "The stages have equal shares of failures, so their order in step 1 is a tie. The "
                f"earlier one is put first; the other order gives {choice} = "
                f"{number(float(other))}, not {number(float(evidence.weight))}."
            )
    if choice == "K3" and alike.k3 < Fraction(99, 100) and alike.k1 > alike.k2:
        yield (
            "K1 is above 1/2, where K3 falls as the stages look more alike: the earlier tests are "
            f"discounted to {number(float(alike.k3))} though nothing shows that they differ."
        )


def method_notes(evidence: Evidence, estimate: StageEstimate, risk: float) -> Iterator[str]:
    if evidence.likeness and evidence.likeness.k1 == 1:
        outcome = "passed" if evidence.current.failed else "failed"
        yield f"No test {outcome} in any stage. They agree perfectly, so K3 is taken as 1, not 0."
    if evidence.prior is None:
        yield (
            "With no earlier evidence there is no prior: the reliability is the minimax estimate "
            "of the current stage, and the bounds are Clopper-Pearson's."
        )
        if not estimate.low <= estimate.value <= estimate.high:
            yield (
                "The minimax estimate leans toward one half, here so far that it lies outside the "
                "bounds. The bounds do not depend on it."
            )
        return
    yield "The bounds are Bayesian: they hold only if the prior from the earlier stages is fair."
    if (alone := evidence.current.exact(risk).low) > estimate.low:
        yield (
            "The prior lowers the bound: the current stage alone supports "
            f"{chance_text(alone, 'down')} (Clopper-Pearson)."
        )
