"""Is reliability growing? The Laplace test and the running mean, at each row of the log."""

from dataclasses import dataclass

import numpy as np

from domain.numerics.arrays import Floats, quietly
from domain.numerics.binning import CumulativeCounts

SIGNIFICANT = 1.96  # the normal quantile of a two-sided test at 5%


@dataclass(frozen=True, eq=False)
class Trend:
    times: Floats
    laplace: Floats  # negative for growth; NaN where too little has been seen
    running_mean: Floats  # time between failures, or failures per unit of time for counts

    @property
    def factor(self) -> float | None:
        """The Laplace factor of the whole log."""
        if len(self.laplace) and np.isfinite(self.laplace[-1]):
            return float(self.laplace[-1])
        return None

    @property
    def mean(self) -> float | None:
        """The running mean at the end of the log."""
        if len(self.running_mean):
            return float(self.running_mean[-1])
        return None


@quietly
def trend(observed: CumulativeCounts) -> Trend:
    times, found = observed.times, observed.found
    u = times / observed.end
    if observed.grouped:
        # Against a constant rate, with each period at its middle. For equal periods this is the
        # usual formula; it holds for unequal ones too.
        width = np.diff(u, prepend=0.0)
        middle = u - width / 2
        variance = np.cumsum(width * middle**2) / u - u**2 / 4
        variance[0] = np.nan
        lead = np.cumsum(observed.counts * middle) - found * u / 2
        return Trend(times, lead / np.sqrt(variance * found), found / times)
    # The failure that ends the observation says nothing of a trend, so it is left out.
    earlier, before = np.cumsum(u) - u, found - 1
    if len(times) and u[-1] < 1 - 1e-12:
        earlier, before = np.append(earlier, u.sum()), np.append(before, found[-1])
        times = np.append(times, observed.end)
        found = np.append(found, found[-1])
        u = np.append(u, 1)
    laplace = (earlier / before - u / 2) / (u * np.sqrt(1 / (12 * before)))
    return Trend(times, laplace, times / found)


def late_factor(observed: CumulativeCounts) -> float | None:
    """The Laplace factor of the last third alone, which shows a relapse that the whole hides."""
    past = observed.until(observed.end * 2 / 3)
    rows = len(past.times)
    times, found = observed.times[rows:] - past.end, observed.found[rows:] - past.failures
    return trend(CumulativeCounts(times, found, observed.end - past.end, observed.grouped)).factor
