"""A log's counts and its columns of effort, as arrays that are fit to calculate with."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaln

from domain.core.data import FailureCounts
from domain.numerics.arrays import Floats

Columns = tuple[int, ...]
"""Some of the columns of effort, by their place in the log."""

_SAME = 1e-9
_LEAST_FOR_A_RUN = 6  # fewer periods may rise by chance


@dataclass(frozen=True, eq=False)
class EffortLog:
    names: tuple[str, ...]
    efforts: Floats  # periods by columns
    counts: Floats

    @staticmethod
    def of(log: FailureCounts) -> "EffortLog":
        names = tuple(name for name, _ in log.efforts)
        efforts = np.array([column for _, column in log.efforts], float).T
        return EffortLog(names, efforts, np.array(log.counts, float))

    @property
    def periods(self) -> int:
        return len(self.counts)

    @cached_property
    def found(self) -> float:
        return float(self.counts.sum())

    @cached_property
    def later(self) -> Floats:
        """The failures after each period: defects that it missed."""
        return self.found - np.cumsum(self.counts)

    @cached_property
    def constant_term(self) -> float:
        """What the log-likelihood has beside the shares of the periods, with ω at its best."""
        return float(self.found * (np.log(self.found) - 1) - gammaln(self.counts + 1).sum())

    @cached_property
    def means(self) -> Floats:
        return np.asarray(self.efforts.mean(axis=0))

    @cached_property
    def spreads(self) -> Floats:
        """Infinite for a column that never changes, which then counts for nothing."""
        spread = self.efforts.std(axis=0)
        return np.where(spread > _SAME * np.abs(self.means), spread, np.inf)

    @cached_property
    def rows(self) -> Floats:
        return self.scaled(self.efforts)

    @cached_property
    def correlations(self) -> Floats:
        return self.rows[:, 1:].T @ self.rows[:, 1:] / self.periods

    def scaled(self, efforts: Floats) -> Floats:
        """A 1 for the intercept, then each effort in standard deviations from the log's mean."""
        return np.column_stack([np.ones(len(efforts)), (efforts - self.means) / self.spreads])

    def independence(self, columns: Columns) -> float:
        """1 for unrelated columns; 0 where one is constant, or follows from the others."""
        if not columns:
            return 1.0
        return float(np.linalg.eigvalsh(self.correlations[np.ix_(columns, columns)])[0])

    def are_separable(self, columns: Columns) -> bool:
        return self.independence(columns) > _SAME

    def only_rises(self, column: int) -> bool:
        steps = np.diff(self.efforts[:, column])
        rising = steps.min(initial=0) >= 0 and 2 * np.count_nonzero(steps) > len(steps)
        return bool(rising and self.periods >= _LEAST_FOR_A_RUN)

    def is_running_total(self, column: int) -> bool:
        """Is it the sum so far of another column, as in pysrat's files? Rounding is allowed for."""
        own = self.efforts[:, [column]]
        gaps = np.abs(np.cumsum(self.efforts, axis=0) - own).max(axis=0)
        gaps[column] = np.inf
        return bool(gaps.min() < 0.01 * np.ptp(own))

    def named(self, columns: Sequence[int]) -> list[str]:
        return [self.names[column] for column in columns]
