"""All that another method may ask of the outlook."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial

from domain.core.contract import Condition, Context
from domain.core.data import FailureLog
from domain.core.plots import Plot, Series
from domain.core.value import Value
from domain.forecast import PastForecast
from domain.presenting.grammar import joined
from domain.presenting.outlook.cross_checks import CrossChecks
from domain.presenting.outlook.development import NO_TOTAL_TEXT, development_note, no_total
from domain.presenting.outlook.doubts import log_warnings
from domain.presenting.outlook.periods import whole_extent
from domain.presenting.outlook.plots import near_and_whole, per_period_plot, total_plot
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.quiet_time import Recalculation
from domain.presenting.outlook.remedies import remedy_for_fit, remedy_for_paths
from domain.presenting.outlook.trend import trend_sentence
from domain.presenting.outlook.values import failures_ahead, forecast_news
from domain.presenting.presenter import News
from domain.presenting.times import RateUnit

_CURVES_NEED_AN_END = "A curve holds only once development has stopped."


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
        development: str | None = None,
    ) -> None:
        self._question = question = Question.of(
            log, context, level, horizon, until, target_rate, development=development
        )
        self.log = question.history.whole  # as it stood at `until`
        self.horizon = question.horizon
        self.is_ongoing = question.forecast.is_ongoing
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
        yield from log_warnings(self._question, self.forecast.doubts)
        if self.is_ongoing:
            yield joined(_CURVES_NEED_AN_END, development_note(self._question))

    def trend_sentence(self, rate_now: str, per: RateUnit) -> str:
        return trend_sentence(self._question, rate_now, per)

    def unless_ongoing(self, left: Value) -> Value:
        """A curve's count of what is left, which is not shown while development goes on."""
        if not self.is_ongoing:
            return left
        return replace(left, text=NO_TOTAL_TEXT, withheld=True, says=no_total(self._question))

    def defaults(self) -> dict[str, str]:
        return self._question.defaults()

    def per_period_plot(self, curve: Callable[[float], Series] | None = None) -> Plot:
        """With a method's own `curve`, which is told the length of a period."""
        return near_and_whole(self._question, partial(per_period_plot, self._question, curve=curve))

    def total_plot(self) -> Plot:
        """Of the whole log, which a curve is fitted to."""
        return total_plot(self._question, whole_extent(self._question))

    def remedy(self, condition: Condition, value: Value) -> str:
        """What would get a condition met, where it is the outlook that stands in the way."""
        return remedy_for_paths(self._question, condition, value)

    def remedy_for_fit(
        self, condition: Condition, value: Value | None, figures: Recalculation
    ) -> str:
        """The same for a `value` of the method's own, which `figures` calculates anew."""
        return remedy_for_fit(self._question, condition, value, figures)
