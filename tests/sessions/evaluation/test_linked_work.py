import math
from dataclasses import replace

import pytest
from pytest import approx

from domain import RangeKind, get_model
from sessions import Calculation, DataSet, Session, assess, with_results
from sessions.document import edits
from sessions.document.history import History
from sessions.document.session import SavedValue
from sessions.evaluation.cache import Cache
from sessions.evaluation.changes import changes
from sessions.evaluation.evaluator import Evaluator


def formula(name, expression, **fields):
    return Calculation(name, "calculator", {"expression": expression}, **fields)


CHAIN = Session(
    variables={"effort": "2500..3500"},
    calculations=(
        Calculation("Plan", "musa", {"b0": '"New code".errors', "t0": "10", "c": "1", "t": "5"}),
        Calculation("New code", "halstead", {"volume": "Size.volume", "e_critical": "effort"}),
        Calculation("Size", "program-length", {"operators": "20+-2", "operands": "50+-5"}),
        formula("Apart", "1 + 1"),
    ),
)


def test_ranges_carry_through_a_chain_in_any_order():
    intensity = assess(CHAIN)[0].result["intensity"]
    ends = [math.exp(-0.5 / errors) / 10 for errors in (1925.832 / 3500, 2607.499 / 2500)]
    assert [intensity.low, intensity.high] == approx(ends, rel=1e-6)
    assert intensity.kind is RangeKind.GUARANTEED


def test_dependents_update_through_the_cache():
    cache = Cache()
    before = Evaluator(CHAIN, cache).outcome(CHAIN.calculations[0]).result["intensity"]
    changed = replace(CHAIN, variables={"effort": "3000"})
    after = Evaluator(changed, cache).outcome(CHAIN.calculations[0]).result["intensity"]
    assert before.low < after.low < after.high < before.high


@pytest.mark.parametrize("name", ["Length", 'a "b"; <c>.d', "Размер 2", "x − y"])
def test_a_rename_keeps_links(name):
    session = edits.put_calculation(
        CHAIN, formula("Apart", "1", requirement="result < Size.length")
    )
    renamed = edits.rename(session, "Size", name)
    assert all(a.passes for a in assess(renamed))
    assert edits.rename(renamed, name, "Size") == session


@pytest.mark.parametrize(
    ("expressions", "message"),
    [
        ({"A": "B.result", "B": "1 + A.result"}, 'cycle: "A" -> "B" -> "A"'),
        ({"A": "A.result"}, "cycle"),
        ({"A": "loop"}, 'cycle: "A" -> loop -> "A"'),
        ({"A": "Beta.result", "Betta": "1"}, 'no calculation "Beta". Did you mean "Betta"'),
        ({"A": "B.reslt", "B": "1"}, 'no value "reslt". Did you mean "result"'),
        ({"A": "B.result", "B": "1/0"}, '"B" has no result'),
        ({f"C{i}": f"C{i + 1}.result" for i in range(300)}, "at most 100 steps"),
    ],
)
def test_a_broken_link_is_a_clear_error(expressions, message):
    calculations = tuple(formula(*pair) for pair in expressions.items())
    session = Session(variables={"loop": "2 * A.result"}, calculations=calculations)
    assert message in str(assess(session)[0].outcome.errors[0])


def test_a_result_that_rests_on_a_confidence_interval_says_so_all_down_the_chain():
    session = Session(
        data_sets=(DataSet.of("log", get_model("dynamics").data.example),),
        calculations=(
            Calculation("Fit", "dynamics", data="log"),
            formula("Cost", "3 * Fit.remaining"),
            formula("Total", "Cost.result + 1"),
        ),
    )
    for assessment in assess(session)[1:]:
        assert assessment.result["result"].kind is RangeKind.CONDITIONAL
        assert "Fit.remaining (90% confidence interval)" in assessment.result.warnings[0]


@pytest.mark.parametrize(
    ("requirement", "status"),
    [
        ("result <= 0.3", "met"),
        ("result < 0.3", "undecided"),
        ("result <= 0,25", "undecided"),  # the centre would pass
        ("result < 0.1", "not met"),
        ("result >= 10%", "met"),
        ("result > 0.3", "not met"),
        ("result ≤ 0.2..0.4", "undecided"),
        ("result >= 0 and result <= 0.2", "undecided"),
        ("result <= 0.2; result > 1", "not met"),
        ("reslt <= 1", "invalid"),
        ("result <=", "invalid"),
        ("result <= 1 and", "invalid"),
    ],
)
def test_a_requirement_is_judged_on_the_whole_range(requirement, status):
    session = Session(calculations=(formula("A", "[0, 0.2] + 0.1", requirement=requirement),))
    (assessment,) = assess(session)
    assert assessment.verdict.status == status
    assert assessment.passes == (status == "met")


def test_an_availability_is_compared_by_its_distance_from_one():
    saved = {"result": SavedValue(0.9999999)}
    assert assess(Session(calculations=(formula("A", "0.9999991", results=saved),)))[0].differences


def test_a_misspelt_variable_does_not_quietly_take_the_sessions_value():
    typed = Calculation("A", "calculator", {"expression": "mttr", "mtrr": "50"})
    (assessment,) = assess(Session(variables={"mttr": "1"}, calculations=(typed,)))
    assert 'Did you mean "mttr"' in str(assessment.outcome.errors[0])


@pytest.mark.parametrize(("saved", "differs"), [(2, False), (2 + 1e-9, False), (2.0001, True)])
def test_saved_results_are_compared_with_a_tolerance(saved, differs):
    session = Session(calculations=(formula("A", "1 + 1", results={"result": SavedValue(saved)}),))
    assert bool(assess(session)[0].differences) == differs
    assert (with_results(session) != session) == differs


def test_an_edit_forgets_only_the_results_that_it_outdates():
    saved = with_results(CHAIN)
    edited = edits.forget_stale_results(saved, replace(saved, variables={"effort": "3000"}))
    assert [c.name for c in edited.calculations if c.results] == ["Size", "Apart"]


def test_differences_between_sessions():
    old = replace(CHAIN, data_sets=(DataSet("log", "counts", "1; 4\n2; 3\n"),))
    new = replace(
        old, variables={"effort": "3000"}, data_sets=(DataSet("log", "counts", "1; 4\n2; 5\n"),)
    )
    new = edits.move(edits.rename(new, "Apart", "Aside"), "Aside", -1)
    found = {(c.place, c.what): (c.old, c.new) for c in changes(Evaluator(old), Evaluator(new))}
    assert found["Variables", "effort"] == ("2500..3500", "3000")
    assert found["Data log", "row 2"] == ("2; 3", "2; 5")
    assert found["Aside", "name"] == ("Apart", "Aside")
    assert {("Plan", "result intensity"), ("Session", "order")} <= found.keys()
    assert all(place != "Size" for place, _ in found)
    assert not changes(Evaluator(old), Evaluator(with_results(old)))


def test_typing_in_one_field_undoes_as_one_step():
    history = History(Session())
    for title in ("a", "ab"):
        history.change(Session(title), "type", None, run="title")
    history.change(Session("ab", "notes"), "note", None)
    assert [history.undo(None).session for _ in "12"] == [Session("ab"), Session()]
    assert history.undo(None) is None and history.redo(None).session == Session("ab")


def test_a_fault_in_a_model_is_that_calculations_error_alone(monkeypatch):
    monkeypatch.setattr("domain.methods.program_length.range_text", lambda _: 1 / 0)
    *_, size, apart = assess(CHAIN)
    assert "unexpected error in program-length" in str(size.outcome.errors[0]) and apart.passes
