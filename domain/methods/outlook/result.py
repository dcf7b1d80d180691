"""What the outlook shows. Its mathematics is `domain.forecast`, which other methods share."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from domain.core.contract import TIMESCALE, Arguments, Condition, Context, Timing
from domain.core.errors import InputError
from domain.core.plots import Plot
from domain.core.result import Result, Table
from domain.core.value import RangeKind, Value
from domain.forecast import Parts
from domain.inputs.release_dates import read_release_dates
from domain.methods.outlook import (
    part_values,
    parts_table,
    plots,
    release_day,
    releases,
    remedies,
    sentences,
    tables,
    unlabelled,
    values,
)
from domain.methods.outlook.asked_parts import AskedParts
from domain.methods.outlook.board import board
from domain.methods.outlook.bug_list import bug_list
from domain.methods.outlook.ship_date import ship_date
from domain.presenting.grammar import joined
from domain.presenting.outlook.development import development_note
from domain.presenting.outlook.doubts import log_warnings
from domain.presenting.outlook.plots import near_and_whole, per_period_plot, total_plot
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.remedies import passing_limit, remedy_for_paths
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
            development=arguments["development"],
        )
        if arguments["part"]:
            self.question = part_values.only_part(self.question, arguments["part"])
        if arguments["by"]:
            parts_table.split_of(self.question, arguments["by"])  # for its errors
        self.forecast = self.question.forecast
        self.limit: int | None = arguments["limit"]
        self.target_open: int | None = arguments["target_open"]
        if self.target_open is not None and not self.forecast.backlog:
            needs = "a log that says when each bug was closed, or how many were fixed each period"
            raise InputError(f"needs {needs}", "target_open")

    def result(self) -> Result:
        result = replace(
            super().result(),
            refused=self._asked.refused,
            shares_outcomes=self._asked.share_futures,
            facts=tuple(releases.facts(self.question)),
        )
        if not self.context.tables:  # the first answer does not wait for the parts
            return result
        choices = parts_table.choices(self.question)
        choices["release"] = releases.choices(self.question.whole)
        return replace(result, choices=choices, offered=tuple(self._asked.offered()))

    def values(self) -> Iterator[Value]:
        question = self.question
        for value in self._own_values():
            value = unlabelled.with_unlabelled(question, value)
            if question.parts or self._asked.values:
                value = release_day.with_release_day(question, value)
            yield value
        yield from self._asked.values

    @cached_property
    def _asked(self) -> AskedParts:
        return AskedParts(self.question, has_horizon=self.arguments["horizon"] is not None)

    def _own_values(self) -> Iterator[Value]:
        question = self.question
        yield failures_ahead(question, releases.title(question, self.arguments["release"]))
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
        in_field = self.figures.get("in_field")
        if in_field and in_field.headline and (history.days_to_release or 0) > 0:
            said.append(in_field.says)
        said += sentences.past_rate(question)
        said += sentences.rise_after_release(question)
        said += self.sentences_of("open", "remaining")
        return said[:MOST_SENTENCES]

    def warnings(self) -> Iterator[str]:
        # Nobody asked about all that is to come, so its doubts stay with it.
        asked = [value for value in self.figures.values() if value.name != "remaining"]
        yield from log_warnings(self.question, [one for value in asked for one in value.doubts])
        yield from self._asked.warnings()
        yield from releases.warnings(self.question.whole)

    def notes(self) -> Iterator[str]:
        yield from releases.notes(self.question.whole)
        if note := development_note(self.question):
            yield note
        for jump in self.forecast.jumps:
            note = sentences.jump(self.question, jump)
            if note not in self._summary:
                yield note
        if self.forecast.has_quiet_weekends:
            yield (
                "Weekends are quieter in this log, and are allowed for. Rates are for whole weeks."
            )
        yield from sentences.year_end(self.question)
        if self.context.tables:  # past forecasts take work
            yield from sentences.backtest(self.question)

    def tables(self) -> Iterator[Table]:
        question, arguments = self.question, self.arguments
        if split := parts_table.split_of(question, arguments["by"]):
            yield parts_table.parts_table(question, split, arguments["part"] or "")
        if question.parts:
            yield bug_list(question)
        yield from board(question, arguments)
        if question.history.release and not question.parts:
            yield bug_list(question)
        if self.context.lists_only:
            return
        self.context.progress(0.5, "Checking past forecasts")
        yield from tables.by_release(self.question)
        yield tables.horizons(self.question)
        if self.forecast.backtest.forecasts:
            yield tables.past_forecasts(self.question)
        if self.forecast.jumps:
            yield tables.jumps(self.question)

    def plots(self) -> Iterator[Plot]:
        question, backlog = self.question, self.forecast.backlog
        yield near_and_whole(question, partial(per_period_plot, question))
        yield near_and_whole(question, partial(total_plot, question, limit=self.limit))
        if backlog:
            draw = partial(plots.open_bugs, question, backlog=backlog, target=self.target_open)
            yield near_and_whole(question, draw)
        if self.forecast.backtest.forecasts:
            yield plots.past_forecasts(self.question)

    def news(self) -> News:
        return forecast_news(self.question)

    def defaults(self) -> dict[str, str]:
        defaults = self.question.defaults() | releases.defaults(self.question.whole)
        if columns := Parts.of(self.forecast).label_columns:
            defaults["by"] = columns[0]
        return defaults

    def timing(self, conditions: Sequence[Condition]) -> Timing | None:
        return ship_date(self.question, conditions, self.figures)

    def remedy(self, condition: Condition) -> str:
        question, figure = self._asked.behind(condition.name)
        value, limit = self.figures[condition.name], condition.limit
        if limit is None:
            return ""
        if condition.at_most and (advice := unlabelled.to_label(question, figure)):
            return advice
        if value.kind not in (RangeKind.PREDICTION, RangeKind.CREDIBLE):
            return ""
        if value.cross_checks:
            return passing_limit(question, condition, value)
        advice = remedy_for_paths(question, replace(condition, name=figure), value)
        backlog = question.forecast.backlog
        if backlog and condition.at_most and figure == "open":
            other = remedies.closings_needed(question, backlog, question.horizon, limit)
        elif backlog and condition.at_most and figure == "time_to_open":
            other = remedies.closings_needed(question, backlog, limit, self.target_open or 0)
        else:
            other = releases.narrowing_input(question.whole)
        return joined(advice, other)
