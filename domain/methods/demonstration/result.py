"""What a demonstration test says: how long it takes, what it has shown, and whether to stop."""

import math
from collections.abc import Iterator
from dataclasses import replace

from domain.core.contract import Arguments, Condition, Context
from domain.core.result import Result, Tone
from domain.core.value import Value
from domain.methods.demonstration import cautions, values
from domain.methods.demonstration import plots as charts
from domain.methods.demonstration.analysis import Campaign, read_campaign
from domain.methods.demonstration.sequential import Decision, Ruling
from domain.presenting.numbers import counted, percent

_NEWS = {
    Ruling.ACCEPT: (Tone.GOOD, "accept"),
    Ruling.CONTINUE: (Tone.UNSURE, "undecided"),
    Ruling.REJECT: (Tone.BAD, "reject"),
}


def answer(arguments: Arguments, context: Context) -> Result:
    test = read_campaign(arguments, context)
    lines, decision, data = test.lines, test.decision, arguments["data"]
    cautioned = list(cautions.doubts(test))
    doubts = [doubt for _, doubt in cautioned]
    figures = Result(tuple(value.doubted(*doubts) for value in _values(test)))
    tone, badge = _NEWS[decision.ruling] if decision else (Tone.PLAIN, "")
    if doubts and tone is Tone.GOOD:
        tone, badge = Tone.UNSURE, "in doubt"
    return replace(
        figures,
        summary=tuple(_summary(test, figures, in_doubt=bool(doubts))),
        tables=(charts.plan_table(test, lines),) if lines and context.tables else (),
        plots=tuple(charts.plots(test)) if context.plots else (),
        warnings=tuple(warning for warning, _ in cautioned),
        notes=tuple(cautions.notes(test, data is not None and data.kind == "stages")),
        tone=tone,
        badge=badge,
        defaults=_defaults(test) if data is not None else {},
    )


def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
    test = read_campaign(arguments, context)
    by, decision, limit = test.measure, test.decision, condition.limit
    if condition.name == "verdict" and decision and test.lines:
        if decision.ruling is Ruling.REJECT:
            return "More of this test cannot undo that: mend the build, and start a new one."
        wait = test.lines.accept_from(decision.failures) - decision.length
        more = by.length_text(wait, "up", "more")
        return f"{more} with no failure would get it accepted." if wait > 0 else ""
    if condition.name not in (by.quality, f"{by.quality}_lower") or condition.at_most or not limit:
        return ""
    wait = by.needed(limit, test.failures, test.risk) - (test.length or 0)
    if not 0 < wait < math.inf:
        return ""
    return f"{by.length_text(wait, 'up', 'more')} with no failure, fixed now, would settle it."


def _values(test: Campaign) -> list[Value]:
    found = list(values.shown(test)) if test.length is not None else []
    if test.lines and test.decision:
        verdict = values.decided(test, test.lines, test.decision)
        # While it runs, the wait is the figure to see. Afterwards it is what was shown.
        at = 0 if test.decision.ruling is Ruling.CONTINUE else 1
        found[at:at] = verdict
    if test.lines and test.goal is not None:
        found += (*values.planned(test, test.goal), *values.boundaries(test, test.lines))
    return found


def _summary(test: Campaign, figures: Result, in_doubt: bool) -> Iterator[str]:
    by, decision = test.measure, test.decision
    if test.length is None:
        yield from _plan(test, figures)
        return
    failures = counted(test.failures, "failure") if test.failures else "no failure"
    record, claim = f"{by.length_text(test.length)} with {failures}", figures[f"{by.quality}_lower"]
    if decision is None:
        yield claim.says
        yield f"That is from {record}, if the length of the test was fixed beforehand."
        return
    yield from _verdict(test, decision, figures, in_doubt)
    least = by.quality_text(test.bounds[0], "down")
    enough = decision.ruling is Ruling.CONTINUE and test.bounds[0] >= (test.goal or 0)
    yield (
        f"If its length was fixed beforehand, {record} shows {by.a_quality} of at least {least}"
        + (", which is enough." if enough else ".")
    )


def _plan(test: Campaign, figures: Result) -> Iterator[str]:
    by = test.measure
    yield figures[f"{by.length}_needed"].says
    yield f"That shows {_goal(test)}, {percent(test.confidence, 16)} sure."
    passes = figures["pass_chance"]
    poor = (passes.value or 0) < test.confidence
    yield passes.says + (" Allowing more failures raises that." if poor else "")
    accept = by.length_text(figures[f"accept_{by.length}"].value or 0, "up")
    yield f"To watch it and stop early, use the chart: there, accepting takes {accept}."


def _verdict(test: Campaign, decision: Decision, figures: Result, in_doubt: bool) -> Iterator[str]:
    by, sure = test.measure, f"{percent(test.confidence, 16)} sure"
    if decision.ruling is Ruling.CONTINUE:
        yield figures[f"{by.length}_to_accept"].says
        more = int(figures["failures_to_reject"].value or 0)
        yield f"{counted(more, 'more failure')} now would reject it."
        return
    if decision.ruling is Ruling.REJECT:
        yield f"Reject: it fails too often to show {_goal(test)}."
    elif in_doubt:
        yield "It crossed the accept line, but this log cannot be signed on."
    else:
        yield f"Accept: it has shown {_goal(test)} ({sure})."
    if test.length is not None and decision.length < test.length:
        so_far = counted(decision.failures, "failure")
        yield f"That was decided after {by.length_text(decision.length)}, at {so_far}."


def _goal(test: Campaign) -> str:
    by = test.measure
    return f"{by.a_quality} of {by.quality_text(test.goal or 0)}"


def _defaults(test: Campaign) -> dict[str, str]:
    by = test.measure
    return {by.length: by.length_text(test.length or 0), "failures": str(test.failures)}
