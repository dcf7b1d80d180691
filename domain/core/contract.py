"""What a model declares. The screen, commands, session file and reports know no more."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Any, Literal, TypeVar

from domain.core.data import ModelData
from domain.core.digits import number
from domain.core.errors import InputError, expect
from domain.core.memo import Memo
from domain.core.result import Result
from domain.core.timescale import Measure

T = TypeVar("T")

Progress = Callable[[float, str], None]
"""Told the share done (0 to 1) and what is being done. It may raise `Cancelled`."""

Arguments = Mapping[str, Any]
"""Checked inputs by name, of the types that `Kind` lists.

The data set is under "data", and the ranges that an expression may name under SCOPE.
Times are in the unit of the `Timescale` under TIMESCALE. An optional input that is blank and has
no default is `None`, and so is absent data.
"""

SCOPE = "in scope"  # no variable can have these names
TIMESCALE = "time scale"


class Kind(StrEnum):
    RANGE = "range"  # Interval
    RANGES = "list of ranges"  # tuple[Interval, ...]
    NUMBER = "number"  # float, or a word of `choices`
    COUNT = "whole number"  # int
    COUNTS = "list of whole numbers"  # tuple[int, ...]
    CHOICE = "choice"  # a word of `choices`
    CHOICES = "list of choices"  # tuple[str, ...]
    EXPRESSION = "expression"  # Expression
    TEXT = "text"  # str, as typed: the model reads it


LIST_KINDS = {Kind.RANGES: Kind.RANGE, Kind.COUNTS: Kind.COUNT, Kind.CHOICES: Kind.CHOICE}


@dataclass(frozen=True)
class Limits:
    """The valid range of an input. `above` and `below` exclude their end."""

    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    below: float | None = None


ANY = Limits()
POSITIVE = Limits(above=0)
NOT_NEGATIVE = Limits(at_least=0)
SHARE = Limits(at_least=0, at_most=1)
PROBABILITY = Limits(above=0, below=1)


@dataclass(frozen=True)
class Input:
    name: str
    label: str  # at most 15 characters, to fit beside the field at 80 columns
    meaning: str
    kind: Kind
    limits: Limits = ANY
    example: str = ""
    required: bool = True
    default: str = ""  # read in place of a blank optional input
    choices: tuple[str, ...] = ()
    measure: Measure = Measure.NONE  # a time may be typed with its unit, or as a date
    rare: bool = False  # folded away until it is asked for or filled in
    blank: str = ""  # what leaving it blank means, where no `default` says: "all of the log"
    answer: str = ""  # the name of the value or table that it asks for, if not the main one
    picked_from: tuple[str, ...] = ()  # columns of labels. With one, the app offers a list for it
    needs_labels: bool = False  # without one of those columns it has no use

    @property
    def alias(self) -> str:
        """Its name on screen, as a command takes it: "forecast_to"."""
        return as_alias(self.label)


def as_alias(label: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", label.lower()))


@dataclass(frozen=True)
class Condition:
    """One comparison of a requirement: the value `name` is at most, or at least, `limit`."""

    name: str
    at_most: bool
    limit: float | None  # `None` where words are compared: verdict == accept


@dataclass(frozen=True)
class Timing:
    """When a requirement's conditions would hold together. Times count from the end of the log."""

    says: str
    likely: float | None = None  # the first at which their chance reaches the confidence
    passes: float | None = None  # the first at which it would be met


@dataclass(frozen=True)
class UsualRequirement:
    """A requirement to offer. Both texts have `{}` where the limit goes, if there is one."""

    words: str  # "At most {} more bugs"
    condition: str  # "forecast <= {}"
    of_part: str = ""  # the words where it names one, with `[]` in its place

    def words_for(self, result: Result | None, limit: str = "{}", part: str = "") -> str:
        words = self.of_part if part else self.words
        if result and result.counts_fixes:
            words = words.replace("bugs", "fixes")
        if part and limit == "0":
            words = words.replace("At most {}", "No")
        return words.replace("{}", limit).replace("[]", part)


