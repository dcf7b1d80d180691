"""One named figure: what its range promises, what it rests on, and what puts it in doubt."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TYPE_CHECKING

from domain.core.digits import Rounding, bounds, number
from domain.core.timescale import Measure

if TYPE_CHECKING:
    from domain.intervals.interval import Interval


class RangeKind(StrEnum):
    """What the bounds of a value promise."""

    NONE = "none"
    GUARANTEED = "guaranteed"  # holds every value that the formula takes over the input ranges
    CONFIDENCE = "confidence"  # frequentist; holds only if the model does
    CREDIBLE = "credible"  # Bayesian; holds only if the prior does
    PREDICTION = "prediction"  # for something yet to be observed
    CONDITIONAL = "conditional"  # guaranteed only if the statistical inputs behind it hold
    ESTIMATE = "estimate"  # uncertain, by an amount that its own range does not bound


class Covers(StrEnum):
    """What a figure's range allows for. Whatever is not named, it does not."""

    RECORD = "the data as recorded"  # a count or a statistic of them: nothing is estimated
    INPUTS = "the ranges of the inputs"
    CHANCE = "chance in the data"
    SCATTER = "scatter beyond chance"
    MODEL_CHOICE = "the choice of curve"
    CHANGE = "changes of rate"


@dataclass(frozen=True)
class Doubt:
    """A reason not to sign on a value. A requirement on such a value is never met."""

    cause: str  # for programs: "poor-fit"
    text: str  # a clause, to follow "but": "the curve fits this log poorly"
    remedy: str = ""  # a sentence that says what would lift it
    spares_record: bool = False  # it leaves a count or a statistic of the data standing


@dataclass(frozen=True)
class Basis:
    """A statistical range that was used as an input."""

    words: str  # "Fit.remaining (90% confidence interval)"
    kind: RangeKind = RangeKind.CONFIDENCE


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
    rounding: Rounding = "nearest"  # for a value that is itself a bound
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
    withheld: bool = False  # its figures are kept for programs, and only its `text` is shown
    about: str = ""  # the part of the data that it is of, for a verdict to name: "Release 4.2"
    when: str = ""  # the time that it is a forecast for: "on 31 Mar 2027"
    said_per: tuple[float, str] | None = None  # the answer's own unit for a rate: 7, "a week"

    def __str__(self) -> str:
        text = f"{self.name} = {self.text or number(self.value, rounding=self.rounding)}"
        if self.low is not None and self.high is not None and self.low != self.high:
            if self.interval:
                text += f" ({bounds(self.interval.lo, self.interval.hi)})"
            else:
                text += f" ({bounds(self.low, self.high)})"
        return f"{text} {self.unit}".rstrip()

    @property
    def ends(self) -> tuple[float, float] | None:
        """Its bounds, or its one figure twice."""
        if self.low is not None and self.high is not None:
            return self.low, self.high
        if self.value is None or math.isnan(self.value):
            return None
        return self.value, self.value

    @property
    def is_only_words(self) -> bool:
        """Has it no figure to show, and no range that rules anything out?"""
        open_ended = self.low in (None, math.inf) or (self.low, self.high) == (0, math.inf)
        return self.withheld or (self.value is None and open_ended)

    @property
    def is_bounded(self) -> bool:
        """Does anything say how far off it can be? A bare figure must declare itself a record."""
        bare = self.kind in (RangeKind.NONE, RangeKind.ESTIMATE)
        return not bare or bool(self.cross_checks) or Covers.RECORD in self.covers

    def as_estimate(self) -> Value:
        """The figure alone, where its range would promise more than is known."""
        return replace(
            self,
            low=None,
            high=None,
            interval=None,
            beside=(),
            outcomes=(),
            kind=RangeKind.ESTIMATE,
            level=None,
            one_sided=False,
            remark="",
            covers=(),
            cross_checks=(),
        )

    def doubted(self, *doubts: Doubt) -> Value:
        if Covers.RECORD in self.covers:
            doubts = tuple(doubt for doubt in doubts if not doubt.spares_record)
        return replace(self, doubts=tuple(dict.fromkeys((*self.doubts, *doubts))))


def of_part(name: str, part: str) -> str:
    """The name of a part's value: "open[Blocker]"."""
    return f"{name}[{part}]" if part else name


def name_and_part(name: str) -> tuple[str, str]:
    """The inverse."""
    figure, _, part = name.partition("[")
    return figure, part.removesuffix("]")
