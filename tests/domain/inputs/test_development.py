"""Whether development is taken as ongoing, and on what evidence."""

from dataclasses import replace

import numpy as np
import pytest

from domain import FailureCounts
from domain.inputs.development import Development, development_of
from tests.domain.forecast.made_up import MONDAY, commits, decay, living, project, tracker

STEADY = living(np.full(300, 0.7))
DYING = living(6 * np.exp(-np.arange(200) / 40))


def labelled(log, *names):
    return replace(log, releases=[names[n % len(names)] for n in range(log.failures)])


@pytest.mark.parametrize(
    ("log", "expected"),
    [
        (commits(DYING), Development.GIT_HISTORY),
        (commits(labelled(STEADY, "1.0")), Development.GIT_HISTORY),
        (project()[0], Development.SEVERAL_RELEASES),
        (labelled(DYING, "1.0", "1.1"), Development.SEVERAL_RELEASES),
        (tracker(days=900, rate=0.3)[0], Development.WHOLE_TRACKER),
        (STEADY, Development.NOT_DIED_AWAY),
        (STEADY.grouped(30), Development.NOT_DIED_AWAY),
        (living(np.linspace(3, 0.6, 3000)), Development.NOT_DIED_AWAY),
        (living([3] * 60 + [0.1] * 120 + [2] * 20), Development.NOT_DIED_AWAY),
        (living([0.1] * 50 + [0] * 150), Development.NOT_DIED_AWAY),
        (living([3] * 100 + [0.6] * 300), Development.NOT_DIED_AWAY),
        (FailureCounts([30, 60, 90, 120], [40, 42, 38, 4], MONDAY), Development.NOT_DIED_AWAY),
        (labelled(STEADY, "1.0"), Development.ONE_RELEASE),
        (decay(), Development.TEST_PHASE),
        (living([5] * 10), Development.TEST_PHASE),
        (FailureCounts([20, 40], [5, 6], MONDAY, None, {"Hours": [1, 2]}), Development.TEST_PHASE),
        (DYING, Development.DIED_AWAY),
        (DYING.grouped(7), Development.DIED_AWAY),
    ],
    ids=range(18),
)
def test_the_source_and_the_shape_of_a_log_tell(log, expected):
    assert development_of(log) is expected


def test_keys_of_twelve_digits_are_no_commit_hashes():
    keys = [str(10**11 + number) for number in range(DYING.failures)]
    assert development_of(replace(DYING, keys=keys)) is Development.DIED_AWAY


@pytest.mark.parametrize("rate", [0.05, 0.3, 3])
def test_chance_alone_seldom_ends_a_steady_project(rate):
    random = np.random.default_rng(0)
    bursts = np.repeat(random.gamma(2, rate / 2, (200, 26)), 7, axis=1)
    logs = map(living, bursts, range(200))
    assert sum(not development_of(log).is_ongoing for log in logs) <= 4
