"""The gate: a requirement is met only by a whole range that nothing puts in doubt."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from domain.core.contract import Condition, Timing
from domain.core.digits import as_decimal
from domain.core.errors import InputError
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.core.value import Covers, Doubt, RangeKind, Value
from domain.intervals.expressions.literals import read_range
from domain.intervals.interval import Interval
from domain.presenting.figure_text import bare_promise, with_unit
from domain.presenting.grammar import joined
from domain.presenting.numbers import percent
from sessions.evaluation.comparisons import Clause, comparisons
from sessions.evaluation.linked_values import Ranged
from sessions.evaluation.several_limits import Judged, together
from sessions.evaluation.verdict import Status, Verdict

ReadLimit = Callable[[str, Measure], Ranged]
Settle = Callable[[Condition], str]
FindTiming = Callable[[tuple[Condition, ...]], Timing | None]


def judge(
    requirement: str,
    result: Result | None,
    read: ReadLimit,
    settle: Settle,
    find_timing: FindTiming = lambda conditions: None,
) -> Verdict | None:
    """`None` where there is no requirement. With several conditions, the worst decides."""
    if not requirement.strip():
        return None
    if result is None:
        why = "there is no result"
        return Verdict(Status.UNDECIDED, why, conditions=requirement, remedy="Mend the inputs.")
    try:
        clauses = comparisons(requirement, result.values[0].name)
        for clause in clauses:  # before any advice is worked out
            clause.value_in(result)
        judged = [_judge(clause, result, read, settle) for clause in clauses]
    except InputError as error:
        return Verdict(Status.INVALID, error.reason)
    verdict = judged[0].verdict if len(judged) == 1 else together(judged, result)
    conditions = tuple(one.condition for one in judged if one.condition)
    if verdict.chance is None or not result.shares_outcomes or len(conditions) < len(judged):
        return verdict
    timing = find_timing(conditions)
    if timing and timing.passes is None and verdict.status is Status.MET:
        return verdict  # on a day that the search leaves out
    return replace(verdict, timing=timing)


def compare(value: Value, sign: str, limit: Interval) -> Status:
    """By the value's own range alone."""
    if value.ends is None:
        return Status.UNDECIDED
    if value.interval:
        low, high = value.interval.lo, value.interval.hi
    else:
        low, high = map(as_decimal, value.ends)
    if sign == "<":
        always, never = high < limit.lo, low >= limit.hi
    elif sign == "<=":
        always, never = high <= limit.lo, low > limit.hi
    elif sign == ">":
        always, never = low > limit.hi, high <= limit.lo
    elif sign == ">=":
        always, never = low >= limit.hi, high < limit.lo
    else:
        always = low == high == limit.lo == limit.hi
        never = high < limit.lo or low > limit.hi
    if always:
        return Status.MET
    if never:
        return Status.NOT_MET
    return Status.UNDECIDED


def _judge(clause: Clause, result: Result, read: ReadLimit, settle: Settle) -> Judged:
    value = clause.value_in(result)
    doubts = [doubt for one in (value, *value.cross_checks) for doubt in one.doubts]
    holds: Sequence[bool] = ()
    if clause.sign == "==" and value.text and not clause.limit[0].isdigit():
        verdict = _on_words(value, clause.limit.strip("\"'"), result)
        condition = Condition(value.name, at_most=True, limit=None)
    else:
        limit = _limit(clause.limit, value.measure, read)
        doubts += limit.lineage.doubts
        verdict = _on_ranges(value, clause.sign, limit.widest)
        condition = _condition(value.name, clause.sign, limit.widest)
        if not doubts:
            holds = _holds(value, clause.sign, limit.widest)
    verdict = _with_remedy(verdict, value, doubts, lambda: settle(condition))
    is_one_sided = clause.sign != "==" or condition.limit == 0
    verdict = replace(verdict, conditions=clause.text)
    return Judged(verdict, value, condition if is_one_sided else None, holds)


def _with_remedy(
    verdict: Verdict, value: Value, doubts: Sequence[Doubt], settle: Callable[[], str]
) -> Verdict:
    if doubts and verdict.status is not Status.NOT_MET:
        return _in_doubt(verdict, value, doubts)
    if verdict.status is Status.MET or verdict.remedy:
        return verdict
    if doubts:  # they would stand in the way of any other limit or date too
        return replace(verdict, chance=None, remedy=_plain_remedy(value, verdict.status))
    remedy = settle() or _plain_remedy(value, verdict.status)
    return replace(verdict, remedy=joined(_chance_needed(value, verdict.chance), remedy))


def _condition(name: str, sign: str, limit: Interval) -> Condition:
    at_most = ">" not in sign
    edge = float(limit.lo if at_most else limit.hi)
    if sign in ("<", ">"):  # advice that only reaches the limit would not pass
        edge = math.nextafter(edge, -math.inf if at_most else math.inf)
    return Condition(name, at_most, edge)


def _limit(text: str, measure: Measure, read: ReadLimit) -> Ranged:
    if re.fullmatch(r"[\d.,]+\s*%", text):
        percent = read_range(text[:-1])
        if percent:
            return Ranged(percent / 100, percent / 100)
    return read(text, measure)


