"""Requirements such as `intensity <= 0.01`, judged on the whole range."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from domain.errors import InputError, suggestion
from domain.intervals.expressions.literals import read_range
from domain.intervals.interval import Interval
from domain.printing import as_decimal
from domain.result import RangeKind, Result, Value
from sessions.evaluation.linked_values import Ranged, ends_of
from sessions.wording import figure, promise

MAX_LENGTH = 2000

_CONDITION = re.compile(r"\s*(\w+)\s*(<=|>=|≤|≥|==|<|>|=)\s*(\S.*?)\s*", re.DOTALL)
# A part ends at "and" or ";" only where another comparison starts, and never inside quotes.
_SEPARATOR = re.compile(r'(?:;|\band\b)(?=\s*\w+\s*[<>=≤≥](?:[^"]*"[^"]*")*[^"]*$)')


class Status(StrEnum):
    """From best to worst."""

    MET = "met"
    UNDECIDED = "undecided"
    NOT_MET = "not met"
    INVALID = "invalid"


@dataclass(frozen=True)
class Verdict:
    status: Status
    reason: str
    conditions: str = ""  # the parts of the requirement that decide it


def judge(requirement: str, result: Result | None, read: Callable[[str], Ranged]) -> Verdict | None:
    """`None` where there is no requirement. With several conditions, the worst decides."""
    if not requirement.strip():
        return None
    if result is None:
        return Verdict(Status.UNDECIDED, "there is no result to judge", requirement)
    try:
        if len(requirement) > MAX_LENGTH:
            raise InputError(f"too long: the limit is {MAX_LENGTH:,} characters")
        parts = [part.strip() for part in _SEPARATOR.split(requirement.strip().rstrip(";"))]
        verdicts = [replace(_judge_one(part, result, read), conditions=part) for part in parts]
    except InputError as error:
        return Verdict(Status.INVALID, error.reason)
    worst = max((verdict.status for verdict in verdicts), key=list(Status).index)
    deciding = [verdict for verdict in verdicts if verdict.status is worst]
    return Verdict(
        worst, "; ".join(v.reason for v in deciding), "; ".join(v.conditions for v in deciding)
    )


def _judge_one(condition: str, result: Result, read: Callable[[str], Ranged]) -> Verdict:
    names = [value.name for value in result.values]
    if not (match := _CONDITION.fullmatch(condition)):
        raise InputError(f"write a value, a comparison and a limit: {names[0]} <= 10")
    name, sign, limit = match.groups()
    if name not in names:
        hint = suggestion(name, names) or f" There are {', '.join(names)}."
        raise InputError(f'there is no value "{name}".{hint}')
    value = result[name]
    reason = f"{name} is {figure(value)}" + (f" ({promise(value)})" if promise(value) else "")
    if sign.startswith("=") and value.text and not limit[0].isdigit():
        same = value.text.lower() == limit.strip("\"'").lower()
        return Verdict(Status.MET if same else Status.NOT_MET, reason)
    in_percent = read_range(limit[:-1]) if re.fullmatch(r"[\d.,]+\s*%", limit) else None
    bound = in_percent / 100 if in_percent else read(limit).interval
    return Verdict(_compare(value, sign, bound), reason)


def _compare(value: Value, sign: str, limit: Interval) -> Status:
    ends = ends_of(value)
    if ends is None or value.kind is RangeKind.ESTIMATE:
        return Status.UNDECIDED
    mine: tuple[Decimal, ...] = tuple(map(as_decimal, ends))
    if value.interval:
        mine = value.interval.lo, value.interval.hi
    theirs: tuple[Decimal, ...] = limit.lo, limit.hi
    (small_lo, small_hi), (large_lo, large_hi) = (
        (theirs, mine) if sign[0] in ">≥" else (mine, theirs)
    )
    if sign.startswith("="):
        always, never = len({*mine, *theirs}) == 1, small_hi < large_lo or large_hi < small_lo
    elif sign in "<>":
        always, never = small_hi < large_lo, small_lo >= large_hi
    else:
        always, never = small_hi <= large_lo, small_lo > large_hi
    return Status.MET if always else Status.NOT_MET if never else Status.UNDECIDED
