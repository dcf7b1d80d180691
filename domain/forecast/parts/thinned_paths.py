"""A part's sample paths, by binomial thinning of the whole's."""

from dataclasses import dataclass

import numpy as np

from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats
from domain.numerics.sampling import binomial_quantile, capped_by_rank

_SHARE_LEVELS = np.array([0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 1])


@dataclass(frozen=True, eq=False)
class ThinnedPaths:
    """In each path, each of the whole's bugs is the part's with that path's share as its chance."""

    whole: SamplePaths
    shares: Floats
    scores: Floats  # standard normal draws, for the chance in that
    ceiling: SamplePaths | None = None  # of other bugs that include these

    def failures(self, horizon: float) -> Floats:
        counts = self.whole.failures(horizon)
        is_endless = np.isinf(counts)
        thinned = binomial_quantile(np.where(is_endless, 0, counts), self.shares, self.scores)
        thinned = np.where(is_endless, np.inf, thinned)
        return capped_by_rank(thinned, self.ceiling.failures(horizon)) if self.ceiling else thinned

    def expected(self, horizon: float) -> Floats:
        return self.shares * self.whole.expected(horizon)

    def rate(self, ahead: float = 0.0) -> Floats:
        return self.shares * self.whole.rate(ahead)

    def time_to_rate(self, target: float) -> Floats:
        """Each share is rounded up to one of a few, so a wait is never too short."""
        steps = np.quantile(self.shares, _SHARE_LEVELS, method="higher")
        waits = np.array([self.whole.time_to_rate(target / share) for share in steps.tolist()])
        return np.asarray(waits[np.searchsorted(steps, self.shares), np.arange(len(self.shares))])
