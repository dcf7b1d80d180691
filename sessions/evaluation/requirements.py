"""The gate: a requirement is met only by a whole range that nothing puts in doubt."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from domain.core.contract import Condition, Timing
from domain.core.digits import as_decimal
from domain.core.errors import InputError
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.core.value import Covers, Doubt, RangeKind, Value, name_and_part
from domain.intervals.expressions.literals import read_range
from domain.intervals.interval import Interval
from domain.presenting.figure_text import bare_promise, with_unit
from domain.presenting.grammar import joined, uncapitalised
from domain.presenting.numbers import level_text, likelihood, percent
from sessions.evaluation.comparisons import Clause, comparisons
from sessions.evaluation.linked_values import Ranged

ReadLimit = Callable[[str, Measure], Ranged]
Settle = Callable[[Condition], str]
FindTiming = Callable[[tuple[Condition, ...]], Timing | None]


class Status(StrEnum):
    """From best to worst."""

    MET = "met"
    UNDECIDED = "undecided"
    NOT_MET = "not met"
    INVALID = "invalid"


SIGNS = {Status.MET: "✓", Status.UNDECIDED: "?", Status.NOT_MET: "✗", Status.INVALID: "!"}


@dataclass(frozen=True)
class Verdict:
    status: Status
    why: str  # no full stop
    conditions: str = ""  # the parts of the requirement that decide it
    remedy: str = ""  # a sentence on what would settle it
    chance: float | None = None  # of meeting it
    doubts: tuple[Doubt, ...] = ()  # those that stand in its way
    limits: tuple["Verdict", ...] = ()  # on each condition, where there are several
    timing: Timing | None = None

    @property
    def is_joint(self) -> bool:
        """Is its chance that of several limits together?"""
        return bool(self.limits) and self.chance is not None

    @property
    def advice(self) -> str:
        """When it would pass, and what else would settle it."""
        return joined(self.timing.says if self.timing else "", self.remedy)

    @property
    def reason(self) -> str:
        """One line, with no full stop: why, how likely, and what would settle it."""
        parts = (self.why, self.chance_in_words, self.advice)
        return ". ".join(part.rstrip(".") for part in parts if part)

    @property
    def chance_in_words(self) -> str:
        if self.chance is None:
            return ""
        what = "them all" if self.limits else "it"
        return f"Meeting {what} is {likelihood(self.chance)} likely"


@dataclass(frozen=True)
class _Judged:
    """One condition."""

    verdict: Verdict
    value: Value
    condition: Condition | None  # `None` where it is no one-sided limit
    holds: Sequence[bool] = field(default=(), repr=False)  # in each outcome; one for a record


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
    verdict = judged[0].verdict if len(judged) == 1 else _together(judged, result)
    conditions = tuple(one.condition for one in judged if one.condition)
    if verdict.chance is None or len(conditions) < len(judged):
        return verdict
    timing = find_timing(conditions)
    if timing and timing.passes is None and verdict.status is Status.MET:
        return verdict  # on a day that the search leaves out
    return replace(verdict, timing=timing)


def _together(judged: Sequence[_Judged], result: Result) -> Verdict:
    limits = tuple(one.verdict for one in judged)
    worst = max((verdict.status for verdict in limits), key=list(Status).index)
    deciding = [one for one in judged if one.verdict.status is worst]
    verdict = Verdict(
        status=worst,
        why="; ".join(dict.fromkeys(one.verdict.why for one in deciding)),
        conditions="; ".join(one.verdict.conditions for one in deciding),
        remedy=joined(*dict.fromkeys(map(_named_remedy, deciding))),
        doubts=tuple(dict.fromkeys(doubt for one in deciding for doubt in one.verdict.doubts)),
        limits=limits,
    )
    if not (result.shares_outcomes and all(one.holds for one in judged)):
        return verdict
    sampled = [one.holds for one in judged if one.value.outcomes]
    if not sampled:
        return verdict
    records_hold = all(all(one.holds) for one in judged if not one.value.outcomes)
    chance = records_hold * sum(map(all, zip(*sampled, strict=True))) / len(sampled[0])
    level = max(one.value.level or 0 for one in judged)
    if worst is Status.MET and chance < level:  # many small risks add up
        why = f"each limit is met alone, but together they are under {level_text(level)} likely"
        remedy = "Loosen the limit that is least likely to hold."
        verdict = replace(verdict, status=Status.UNDECIDED, why=why, remedy=remedy)
    return replace(verdict, chance=chance)


def _named_remedy(judged: _Judged) -> str:
    _, part = name_and_part(judged.value.name)
    if part and judged.verdict.remedy and not judged.verdict.doubts:
        return f"{part}: {uncapitalised(judged.verdict.remedy)}"
    return judged.verdict.remedy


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


def _judge(clause: Clause, result: Result, read: ReadLimit, settle: Settle) -> _Judged:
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
    return _Judged(verdict, value, condition if is_one_sided else None, holds)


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
            return Verdict(Status.UNDECIDED, why, chance=chance)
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
    """The least that any of its distributions gives."""
    meets = _test(sign, limit)
    samples = [one.outcomes for one in (value, *value.cross_checks) if one.outcomes]
    return min((sum(map(meets, sample)) / len(sample) for sample in samples), default=None)


def _holds(value: Value, sign: str, limit: Interval) -> list[bool]:
    """By the distribution that gives the least chance. Nothing where there is none to go by."""
    meets, every = _test(sign, limit), (value, *value.cross_checks)
    if Covers.RECORD in value.covers:
        return [all(one.value is not None and meets(one.value) for one in every)]
    by_each = (list(map(meets, one.outcomes)) for one in every if one.outcomes)
    return min(by_each, key=sum, default=[])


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
