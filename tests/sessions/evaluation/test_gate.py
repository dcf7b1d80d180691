"""The rule holds for any model: these run on one that declares whatever the test needs."""

import math
from dataclasses import replace

import pytest

from domain import Model, RangeKind, Result, Value, catalogue
from domain.core.timescale import Measure
from domain.core.value import Covers, Doubt
from sessions import Calculation, DataSet, Session, assess, load, save, with_results
from sessions.document.session import SavedValue
from sessions.evaluation import evaluator
from sessions.evaluation.cache import Cache
from sessions.evaluation.comparisons import in_words

SOUND = Value("left", "Left", 5, 2, 9, RangeKind.CONFIDENCE, 0.9, headline=True)
POOR = Doubt("poor-fit", "the curve fits poorly", "Use the outlook.")
HALSTEAD = {"volume": "9000 +- 1%", "e_critical": "2000..4000"}


def checked_by(high, *doubts):
    other = Value("left", "the outlook", 6, 1, high, RangeKind.PREDICTION, 0.9)
    return replace(SOUND, cross_checks=(other.doubted(*doubts),))


@pytest.fixture
def declare(monkeypatch):
    """Make `source` a model that gives this value, and count its runs."""

    def declared(value, **more):
        runs = []

        def compute(arguments, context):
            runs.append(context)
            return Result((value,))

        model = Model("source", "Source", "", "", (), (), compute, **more)
        find = lambda name: model if name == "source" else catalogue.get_model(name)  # noqa: E731
        monkeypatch.setattr(evaluator, "get_model", find)
        return runs

    return declared


def linked(requirement="", name="Fit", **fields):
    """The requirement on the value itself, through a variable and two links, and as a limit."""

    def formula(title, text, wanted=""):
        return Calculation(title, "calculator", {"expression": text}, requirement=wanted)

    return Session(
        variables={"v": f'"{name}".left'},
        calculations=(
            Calculation(
                name, "source", requirement=requirement and f"left {requirement}", **fields
            ),
            formula("Once", "v"),
            formula("Twice", "Once.result", requirement and f"result {requirement}"),
            formula("Limit", requirement.split()[-1] if requirement else "0", "result >= v"),
        ),
    )


@pytest.mark.parametrize(
    ("value", "status", "words"),
    [
        (SOUND, "met", "within the limit"),
        (SOUND.doubted(POOR), "undecided", "but the curve fits poorly. Use the outlook"),
        (checked_by(10), "met", "the outlook gives"),
        (checked_by(10, POOR), "undecided", "but the curve fits poorly"),
        (checked_by(40), "undecided", "but the outlook gives"),
        (checked_by(math.inf), "undecided", "but the outlook gives"),
        (replace(checked_by(10), kind=RangeKind.ESTIMATE), "met", "90% sure"),
        (SOUND.as_estimate(), "undecided", "how far off"),
        (Value("left", "Left", 5), "undecided", "how far off"),
        (Value("left", "Left", 5, covers=(Covers.RECORD,)), "met", "already seen"),
        (replace(SOUND, level=0.1), "undecided", "Raise the confidence"),
    ],
)
def test_a_link_passes_only_where_its_source_would(declare, value, status, words):
    declare(value)
    direct, _, twice, limit = assess(linked("<= 10"))
    assert [a.verdict.status for a in (direct, twice, limit)] == [status] * 3
    assert words in direct.verdict.reason


def test_no_name_sways_a_verdict(declare):
    declare(SOUND)
    assert all(a.passes for a in assess(linked("<= 10", "Fit an estimate with no range")))


def test_a_doubt_does_not_soften_a_clear_miss(declare):
    declare(SOUND.doubted(POOR))
    assert assess(linked("<= 1"))[0].verdict.status == "not met"