def _on_words(value: Value, wanted: str, result: Result) -> Verdict:
    """Words that a wider range of the links would change decide nothing."""
    texts = {one.text.lower() for one in (value, *value.cross_checks)}
    why = value.says.rstrip(".") or _shown(value)
    if wanted.lower() not in texts:
        return Verdict(Status.NOT_MET, why)
    if len(texts) > 1:
        return Verdict(Status.UNDECIDED, f"{why}, but not over the widest range of its links")
    if value.headline and result.summary and not value.says:
        why = result.summary[0].rstrip(".")  # a pass has no remedy to explain it
    return Verdict(Status.MET, why)


def _on_ranges(value: Value, sign: str, limit: Interval) -> Verdict:
    shown = _shown(value)
    if value.ends is None and not value.cross_checks:
        return Verdict(Status.UNDECIDED, f"{shown}, so there is no figure to judge")
    if not value.is_bounded:
        why = f"{shown}, and nothing says how far off it could be"
        return Verdict(
            Status.UNDECIDED, why, remedy="Set the requirement on a figure with a range."
        )
    own = compare(value, sign, limit)
    chance = _chance(value, sign, limit)
    for check in value.cross_checks:
        if own is not Status.UNDECIDED and compare(check, sign, limit) is not own:
            why = f"{shown}, but {check.label} gives {with_unit(check)}"
            return Verdict(Status.UNDECIDED, why, chance=chance, is_overruled=True)
    if Covers.RECORD in value.covers:
        return Verdict(own, f"{shown}. This judges what was already seen, not what is to come")
    place = {Status.MET: "within", Status.UNDECIDED: "on both sides of", Status.NOT_MET: "past"}
    why = f"{shown}, {place[own]} the limit"
    if own is Status.UNDECIDED and value.is_only_words:
        why = shown
    if own is not Status.UNDECIDED:  # a decision says how sure it is, and what bears it out
        promised_by = value.cross_checks[0] if value.kind is RangeKind.ESTIMATE else value
        why = joined(why, bare_promise(promised_by), by=", ")
        if value.cross_checks:
            check = value.cross_checks[0]
            why += f"; {check.label} gives {with_unit(check)}"
    return Verdict(own, why, chance=chance)


def _chance(value: Value, sign: str, limit: Interval) -> float | None:
    met = _least_likely(value, sign, limit)
    return _share(met) if met else None


def _holds(value: Value, sign: str, limit: Interval) -> list[bool]:
    """In each outcome, or once for a record."""
    if Covers.RECORD not in value.covers:
        return _least_likely(value, sign, limit)
    meets, every = _test(sign, limit), (value, *value.cross_checks)
    return [all(one.value is not None and meets(one.value) for one in every)]


def _least_likely(value: Value, sign: str, limit: Interval) -> list[bool]:
    """Which outcomes meet the limit, in the distribution that gives it the least chance."""
    meets, every = _test(sign, limit), (value, *value.cross_checks)
    by_each = (list(map(meets, one.outcomes)) for one in every if one.outcomes)
    return min(by_each, key=_share, default=[])


def _share(met: Sequence[bool]) -> float:
    return sum(met) / len(met)


def _test(sign: str, limit: Interval) -> Callable[[float], bool]:
    low, high = float(limit.lo), float(limit.hi)
    tests: dict[str, Callable[[float], bool]] = {
        "<": lambda x: x < low,
        "<=": lambda x: x <= low,
        ">": lambda x: x > high,
        ">=": lambda x: x >= high,
        "==": lambda x: low == x == high,
    }
    return tests[sign]


def _chance_needed(value: Value, chance: float | None) -> str:
    """Why a chance above the confidence can fall short: a range leaves out a tail on each side."""
    if chance is None or not value.level:
        return ""
    needed = (1 + value.level) / 2
    if not value.level <= chance < needed:
        return ""
    return f"The whole {percent(value.level)} range must fit, which takes over {percent(needed)}."


def _in_doubt(verdict: Verdict, value: Value, doubts: Sequence[Doubt]) -> Verdict:
    """No chance is given, as it would be in the same doubt."""
    first = doubts[0]
    doubt = first.text.rstrip(".")
    if verdict.status is Status.MET:
        why = f"{_shown(value)}, but {doubt}"
    elif value.is_only_words:
        why = f"{_shown(value)}, as {doubt}"
    else:
        why = f"{verdict.why}, and {doubt}"
    remedy = first.remedy or "Settle that first."
    return Verdict(Status.UNDECIDED, why, remedy=remedy, doubts=tuple(doubts))


def _plain_remedy(value: Value, status: Status) -> str:
    if Covers.RECORD in value.covers:
        return "Only other data, or another limit, would change it."
    if status is Status.NOT_MET:
        return "No figure in its range meets it: it takes a better build, or another limit."
    if value.covers == (Covers.INPUTS,) and not value.cross_checks:
        return "Narrower ranges of the inputs would settle it."
    return "More testing would narrow the range."


def _shown(value: Value) -> str:
    return joined(value.about, f"{value.label}: {with_unit(value)}", by=", ")
