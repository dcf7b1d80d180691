"""How the outlook's forecasts would have fared earlier in this same log."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from domain.outlook.futures import Draws, Futures
from domain.outlook.predictor import span
from domain.outlook.record.subject import Subject

_STEPS = 10
_LEAST_SEEN = 5
# At 90% a forecast is overrun one time in twenty, so this is well beyond bad luck.
_JUDGED, _OVERRUNS, _LEVEL = 4, 3, 0.9


@dataclass(frozen=True, eq=False)
class PastForecast:
    made: float
    until: float
    outcomes: Draws
    came: int


class TrackRecord:
    """Each tenth of the log, forecast from what came before it."""

    def __init__(self, subject: Subject, futures_at: Callable[[float], Futures]) -> None:
        self._subject, self._futures_at = subject, futures_at
        self._made: dict[float, PastForecast] = {}

    @property
    def forecasts(self) -> list[PastForecast]:
        return [self._forecast(*window) for window in self._windows]

    @cached_property
    def failed(self) -> bool:
        """Were most of the latest forecasts overrun? It makes no more of them than it must."""
        latest = self._windows[::-1][:_JUDGED]
        spare = len(latest) - _OVERRUNS
        for window in latest:
            if spare < 0:
                break
            past = self._forecast(*window)
            spare -= past.came <= span(past.outcomes, _LEVEL)[2]
        return spare >= 0

    @cached_property
    def _windows(self) -> list[tuple[float, float]]:
        subject = self._subject
        steps = (subject.start + subject.age * step / _STEPS for step in range(2, _STEPS))
        cuts = sorted({*map(subject.snapped, steps)} - {subject.now})
        windows = zip(cuts, [*cuts[1:], subject.now], strict=False)
        return [(made, until) for made, until in windows if subject.total(made) >= _LEAST_SEEN]

    def _forecast(self, made: float, until: float) -> PastForecast:
        if made not in self._made:
            came = round(float(self._subject.total(until) - self._subject.total(made)))
            outcomes = self._futures_at(made).failures(until - made)
            self._made[made] = PastForecast(made, until, outcomes, came)
        return self._made[made]