def test_an_open_verdict_gives_the_chance_and_the_models_advice(declare):
    outcomes = tuple(range(1, 11))
    declare(replace(SOUND, outcomes=outcomes), settle=lambda _, __, c: f"Test to {c.limit:g}.")
    verdict = assess(linked("<= 7"))[0].verdict
    assert verdict.chance == 0.7 and verdict.reason.endswith("70% likely. Test to 7")


@pytest.mark.parametrize(("limit", "is_explained"), [(89, False), (90, True), (94, True)])
def test_a_chance_above_the_confidence_is_told_what_a_pass_takes(declare, limit, is_explained):
    declare(replace(SOUND, high=95, outcomes=tuple(range(1, 101))))
    verdict = assess(linked(f"<= {limit}"))[0].verdict
    assert verdict.status == "undecided"
    assert ("90% range must fit, which takes over 95%" in verdict.remedy) == is_explained


def test_a_formula_names_the_input_to_pin_down():
    calculation = Calculation("A", "halstead", HALSTEAD, requirement="errors <= 3.5")
    (assessment,) = assess(Session(calculations=(calculation,)))
    label = catalogue.get_model("halstead").inputs[1].label
    assert f'pin down "{label}": at its midpoint this is met' in assessment.verdict.remedy


@pytest.mark.parametrize(
    ("doubts", "statuses"),
    [("Cut short.", ["undecided"] * 2), (None, ["undecided", "met"]), ("", ["met"] * 2)],
)
def test_doubtful_data_hold_a_requirement_back(doubts, statuses):
    data = DataSet("Runs", "stages", "5000; 0\n5000; 0\n", warnings="Cut short.", doubts=doubts)
    calculations = (
        Calculation(name, "staged", data="Runs", requirement=f"{name} >= 0.9")
        for name in ("lower_bound", "k3")
    )
    found = assess(Session(data_sets=[data], calculations=calculations))
    assert [a.verdict.status for a in found] == statuses


def test_an_older_revision_fails_nothing_even_down_the_links(declare):
    declare(SOUND)
    old = with_results(linked("<= 10"))
    declare(replace(SOUND, high=9.5), revision=2)
    source, _, twice, _ = found = assess(old)
    assert all(a.passes for a in found) and not source.differences
    assert "9.5" in source.revised[0].now and "9)" in source.revised[0].saved and twice.revised
    declare(replace(SOUND, high=11), revision=2)
    assert not assess(old)[0].passes  # judged on the new figure


@pytest.mark.parametrize("place", [0, 2])
def test_a_tampered_result_of_the_same_revision_fails(declare, place):
    declare(SOUND, revision=2)
    saved = list(with_results(linked()).calculations)
    saved[place] = replace(saved[place], results={n: SavedValue(1) for n in saved[place].results})
    assert assess(replace(linked(), calculations=saved))[place].differences


def test_revisions_are_saved_with_the_results(tmp_path):
    one = Calculation("A", "halstead", HALSTEAD, results={"errors": SavedValue(3)})
    one = replace(one, revision=4, linked_revisions={"growth": 2})
    (found,) = load(
        save(Session(calculations=(one,)), tmp_path / "s.toml").path
    ).session.calculations
    assert (found.revision, found.linked_revisions) == (4, {"growth": 2})


def test_a_rename_recalculates_nothing(declare):
    runs, cache = declare(SOUND), Cache()
    for name in ("Fit", "Other"):
        session = linked(name=name)
        evaluator.Evaluator(session, cache).outcome(session.calculations[0])
    assert len(runs) == 1


def test_a_requirement_in_words():
    assert in_words("left<=3 and left > 1", None, Result((SOUND,))) == "Left at most 3; Left over 1"


def test_a_bare_limit_on_a_rate_is_worded_with_its_unit():
    result = Result((replace(SOUND, unit="per day", measure=Measure.RATE),))
    words = in_words("left <= 2; left < 2 a week", None, result)
    assert words == "Left at most 2 per day; Left under 2 a week"
