"""The figures of a demonstration test, in the terms of its measure: time, or runs."""

import math
from collections.abc import Iterator
from dataclasses import replace

from domain.core.contract import Context
from domain.core.digits import Rounding
from domain.core.value import RangeKind, Value
from domain.methods.demonstration.analysis import Analysis
from domain.methods.demonstration.measures import ByTime
from domain.methods.demonstration.sequential import Decision, Ruling, WaldLines
from domain.presenting.grammar import quantity
from domain.presenting.numbers import amount, chance_text, counted, percent, sure
from domain.presenting.sentences import bracketed
from domain.presenting.values import one_end, recorded, verdict_value


class DemonstrationValues:
    def __init__(self, analysis: Analysis, context: Context) -> None:
        self.analysis, self.measure = analysis, analysis.measure
        self.by_time = isinstance(analysis.measure, ByTime)
        if self.by_time:
            self.label, self.a_quality = "MTTF", "an MTTF"
            self.one_unit, self.unit = context.one_unit, context.unit
            self.quality_unit = context.unit
        else:
            self.label, self.a_quality = "Reliability", "a reliability"
            self.one_unit, self.unit = "run", "runs"
            self.quality_unit = ""

    def length_text(self, length: float, rounding: Rounding = "nearest", more: str = "") -> str:
        """ "1,152 hours", "1 more run"."""
        return quantity(amount(length, 4, rounding), self.one_unit, self.unit, more)

    def quality_text(self, quality: float, rounding: Rounding = "nearest") -> str:
        if self.by_time:
            return self.length_text(quality, rounding)
        return chance_text(quality, rounding)

    def shown(self, length: float) -> tuple[Value, Value]:
        """The lower bound, and the quality as seen between its bounds."""
        analysis, name = self.analysis, self.measure.quality
        low, high = analysis.bounds
        seen = replace(
            self._at_confidence(name, self.label, None),
            low=low,
            high=high,
            one_sided=True,
            unit=self.quality_unit,
        )
        least, promise = self.quality_text(low, "down"), bracketed(sure(analysis.confidence))
        lower = one_end(seen, f"{name}_lower", f"{self.label} shown", "low")
        lower = replace(lower, headline=True, says=f"{self.label} is at least {least} {promise}.")
        if analysis.failures:
            return lower, replace(seen, value=self.measure.seen(length, analysis.failures))
        return lower, replace(seen, text="not known")

    def planned(self, goal: float) -> Iterator[Value]:
        """The length of a test fixed beforehand, and the chance that a good build passes it."""
        analysis = self.analysis
        length, chance = analysis.plan(analysis.failures)
        allowed = "no failure"
        if analysis.failures:
            allowed = f"at most {counted(analysis.failures, 'failure')}"
        says = f"It takes {self.length_text(length, 'up')} with {allowed}."
        if length == math.inf:
            says = "No test of up to 1e15 runs could show it."
        needed = self._at_confidence(f"{self.measure.length}_needed", "Fixed test takes", length)
        yield replace(needed, rounding="up", headline=analysis.length is None, says=says)
        good = self.quality_text(self.measure.better(goal, analysis.ratio))
        says = f"A good build, at {good}, passes that test {percent(chance, 2)} of the time."
        yield replace(recorded("pass_chance", "Good build passes", chance), says=says)

    def boundaries(self, lines: WaldLines) -> Iterator[Value]:
        """Where the sequential test's lines stand at this number of failures."""
        name, failures = self.measure.length, self.analysis.failures
        accept = self._at_confidence(f"accept_{name}", "Accept line", lines.accept_from(failures))
        yield replace(accept, rounding="up")
        reject = self._at_confidence(f"reject_{name}", "Reject line", lines.reject_until(failures))
        yield replace(reject, rounding="down")

    def undecided(self, lines: WaldLines, decision: Decision) -> Iterator[Value]:
        """How far off each decision is."""
        wait = self.analysis.still_to_run
        says = f"Continue. Accepting takes {self.length_text(wait, 'up', 'more')} with no failure."
        yield replace(self._to_accept(wait), rounding="up", headline=True, says=says)
        yield verdict_value(decision.ruling.value)
        more = lines.failures_to_reject(decision.length, decision.failures)
        yield recorded("failures_to_reject", "Failures to reject", more)

    def decided(self, decision: Decision) -> Iterator[Value]:
        yield verdict_value(decision.ruling.value)
        if decision.ruling is Ruling.REJECT:
            yield replace(self._to_accept(math.inf), text="never")
        else:
            yield self._to_accept(0.0)
        when = decision.length if self.analysis.log else None
        yield recorded("decided_at", "Decided at", when, self.unit)

    def _to_accept(self, wait: float) -> Value:
        return self._at_confidence(f"{self.measure.length}_to_accept", "Still to run", wait)

    def _at_confidence(self, name: str, label: str, figure: float | None) -> Value:
        level = self.analysis.confidence
        return Value(name, label, figure, kind=RangeKind.CONFIDENCE, level=level, unit=self.unit)
