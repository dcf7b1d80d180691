"""The API takes what Python programs have at hand, and refuses the rest in one way."""

import decimal
import io
import math
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import domain
import sessions
from domain import (
    CentreRadius,
    FailureCounts,
    FailureTimes,
    FaultcastError,
    Interval,
    Stages,
    run,
)
from domain.core.data import known_at
from domain.core.memo import same
from domain.curves.goel_okumoto import goel_okumoto_bounds
from sessions import Calculation, DataSet, Session, importing

LOG = FailureCounts((1, 2, 3, 4, 5), (24, 15, 9, 4, 3))
HALSTEAD = {"volume": 9000, "e_critical": 3000}
RESULT = run("halstead", HALSTEAD)


@pytest.mark.parametrize(
    "column", [list, np.array, iter, lambda x: pd.Series(x, index=[7, 5]), pd.array]
)
def test_data_take_any_column(column):
    counts = FailureCounts(column([1, 2]), column([3.0, 4.0]))
    assert counts == FailureCounts((1.0, 2.0), (3, 4)) and type(counts.counts[0]) is int
    assert FailureTimes(column([1, 2]), np.int64(3)).times == (1, 2)
    assert hash(Stages(column([5, 6]), column([0, 1]))) == hash(Stages((5, 6), (0, 1)))


@pytest.mark.parametrize("counts", [[1, 2.5], np.array([1, np.nan]), pd.Series([1, -1])])
def test_a_count_is_a_whole_number(counts):
    with pytest.raises(ValueError, match="row 2: a count must"):
        FailureCounts([1, 2], counts)


def test_a_log_cut_short_forgets_what_came_later():
    log = FailureTimes([1, 2, 6], 9, closed=[3, 7, 8], releases=["a", "b", "b"])
    expected = FailureTimes([1, 2], 5, closed=[3, math.inf], releases=["a", "b"])
    assert same(known_at(log, 5), expected)
    assert same(known_at(log.grouped(4), 5).bugs, known_at(log, 4))


def test_a_logs_details_change_its_results_but_not_what_it_equals():
    read = importing.read_text("Created\n2026-03-02 12:00\n2026-03-03 00:00\n").data
    assert read.calendar and read == FailureTimes((0.5, 1), 1)
    context = domain.Context(plots=False)
    for closed, still_open in (([4, math.inf], 1), ([4, 5], 0)):
        log = FailureTimes([1, 2], 9, closed=closed)
        assert run("outlook", data=log, context=context)["open_now"].value == still_open


@pytest.mark.parametrize("column", [list, tuple, np.array, pd.Series])
def test_a_sequence_is_a_list_where_the_input_takes_one(column):
    inputs = {"a": 100, "p": column([0.3, 0.7]), "b": column([0.1, 0.2]), "t": np.float64(10)}
    expected = 100 * (0.03 * math.exp(-1) + 0.14 * math.exp(-2))
    assert run("hyperexponential", inputs)["intensity"].ends == approx((expected, expected))
    calculation = Calculation("A", "hyperexponential", inputs)
    (assessment,) = sessions.assess(Session(calculations=[calculation]))
    assert assessment.result["intensity"].value == approx(expected)


@pytest.mark.parametrize("volume", [[3000, 6000], Interval(3000, 6000), CentreRadius(4500, 1500)])
def test_a_range_may_be_a_pair_or_an_interval(volume):
    assert run("halstead", HALSTEAD | {"volume": volume})["errors"].ends == (1, 2)


def test_a_result_is_like_a_mapping_and_prints_short():
    assert "errors" in RESULT and "other" not in RESULT and list(RESULT) == ["errors"]
    assert dict(RESULT)["errors"].value == 3 and "errors = 3" in repr(RESULT)
    assert len(repr(run("growth", data=LOG))) < 700


@pytest.mark.parametrize("package", [domain, sessions, importing])
def test_dir_lists_the_public_names(package):
    assert set(package.__all__) <= set(dir(package))


