"""Clear jumps in the past rate, such as a new build brings."""

from typing import NamedTuple

import numpy as np

from domain.forecast.predictor.past_rate import read_past
from domain.numerics.binning import Bins

CERTAINTY = 0.99  # that a jump explains the counts better than any smooth or wandering shape
LEAST_FACTOR = 1.5
_LEAST_BINS = 8
# Two jumps can pass for wandering, so parts of the log are searched too.
_PARTS = ((0.0, 1.0), (0.5, 1.0), (0.25, 0.75), (0.0, 0.5))


class Jump(NamedTuple):
    """When the rate jumped, and the rates on each side."""

    time: float
    before: float
    after: float


def find_jumps(bins: Bins, depth: int = 3) -> list[Jump]:
    """Each jump's time, and the rates before and after it, oldest first."""
    size = len(bins.counts)
    for low, high in _PARTS if depth else ():
        start = int(low * size)
        found = _clearest(_part(bins, start, int(high * size)))
        if found:
            edge = start + found[0]
            before = find_jumps(_part(bins, 0, edge), depth - 1)
            after = find_jumps(_part(bins, edge + 1, size), depth - 1)
            return [*before, Jump(float(bins.edges[edge]), *found[1:]), *after]
    return []


def _part(bins: Bins, start: int, stop: int) -> Bins:
    return Bins(bins.edges[start : stop + 1], bins.counts[start:stop])


def _clearest(part: Bins) -> tuple[int, float, float] | None:
    """The edge of a jump in this part, and the rates on each side."""
    if len(part.counts) < _LEAST_BINS or part.failures < 10:
        return None
    length = part.edges[-1] - part.edges[0]
    own = Bins((part.edges - part.edges[0]) / length, part.counts)
    past = read_past(own)
    # A lone first or last bin is an outlier as likely as a jump.
    if past.evidence[1] < np.log(CERTAINTY) or not 2 <= past.step <= len(past.means) - 2:
        return None
    # The bin before the edge may hold the jump itself.
    before, after = (past.step_means / past.bins.widths)[[past.step - 2, past.step]]
    if max(before, after) < LEAST_FACTOR * min(before, after):
        return None
    start, stop = past.bins.edges[[past.step - 1, past.step + 1]]
    edge = _likeliest_edge(own, start, stop, before, after)
    return edge, float(before / length), float(after / length)


def _likeliest_edge(fine: Bins, start: float, stop: float, before: float, after: float) -> int:
    """Between two times, the edge that best divides one rate from the other."""
    gain = fine.totals * np.log(before / after) - fine.edges * (before - after)
    return int(np.where((start <= fine.edges) & (fine.edges <= stop), gain, -np.inf).argmax())
