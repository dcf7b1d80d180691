"""A question put to the forecast of a log, with its blanks filled in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from domain.core.contract import Context
from domain.core.data import FailureLog
from domain.core.errors import InputError
from domain.forecast import Forecast, History, Part, SamplePaths
from domain.numerics.arrays import Floats
from domain.numerics.sampling import central_interval
from domain.presenting.times import TimeFormat, rate_unit

FARTHEST_HORIZON = 1e6  # times the length of the log
_MONTHLY_BARS = 360  # days: the plot of a longer log has a bar a month


@dataclass(frozen=True, eq=False)
class Question:
    log: FailureLog  # all of it, whatever `until` is
    context: Context
    level: float
    until: float | None
    target_rate: float | None
    forecast: Forecast
    horizon: float
    release_dates: Sequence[tuple[str, float]] = ()  # as they were typed
    development: str | None = None

    @staticmethod
    def of(
        log: FailureLog,
        context: Context,
        level: float,
        horizon: float | None = None,
        until: float | None = None,
        target_rate: float | None = None,
        release: str = "",
        release_dates: Sequence[tuple[str, float]] = (),
        development: str | None = None,
    ) -> "Question":
        forecast = Forecast.of(log, context, until, release, release_dates, development)
        if horizon and horizon > FARTHEST_HORIZON * forecast.history.now:
            raise InputError("must be at most a million times the length of the log", "horizon")
        horizon = horizon or forecast.default_horizon
        return Question(
            log, context, level, until, target_rate, forecast, horizon, release_dates, development
        )

    @property
    def history(self) -> History:
        return self.forecast.history

    @property
    def paths(self) -> SamplePaths:
        return self.forecast.paths

    @cached_property
    def whole(self) -> "Question":
        """The same about all of the log or the release, where this is about a part."""
        if isinstance(self.forecast, Part):
            return replace(self, forecast=self.forecast.whole).whole
        return self

    @property
    def parts(self) -> list[Part]:
        """Those that it is narrowed to, the widest first."""
        forecast, parts = self.forecast, list[Part]()
        while isinstance(forecast, Part):
            parts.insert(0, forecast)
            forecast = forecast.whole
        return parts

    @property
    def about(self) -> str:
        """The release and the parts, where it is about some: "Release 4.2, storage"."""
        release = self.whole.history.release
        names = [f"Release {release.name}"] if release else []
        return ", ".join([*names, *(part.name for part in self.parts)])

    @property
    def wait_for_release(self) -> float | None:
        """Until the end of release day. `None` where there is none, or it is past."""
        history = self.whole.history
        if history.named_day is None:
            return None
        wait = self.say.end_of_day(history.named_day) - history.now
        return max(wait, 0.0) if wait > -1e-6 * history.one_day else None

    @property
    def at_horizon(self) -> str:
        """ "on 31 Mar 2027", or "in 500 hours". Release day is named even if it is today."""
        say = self.say
        if say.calendar and self.horizon == self.wait_for_release:
            return say.at(say.now + self.horizon)
        return say.after(self.horizon, before_a_date="on")

    @cached_property
    def failures(self) -> Floats:
        """Within the horizon, in each path."""
        return self.paths.failures(self.horizon)

    @cached_property
    def say(self) -> TimeFormat:
        """Rates are said in the unit of the target, or else in that of the plot's bars."""
        if self.parts:
            return self.whole.say
        say = TimeFormat.of(self.history.whole, self.context)
        if self.target_rate:
            return replace(say, preferred=say.unit_as_typed(self.target_rate))
        if say.calendar and self.history.age > _MONTHLY_BARS * self.history.one_day:
            return replace(say, preferred=rate_unit("months", say.calendar))
        return say

    def interval(self, samples: Floats) -> tuple[float, float, float]:
        """The low end, the median and the high end."""
        return central_interval(samples, self.level)

    def upper_bound(self, samples: Floats) -> float:
        return self.interval(samples)[2]

    def defaults(self) -> dict[str, str]:
        """What the inputs that methods share stand for, if they are blank."""
        say, now = self.say, self.history.now
        taken = {"development": self.forecast.development.word}
        if say.calendar:
            return taken | {"horizon": say.moment(now + self.horizon), "until": say.moment(now)}
        return taken | {"horizon": say.length(self.horizon), "until": say.length(now)}
