"""The trainers for releases, open bugs and living projects still fit the code that they call."""

from dataclasses import replace

import numpy as np

from domain.forecast.backlog.hazard import ClosingConstants
from domain.forecast.field.constants import AGES
from domain.forecast.ongoing.constants import SHIPPED
from tests.benchmarks.living import peers
from tests.training import backlog, ongoing, release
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


def test_the_ongoing_trainer_fits_every_term_that_ships():
    living = [tracker_log(3, end=900)]
    young = [replace(tracker_log(4, end=400), group="industry")]
    constants = ongoing.fitted(ongoing.make_examples(living, young, size=0.05), size=0.01)
    assert list(constants.terms) == list(SHIPPED.terms)
    assert np.isfinite(constants.log_scales).all() and "Term(" in ongoing.as_source(constants)


def test_the_simple_peers_give_a_poisson_range_for_a_steady_log():
    counts = np.random.default_rng(0).poisson(25, 200)
    for peer in (peers.resampling, peers.local_level):
        assert np.allclose(peer(counts, [4])[0], (84, 117), atol=9)
