"""The named figures. Each is read from the same futures."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.outlook.backlog.open_bugs import OpenBugs
from domain.outlook.enquiry import Enquiry
from domain.outlook.futures import Draws
from domain.outlook.phrasing import amount, between, whole
from domain.outlook.predictor import span
from domain.outlook.report.doubts import FEW, backlog_doubts, doubts, release_doubts
from domain.printing import likelihood, percent
from domain.provenance import Covers, RangeKind
from domain.result import Value
from domain.timescale import Measure

NO_END = "no end in sight"
NOT_IN_SIGHT = "not in sight"
_COVERS = (Covers.CHANCE, Covers.SCATTER, Covers.MODEL_CHOICE, Covers.CHANGE)
_RECORD = (Covers.RECORD,)


def values(enquiry: Enquiry) -> tuple[Value, ...]:
    return (
        forecast(enquiry),
        *_chance(enquiry),
        *_in_field(enquiry),
        intensity(enquiry),
        *([time_to_intensity(enquiry)] if enquiry.target_rate else []),
        remaining(enquiry),
        *_backlog(enquiry),
        *_trend(enquiry),
        *_record(enquiry),
    )


def forecast(enquiry: Enquiry) -> Value:
    say, horizon = enquiry.say, enquiry.horizon
    label = f"{say.nouns.capitalize()} {say.within(horizon)}"
    value = _ranged(enquiry, "forecast", label, enquiry.forecast, horizon)
    middle = value.value or 0
    count = (
        f"About {whole(middle)} more" if middle else "Probably no more" if value.high else "No more"
    )
    sure = _sure(enquiry, value)
    says = f"{count} {say.noun if middle == 1 else say.nouns} {say.within(horizon)} {sure}."
    return replace(
        value, says=says if len(says) <= 75 else f"{count} {say.within(horizon)} {sure}."
    )


def remaining(enquiry: Enquiry) -> Value:
    say, samples = enquiry.say, enquiry.prospect.remaining
    label = f"All {say.nouns} still to come"
    value = _ranged(enquiry, "remaining", label, samples, math.inf, NO_END)
    if value.low == math.inf:
        # No log can prove that failures will never end. What is sure is the forecast's own floor.
        value = replace(value, low=_floor(enquiry))
    if enquiry.subject.failures < FEW and not enquiry.prospect.learned_from:
        value = replace(value, high=math.inf)
    if value.value is None or value.high == math.inf:
        floor = f": at least {whole(value.low)}" if value.low else ""
        says = f"This log cannot say how many {say.nouns} are left in all{floor}."
        return replace(value, says=says)
    count = f"About {whole(value.value)}" if value.value else "Probably no"
    return replace(value, says=f"{count} more in all {_sure(enquiry, value)}.")


def intensity(enquiry: Enquiry) -> Value:
    rates = enquiry.prospect.futures.rate()
    value = _ranged(enquiry, "intensity", "Rate now", rates, 0.0)
    low, middle, high = span(rates, enquiry.level)
    length, per = enquiry.say.per(max(middle, high / 20))
    ends = f"{amount(low * length, 2, 'down')} to {amount(high * length, 2, 'up')}"
    return replace(
        value,
        kind=RangeKind.CREDIBLE,
        unit=enquiry.context.per_unit,
        measure=Measure.RATE,
        remark=f"about {amount(middle * length)} {per}" if length != 1 else "",
        says=f"About {amount(middle * length)} {per} now ({ends}, {percent(enquiry.level)} sure).",
    )


def time_to_intensity(enquiry: Enquiry) -> Value:
    goal = f"under {enquiry.say.target(enquiry.target_rate or 0.0)}"
    return _wait(enquiry, "time_to_intensity", goal, enquiry.time_to_rate)


def _ranged(
    enquiry: Enquiry, name: str, label: str, samples: Draws, reach: float, endless: str = NO_END
) -> Value:
    low, middle, high = span(samples, enquiry.level)
    return Value(
        name,
        label,
        middle if middle < math.inf else None,
        low,
        high,
        RangeKind.PREDICTION,
        enquiry.level,
        text="" if middle < math.inf else endless,
        headline=True,
        covers=_COVERS,
        doubts=doubts(enquiry, reach),
        outcomes=tuple(samples.tolist()),
    )


def _floor(enquiry: Enquiry) -> float:
    far = enquiry.prospect.futures.failures(max(enquiry.horizon, 10 * enquiry.subject.age))
    return span(far, enquiry.level)[0]


def _sure(enquiry: Enquiry, value: Value) -> str:
    low, high = value.ends or (0, math.inf)
    sure = f"{percent(enquiry.level)} sure"
    return f"({between(low, high)}, {sure})" if high else f"({sure})"


def _wait(enquiry: Enquiry, name: str, goal: str, waits: Draws) -> Value:
    say = enquiry.say
    low, middle, high = span(waits, enquiry.level)
    reach = high if high < math.inf else 0.0
    value = _ranged(enquiry, name, f"Time until {goal}", waits, reach, NOT_IN_SIGHT)
    if low == math.inf:
        low = max(enquiry.horizon if waits.min() > enquiry.horizon else 0.0, enquiry.subject.age)
    sure = f"{percent(enquiry.level)} sure"
    if high == 0:
        says = f"Already {goal}."
    elif middle == 0:
        says = f"Probably {goal} already ({likelihood(float(np.mean(waits == 0)))} likely)."
    elif high < math.inf or middle <= enquiry.subject.age:  # a far, open-ended date is no answer
        says = f"Probably {goal} {say.after(middle, 2)} ({say.waits(low, high)}, {sure})."
    else:
        soon, when = float(np.mean(waits <= enquiry.horizon)), say.within(enquiry.horizon)
        chance = f": {likelihood(soon)} likely {when}" if soon >= 0.05 else ""
        says = f"This log cannot say when it will be {goal}{chance}."
    return replace(value, low=low, unit=enquiry.context.unit, measure=Measure.AHEAD, says=says)


def _chance(enquiry: Enquiry) -> Iterator[Value]:
    if enquiry.limit is None:
        return
    say, chance = enquiry.say, float(np.mean(enquiry.forecast <= enquiry.limit))
    most = f"at most {say.count(enquiry.limit, 'more')}" if enquiry.limit else f"no {say.nouns}"
    yield Value(
        "chance",
        f"Chance of {most}",
        min(max(chance, 0.001), 0.999),  # so few futures can show neither 0 nor 1
        kind=RangeKind.ESTIMATE,
        headline=True,
        doubts=doubts(enquiry, enquiry.horizon),
        says=f"{most.capitalize()} {say.within(enquiry.horizon)}: {likelihood(chance)} likely.",
    )


def _in_field(enquiry: Enquiry) -> Iterator[Value]:
    subject, say, horizon = enquiry.subject, enquiry.say, enquiry.horizon
    if subject.day is None or subject.day >= subject.now + horizon:
        return
    wait = subject.day - subject.now
    seen = round(subject.failures - float(subject.total(subject.day))) if wait < 0 else 0
    before = enquiry.prospect.futures.failures(wait) if wait > 0 else 0.0
    label = f"First {say.length(horizon - wait)} in the field"
    value = _ranged(enquiry, "in_field", label, seen + enquiry.forecast - before, horizon)
    says = (
        f"About {whole(value.value or 0)} in the first {say.length(horizon - wait)} after release "
        f"{_sure(enquiry, value)}{f', {whole(seen)} so far' if seen else ''}."
    )
    # On release day it is the forecast over again.
    yield replace(value, says=says, headline=bool(subject.days_to_release))


def _backlog(enquiry: Enquiry) -> Iterator[Value]:
    backlog = enquiry.prospect.backlog
    if backlog is None:
        return
    unseen = backlog_doubts(enquiry)
    later = _open(enquiry, backlog).doubted(*unseen)
    yield later
    if (target := enquiry.target_open) is not None:
        goal = f"down to {whole(target)} open"
        wait = _wait(enquiry, "time_to_open", goal, backlog.time_to(target)).doubted(*unseen)
        if backlog.now <= target < (later.high or 0):
            wait = replace(wait, says=f"Already {goal}, but new bugs may take it back above that.")
        yield wait
    unsure = (*release_doubts(enquiry), *unseen)
    yield Value("open_now", "Open now", backlog.now, covers=_RECORD, doubts=unsure)


def _open(enquiry: Enquiry, backlog: OpenBugs) -> Value:
    when = enquiry.say.after(enquiry.horizon)
    when = f"on {when.removeprefix('by ')}" if when.startswith("by ") else when
    value = _ranged(enquiry, "open", f"Open {when}", backlog.at(enquiry.horizon), enquiry.horizon)
    count = f"about {whole(value.value)}" if value.value else "probably none"
    later = f"{count} {when} {_sure(enquiry, value)}"
    return replace(value, says=f"{whole(backlog.now)} open now; {later}.")


def _trend(enquiry: Enquiry) -> Iterator[Value]:
    own = enquiry.prospect.own
    yield Value("trend", "Trend", None, text=own.trend, doubts=doubts(enquiry, 0.0))
    for time, _, _ in enquiry.prospect.jumps[-1:]:
        yield Value(
            "jump",
            "Latest jump in the rate",
            time,
            kind=RangeKind.ESTIMATE,
            unit=enquiry.context.unit,
            text=enquiry.say.moment(time) if enquiry.say.calendar else "",
            measure=Measure.MOMENT,
        )


def _record(enquiry: Enquiry) -> Iterator[Value]:
    subject, unit = enquiry.subject, enquiry.context.unit
    seen = f"{enquiry.say.nouns.capitalize()} seen"
    yield Value("failures", seen, subject.failures, covers=_RECORD, doubts=release_doubts(enquiry))
    yield Value("end", "Time observed", subject.age, unit=unit, covers=_RECORD)
    yield Value("horizon", "Time ahead", enquiry.horizon, unit=unit, covers=_RECORD)
