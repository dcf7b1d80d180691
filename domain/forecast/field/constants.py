"""The prior of a release's log rates. `python -m tests.training.release FOLDER --fit` fits it."""

from dataclasses import dataclass

AGES = (-180.0, -45.0, 0.0, 90.0, 365.0, 730.0, 1460.0, 2920.0)
"""Days since release. Bugs are counted in the windows between them."""

OLDEST = 730.0
"""Past this age, a release's own log says all that there is to say."""


@dataclass(frozen=True)
class ReleaseConstants:
    """All are of the logarithm of a rate. Spreads are standard deviations."""

    # The course of a usual release, a figure for each window.
    course: tuple[float, ...] = (-1.61, -0.11, 0.0, -0.7, -1.78, -2.8, -4.39)

    # How a release differs from its project's usual one.
    size: float = 0.54  # at every age alike
    before: float = 0.91  # before release day
    after: float = 0.47  # just after it
    sd_growth: float = 0.15  # added to that as the release ages
    length_scale: float = 0.99  # how slowly such a difference changes with age
    nugget: float = 0.1  # from one window to the next
    # More, in a part of a window. This and `handover` are set, not fitted.
    partial_nugget: float = 0.7
    # Releases this many apart are a third as alike as neighbours.
    release_length_scale: float = 5.28

    # How a project differs from the usual one. So few projects cannot show how far others may
    # differ, so these are set wide, and not fitted: a project's own releases then decide.
    project_size: float = 2.5
    project_step: float = 1.0  # across release day
    project_slope: float = 0.4
    project_shape: float = 0.5

    sd_scale: float = 0.9  # scales every spread, so that the ranges hold as often as they say
    handover: float = 420.0  # days after release at which its own log decides half the paths
