"""All that another method may ask of the outlook."""

from collections.abc import Callable, Iterator
from functools import cached_property

from domain.core.contract import Condition, Context
from domain.core.data import FailureLog
from domain.core.plots import Plot, Series
from domain.core.value import Value
from domain.forecast import PastForecast
from domain.presenting.outlook.cross_checks import CrossChecks
from domain.presenting.outlook.doubts import log_warnings
from domain.presenting.outlook.periods import periods_of
from domain.presenting.outlook.plots import per_period_plot, total_plot
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.remedies import (
    Recalculation,
    quiet_time_for_fit,
    quiet_time_for_forecast,
)
from domain.presenting.outlook.values import failures_ahead, forecast_news
from domain.presenting.plots import with_series
from domain.presenting.presenter import News


class Outlook:
    """The forecast of a log, for a method that must agree with it. `check` gives its ranges."""

    def __init__(
        self,
        log: FailureLog,
        context: Context,
        level: float,
        horizon: float | None = None,
        until: float | None = None,
        target_rate: float | None = None,
    ) -> None:
        self._question = question = Question.of(log, context, level, horizon, until, target_rate)
        self.log = question.history.whole  # as it stood at `until`
        self.horizon = question.horizon
        self.trend = question.forecast.trend
        self.say = question.say
        self.check = CrossChecks(question)

    @cached_property
    def forecast(self) -> Value:
        """The failures within the horizon."""
        return failures_ahead(self._question)

    @property
    def past_forecasts(self) -> list[PastForecast]:
        return self._question.forecast.backtest.forecasts

    def news(self) -> News:
        return forecast_news(self._question)

    def warnings(self) -> Iterator[str]:
        return log_warnings(self._question, self.forecast.doubts)

    def defaults(self) -> dict[str, str]:
        return self._question.defaults()

    def per_period_plot(self, curve: Callable[[float], Series] | None = None) -> Plot:
        """With a method's own `curve`, which is told the length of a period."""
        plot = per_period_plot(self._question)
        if curve is None:
            return plot
        return with_series(plot, curve(periods_of(self._question).length))

    def total_plot(self) -> Plot:
        return total_plot(self._question)

    def quiet_time(self, condition: Condition, figures: Recalculation | None = None) -> str:
        """What would settle a condition on the method's own `figures`, or else on the outlook's."""
        if figures is None:
            return quiet_time_for_forecast(self._question, condition)
        return quiet_time_for_fit(self._question, condition, figures)
