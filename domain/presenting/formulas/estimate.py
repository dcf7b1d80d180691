"""A formula over named input ranges, and all that the range search can say about it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from domain.core.contract import Context
from domain.core.errors import UndefinedError
from domain.core.plots import Bars, Plot
from domain.core.result import Column, Result, Table
from domain.core.value import RangeKind, Value
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.intervals.search.budget import BUDGET, USUAL, SearchEffort
from domain.intervals.search.range_search import search, search_along, search_many
from domain.presenting.formulas.values import centres_of, finished, guaranteed, methods_table
from domain.presenting.plots import band, line
from domain.presenting.tables import HIGH, LOW

PLOT_POINTS = 61
MOST_DRIVERS = 40

_PLOT_TOLERANCE = 0.004  # finer than a text plot can show


@dataclass(frozen=True)
class Estimate:
    """`formula` takes the `inputs` by position. An input that is one number drives nothing."""

    formula: Formula
    inputs: Sequence[tuple[str, Interval]]
    effort: SearchEffort = USUAL
    kind: RangeKind = RangeKind.GUARANTEED  # ESTIMATE where chance in the inputs matters more
    labels: Mapping[str, str] = field(default_factory=dict)  # of inputs that are items of a list

    @property
    def box(self) -> list[Interval]:
        return [interval for _, interval in self.inputs]

    @property
    def centres(self) -> list[Interval]:
        return centres_of(self.box)

    def value(self, name: str, label: str, unit: str = "", headline: bool = False) -> Value:
        interval, tight = self._range(self.box)
        try:
            at_centres = self.formula(*self.centres)
        except UndefinedError:  # an inner term overflows, which the search can live with
            at_centres, _ = self._range(self.centres)
        value = guaranteed(name, label, interval, at_centres, tight)
        return replace(value, kind=self.kind, unit=unit, headline=headline)

    def explained(
        self, result: Result, value: Value, context: Context, published: Formula | None = None
    ) -> Result:
        """The result with what drives the range of that value, and the centre-radius range.

        `published` is the formula as it was printed, where this one had to be rearranged.
        """
        if context.tables:
            drivers, ranking = self.drivers(value)
            result = replace(result, tables=result.tables + drivers, plots=result.plots + ranking)
        methods = methods_table(value, published or self.formula, self.box)
        return finished(replace(result, tables=(*result.tables, methods)))

    def methods(self, value: Value) -> Table:
        return methods_table(value, self.formula, self.box)

    def drivers(self, value: Value) -> tuple[tuple[Table, ...], tuple[Bars, ...]]:
        """How much narrower the range would be with each input at its centre: a table and bars."""
        box, centres = self.box, self.centres
        ranged = [index for index, x in enumerate(box) if not x.is_thin]
        if not 0 < len(ranged) <= MOST_DRIVERS or value.interval is None or value.interval.is_thin:
            return (), ()
        if value.loose:
            return (), ()  # a ranking of loose ranges would rank the search's slack
        boxes = [[*box[:i], centres[i], *box[i + 1 :]] for i in ranged]
        effort = replace(self.effort, relative=False, budget=2 * self.effort.budget)
        lows, highs, within_budget = search_many(self.formula, boxes, effort)
        if not within_budget:
            return (), ()
        whole_low, whole_high = value.interval.floats()
        rows = []
        for index, low, high in zip(ranged, lows, highs, strict=True):
            low, high = max(low, whole_low), min(high, whole_high)
            left = (high / 2 - low / 2) / (whole_high / 2 - whole_low / 2 or math.inf)
            rows.append((self.inputs[index][0], round(100 * (1 - left), 1), low, high))
        rows.sort(key=lambda row: -row[1])
        return self._ranking(value, rows)

    def plot(self, title: str, axes: tuple[str, str], along: int, start: float, end: float) -> Plot:
        """The formula as input `along` runs from `start` to `end`, the others at their ranges."""
        shares = (i / (PLOT_POINTS - 1) for i in range(PLOT_POINTS))
        end = min(end, 1e308)
        x = tuple(min(max(start * (1 - share) + end * share, start), end) for share in shares)
        effort = replace(self.effort, tolerance=_PLOT_TOLERANCE, relative=False, budget=BUDGET // 2)
        low, high = search_along(self.formula, self.box, along, x, effort)
        middle = zip(*search_along(self.formula, self.centres, along, x, effort), strict=True)
        centre = line("centre", x, (lo / 2 + hi / 2 for lo, hi in middle))
        plot = Plot(title.lower().replace(" ", "_"), title, *axes, (centre,))
        if all(other.is_thin for index, other in enumerate(self.box) if index != along):
            return plot
        label = "guaranteed range" if self.kind is RangeKind.GUARANTEED else "range of the inputs"
        return replace(plot, bands=(band(label, x, low, high, self.kind),))

    def _ranking(
        self, value: Value, rows: list[tuple[str, float, float, float]]
    ) -> tuple[tuple[Table, ...], tuple[Bars, ...]]:
        columns = (
            Column("input", "Pin down", shown=self.labels),
            Column("narrower_percent", "Narrower by %"),
            LOW,
            HIGH,
        )
        caption = f"How much narrower {value.label} gets if one input is pinned down"
        note = f"Each row is the range of {value.label} with that input at its centre."
        amounts = tuple((self.labels.get(name, name), gain) for name, gain, *_ in rows)
        table = Table("drivers", "What drives the range", columns, tuple(rows), note=note)
        return (table,), (Bars("drivers", "Drivers", caption, amounts, "%"),)

    def _range(self, box: list[Interval]) -> tuple[Interval, bool]:
        found = search(self.formula, box, self.effort)
        return Interval(found.lo, found.hi), found.tight
