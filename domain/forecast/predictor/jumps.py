"""Clear jumps in the past rate, such as a new build brings, found by binary segmentation."""

from typing import NamedTuple

import numpy as np

from domain.forecast.predictor.past_rate import fit_past_rate
from domain.numerics.binning import Bins

# A jump is stated as a fact, so it must be all but certain, and large enough to matter.
LEAST_PROBABILITY = 0.99  # that a jump explains the counts, and no smooth or wandering shape
LEAST_FACTOR = 1.5
# A stretch with less than this is not searched.
_LEAST_BINS = 8
_LEAST_FAILURES = 10
# Two jumps can pass for wandering, so halves of the log are searched too, the latest first.
_STRETCHES = ((0.0, 1.0), (0.5, 1.0), (0.25, 0.75), (0.0, 0.5))
_MOST_SPLITS = 3  # one within another: up to 7 jumps, in bounded time


class Jump(NamedTuple):
    """When the rate jumped, and the rates on each side."""

    time: float
    before: float
    after: float


def find_jumps(bins: Bins, splits_left: int = _MOST_SPLITS) -> list[Jump]:
    """Oldest first, on the clock of the bins."""
    if not splits_left:
        return []
    size = len(bins.counts)
    for low, high in _STRETCHES:
        start, stop = int(low * size), int(high * size)
        found = _clearest_jump(_stretch(bins, start, stop))
        if found is None:
            continue
        edge_in_stretch, before, after = found
        edge = start + edge_in_stretch
        earlier = find_jumps(_stretch(bins, 0, edge), splits_left - 1)
        later = find_jumps(_stretch(bins, edge + 1, size), splits_left - 1)
        return [*earlier, Jump(float(bins.edges[edge]), before, after), *later]
    return []


def _stretch(bins: Bins, start: int, stop: int) -> Bins:
    return Bins(bins.edges[start : stop + 1], bins.counts[start:stop])


def _clearest_jump(stretch: Bins) -> tuple[int, float, float] | None:
    """The edge of a jump in this stretch, and the rates on each side."""
    if len(stretch.counts) < _LEAST_BINS or stretch.failures < _LEAST_FAILURES:
        return None
    length = stretch.edges[-1] - stretch.edges[0]
    rescaled = Bins((stretch.edges - stretch.edges[0]) / length, stretch.counts)
    past = fit_past_rate(rescaled)
    if past.log_posterior["change_point"] < np.log(LEAST_PROBABILITY):
        return None
    coarse_edge = past.change_point
    # A lone first or last bin is an outlier as likely as a jump.
    if not 2 <= coarse_edge <= len(past.means) - 2:
        return None
    rates = past.change_point_means / past.bins.widths
    # The bin just before the edge may hold the jump itself, so it is passed over.
    before, after = rates[coarse_edge - 2], rates[coarse_edge]
    if max(before, after) < LEAST_FACTOR * min(before, after):
        return None
    start, stop = past.bins.edges[coarse_edge - 1], past.bins.edges[coarse_edge + 1]
    edge = _likeliest_edge(rescaled, start, stop, before, after)
    return edge, float(before / length), float(after / length)


def _likeliest_edge(fine: Bins, start: float, stop: float, before: float, after: float) -> int:
    """Between two times, the edge that best divides one rate from the other."""
    log_likelihood = fine.totals * np.log(before / after) - fine.edges * (before - after)
    between = (start <= fine.edges) & (fine.edges <= stop)
    return int(np.where(between, log_likelihood, -np.inf).argmax())
