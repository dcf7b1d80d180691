"""Where the staged method claims more than the tests show, or behaves oddly, said in words."""

from collections.abc import Iterator
from fractions import Fraction

from domain.core.digits import number
from domain.methods.staged.analysis import Analysis
from domain.methods.staged.stages import Evidence, Weight, is_worse, likeness
from domain.presenting.numbers import chance_text

_UNLIKE = Fraction(1, 20)  # a K3 below this: the stages differ at the 5% level
_OPTIMISM = 0.01  # the share by which the chance of failure may be understated unremarked


def bound_warnings(analysis: Analysis) -> Iterator[str]:
    """Hold the published bounds against Clopper-Pearson's, which need no prior."""
    now, published, required = analysis.now, analysis.estimate, analysis.required
    if now.prior is None:
        return
    alone = now.current.exact(analysis.risk)
    together = (now.equivalent + now.current).exact(analysis.risk)
    if required is not None and analysis.alone.low < required <= published.low:
        yield (
            "The published method would accept, but on the strength of earlier builds. They "
            "cannot show that nothing got worse since."
        )
    elif published.low > alone.low and now.equivalent.strength > now.current.tests:
        yield (
            "The published bound rests mostly on the earlier stages. The current stage is too "
            "small to show that nothing got worse."
        )
    supported = max(alone.low, together.low)
    decides = required is not None and supported < required <= analysis.shown
    if decides or 1 - published.low < (1 - _OPTIMISM) * (1 - supported):
        yield (
            "The published bound is higher than the tests support. Simply counted, the same tests "
            f"give at most {chance_text(supported, 'down', required)} at this confidence."
        )
    if required is not None and published.high < required <= min(alone.high, together.high):
        yield (
            "The rejection comes from the method, which leans toward one half. Simply counted, "
            "the same tests do not rule out the required reliability."
        )


def weight_warnings(evidence: Evidence, choice: Weight) -> Iterator[str]:
    alike, earlier, current = evidence.likeness, evidence.earlier, evidence.current
    if alike is None or evidence.weight == 0:
        return
    if evidence.weight * earlier.tests < 1:
        outcome = "failed" if earlier.failed else "passed"
        yield (
            "The earlier stages count for more than their weight. It leaves less than one test, "
            f"which is rounded up to one {outcome} test and counts as two. Give weight 0 to judge "
            "the current stage alone."
        )
    if alike.k1 < _UNLIKE / 2 and evidence.weight > max(alike.k3, _UNLIKE):
        yield (
            "The stages differ by more than chance explains. Yet the earlier ones get a weight of "
            f"{number(float(evidence.weight))}: the weight K3 would discount them."
        )
    if alike.k1 == 1 or not isinstance(choice, str):
        return
    if not (is_worse(earlier, current) or is_worse(current, earlier)):
        other = likeness(current, earlier, earlier).weight(choice)
        if abs(other - evidence.weight) > evidence.weight / 1000:
            yield (
                "The weight could be another. The stages have equal shares of failures, so their "
                f"order is a tie: with the current one first, {choice} is "
                f"{number(float(other))}, not {number(float(evidence.weight))}."
            )
    if choice == "K3" and alike.k3 < Fraction(99, 100) and alike.k1 > alike.k2:
        yield (
            f"The earlier tests are discounted to {number(float(alike.k3))}, though the stages "
            "look alike. The published weight K3 does that where K1 is above 1/2."
        )


def method_notes(analysis: Analysis) -> Iterator[str]:
    evidence, estimate = analysis.now, analysis.estimate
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
    yield (
        "The published figures hold only if the earlier stages are a fair guide to this build. So "
        "accept, and any requirement, also needs the current stage alone to agree, at twice the "
        "risk."
    )
    alone = evidence.current.exact(analysis.risk).low
    if alone > estimate.low:
        yield (
            "The earlier stages lower the bound. With weight 0, the current stage alone gives "
            f"{chance_text(alone, 'down')}."
        )
