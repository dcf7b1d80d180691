"""What the growth curves show. The forecast is the outlook's, which also checks the rest."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

from domain.core.contract import Arguments, Condition, Context
from domain.core.data import FailureLog
from domain.core.plots import Plot
from domain.core.result import CarryOver, Table, Tone
from domain.core.value import Value
from domain.curves.fitting import Fit
from domain.methods.growth import plots, sentences, tables
from domain.methods.growth.analysis import Analysis, Settings
from domain.methods.growth.carry_over import offers, refusals
from domain.methods.growth.selection import eligible
from domain.methods.growth.sentences import CURVE_TITLES, title
from domain.methods.growth.values import GrowthValues, cross_check
from domain.presenting.grammar import listed
from domain.presenting.outlook.outlook import Outlook
from domain.presenting.plots import with_series
from domain.presenting.presenter import News, Presenter
from domain.presenting.sentences import MOST_SENTENCES

_FEW_FAILURES = 20
_PLANS = ("time_to_intensity", "time_to_reliability", "release_time", "failure_time")
_FALL_WHEN_QUIET = (
    "remaining",
    "expected",
    "intensity",
    "time_to_intensity",
    "time_to_reliability",
)
_RISE_WHEN_QUIET = ("mttf", "reliability")
_NO_FIT = "No curve fits this log. The rate, MTTF and reliability take the rate as constant."
_CHECKED = "The forecast is the outlook's. A requirement on any other estimate needs it to agree."


class GrowthPresenter(Presenter):
    def __init__(self, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.outlook = Outlook(
            arguments["data"],
            context,
            level=arguments["confidence"],
            horizon=arguments["horizon"],
            until=arguments["until"],
            target_rate=arguments["target_intensity"],
            development=arguments["development"],
        )
        self.settings = Settings.of(arguments, self.outlook.log, self.outlook.horizon)

    @cached_property
    def analysis(self) -> Analysis:
        """The fits take long, and a remedy can often do without them."""
        return Analysis(self.outlook.log, self.settings, self.context)

    def values(self) -> Iterator[Value]:
        for value in GrowthValues(self.analysis, self.outlook).all():
            value = sentences.with_sentence(self.analysis, self.outlook, value)
            if value.name in ("remaining", "remaining_most"):
                value = self.outlook.unless_ongoing(value)
            yield value

    def summary(self) -> list[str]:
        """The forecast, then what was asked for, then the rest as room allows."""
        return self.sentences_of("forecast", *_PLANS, "intensity", "remaining")[:MOST_SENTENCES]

    def warnings(self) -> Iterator[str]:
        analysis = self.analysis
        if analysis.fit is None:
            yield _NO_FIT
        else:
            yield from self._fit_warnings(analysis.fit)
        yield from self.outlook.warnings()
        if analysis.fits.relapsed:
            yield "The failure rate rose during the last third of the log."
        if 0 < analysis.observed.failures < _FEW_FAILURES:
            yield f"With under {_FEW_FAILURES} failures, the curves and their ranges are rough."

    def notes(self) -> Iterator[str]:
        if self.analysis.fit:
            yield from self._fit_notes(self.analysis.fit)
        if not self.context.headlines_only:
            yield from refusals(self.analysis)

    def tables(self) -> Iterator[Table]:
        analysis = self.analysis
        yield tables.models(analysis)
        self.context.progress(0.86, "Checking past forecasts")
        if self.outlook.past_forecasts:
            yield tables.past_forecasts(self.outlook, self.settings.confidence)
        if analysis.fit:
            yield tables.parameters(analysis, analysis.fit)
            yield tables.next_failures(analysis, self.outlook)
            yield analysis.fits.memo.get(("estimates",), lambda: tables.estimates(analysis))

    def plots(self) -> Iterator[Plot]:
        self.context.progress(0.95, "Writing the result")
        analysis, fit = self.analysis, self.analysis.fit
        total = replace(self.outlook.total_plot(), name="failures")
        if fit is None:
            yield self.outlook.per_period_plot()
            yield total
        else:
            yield self.outlook.per_period_plot(partial(plots.per_period, analysis, fit))
            yield with_series(total, plots.mean(analysis, fit))
            yield plots.rate(analysis, total, self.outlook.say.nouns)
            yield plots.overlay(analysis, total)
            yield plots.residuals(analysis, fit, total, self.outlook.say.nouns)
        yield from plots.trends(analysis, total)

    def carry_overs(self) -> tuple[CarryOver, ...]:
        if self.context.headlines_only:
            return ()
        return offers(self.analysis, self.outlook)

    def news(self) -> News:
        news = self.outlook.news()
        if self.analysis.fits_poorly and news.tone is not Tone.BAD:
            return News(Tone.UNSURE, news.badge)
        return news

    def defaults(self) -> dict[str, str]:
        return self.outlook.defaults() | {
            "mission": self.context.duration(self.settings.mission),
            "overlay": "; ".join(fit.model.id for fit in self.analysis.overlaid) or "none",
        }

    def remedy(self, condition: Condition) -> str:
        name, settings = condition.name, self.settings
        if name == "forecast":
            return self.outlook.remedy(condition, self.outlook.forecast)
        helped = _FALL_WHEN_QUIET if condition.at_most else _RISE_WHEN_QUIET
        if name not in helped:
            return ""
        fixed = {"until": None, "horizon": settings.horizon, "mission": settings.mission}

        def figures(log: FailureLog, context: Context) -> Iterator[Value]:
            later = GrowthPresenter({**self.arguments, **fixed, "data": log}, context)
            yield cross_check(later.outlook, later.settings, name)
            if name in later.figures:
                yield later.figures[name]

        return self.outlook.remedy_for_fit(condition, self.figures.get(name), figures)

    def _fit_warnings(self, fit: Fit) -> Iterator[str]:
        analysis, name, faults = self.analysis, title(fit), []
        if analysis.fits_poorly:
            faults.append("fits this log poorly")
        if sentences.falls_short(fit, self.outlook):
            faults.append("has fewer defects left than the forecast")
        if faults:
            who = "The best curve" if analysis.is_automatic else "The curve"
            yield f"{who} {listed(faults)}. Rely on the forecast, which needs no curve."
        if analysis.is_automatic:
            return
        if fit not in analysis.fits.close:
            best = eligible(analysis.fits.ranking) or analysis.fits.ranking
            yield f"{title(best[0])} fits clearly better than {name}."
        elif self.figures["remaining_most"].value is None and fit.remaining < math.inf:
            yield f"Other curves fit about as well as {name}, and set no limit on what is left."
        # A quiet spell as long as the whole log would still leave this rate possible.
        if analysis.rate.high * analysis.observed.end < 1:
            yield f"The rate is lower than a log this long can show. It rests on {name} alone."

    def _fit_notes(self, fit: Fit) -> Iterator[str]:
        fits = self.analysis.fits
        yield _CHECKED
        if self.settings.model:
            yield f"The other figures hold only if the {title(fit)} curve does."
        else:
            yield (
                f"The other figures follow the {title(fit)} curve. Their ranges take in every "
                "curve that fits about as well, and the log's scatter."
            )
            if fits.ranking[0] is not fit:
                best = title(fits.ranking[0])
                yield f"{best} fits best, but is passed over: it can read a lull as perfection."
            if self._was_moved(fit):
                yield "Where the curve contradicts the forecast, its estimates are moved to agree."
        yield "Defects remaining is an average: the count itself scatters about it."
        for model in self.settings.overlay:
            if not fits.fitted(model):
                yield f"{CURVE_TITLES[model]} has no fit, so it is not drawn."

    def _was_moved(self, fit: Fit) -> bool:
        if (self.figures["remaining"].value or 0) > fit.remaining * (1 + 1e-6):
            return True
        return any(
            value.value and value.value in (check.low, check.high)
            for value in self.figures.values()
            for check in value.cross_checks
        )
