"""What a demonstration test shows: how long it takes, what it has shown, and whether to stop."""

import math
from collections.abc import Iterator
from functools import cached_property

from domain.core.contract import Arguments, Condition, Context
from domain.core.plots import Plot
from domain.core.result import Column, Table, Tone
from domain.core.value import Doubt, Value
from domain.methods.demonstration import plots
from domain.methods.demonstration.analysis import analyse
from domain.methods.demonstration.sequential import Decision, Ruling
from domain.methods.demonstration.values import DemonstrationValues
from domain.presenting.doubts import Caution, doubts_of
from domain.presenting.grammar import capitalised
from domain.presenting.numbers import counted, sure
from domain.presenting.presenter import News, Presenter
from domain.presenting.sentences import bracketed

_PLANS = 11  # rows of the table: from no failure allowed to ten
_NEW_TEST = "Test one unchanged build under a steady load, or use Outlook on this log."
_NEWS = {
    Ruling.ACCEPT: News(Tone.GOOD, "accept"),
    Ruling.CONTINUE: News(Tone.UNSURE, "undecided"),
    Ruling.REJECT: News(Tone.BAD, "reject"),
}


class DemonstrationPresenter(Presenter):
    def __init__(self, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.analysis = analyse(arguments, context)
        self.measure = self.analysis.measure
        self.terms = DemonstrationValues(self.analysis, context)

    def values(self) -> list[Value]:
        analysis, terms, values = self.analysis, self.terms, []
        lines, decision = analysis.lines, analysis.decision
        if analysis.length is not None:
            lower, seen = terms.shown(analysis.length)
            # While it runs, the wait is the figure to see. Afterwards it is what was shown.
            if lines is None or decision is None:
                values += [lower, seen]
            elif decision.ruling is Ruling.CONTINUE:
                values += [*terms.undecided(lines, decision), lower, seen]
            else:
                values += [lower, *terms.decided(decision), seen]
        if lines and analysis.goal is not None:
            values += [*terms.planned(analysis.goal), *terms.boundaries(lines)]
        return [value.doubted(*doubts_of(self._cautions)) for value in values]

    def summary(self) -> Iterator[str]:
        analysis, terms, decision = self.analysis, self.terms, self.analysis.decision
        if analysis.length is None:
            yield from self._plan()
            return
        failures = counted(analysis.failures, "failure") if analysis.failures else "no failure"
        record = f"{terms.length_text(analysis.length)} with {failures}"
        if decision is None:
            yield self.figures[f"{self.measure.quality}_lower"].says
            yield f"That is from {record}, if the length of the test was fixed beforehand."
            return
        yield from self._verdict(decision, analysis.length)
        least, _ = analysis.bounds
        shown = f"{terms.a_quality} of at least {terms.quality_text(least, 'down')}"
        if decision.ruling is Ruling.CONTINUE and least >= (analysis.goal or 0):
            shown += ", which is enough"
        yield f"If its length was fixed beforehand, {record} shows {shown}."

    def warnings(self) -> list[str]:
        return [caution.warning for caution in self._cautions]

    def notes(self) -> Iterator[str]:
        analysis, data, log = self.analysis, self.arguments["data"], self.analysis.log
        if data is not None and data.kind == "stages":
            yield "Only the last stage counts: the earlier ones may have tested other builds."
        if analysis.length is not None:
            yield (
                "The lower bound holds for a test whose length was fixed beforehand. If you watch "
                "it and stop when it looks good, go by the verdict."
            )
        if analysis.decision is None:
            return
        if log is None:
            yield (
                "The verdict is on these totals. Had a line been crossed earlier, that would "
                "decide."
            )
        elif log.kind == "counts" and not log.bugs:
            yield "The lines are checked at the end of each period, as counts say no more."

    def tables(self) -> Iterator[Table]:
        analysis, lines, name = self.analysis, self.analysis.lines, self.measure.length
        if lines is None:
            return
        columns = (
            Column("failures", "Failures"),
            Column(f"{name}_needed", "Fixed test", "up"),
            Column("pass_chance", "Good passes"),
            Column(f"accept_{name}", "Accept from", "up"),
            Column(f"reject_{name}", "Reject until", "down"),
        )
        allowed = sorted({*range(_PLANS), analysis.failures})
        rows = [
            (n, *analysis.plan(n), lines.accept_from(n), lines.reject_until(n)) for n in allowed
        ]
        note = (
            f"In {self.terms.unit}. Either fix one row's test beforehand (a good build passes it "
            "with the chance shown), or watch the test and stop at the accept or the reject figure."
        )
        yield Table("plan", "Plans", columns, tuple(rows), allowed.index(analysis.failures), note)

    def plots(self) -> list[Plot]:
        analysis, terms, shown = self.analysis, self.terms, []
        quality = f"{terms.label}, {terms.unit}" if terms.by_time else self.measure.quality
        if analysis.lines and analysis.goal is not None:
            shown.append(plots.chart(analysis, analysis.lines, terms.unit))
            shown.append(plots.chance_to_pass(analysis, analysis.goal, quality))
        if analysis.length is None:  # before the test, its chart is empty
            return shown[::-1]
        return [*shown, plots.claims(analysis, analysis.length, quality)]

    def news(self) -> News:
        decision = self.analysis.decision
        if decision is None:
            return News()
        if decision.ruling is Ruling.ACCEPT and self._cautions:
            return News(Tone.UNSURE, "in doubt")
        return _NEWS[decision.ruling]

    def defaults(self) -> dict[str, str]:
        if self.arguments["data"] is None:
            return {}
        length = self.terms.length_text(self.analysis.length or 0)
        return {self.measure.length: length, "failures": str(self.analysis.failures)}

    def remedy(self, condition: Condition) -> str:
        analysis, quality, limit = self.analysis, self.measure.quality, condition.limit
        if condition.name == "verdict" and analysis.decision:
            if analysis.decision.ruling is Ruling.REJECT:
                return "More of this test cannot undo that: mend the build, and start a new one."
            return self._more(analysis.still_to_run, "with no failure would get it accepted")
        if condition.name not in (quality, f"{quality}_lower") or condition.at_most or not limit:
            return ""
        wait = self.measure.needed(limit, analysis.failures, analysis.risk) - (analysis.length or 0)
        return self._more(wait, "with no failure, fixed now, would settle it")

    @cached_property
    def _cautions(self) -> list[Caution]:
        cautions = []
        if self.analysis.is_overturned:
            text = "the failures since then would reject it"
            doubt = Doubt("overturned", text, _NEW_TEST, spares_record=True)
            warning = "The failures since it was accepted would reject it."
            cautions.append(Caution(f"{warning} Do not sign on this test.", doubt))
        if change := self.analysis.unsteadiness:
            text = f"the failure rate is not constant: it {change}"
            doubt = Doubt("unsteady-rate", text, _NEW_TEST, spares_record=True)
            warning = f"{capitalised(text)}. These figures assume that it is. {_NEW_TEST}"
            cautions.append(Caution(warning, doubt))
        return cautions

    @property
    def _goal(self) -> str:
        return f"{self.terms.a_quality} of {self.terms.quality_text(self.analysis.goal or 0)}"

    def _plan(self) -> Iterator[str]:
        name, confidence = self.measure.length, self.analysis.confidence
        yield self.figures[f"{name}_needed"].says
        yield f"That shows {self._goal}, {sure(confidence)}."
        passes = self.figures["pass_chance"]
        if (passes.value or 0) < confidence:
            yield f"{passes.says} Allowing more failures raises that."
        else:
            yield passes.says
        accept = self.terms.length_text(self.figures[f"accept_{name}"].value or 0, "up")
        yield f"To watch it and stop early, use the chart: there, accepting takes {accept}."

    def _verdict(self, decision: Decision, length: float) -> Iterator[str]:
        if decision.ruling is Ruling.CONTINUE:
            yield self.figures[f"{self.measure.length}_to_accept"].says
            more = int(self.figures["failures_to_reject"].value or 0)
            yield f"{counted(more, 'more failure')} now would reject it."
            return
        if decision.ruling is Ruling.REJECT:
            yield f"Reject: it fails too often to show {self._goal}."
        elif self._cautions:
            yield "It crossed the accept line, but this log cannot be signed on."
        else:
            yield f"Accept: it has shown {self._goal} {bracketed(sure(self.analysis.confidence))}."
        if decision.length < length:
            when = self.terms.length_text(decision.length)
            yield f"That was decided after {when}, at {counted(decision.failures, 'failure')}."

    def _more(self, wait: float, outcome: str) -> str:
        if not 0 < wait < math.inf:
            return ""
        return f"{self.terms.length_text(wait, 'up', 'more')} {outcome}."
