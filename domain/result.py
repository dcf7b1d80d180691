"""What a model answers: named values with bounds, tables, plots as plain data, and notes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from domain.intervals.interval import Interval

Cell = str | int | float | None


class RangeKind(StrEnum):
    """What the bounds of a value promise."""

    NONE = "none"
    GUARANTEED = "guaranteed"  # holds every value over the input ranges
    CONFIDENCE = "confidence"  # frequentist; holds only if the model does
    CREDIBLE = "credible"  # Bayesian; holds only if the prior does
    PREDICTION = "prediction"  # for something yet to be observed
    CONDITIONAL = "conditional"  # guaranteed only if the statistical inputs behind it hold
    ESTIMATE = "estimate"  # uncertain, by an amount that nothing here bounds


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

    def as_estimate(self) -> Value:
        """The figure alone, where its range would promise more than is known."""
        return Value(
            self.name,
            self.label,
            self.value,
            kind=RangeKind.ESTIMATE,
            unit=self.unit,
            text=self.text,
            headline=self.headline,
        )


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    rounding: Literal["nearest", "down", "up"] = "nearest"


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]

    def records(self) -> list[dict[str, Cell]]:
        """The rows as mappings from column key to cell."""
        keys = [column.key for column in self.columns]
        return [dict(zip(keys, row, strict=True)) for row in self.rows]


@dataclass(frozen=True)
class Series:
    """A curve or a set of points, in order of x. Values that are not finite leave a gap."""

    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Literal["line", "points"] = "line"


@dataclass(frozen=True)
class Band:
    """A range at each x. An infinite bound runs to the edge of the plot."""

    label: str
    x: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]


@dataclass(frozen=True)
class Plot:
    name: str
    title: str  # a word or two: it labels a tab
    x_label: str
    y_label: str
    series: tuple[Series, ...] = ()
    bands: tuple[Band, ...] = ()
    log_y: bool = False


@dataclass(frozen=True)
class Bars:
    """Labelled amounts, in the order to show them."""

    name: str
    title: str
    caption: str
    bars: tuple[tuple[str, float], ...]
    unit: str = ""


@dataclass(frozen=True)
class CarryOver:
    """Inputs for another model, made from this result's confidence intervals."""

    model: str
    inputs: Mapping[str, str]  # as a user would type them
    basis: str  # "90% confidence intervals of the goel-okumoto fit"


@dataclass(frozen=True)
class Result:
    values: tuple[Value, ...]
    summary: tuple[str, ...] = ()  # the answer in plain words, a short sentence each
    tables: tuple[Table, ...] = ()
    plots: tuple[Plot | Bars, ...] = ()
    warnings: tuple[str, ...] = ()  # reasons to distrust the answer
    notes: tuple[str, ...] = ()
    carry_overs: tuple[CarryOver, ...] = ()

    def __getitem__(self, name: str) -> Value:
        return {value.name: value for value in self.values}[name]

    def table(self, name: str) -> Table:
        return {table.name: table for table in self.tables}[name]

    def warning(self, text: str) -> Result:
        """The same result with one more warning."""
        return replace(self, warnings=(*self.warnings, text))

    @property
    def headlines(self) -> tuple[Value, ...]:
        return tuple(value for value in self.values if value.headline)
