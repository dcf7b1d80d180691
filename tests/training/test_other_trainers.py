"""The trainers for releases and for open bugs still fit the code that they call."""

from dataclasses import replace

import numpy as np

from domain.forecast.backlog.hazard import ClosingConstants
from domain.forecast.field.constants import AGES
from tests.training import backlog, release
from tests.training.logs import Log


def tracker_log(seed, end):
    random = np.random.default_rng(seed)
    times = np.sort(random.uniform(0.5, end, 40))
    closed = times + random.exponential(20, 40)
    return Log("a", "tracker", times, np.ones(40), end, release="1.0", origin=2e4, closed=closed)


def test_the_release_trainer_fits_a_course():
    corpus = (replace(tracker_log(1, end=2500), released=400.0),)
    assert len(release.fitted(corpus, ["a"]).course) == len(AGES) - 1


def test_the_backlog_trainer_scores_its_constants():
    held, _, score = backlog.scored((tracker_log(2, end=200),), ClosingConstants(), "a")
    assert held >= 0.5 and 0 < score < 5
