"""A result used as an input. Its range carries through, and so does any doubt about it."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

from domain.core.digits import as_decimal
from domain.core.errors import InputError
from domain.core.plots import Bars, Plot
from domain.core.result import Result
from domain.core.value import Basis, Doubt, RangeKind, Value
from domain.intervals.interval import Interval
from domain.presenting.figure_text import range_name

_FORMULA = (RangeKind.GUARANTEED, RangeKind.CONDITIONAL)


@dataclass(frozen=True)
class Lineage:
    """What comes along with a linked range."""

    bases: tuple[Basis, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    revisions: Mapping[str, int] = field(default_factory=dict)  # of the models behind it, by id

    @staticmethod
    def joined(parts: Iterable["Lineage"]) -> "Lineage":
        parts = list(parts)
        return Lineage(
            tuple(dict.fromkeys(basis for part in parts for basis in part.bases)),
            tuple(dict.fromkeys(doubt for part in parts for doubt in part.doubts)),
            {model: number for part in parts for model, number in part.revisions.items()},
        )

    def unbounded(self) -> "Lineage":
        text = "it cannot be calculated over the widest range of its links"
        doubt = Doubt("open-range", text, "Type a range in place of the link.")
        return replace(self, doubts=(*self.doubts, doubt))


@dataclass(frozen=True)
class Ranged:
    interval: Interval
    widest: Interval  # with every cross-check allowed for
    lineage: Lineage = field(default_factory=Lineage)


class LinkedScope(dict[str, Ranged]):
    """The variables and links that some typed text names."""

    @property
    def intervals(self) -> dict[str, Interval]:
        return {name: ranged.interval for name, ranged in self.items()}

    @property
    def widest(self) -> dict[str, Interval]:
        return {name: ranged.widest for name, ranged in self.items()}

    @property
    def is_widened(self) -> bool:
        return any(ranged.widest != ranged.interval for ranged in self.values())

    @property
    def lineage(self) -> Lineage:
        return Lineage.joined(ranged.lineage for ranged in self.values())

    def through(self, formula: Callable[[Mapping[str, Interval]], Interval]) -> Ranged:
        interval = formula(self.intervals)
        if not self.is_widened:
            return Ranged(interval, interval, self.lineage)
        try:
            widest = formula(self.widest)
        except InputError:
            return Ranged(interval, interval, self.lineage.unbounded())
        return Ranged(interval, widest, self.lineage)


def as_input(value: Value, name: str, revisions: Mapping[str, int]) -> Ranged:
    if not has_finite_range(value):
        raise InputError(f"{name} has no finite range, so it cannot be an input")
    interval = widest = _interval(value)
    doubts = list(value.doubts)
    if not value.is_bounded:
        remedy = "Link to a figure that has a range, or type a range in its place."
        doubts.append(Doubt("no-range", f"it rests on {name}, an estimate with no range", remedy))
    for check in value.cross_checks:
        doubts += check.doubts
        if has_finite_range(check):
            other = _interval(check)
            widest = Interval(min(widest.lo, other.lo), max(widest.hi, other.hi))
        else:
            text = f"it rests on {name}, to which {check.label} sets no limit"
            doubts.append(Doubt("open-range", text, "Link to a figure that has a limit."))
    bases = value.rests_on
    if not (value.is_bounded and value.kind in (*_FORMULA, RangeKind.NONE)):
        kind = value.kind if value.is_bounded else RangeKind.ESTIMATE
        bases = (Basis(f"{name} ({range_name(value) or 'an estimate'})", kind), *bases)
    return Ranged(interval, widest, Lineage(bases, tuple(doubts), revisions))


def has_finite_range(value: Value) -> bool:
    return value.ends is not None and all(map(math.isfinite, value.ends))


def inheriting(result: Result, lineage: Lineage, wider: Result | None = None) -> Result:
    """Nothing is guaranteed once an input is a statistical range, and every doubt is passed on.

    `wider` is the same calculation over the linked values' widest ranges.
    """
    values = (_inherited(value, lineage, wider) for value in result.values)
    offers = (replace(o, doubts=(*o.doubts, *lineage.doubts)) for o in result.carry_overs)
    result = replace(result, values=tuple(values), carry_overs=tuple(offers))
    if not lineage.bases:
        return result
    bases = "; ".join(basis.words for basis in lineage.bases)
    those = "those" if len(lineage.bases) > 1 else "that"
    warning = (
        f"This rests on {bases}. Its ranges hold only if the truth lies within {those}: "
        "they are not guaranteed."
    )
    plots = tuple(map(_without_guarantee, result.plots))
    return replace(result, plots=plots, warnings=(warning, *result.warnings))


def _inherited(value: Value, lineage: Lineage, wider: Result | None) -> Value:
    value = replace(value.doubted(*lineage.doubts), rests_on=(*value.rests_on, *lineage.bases))
    if wider and value.name in wider and value.is_bounded:
        other = wider[value.name]
        kind = RangeKind.CONDITIONAL if other.kind in _FORMULA else other.kind
        check = replace(other, label="the widest range of its links", kind=kind, cross_checks=())
        value = replace(value, cross_checks=(*value.cross_checks, check, *other.cross_checks))
    if value.kind not in _FORMULA or not lineage.bases:
        return value
    if all(basis.kind is not RangeKind.ESTIMATE for basis in lineage.bases):
        return replace(value, kind=RangeKind.CONDITIONAL)
    if value.cross_checks:
        return replace(value, kind=RangeKind.ESTIMATE)
    return value.as_estimate()


def _interval(value: Value) -> Interval:
    assert value.ends is not None
    return value.interval or Interval(*map(as_decimal, value.ends))


def _without_guarantee(plot: Plot | Bars) -> Plot | Bars:
    if isinstance(plot, Bars):
        return plot
    bands = []
    for band in plot.bands:
        if band.kind is RangeKind.GUARANTEED:
            band = replace(band, label="conditional range", kind=RangeKind.CONDITIONAL)
        bands.append(band)
    return replace(plot, bands=tuple(bands))
