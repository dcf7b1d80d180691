"""A requirement on a fitted curve is met only where the outlook agrees."""

import re

import numpy as np
import pytest

from domain import Context, run
from domain.core.value import Covers
from sessions import Calculation, DataSet, Session, assess
from sessions.importing import read_file
from tests.domain.curves.logs import counts, decaying
from tui.cli import main

CLEAN = np.round(120 * np.exp(-0.2 * np.arange(25)))
QUICK = {"plots": False, "tables": False}
QUESTIONS = {
    "growth": {
        "target_intensity": 0.1,
        "target_reliability": 0.99,
        "failure": 660,
        "cost_test_fix": 1,
        "cost_field_fix": 9,
        "cost_testing": 1,
    },
    "dynamics": {"target_intensity": 0.1, "k": 659, "left": 1, "t": 30},
}


def verdict(model, log, requirement, **inputs):
    calculation = Calculation("Fit", model, inputs, data="Log", requirement=requirement)
    session = Session(calculations=(calculation,), data_sets=(DataSet.of("Log", log),))
    return assess(session)[0].verdict


@pytest.mark.parametrize("log", [counts(CLEAN), decaying(80)], ids=["counts", "times"])
@pytest.mark.parametrize("inputs", [{}, {"horizon": 7, "confidence": 0.8, "until": 20}])
def test_the_forecast_is_the_outlooks(log, inputs):
    context = Context(**QUICK, headlines_only=True)
    ours, theirs = (run(m, inputs, data=log, context=context) for m in ("growth", "outlook"))
    assert ours["forecast"] == theirs["forecast"]
    for name in ("remaining", "intensity"):
        assert ours[name].cross_checks[0].ends == theirs[name].ends


@pytest.mark.parametrize("model", QUESTIONS)
def test_every_estimate_of_the_future_is_checked(model):
    result = run(model, QUESTIONS[model], data=counts(CLEAN), context=Context(**QUICK))
    figures = [v for v in result.values if v.ends and Covers.RECORD not in v.covers]
    assert len(figures) > 8
    assert {v.name for v in figures if not v.cross_checks} <= {"forecast", "a"}


@pytest.mark.parametrize("model", ["growth", "dynamics"])
@pytest.mark.parametrize("requirement", ["remaining <= 400", "intensity <= 10"])
def test_a_clean_decay_meets_a_generous_limit(model, requirement):
    assert verdict(model, counts(CLEAN), requirement).status == "met"


@pytest.mark.parametrize("model", ["growth", "dynamics"])
def test_the_quiet_time_that_is_advised_settles_it(model):
    found = verdict(model, counts(CLEAN), "intensity <= 0.8")
    assert found.status == "undecided"
    quiet = int(re.search(r"Another (\d+)", found.remedy)[1])
    assert verdict(model, counts([*CLEAN, *[0] * quiet]), "intensity <= 0.8").status == "met"


def test_the_time_that_given_dynamics_advise_settles_it():
    inputs = {"f0": "1..2", "a": "0.1..0.2", "t": "0"}
    calculation = Calculation("Given", "dynamics", inputs, requirement="remaining <= 1")
    (found,) = assess(Session(calculations=(calculation,)))
    assert "6.932" in found.verdict.remedy  # ln 2 / 0.1


@pytest.mark.parametrize(
    ("name", "until", "requirement"),
    [("musa-sys1g", 38, "remaining <= 12"), ("sfrat-data14", 41, "intensity <= 0.5")],
)
def test_passes_that_later_failures_refuted(public_logs, capsys, name, until, requirement):
    path = str(public_logs / f"{name}.csv")
    assert main(["fit", path, f"until={until}", "--require", requirement]) == 1
    assert re.search("poorly|both sides|outlook gives", "".join(capsys.readouterr()))


def test_a_pass_of_dynamics_that_later_failures_refuted(public_logs, capsys, tmp_path):
    early = read_file(public_logs / "musa-sys5g.csv").data.counts[:172]
    path = tmp_path / "early.csv"
    path.write_text("T,FC\n" + "".join(f"{day},{n}\n" for day, n in enumerate(early, 1)))
    assert main(["run", "dynamics", "--data", str(path), "--require", "remaining <= 130"]) == 1
    assert re.search("poorly|outlook gives", "".join(capsys.readouterr()))


def test_a_poor_fit_is_not_laundered_by_carrying_it_over():
    bursty = counts(np.round(CLEAN * (1 + 0.8 * (-1) ** np.arange(25))))
    result = run("growth", data=bursty, context=Context(**QUICK))
    assert result["remaining"].doubts and not result["failures"].doubts
    assert result.carry_overs
    assert all("poor-fit" in {d.cause for d in offer.doubts} for offer in result.carry_overs)


def test_a_carried_fit_is_doubted_unless_its_ranges_hold_the_outlooks():
    result = run("growth", data=decaying(80), context=Context(**QUICK))
    assert result.carry_overs
    for offer in result.carry_overs:
        carried = run(offer.model, offer.inputs, context=Context(**QUICK))
        names = [name for name in ("intensity", "remaining") if name in carried]
        narrower = any(carried[n].high < result[n].cross_checks[0].high for n in names)
        assert narrower == ("outlook-disagrees" in {doubt.cause for doubt in offer.doubts})
