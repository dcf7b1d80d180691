"""One verdict from those on several conditions, with the chance that they all hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from domain.core.contract import Condition
from domain.core.result import Result
from domain.core.value import Value, name_and_part
from domain.presenting.grammar import capitalised, joined, uncapitalised
from domain.presenting.numbers import level_text
from sessions.evaluation.verdict import Status, Verdict


@dataclass(frozen=True)
class Judged:
    """One condition."""

    verdict: Verdict
    value: Value
    condition: Condition | None  # `None` where it is no one-sided limit
    holds: Sequence[bool] = field(default=(), repr=False)  # in each outcome; one for a record


def together(judged: Sequence[Judged], result: Result) -> Verdict:
    limits = tuple(one.verdict for one in judged)
    worst = max((verdict.status for verdict in limits), key=list(Status).index)
    deciding = [one for one in judged if one.verdict.status is worst]
    verdict = Verdict(
        status=worst,
        why="; ".join(dict.fromkeys(one.verdict.why for one in deciding)),
        conditions="; ".join(one.verdict.conditions for one in deciding),
        remedy=_remedies(deciding, named=result.shares_outcomes),
        doubts=tuple(dict.fromkeys(doubt for one in deciding for doubt in one.verdict.doubts)),
        limits=limits,
        is_joint=result.shares_outcomes,
        is_overruled=any(one.verdict.is_overruled for one in deciding),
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
        status = Status.UNDECIDED
        verdict = replace(verdict, status=status, why=why, remedy=remedy, is_overruled=True)
    return replace(verdict, chance=chance)


def _remedies(deciding: Sequence[Judged], named: bool) -> str:
    """Each once. One that is for a single figure is `named` by it."""
    values: dict[str, list[Value]] = {}
    for one in deciding:
        values.setdefault(one.verdict.remedy, []).append(one.value)
    general = {one.verdict.remedy for one in deciding if one.verdict.doubts}
    sentences = []
    for remedy, (value, *others) in values.items():
        if remedy and named and not others and remedy not in general:
            _, part = name_and_part(value.name)
            remedy = f"{capitalised(part or value.label)}: {uncapitalised(remedy)}"
        sentences.append(remedy)
    return joined(*sentences)
