"""What a model answers: named values with bounds, tables, plots as plain data, and notes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple, TypeVar

from domain.core.digits import Rounding
from domain.core.errors import UnknownName, suggestion
from domain.core.plots import Bars, Plot
from domain.core.value import Doubt, Value

Cell = str | int | float | None
_Named = TypeVar("_Named", Value, "Table")


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    rounding: Rounding = "nearest"
    # What a cell reads as, where programs know it by another name.
    shown: Mapping[str, str] = field(default_factory=dict, hash=False)
    is_range: bool = False  # its cells are as "12 (4 to 25)", and line up at the bracket


@dataclass(frozen=True)
class Listing:
    """What makes a table a view of its own, in which a row can be chosen."""

    tab: str  # a word
    caption: str = ""  # the table's note in a few words, for where that has no room
    leads_to: tuple[Mapping[str, str], ...] = ()  # for each row, the inputs that ask about it alone
    by_way_of: str = ""  # a table of that narrower result, to show first
    judged_rows: tuple[int, ...] = ()  # each gets the verdict on its own result
    added_value: str = ""  # and this value of it
    added_value_inputs: Mapping[str, str] = field(default_factory=dict)  # for that value alone
    edited: str = ""  # the column of dates, which can be typed into
    marked: tuple[int, ...] = ()  # the rows to draw the eye to
    spare: tuple[str, ...] = ()  # the columns that a narrow screen can do without, in that order
    says: str = ""  # its news, as a sentence of the answer


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    chosen: int | None = None  # the row that the answer is taken from
    note: str = ""  # how to read it
    for_people: Table | None = None  # where they get other columns than programs, or another order
    listing: Listing | None = None

    @property
    def shown(self) -> Table:
        return self.for_people or self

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


class Choice(NamedTuple):
    """Something that the data let an input be."""

    text: str  # as it is typed
    label: str
    aside: str = ""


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
    counts_fixes: bool = False  # its data are commits that fix bugs, and not the bugs
    choices: Mapping[str, tuple[Choice, ...]] = field(default_factory=dict)  # with the tables
    offered: tuple[str, ...] = ()  # the values of parts that limits are usually set on
    refused: Mapping[str, str] = field(default_factory=dict)  # why, for each of `Context.asked`
    shares_outcomes: bool = False  # an index is the same future in the outcomes of every value
    facts: tuple[tuple[str, str], ...] = ()  # what it is about, for a report: "Release", "4.2"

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

    @property
    def news_of_tables(self) -> list[str]:
        return [table.listing.says for table in self.tables if table.listing and table.listing.says]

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
