"""The automatic choice of a curve, and the bounds that allow for it."""

import math

import numpy as np
import pytest

from domain import Context, run
from domain.core.value import Covers
from sessions.importing import read_file
from tests.domain.curves.logs import counts
from tests.domain.methods.growth.simulated import CURVES, HORIZON, draw

LULL = counts([9, 11, 8, 12, 10, 9, 11, 10, 8, 0, 0, 0])


def growth(log, **inputs):
    context = Context(plots=False, tables=False, headlines_only=True)
    return run("growth", inputs, data=log, context=context)


def test_they_hold_the_truth_on_logs_of_every_curve():
    random, held = np.random.default_rng(0), []
    for turn, curve in enumerate(2 * CURVES):
        drawn = draw(curve, 200, 1 + turn // len(CURVES), random, periods=20)
        result = growth(drawn.log, horizon=HORIZON)
        held += [result[name].low <= x <= result[name].high for name, x in drawn.truth.items()]
    assert np.mean(held) >= 0.85


def test_they_are_narrow_on_a_long_clean_decay():
    result = growth(counts(np.round(400 * np.exp(-0.2 * np.arange(20)))))
    truth = 400 * math.exp(-4) / -math.expm1(-0.2)
    left, rate = result["remaining"], result["intensity"]
    assert truth / 2 < left.low < truth < left.high < 3 * truth
    assert rate.high < 2.5 * rate.low
    assert Covers.MODEL_CHOICE in left.covers


def test_they_hold_the_chosen_curves_own_and_widen_with_scatter():
    means = 100 * np.exp(-0.15 * np.arange(20))
    smooth, bursty = (counts(np.round(means * (1 + x * (-1) ** np.arange(20)))) for x in (0, 0.5))
    rate, wider = growth(smooth)["intensity"], growth(bursty)["intensity"]
    alone = growth(smooth, model="goel-okumoto")["intensity"]
    assert wider.low < rate.low < alone.low < alone.high < rate.high < wider.high
    assert alone.covers == (Covers.CHANCE,)


def test_laprie_is_never_chosen_but_may_be_named():
    result = run("growth", data=LULL, context=Context(plots=False))
    table = result.table("models")
    assert table.rows[0][0] == "laprie" != result["model"].text == table.rows[table.chosen][0]
    assert growth(LULL, model="laprie")["model"].text == "laprie"


def test_a_lull_is_not_read_as_perfection(public_logs):
    result = growth(read_file(public_logs / "sfrat-data14.csv").data, until=41)
    assert result["intensity"].value * 41 > 1


@pytest.mark.parametrize("horizon", [1, 30])
def test_no_figure_contradicts_the_forecast(horizon):
    result = growth(LULL, horizon=horizon)
    ahead, left, rate = result["forecast"], result["remaining"], result["intensity"]
    assert (math.inf if left.value is None else left.value) >= ahead.value
    assert left.high >= ahead.high
    (outlook,) = rate.cross_checks
    assert outlook.low <= rate.value <= outlook.high and rate.low <= outlook.value <= rate.high
