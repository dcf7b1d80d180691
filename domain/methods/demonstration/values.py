"""The figures of a demonstration test, each with the sentence that says it."""

import math
from dataclasses import replace

from domain.core.value import Covers, RangeKind, Value
from domain.methods.demonstration.analysis import Campaign
from domain.methods.demonstration.sequential import Decision, Ruling, WaldLines
from domain.presenting.numbers import counted, percent


def shown(test: Campaign) -> tuple[Value, Value]:
    """The lower bound, and the quality as seen between its bounds."""
    by, (low, high) = test.measure, test.bounds
    says = (
        f"{by.quality_label} is at least {by.quality_text(low, 'down')} "
        f"({percent(test.confidence, 16)} sure)."
    )
    blank = replace(_sure(test, "", "", None), unit=by.quality_unit, one_sided=True)
    lower = replace(blank, name=f"{by.quality}_lower", label=f"{by.quality_label} shown")
    seen = by.seen(test.length or 0, test.failures)
    estimate = replace(blank, name=by.quality, label=by.quality_label, value=seen)
    return (
        replace(lower, value=low, rounding="down", headline=True, says=says),
        replace(estimate, low=low, high=high, text="" if test.failures else "not known"),
    )


def planned(test: Campaign, goal: float) -> tuple[Value, Value]:
    """The length of a test fixed beforehand, and the chance that a good build passes it."""
    by, (length, chance) = test.measure, test.plan(test.failures)
    allowed = f"at most {counted(test.failures, 'failure')}" if test.failures else "no failure"
    says = f"It takes {by.length_text(length, 'up')} with {allowed}."
    if length == math.inf:
        says = "No test of up to 1e15 runs could show it."
    needed = _sure(test, f"{by.length}_needed", "Fixed test takes", length)
    good = by.quality_text(by.better(goal, test.ratio))
    passes = f"A good build, at {good}, passes that test {percent(chance, 2)} of the time."
    return (
        replace(needed, rounding="up", headline=test.length is None, says=says),
        Value("pass_chance", "Good build passes", chance, covers=(Covers.RECORD,), says=passes),
    )


def boundaries(test: Campaign, lines: WaldLines) -> tuple[Value, Value]:
    """Where the sequential test's lines stand at this number of failures."""
    name, until = test.measure.length, lines.reject_until(test.failures)
    accept = _sure(test, f"accept_{name}", "Accept line", lines.accept_from(test.failures))
    reject = _sure(test, f"reject_{name}", "Reject line", until)
    return replace(accept, rounding="up"), replace(reject, rounding="down")


def decided(test: Campaign, lines: WaldLines, decision: Decision) -> tuple[Value, ...]:
    """The verdict; and how far off the next decision is, or when it fell."""
    name = test.measure.length
    verdict = Value("verdict", "Verdict", None, text=decision.ruling.value, headline=True)
    to_accept = _sure(test, f"{name}_to_accept", "Still to run", 0.0)
    if decision.ruling is not Ruling.CONTINUE:
        if decision.ruling is Ruling.REJECT:
            to_accept = replace(to_accept, value=math.inf, text="never")
        when = decision.length if test.log else None
        at = Value("decided_at", "Decided at", when, unit=to_accept.unit, covers=(Covers.RECORD,))
        return verdict, to_accept, at
    wait = lines.accept_from(decision.failures) - decision.length
    quiet = test.measure.length_text(wait, "up", "more")
    says = f"Continue. Accepting takes {quiet} with no failure."
    more = lines.failures_to_reject(decision.length, decision.failures)
    return (
        replace(to_accept, value=wait, rounding="up", headline=True, says=says),
        verdict,
        Value("failures_to_reject", "Failures to reject", more, covers=(Covers.RECORD,)),
    )


def _sure(test: Campaign, name: str, label: str, figure: float | None) -> Value:
    unit = test.measure.unit
    return Value(name, label, figure, kind=RangeKind.CONFIDENCE, level=test.confidence, unit=unit)
