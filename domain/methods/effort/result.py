"""What a log with effort shows: what further effort would find, and which kind finds defects."""

import math
from collections.abc import Iterator
from dataclasses import replace

from domain.core.contract import Arguments, Condition, Context
from domain.core.plots import Bars, Plot
from domain.core.result import Table, Tone
from domain.core.value import Covers, RangeKind, Value
from domain.methods.effort import doubts, plots, tables
from domain.methods.effort.analysis import Analysis
from domain.methods.effort.effects import Finding
from domain.presenting.doubts import doubts_of
from domain.presenting.grammar import listed, quantity
from domain.presenting.numbers import amount, between, outward, sure, whole
from domain.presenting.outlook.outlook import Outlook
from domain.presenting.presenter import News, Presenter
from domain.presenting.sentences import LEFT_UNKNOWN, about_more, bracketed, outlook_allows
from domain.presenting.values import recorded, shifted

_LITTLE_TESTED = 0.6  # of what average effort would have found
_COVERS = (Covers.CHANCE, Covers.SCATTER)


class EffortPresenter(Presenter):
    def __init__(self, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.analysis = analysis = Analysis(arguments, context)
        self.periods = len(analysis.plan.efforts)
        horizon = self.periods * analysis.period
        self.outlook = Outlook(analysis.data, context, analysis.level, horizon)
        self.fit_cautions = list(doubts.of_the_fit(analysis))
        self.cautions = [*self.fit_cautions, *doubts.of_the_plan(analysis)]

    def values(self) -> Iterator[Value]:
        analysis, best = self.analysis, self.analysis.best
        yield self._forecast().doubted(*doubts_of(self.cautions))
        remaining = self._remaining().doubted(*doubts_of(self.fit_cautions))
        yield remaining
        total = shifted(remaining, analysis.log.found)
        yield replace(total, name="total", label="Defects in all", headline=False, says="")
        yield Value("covariates", "Effort columns", None, text=tables.column_names(best))
        yield Value("link", "Link", None, text=best.link)
        yield recorded("failures", "Found so far", analysis.data.failures)
        yield recorded("log_likelihood", "Log-likelihood", best.log_likelihood)
        yield recorded("aic", "AIC", best.aic)

    def summary(self) -> Iterator[str]:
        yield self.figures["forecast"].says
        yield self._what_finds_defects()
        # Was the last a quiet week, or a week without testing?
        best, found = self.analysis.best, self.analysis.data.counts[-1]
        average = best.at_average_effort()[-1]
        if best.expected()[-1] < _LITTLE_TESTED * average and average >= found + 1:
            yield (
                f"The last period was lightly tested: it found {found}, where average effort "
                f"would find about {whole(average)}."
            )
        yield self.figures["remaining"].says

    def warnings(self) -> Iterator[str]:
        for caution in self.cautions:
            yield caution.warning
        yield from doubts.column_warnings(self.analysis)

    def notes(self) -> Iterator[str]:
        ahead = self.outlook.forecast
        expected = between(ahead.low or 0, ahead.high or 0)
        yield (
            f"The outlook, which ignores effort, expects {expected} in that time. On real logs its "
            "ranges have held more often than this model's."
        )
        yield from doubts.notes(self.analysis)

    def tables(self) -> Iterator[Table]:
        yield tables.effects(self.analysis)
        yield tables.plan(self.analysis)
        yield tables.periods(self.analysis)
        yield tables.models(self.analysis)
        if self.analysis.effects:
            yield tables.coefficients(self.analysis)

    def plots(self) -> Iterator[Plot | Bars]:
        yield plots.per_period(self.analysis, self.context.unit)
        yield plots.total(self.analysis, self.context.unit)
        yield from plots.effects(self.analysis)

    def news(self) -> News:
        if doubts_of(self.cautions):
            return News(Tone.UNSURE, "in doubt")
        return News()

    def defaults(self) -> dict[str, str]:
        return {
            "covariates": tables.column_names(self.analysis.best),
            "link": self.analysis.best.link,
            "plan": f"{self._length(self.periods)} as usual",
        }

    def remedy(self, condition: Condition) -> str:
        if condition.name not in ("forecast", "remaining") or not condition.at_most:
            return ""
        of_the_plan = condition.name == "forecast"
        periods = self.analysis.periods_until(condition.limit or 0, of_the_plan)
        if periods is None:
            return "By this fit, the usual effort will not bring it that low soon."
        if periods == 0:  # the fit has nothing against it
            return self.outlook.remedy(condition, self.figures[condition.name])
        effort = f"about {self._length(periods, 'more')} of the usual effort"
        return f"By this fit it takes {effort}. The outlook must then agree."

    def _forecast(self) -> Value:
        analysis, length = self.analysis, self._length(self.periods)
        mean, low, high = analysis.forecast()
        effort = "this plan" if analysis.plan.given else "usual effort"
        ends = bracketed(between(low, high), sure(analysis.level))
        return Value(
            "forecast",
            f"Found in {length}",
            mean,
            low,
            high,
            RangeKind.PREDICTION,
            analysis.level,
            headline=True,
            covers=_COVERS,
            cross_checks=(self.outlook.check.failures(),),
            outcomes=tuple(analysis.finds.tolist()),
            says=f"{about_more(mean)} in {length} of {effort} {ends}.",
        )

    def _remaining(self) -> Value:
        level, check = self.analysis.level, self.outlook.check.remaining()
        left, low, high = self.analysis.remaining()
        says = LEFT_UNKNOWN
        if left is not None and high < math.inf:
            says = f"By this fit, {between(low, high)} defects are left {bracketed(sure(level))}."
            if (check.high or 0) > high:
                says += f" {outlook_allows(check)}"
        return Value(
            "remaining",
            "Defects left",
            left,
            low,
            high,
            RangeKind.CONFIDENCE,
            level,
            text="cannot say" if left is None else "",
            headline=True,
            covers=_COVERS,
            cross_checks=(check,),
            says=says,
        )

    def _what_finds_defects(self) -> str:
        if self.analysis.named == ():
            return "No column of effort is used, so every period counts the same."
        finders = [effect for effect in self.analysis.effects if effect.finding is Finding.MORE]
        if not finders:
            return "No kind of effort clearly finds more defects in this log."
        first = finders[0]
        gain, low, high = first.gain
        more = f"{amount(first.step)} more"
        if len(finders) > 1:
            more += f" of {first.name}"
        names = listed([effect.name for effect in finders])
        effect = f"{more} in a period finds {amount(gain)}% more ({outward(low, high)}%)"
        return f"What finds defects: {names}. {effect}."

    def _length(self, periods: int, more: str = "") -> str:
        """ "3 weeks" where a period is one unit of time, and otherwise "3 periods"."""
        if self.analysis.period == 1 and self.context.time_unit:
            return quantity(str(periods), self.context.one_unit, self.context.unit, more)
        return quantity(str(periods), "period", "periods", more)
