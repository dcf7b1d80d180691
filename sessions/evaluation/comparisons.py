"""A requirement's text as comparisons: `forecast <= 20 and open[Blocker] <= 0`."""

import re
from dataclasses import dataclass

from domain.core.contract import Model, as_alias
from domain.core.errors import InputError, suggestion
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.core.value import Value, of_part
from domain.intervals.expressions.literals import UNSIGNED

MAX_LENGTH = 2000

_PART = r"\[.{0,200}?\]"
_COMPARISON = re.compile(rf"\s*(\w+)\s*({_PART})?\s*(<=|>=|≤|≥|==|<|>|=)\s*(\S.*?)\s*", re.DOTALL)
# A clause ends at "and" or ";" only where another comparison starts, and never inside quotes.
_SEPARATOR = re.compile(rf'(?:;|\band\b)(?=\s*\w+\s*(?:{_PART}\s*)?[<>=≤≥](?:[^"]*"[^"]*")*[^"]*$)')
_SIGNS = {"≤": "<=", "≥": ">=", "=": "=="}
_WORDS = {"<=": "at most", ">=": "at least", "<": "under", ">": "over", "==": "is"}


@dataclass(frozen=True)
class Clause:
    text: str
    name: str
    sign: str  # a key of _WORDS
    limit: str
    part: str = ""  # the label in brackets

    @property
    def full_name(self) -> str:
        return of_part(self.name.lower(), self.part) if self.part else self.name

    def value_in(self, result: Result) -> Value:
        """By its name, or by its name on screen."""
        if self.part and self.full_name in result:
            return result[self.full_name]
        if self.part:
            reason = f'this model has no parts, so write {self.name} without "[{self.part[:40]}]"'
            raise InputError(result.refused.get(self.full_name, reason))
        by_name = {_any_noun(as_alias(value.label)): value for value in result.values}
        by_name |= {value.name: value for value in result.values}
        name = self.name.lower()
        found = by_name.get(self.name) or by_name.get(name) or by_name.get(_any_noun(name))
        if found:
            return found
        hint = suggestion(self.name, result) or f" There are {', '.join(result)}."
        raise InputError(f'there is no value "{self.name}".{hint}')


def _any_noun(alias: str) -> str:
    """A label's noun goes by the source of the data, and a saved requirement must not."""
    return re.sub("bugs|fixes", "failures", alias)


def comparisons(requirement: str, example: str = "forecast") -> list[Clause]:
    if len(requirement) > MAX_LENGTH:
        raise InputError(f"too long: the limit is {MAX_LENGTH:,} characters")
    found = []
    for text in map(str.strip, _SEPARATOR.split(requirement.strip().rstrip(";"))):
        match = _COMPARISON.fullmatch(text)
        if not match:
            raise InputError(f"write a value, a comparison and a limit: {example} <= 10")
        name, bracketed, sign, limit = match.groups("")
        label = bracketed[1:-1].strip()
        if len(label) > 1 and label[0] == label[-1] and label[0] in "\"'":
            label = label[1:-1].strip()
        if bracketed and not label:
            raise InputError(f"name a part in the brackets: {name}[Blocker] <= 0")
        found.append(Clause(text, name, _SIGNS.get(sign, sign), limit, label))
    return found


def first_value(requirement: str, result: Result) -> Value:
    return comparisons(requirement)[0].value_in(result)


def parts_named(requirement: str) -> tuple[str, ...]:
    """The values that a model gives only when it is asked: `open[Blocker]`."""
    if "[" not in requirement:
        return ()
    try:
        return tuple(clause.full_name for clause in comparisons(requirement) if clause.part)
    except InputError:
        return ()


def in_words(requirement: str, model: Model | None, result: Result | None) -> str:
    """ "At most 20 more bugs" for `forecast <= 20`; the text as typed where it cannot be read."""
    try:
        return "; ".join(_in_words(one, model, result) for one in comparisons(requirement))
    except InputError:
        return requirement


def _in_words(clause: Clause, model: Model | None, result: Result | None) -> str:
    label = clause.full_name
    limit = clause.limit
    if result:
        value = clause.value_in(result)
        label = value.label
        if value.measure is Measure.RATE and re.fullmatch(UNSIGNED, limit):
            limit += f" {value.unit}"  # the answer beside it may speak in another unit
    if model:
        for usual in model.usual_requirements:
            first, *others = comparisons(usual.condition)
            alike = (first.name, first.sign) == (clause.name, clause.sign)
            has_words = usual.of_part or not clause.part
            if alike and has_words and not others and first.limit in ("{}", clause.limit):
                return usual.words_for(result, limit, clause.part.rpartition("=")[2])
    return f"{label} {_WORDS[clause.sign]} {limit}"