@dataclass(frozen=True)
class DataInput:
    """The data set that a model takes."""

    meaning: str
    kinds: tuple[Literal["times", "counts", "stages", "code"], ...]
    required: bool = True
    example: ModelData | None = None
    example_name: str = ""
    needs_efforts: bool = False  # a log with no column of effort is of no use to it


def no_progress(share: float, doing: str) -> None:
    """The `Progress` of a caller who does not watch."""


@dataclass(frozen=True)
class Context:
    """What a caller wants beside the numbers."""

    time_unit: str = ""  # plural, a label only: "hours"
    plots: bool = True  # False: skip the work that only plots need
    progress: Progress = no_progress
    tables: bool = True  # False: a model may skip tables that take work
    headlines_only: bool = False  # True: it may skip the other values too
    today: date | None = None  # only ever for remarks: no figure may depend on it
    memo: Memo = field(default_factory=Memo, compare=False, repr=False)
    asked: tuple[str, ...] = ()  # values of parts to give as well: "open[Blocker]"
    lists_only: bool = False  # True: of its tables, it may skip those that have no `Listing`

    def __post_init__(self) -> None:
        expect(self.time_unit, str, "time_unit", "text")
        expect(self.asked, tuple | list, "asked", "a tuple of names")
        expect(self.progress, Callable, "progress", "a function")

    @property
    def unit(self) -> str:
        return self.time_unit or "time units"

    @property
    def per_unit(self) -> str:
        return f"per {self.one_unit}"

    def duration(self, time: float) -> str:
        """In words: "1 week", "2.5 weeks"."""
        unit = self.one_unit if time == 1 else self.unit
        return f"{number(time)} {unit}"

    @property
    def one_unit(self) -> str:
        if len(self.unit) <= 3:  # an abbreviation, such as "ms"
            return self.unit
        return self.unit.removesuffix("s")


@dataclass(frozen=True)
class Model:
    id: str
    title: str
    purpose: str  # one sentence: what it answers, from what
    formula: str
    assumptions: tuple[str, ...]
    inputs: tuple[Input, ...]
    compute: Callable[[Arguments, Context], Result]  # raises InputError
    data: DataInput | None = None
    table_inputs: tuple[str, ...] = ()  # lists of one length, edited as the columns of a table
    more_inputs: Callable[[Mapping[str, str]], tuple[Input, ...]] | None = None  # from typed text
    revision: int = 1  # raised whenever the same inputs would give other results
    usual_requirements: tuple[UsualRequirement, ...] = ()
    # A sentence on what would get a condition met: the tests or the quiet time still needed.
    settle: Callable[[Arguments, Context, Condition], str] | None = None
    # What the app types into a new calculation on these data. Blank inputs keep their meaning.
    opening_inputs: Callable[[ModelData], dict[str, str]] | None = None
    timing: Callable[[Arguments, Context, Sequence[Condition]], Timing | None] | None = None

    def inputs_for(self, typed: Mapping[str, str]) -> tuple[Input, ...]:
        """The declared inputs, and those that the typed text asks for (a formula's variables)."""
        if self.more_inputs:
            return self.inputs + self.more_inputs(typed)
        return self.inputs

    def named(self, typed: Mapping[str, T]) -> dict[str, T]:
        """The inputs under their own names, where some were given by their names on screen."""
        names: dict[str, str] = {}
        if not self.more_inputs:
            names = {spec.alias: spec.name for spec in self.inputs}
            names |= {as_alias(spec.name): spec.name for spec in self.inputs}
        found: dict[str, T] = {}
        for given, text in typed.items():
            name = names.get(as_alias(given), given)
            if name in found:
                raise InputError("is given twice", name)
            found[name] = text
        return found

    def example(self) -> dict[str, str]:
        """The inputs of the worked example. Its data set, if any, is `data.example`."""
        declared = {spec.name: spec.example for spec in self.inputs}
        return {spec.name: spec.example for spec in self.inputs_for(declared) if spec.example}
