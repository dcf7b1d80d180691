"""What the method shows: the published figures, and the counts beside their trend."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from domain.core.contract import Arguments, Context
from domain.core.data import FailureLog
from domain.core.plots import Plot, Series
from domain.core.result import Cell, Table, Tone
from domain.core.value import Doubt, RangeKind, Value
from domain.methods.secondary import doubts
from domain.methods.secondary.analysis import Parabola, fit_trend
from domain.methods.secondary.periods import equal_periods
from domain.presenting.numbers import percent
from domain.presenting.plots import bars, line, on_calendar, points, with_series
from domain.presenting.presenter import News, Presenter
from domain.presenting.tables import titled
from domain.presenting.values import recorded

_POINTS = 200
_CURVE_STEPS = 60
_NO_ANSWER = "does not apply"
_OUT_OF_RANGE = "out of range"
_ONLY_SCATTER = Doubt(
    "scatter-only",
    "it measures scatter about the trend, and is not evidence of bad fixes",
    "Count the bugs that your tracker traces to a fix.",
)


class SecondaryPresenter(Presenter):
    def __init__(self, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.log: FailureLog = arguments["data"]
        self.periods = equal_periods(self.log, arguments["period"])
        self.fit = fit_trend(self.periods.counts)
        self.correction = self.fit.correction
        self.found = sum(self.periods.counts)

    def values(self) -> Iterator[Value]:
        secondary = share = corrected = None
        if self.correction:
            secondary = sum(self.correction.secondary)
            share = secondary / self.found
            corrected = self.correction.curve
        count = _published("secondary", "Labelled secondary", secondary)
        yield replace(count, says=self.summary()[0])
        yield _published("share", "Share of those found", share)
        yield recorded("found", "Defects found", self.found)
        yield recorded("sigma", "Standard deviation", self.fit.sigma)
        yield recorded("r_squared", "Trend fit, R squared", self.fit.explained)
        yield from self._coefficients(self.fit.trend, "Trend", ("a", "b", "c"))
        yield from self._coefficients(corrected, "Corrected", ("a1", "b1", "c1"))

    def summary(self) -> tuple[str, ...]:
        if not self.found:
            return ("The method does not apply: no defects were found.",)
        if self.correction is None:
            return ("The method does not apply to these counts.", "Their trend starts too low.")
        secondary = sum(self.correction.secondary)
        part = f"{secondary:,} of {self.found:,} ({percent(secondary / self.found, 2)})"
        return (
            f"{part} labelled secondary: scatter, not evidence of bad fixes.",
            "The published method measures how far the counts scatter about their trend.",
        )

    def warnings(self) -> Iterator[str]:
        guessed = self.log.kind == "times" and self.arguments["period"] is None
        return doubts.warnings(self.fit, self.periods, guessed)

    def notes(self) -> Iterator[str]:
        overflowed = any(value.text == _OUT_OF_RANGE for value in self.figures.values())
        return doubts.notes(self.fit, self.periods, self.context, overflowed)

    def tables(self) -> Iterator[Table]:
        count = len(self.periods.ends)
        cells: list[Sequence[Cell]] = [
            range(1, count + 1),
            self.periods.ends,
            self.periods.counts,
            self.fit.trend.values(count),
        ]
        if self.correction:
            cells += [self.correction.curve.values(count), self.correction.secondary]
        else:
            cells += [[None] * count, [None] * count]
        columns = titled("period", "end", "found", "trend", "corrected", "secondary")
        yield Table("periods", "By period", columns, tuple(zip(*cells, strict=True)))

    def plots(self) -> Iterator[Plot]:
        periods = self.periods
        stride = math.ceil(len(periods.ends) / _POINTS)
        label = "found" if stride == 1 else f"found (1 period in {stride})"
        ends, counts = periods.ends[::stride], periods.counts[::stride]
        trend = self._line("trend", self.fit.trend)
        plot = Plot("rate", "Per period", self.context.unit, "defects per period")
        plot = on_calendar(plot, self.log.calendar)
        yield with_series(plot, bars(label, ends, counts), trend)
        # Bars would hide the corrected trend, which runs below them, so it has a view of its own.
        series = [points(label, (end - periods.length / 2 for end in ends), counts), trend]
        if self.correction:
            series.append(self._line("corrected", self.correction.curve))
        yield replace(plot, name="trend", title="Trend", series=tuple(series))

    def news(self) -> News:
        if self.correction:
            return News(Tone.UNSURE, "scatter only")
        return News(Tone.UNSURE, _NO_ANSWER)

    def defaults(self) -> dict[str, str]:
        return {"period": self.context.duration(self.periods.length)}

    def _coefficients(
        self, curve: Parabola | None, label: str, names: Sequence[str]
    ) -> Iterator[Value]:
        """Of the curve over the log's own time."""
        if curve is None:
            yield from (recorded(name, f"{label} {name}", None) for name in names)
            return
        ends = self.periods.ends
        first, last = Fraction(repr(float(ends[0]))), Fraction(repr(float(ends[-1])))
        in_time = curve.moved(first, (last - first) / (len(ends) - 1))
        for name, exact in zip(names, (in_time.a, in_time.b, in_time.c), strict=True):
            if exact and not 1e-307 < abs(exact) < 1e308:
                yield Value(name, f"{label} {name}", None, text=_OUT_OF_RANGE)
            else:
                yield recorded(name, f"{label} {name}", float(exact))

    def _line(self, label: str, curve: Parabola) -> Series:
        ends, length = self.periods.ends, self.periods.length
        places = [Fraction(i * (len(ends) - 1), _CURVE_STEPS) for i in range(_CURVE_STEPS + 1)]
        times = [ends[0] - length / 2 + float(place) * length for place in places]
        return line(label, times, [float(curve.at(place)) for place in places])


def _published(name: str, label: str, figure: float | None) -> Value:
    return Value(
        name,
        label,
        figure,
        kind=RangeKind.ESTIMATE,
        text=_NO_ANSWER if figure is None else "",
        headline=True,
        doubts=(_ONLY_SCATTER,),
        published=True,
    )
