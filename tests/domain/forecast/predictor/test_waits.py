import math
from pathlib import Path

import numpy as np

import sessions
from domain import Context, FailureCounts, run
from sessions.importing import read_file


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


def test_a_flat_log_names_no_day_for_a_far_lower_rate():
    log = read_file(Path(sessions.__file__).with_name("examples") / "simulated-bugs.csv").data
    result = run(
        "outlook", {"target_intensity": "2 a week"}, data=log, context=Context(plots=False)
    )
    assert result["time_to_intensity"].says.startswith("This log cannot say")
