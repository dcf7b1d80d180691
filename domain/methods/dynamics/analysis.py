"""The curve for ranges of F0 and A, at the time that is asked about and beside the data."""

from functools import cached_property

from domain.core.contract import Arguments, Context
from domain.core.data import FailureLog
from domain.core.digits import as_decimal, number
from domain.core.errors import InputError
from domain.intervals.interval import Interval
from domain.methods.dynamics.comparison import Comparison, Forms
from domain.numerics.binning import CumulativeCounts


class Analysis:
    def __init__(self, f0: Interval, a: Interval, arguments: Arguments, context: Context) -> None:
        self.f0, self.a = f0, a
        self.log: FailureLog | None = arguments["data"]
        end = self.log.end if self.log else 0
        self.t: Interval = arguments["t"] or Interval(as_decimal(end))
        self.step = _step(a, arguments)
        step = float(self.step.centre) if self.step else None
        self.forms = Forms(float(f0.centre), float(a.centre), step)
        shown = 1.25 * end if self.log else 3 / self.forms.a
        self.reach = min(max(float(self.t.hi), shown), 1e308)  # of the plots and the tables
        self._memo = context.memo

    @cached_property
    def comparisons(self) -> tuple[Comparison, Comparison]:
        """Defects found by each time, and the time of each k-th defect."""
        log = self.log
        if log is None:
            return self.forms.alone(self.reach)
        key = ("cumulative", log)
        return self.forms.beside(
            self._memo.get(key, lambda: CumulativeCounts.of(log).without_ties())
        )

    @property
    def extremes(self) -> tuple[Forms, Forms]:
        """The most defects found fastest, and the fewest slowest."""
        f0, a = self.f0, self.a
        return Forms(float(f0.hi), float(a.hi)), Forms(float(f0.lo), float(a.lo))


def _step(a: Interval, arguments: Arguments) -> Interval | None:
    """Δt, or `None` where the default does not suit a fitted rate."""
    step = Interval(as_decimal(arguments["step"] or 1))
    if (a * step).hi < 1:
        return step
    if arguments["step"] or arguments["a"]:
        limit = number((1 / a).lo, rounding="down")
        raise InputError(f"discrete time needs a * step < 1: give a step below {limit}", "step")
    return None
