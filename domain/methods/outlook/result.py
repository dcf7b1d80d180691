"""What the outlook shows. Its mathematics is `domain.forecast`, which other methods share."""

from collections.abc import Iterator
from functools import cached_property

from domain.core.contract import TIMESCALE, Arguments, Condition, Context
from domain.core.errors import InputError
from domain.core.plots import Plot
from domain.core.result import Table
from domain.core.value import Value
from domain.inputs.release_dates import read_release_dates
from domain.methods.outlook import plots, releases, sentences, tables, values
from domain.presenting.outlook.doubts import log_warnings
from domain.presenting.outlook.plots import per_period_plot, total_plot
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.remedies import quiet_time_for_forecast
from domain.presenting.outlook.values import failures_ahead, failures_remaining, forecast_news
from domain.presenting.presenter import News, Presenter
from domain.presenting.sentences import MOST_SENTENCES


class OutlookPresenter(Presenter):
    def __init__(self, arguments: Arguments, context: Context) -> None:
        super().__init__(arguments, context)
        self.question = Question.of(
            arguments["data"],
            context,
            level=arguments["confidence"],
            horizon=arguments["horizon"],
            until=arguments["until"],
            target_rate=arguments["target_intensity"],
            release=arguments["release"] or "",
            release_dates=read_release_dates(arguments["released"] or "", arguments[TIMESCALE]),
        )
        self.forecast = self.question.forecast
        self.limit: int | None = arguments["limit"]
        self.target_open: int | None = arguments["target_open"]
        if self.target_open is not None and not self.forecast.backlog:
            needs = "a log that says when each bug was closed, or how many were fixed each period"
            raise InputError(f"needs {needs}", "target_open")

    def values(self) -> Iterator[Value]:
        question = self.question
        yield failures_ahead(question, releases.title(question.history))
        if self.limit is not None:
            yield values.chance(question, self.limit)
        yield from values.in_field(question)
        yield values.rate_now(question)
        if question.target_rate:
            yield values.time_to_rate(question, question.target_rate)
        yield failures_remaining(question)
        if self.forecast.backlog:
            yield from values.open_bugs(question, self.forecast.backlog, self.target_open)
        yield from values.history_figures(question)

    def summary(self) -> list[str]:
        return self._summary

    @cached_property
    def _summary(self) -> list[str]:
        """The forecast, then what was asked for, then the rest as room allows."""
        question, history = self.question, self.question.history
        said = self.sentences_of("forecast", "chance", "time_to_intensity", "time_to_open")
        if (history.days_to_release or 0) > 0:
            said += self.sentences_of("in_field")
        said.append(sentences.trend(question))
        said += sentences.rise_after_release(question)
        for jump in self.forecast.jumps[-1:]:
            if jump.time > history.now - history.age / 2:  # an older one is no longer news
                said.append(sentences.jump(question, jump))
        said += self.sentences_of("open", "remaining")
        return said[:MOST_SENTENCES]

    def warnings(self) -> Iterator[str]:
        # Nobody asked about all that is to come, so its doubts stay with it.
        asked = [value for value in self.figures.values() if value.name != "remaining"]
        yield from log_warnings(self.question, [one for value in asked for one in value.doubts])
        yield from releases.warnings(self.question)

    def notes(self) -> Iterator[str]:
        yield from releases.notes(self.question)
        for jump in self.forecast.jumps:
            note = sentences.jump(self.question, jump)
            if note not in self._summary:
                yield note
        if self.forecast.has_quiet_weekends:
            yield (
                "Weekends are quieter in this log, and are allowed for. Rates are for whole weeks."
            )
        if self.context.tables:  # past forecasts take work
            yield from sentences.backtest(self.question)

    def tables(self) -> Iterator[Table]:
        self.context.progress(0.5, "Checking past forecasts")
        yield from tables.by_release(self.question)
        yield tables.horizons(self.question)
        if self.forecast.backtest.forecasts:
            yield tables.past_forecasts(self.question)
        if self.forecast.jumps:
            yield tables.jumps(self.question)

    def plots(self) -> Iterator[Plot]:
        yield per_period_plot(self.question)
        yield total_plot(self.question, self.limit)
        if self.forecast.backlog:
            yield plots.open_bugs(self.question, self.forecast.backlog, self.target_open)
        if self.forecast.backtest.forecasts:
            yield plots.past_forecasts(self.question)

    def news(self) -> News:
        return forecast_news(self.question)

    def defaults(self) -> dict[str, str]:
        return self.question.defaults() | releases.defaults(self.question)

    def remedy(self, condition: Condition) -> str:
        question, limit = self.question, condition.limit
        if limit is None or not condition.at_most:
            return ""
        if condition.name == "open":
            return sentences.closings_needed(question, question.horizon, limit)
        if condition.name == "time_to_open" and self.target_open is not None:
            return sentences.closings_needed(question, limit, self.target_open)
        if condition.name == "in_field":
            return sentences.field_time_needed(question.history)
        return quiet_time_for_forecast(question, condition)
