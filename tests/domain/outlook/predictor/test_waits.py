import math

import numpy as np

from domain import Context, FailureCounts, run


def test_the_time_to_a_target_holds_on_a_known_decay():
    random, held = np.random.default_rng(3), []
    for size in (100, 1000) * 20:
        means = -size * np.diff(np.exp(-np.arange(41) / 20))
        log = FailureCounts(range(1, 41), random.poisson(means))
        target = size / 20 * math.exp(-2) / 2  # half the true rate now, which takes 20 ln 2
        context = Context(plots=False, tables=False)
        wait = run("outlook", {"target_intensity": target}, data=log, context=context)
        low, high = wait["time_to_intensity"].ends
        held.append(low <= 20 * math.log(2) <= high)
    assert np.mean(held) >= 0.8
