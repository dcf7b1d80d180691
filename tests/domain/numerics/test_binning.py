import numpy as np
import pytest

from domain import FailureCounts, FailureTimes
from domain.numerics.binning import CumulativeCounts, block_lasts, block_sums

TIMES = CumulativeCounts.of(FailureTimes([0, 0.3, 0.3, 0.7, 0.9], 1.2))
COUNTS = CumulativeCounts.of(FailureCounts([1, 2, 4], [4, 0, 6]))


def test_a_failure_on_an_edge_belongs_to_the_bin_that_ends_there():
    assert TIMES.equal_bins(4).counts.tolist() == [3, 0, 2, 0]  # 3 * 0.3 is just under 0.9


def test_a_period_is_spread_evenly_but_never_split_into_bins():
    assert COUNTS.found_by(np.array([0.5, 3])).tolist() == [2, 7]
    assert COUNTS.equal_bins(8).rates.tolist() == [4, 0, 3]


def test_ties_make_one_row_and_the_end_another():
    distinct = TIMES.without_ties()
    assert distinct.times.tolist() == [0, 0.3, 0.7, 0.9, 1.2]
    assert distinct.found.tolist() == [1, 3, 4, 5, 5]


@pytest.mark.parametrize("size", [1, 2, 3, 6, 7])
def test_blocks_keep_every_value(size):
    values = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0]
    blocks = [values[first : first + size] for first in range(0, len(values), size)]
    assert block_sums(np.array(values), size).tolist() == [sum(block) for block in blocks]
    assert block_lasts(np.array(values), size).tolist() == [block[-1] for block in blocks]
