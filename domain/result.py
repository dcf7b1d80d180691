"""What a model answers: named values with bounds, tables, plots as plain data, and notes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TYPE_CHECKING, Literal, TypeVar

from domain.errors import UnknownName, suggestion
from domain.plots import Bars, Plot
from domain.printing import bounds, number
from domain.provenance import Basis, Covers, Doubt, RangeKind
from domain.timescale import Measure

if TYPE_CHECKING:
    from domain.intervals.interval import Interval

Cell = str | int | float | None
_Named = TypeVar("_Named", "Value", "Table")


@dataclass(frozen=True)
class Value:
    """One named figure. `None` is undefined or absent; an open end is infinite."""

    name: str
    label: str
    value: float | None
    low: float | None = None
    high: float | None = None
    kind: RangeKind = RangeKind.NONE
    level: float | None = None  # of a statistical range: 0.9
    one_sided: bool = False  # `level` is that of each bound alone
    unit: str = ""
    text: str = ""  # words in place of the number: "accept", "no finite total"
    remark: str = ""  # a few words that qualify the range: "may be wide"
    rounding: Literal["nearest", "down", "up"] = "nearest"  # for a value that is itself a bound
    headline: bool = False  # shown first, saved in the session and compared on review
    interval: Interval | None = None  # a guaranteed range before it was widened to floats
    beside: tuple[tuple[str, float, float], ...] = ()  # other methods' ranges, each with its name
    covers: tuple[Covers, ...] = ()  # by default, the least that its `kind` implies
    doubts: tuple[Doubt, ...] = ()
    rests_on: tuple[Basis, ...] = ()
    # Other ranges of the same quantity, each with its source as `label`: "the outlook". A
    # requirement is met only if they all agree.
    cross_checks: tuple[Value, ...] = ()
    # Equally likely figures, which give the chance of meeting a limit.
    outcomes: tuple[float, ...] = field(default=(), repr=False)
    published: bool = False  # a publication's figure, kept as its authors define it
    measure: Measure = Measure.NONE  # lets a limit be typed as "3 weeks" or as a date
    says: str = ""  # the figure as a sentence, shown while the input that asks for it is edited
    loose: bool = False  # its range holds, but may be wider than need be

    def __str__(self) -> str:
        text = f"{self.name} = {self.text or number(self.value, rounding=self.rounding)}"
        if self.low is not None and self.high is not None and self.low != self.high:
            ends = (self.interval.lo, self.interval.hi) if self.interval else (self.low, self.high)
            text += f" ({bounds(*ends)})"
        return f"{text} {self.unit}".rstrip()

    @property
    def ends(self) -> tuple[float, float] | None:
        """Its bounds, or its one figure twice."""
        if self.low is not None and self.high is not None:
            return self.low, self.high
        return None if self.value is None or math.isnan(self.value) else (self.value, self.value)

    @property
    def is_bounded(self) -> bool:
        """Does anything say how far off it can be? A bare figure must declare itself a record."""
        bare = self.kind in (RangeKind.NONE, RangeKind.ESTIMATE)
        return not bare or bool(self.cross_checks) or Covers.RECORD in self.covers

    def as_estimate(self) -> Value:
        """The figure alone, where its range would promise more than is known."""
        rangeless = replace(self, low=None, high=None, interval=None, beside=(), outcomes=())
        return replace(
            rangeless,
            kind=RangeKind.ESTIMATE,
            level=None,
            one_sided=False,
            remark="",
            covers=(),
            cross_checks=(),
        )

    def doubted(self, *doubts: Doubt) -> Value:
        added = (d for d in doubts if not (d.spares_record and Covers.RECORD in self.covers))
        return replace(self, doubts=tuple(dict.fromkeys((*self.doubts, *added))))


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    rounding: Literal["nearest", "down", "up"] = "nearest"
    # What a cell reads as, where programs know it by another name.
    shown: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    chosen: int | None = None  # the row that the answer is taken from
    note: str = ""  # how to read it

    def records(self) -> list[dict[str, Cell]]:
        """The rows as mappings from column key to cell."""
        keys = [column.key for column in self.columns]
        return [dict(zip(keys, row, strict=True)) for row in self.rows]


@dataclass(frozen=True)
class CarryOver:
    """Inputs for another model, from this result's confidence intervals or as links to it."""

    model: str
    inputs: Mapping[str, str]  # as a user would type them
    basis: str  # "90% confidence intervals of the goel-okumoto fit"
    doubts: tuple[Doubt, ...] = ()  # they stay with the new calculation
    links: Mapping[str, str] = field(default_factory=dict)  # each input, and the value it follows


class Tone(StrEnum):
    """What kind of news the answer is, where no requirement says so."""

    PLAIN = "plain"
    GOOD = "good"
    UNSURE = "unsure"
    BAD = "bad"


@dataclass(frozen=True, repr=False)
class Result:
    """Values are found by name, as in a mapping. The first headline is the dominant figure."""

    values: tuple[Value, ...]
    summary: tuple[str, ...] = ()  # the answer in plain words, the main sentence first
    tables: tuple[Table, ...] = ()
    plots: tuple[Plot | Bars, ...] = ()
    warnings: tuple[str, ...] = ()  # reasons to distrust the answer, the gravest first
    notes: tuple[str, ...] = ()
    carry_overs: tuple[CarryOver, ...] = ()
    tone: Tone = Tone.PLAIN
    badge: str = ""  # the news in a word or two: "falling", "keep testing"
    defaults: Mapping[str, str] = field(default_factory=dict)  # what blank inputs stood for

    def __getitem__(self, name: str) -> Value:
        return _named(self.values, name, "value")

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __len__(self) -> int:
        return len(self.values)

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        shown = self.headlines or self.values[:3]
        lines = [*self.summary[:1], *map(str, shown), *(f"Warning: {w}" for w in self.warnings[:1])]
        counts = f"{len(self.values)} values, {len(self.tables)} tables, {len(self.plots)} plots"
        return "\n  ".join([f"<Result: {counts}", *lines]) + ">"

    def keys(self) -> tuple[str, ...]:
        return tuple(value.name for value in self.values)

    def table(self, name: str) -> Table:
        return _named(self.tables, name, "table")

    def warning(self, text: str) -> Result:
        """The same result with one more warning."""
        return replace(self, warnings=(*self.warnings, text))

    @property
    def headlines(self) -> tuple[Value, ...]:
        return tuple(value for value in self.values if value.headline)


def _named(among: tuple[_Named, ...], name: str, noun: str) -> _Named:
    for found in among:
        if found.name == name:
            return found
    names = [found.name for found in among]
    hint = suggestion(str(name), names) or f" There are {', '.join(names) or 'none'}."
    raise UnknownName(f'there is no {noun} "{name}".{hint}')
