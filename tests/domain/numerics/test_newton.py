"""Both rules of step, on functions whose maxima are known."""

import numpy as np
import pytest

from domain.numerics.newton import DampedSteps, Points, maximise
from domain.numerics.trust_region import maximise_in_box

STARTS = np.array([[-1.2, 1.0], [0.0, -1.0]])


def rosenbrock(x):
    """Upside down, so that its maximum is at (1, 1)."""
    return -((1 - x[:, 0]) ** 2) - 100 * (x[:, 1] - x[:, 0] ** 2) ** 2


@pytest.mark.parametrize(("side", "best"), [(2, (1, 1)), (0.5, (0.5, 0.25))])
def test_a_trust_region_finds_the_maximum_inside_the_box_or_on_its_side(side, best):
    box = np.array([-2.0, -2.0]), np.array([side, 2.0])
    with np.errstate(all="ignore"):
        ends, values, settled = maximise_in_box(rosenbrock, STARTS, box, 1e-12)
    assert settled.all() and ends[values.argmax()] == pytest.approx(best, abs=1e-3)


def test_damped_steps_move_only_the_free_coordinates():
    counts = np.array([3.0, 40.0])

    def poisson(x, rows):
        """The log-likelihood of two counts, by the logarithms of their means."""
        means = np.exp(x)
        curvature = means[:, :, None] * np.eye(2)
        return Points(x, x @ counts - means.sum(axis=1), counts - means, curvature)

    best = poisson(STARTS.copy(), None)
    free = np.array([[True, True], [True, False]])
    maximise(best, DampedSteps(poisson, free, lambda points: np.zeros(2, bool)), 80)
    assert np.exp(best.x) == pytest.approx(np.array([[3, 40], [3, np.exp(-1)]]), rel=1e-4)