@pytest.mark.parametrize(
    ("call", "built_in"),
    [
        (lambda: RESULT["nothing"], KeyError),
        (lambda: RESULT.table("nothing"), KeyError),
        (lambda: Interval(2, 1), ValueError),
        (lambda: Interval("x"), decimal.InvalidOperation),
        (lambda: Interval(None), TypeError),
        (lambda: CentreRadius(1, -1), ValueError),
        (lambda: CentreRadius("1"), TypeError),
        (lambda: CentreRadius(1e200) ** 2, OverflowError),
        (lambda: FailureTimes(["a"], 1), TypeError),
        (lambda: FailureTimes(np.array(["2026-01-01"], "datetime64[ns]"), 1), TypeError),
        (lambda: goel_okumoto_bounds(LOG, 2), ValueError),
        (lambda: run("growth", data=[1, 2]), AttributeError),
        (lambda: run("halstead", [1]), AttributeError),
        (lambda: sessions.load(None), TypeError),
    ],
)
def test_an_error_is_ours_and_still_the_built_in_one(call, built_in):
    with pytest.raises(FaultcastError) as caught:
        call()
    assert isinstance(caught.value, built_in) and not str(caught.value).startswith("'there")


SESSION = Session(calculations=(Calculation("A", "halstead", HALSTEAD),))
CALLS = {
    "run": (lambda m, i, d, s, c: run(m, i, data=d, scope=s, context=c), "halstead", HALSTEAD)
    + (None,) * 3,
    "input": (lambda x: run("halstead", HALSTEAD | {"volume": x}), 1),
    "list input": (lambda x: run("staged", {"tests": x, "failures": [0]}), [5]),
    "get_model": (domain.get_model, "musa"),
    "Context": (lambda *a: run("halstead", HALSTEAD, context=domain.Context(*a)), "h", True, min),
    "Calendar": (domain.Calendar, pd.Timestamp(2026, 1, 1), "days"),
    "FailureTimes": (FailureTimes, [1], 2, None, [3], ["a"], ["b"], ["c"], {"a": 1}),
    "FailureCounts": (FailureCounts, [1], [2], None, [1], {"hours": [3]}, None),
    "grouped": (FailureTimes([1], 2).grouped, 1),
    "Stages": (Stages, [2], [1]),
    "Interval": (Interval, 1, 2),
    "around": (Interval.around, 1, 2),
    "Interval sums": (lambda a, b, c: (Interval(2) - a) ** b / Interval(1).maximum(c), 1, 2, 3),
    "CentreRadius": (CentreRadius, 1, 2),
    "CentreRadius sums": (lambda a, b, c: (CentreRadius(2) - a) ** b / c, 1, 2, 3),
    "item": (RESULT.__getitem__, "errors"),
    "bounds": (goel_okumoto_bounds, LOG, 0.9),
    "Calculation": (
        lambda *a: sessions.save(Session(calculations=[Calculation(*a)]), "c.toml"),
        *("A", "halstead", HALSTEAD, "", "", "", "", "", {}),
    ),
    "Session": (lambda *a: sessions.save(Session(*a), "s.toml"), "", "", "", {}, (), ()),
    "DataSet": (lambda *a: DataSet(*a).data, "A", "counts", "1; 2", "", ""),
    "DataSet.of": (DataSet.of, "A", LOG),
    "assess": (sessions.assess, SESSION),
    "with_results": (sessions.with_results, SESSION, None),
    "report": (sessions.report, SESSION, "text", None),
    "save": (sessions.save, SESSION, "s.toml"),
    "load": (sessions.load, "s.toml"),
    "read_text": (importing.read_text, "FT\n1\n2\n", importing.ReadOptions()),
    "read_file": (importing.read_file, "s.csv", importing.ReadOptions()),
    "read_stream": (importing.read_stream, io.BytesIO(b"FT\n1\n"), "log"),
    "to_csv": (importing.to_csv, LOG),
}
ODD = (None, "", "x\0", b"1", -1, 2.5, math.nan, math.inf, 10**400, [], [[1]], {1: 2}, object())


@pytest.mark.parametrize("name", CALLS)
def test_no_argument_gives_an_error_of_another_kind(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function, *sound = CALLS[name]
    escaped = []
    for place in range(len(sound)):
        for odd in ODD:
            try:
                with suppress(FaultcastError):
                    function(*sound[:place], odd, *sound[place + 1 :])
            except Exception as error:
                escaped.append(f"argument {place}, {repr(odd)[:20]}: {error!r}")
    assert not escaped
