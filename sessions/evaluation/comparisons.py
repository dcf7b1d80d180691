"""A requirement's text as comparisons: `forecast <= 20 and intensity < 2 a week`."""

import re
from dataclasses import dataclass

from domain.core.contract import Model, as_alias
from domain.core.errors import InputError, suggestion
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.core.value import Value
from domain.intervals.expressions.literals import UNSIGNED

MAX_LENGTH = 2000

_COMPARISON = re.compile(r"\s*(\w+)\s*(<=|>=|≤|≥|==|<|>|=)\s*(\S.*?)\s*", re.DOTALL)
# A part ends at "and" or ";" only where another comparison starts, and never inside quotes.
_SEPARATOR = re.compile(r'(?:;|\band\b)(?=\s*\w+\s*[<>=≤≥](?:[^"]*"[^"]*")*[^"]*$)')
_SIGNS = {"≤": "<=", "≥": ">=", "=": "=="}
_WORDS = {"<=": "at most", ">=": "at least", "<": "under", ">": "over", "==": "is"}


@dataclass(frozen=True)
class Clause:
    text: str
    name: str
    sign: str  # a key of _WORDS
    limit: str

    def value_in(self, result: Result) -> Value:
        """By its name, or by its name on screen."""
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
    for part in map(str.strip, _SEPARATOR.split(requirement.strip().rstrip(";"))):
        match = _COMPARISON.fullmatch(part)
        if not match:
            raise InputError(f"write a value, a comparison and a limit: {example} <= 10")
        name, sign, limit = match.groups()
        found.append(Clause(part, name, _SIGNS.get(sign, sign), limit))
    return found


def in_words(requirement: str, model: Model | None, result: Result | None) -> str:
    """ "At most 20 more bugs" for `forecast <= 20`; the text as typed where it cannot be read."""
    try:
        return "; ".join(_in_words(part, model, result) for part in comparisons(requirement))
    except InputError:
        return requirement


def _in_words(part: Clause, model: Model | None, result: Result | None) -> str:
    label = part.name
    limit = part.limit
    if result:
        value = part.value_in(result)
        label = value.label
        if value.measure is Measure.RATE and re.fullmatch(UNSIGNED, limit):
            limit += f" {value.unit}"  # the answer beside it may speak in another unit
    if model:
        for usual in model.usual_requirements:
            first, *others = comparisons(usual.condition)
            alike = (first.name, first.sign) == (part.name, part.sign)
            if alike and not others and first.limit in ("{}", part.limit):
                return usual.words_for(result).replace("{}", limit)
    return f"{label} {_WORDS[part.sign]} {limit}"
