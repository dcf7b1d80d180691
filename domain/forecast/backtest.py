"""How the forecasts would have fared earlier in this same log."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from domain.forecast.history import History
from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats
from domain.numerics.sampling import central_interval

_STEPS = 10
_LEAST_SEEN = 5
# At 90% a forecast is overrun one time in twenty, so this is well beyond bad luck.
_JUDGED, _OVERRUNS, _LEVEL = 4, 3, 0.9


@dataclass(frozen=True, eq=False)
class PastForecast:
    made: float
    until: float
    outcomes: Floats
    came: int

    def interval(self, level: float) -> tuple[int, int, int]:
        """The low end, the median and the high end."""
        low, middle, high = central_interval(self.outcomes, level)
        return round(low), round(middle), round(high)

    def held(self, level: float) -> bool:
        low, _, high = self.interval(level)
        return low <= self.came <= high


class Backtest:
    """The last eight tenths of the log, or shorter stretches, each from what came before it."""

    def __init__(
        self,
        history: History,
        paths_at: Callable[[float], SamplePaths],
        longest: float,
        snapped: Callable[[float], float],
    ) -> None:
        self._history, self._paths_at = history, paths_at
        self._snapped = snapped
        self._covered = min(history.age, _STEPS * longest)
        self._made: dict[float, PastForecast] = {}

    @property
    def forecasts(self) -> list[PastForecast]:
        return [self._forecast(*window) for window in self._windows]

    @cached_property
    def failed(self) -> bool:
        """Were most of the latest forecasts overrun? It makes no more of them than it must."""
        latest = self._windows[::-1][:_JUDGED]
        spare = len(latest) - _OVERRUNS  # so many may hold, and it has still failed
        for window in latest:
            if spare < 0:
                break
            past = self._forecast(*window)
            _, _, high = past.interval(_LEVEL)
            if past.came <= high:
                spare -= 1
        return spare >= 0

    @cached_property
    def _windows(self) -> list[tuple[float, float]]:
        history = self._history
        start = history.start + (history.age - self._covered)
        steps = (start + self._covered * step / _STEPS for step in range(2, _STEPS))
        cuts = sorted({*map(self._snapped, steps)} - {history.now})
        windows = zip(cuts, [*cuts[1:], history.now], strict=False)
        return [(made, until) for made, until in windows if history.total(made) >= _LEAST_SEEN]

    def _forecast(self, made: float, until: float) -> PastForecast:
        if made not in self._made:
            came = round(float(self._history.total(until) - self._history.total(made)))
            outcomes = self._paths_at(made).failures(until - made)
            self._made[made] = PastForecast(made, until, outcomes, came)
        return self._made[made]
