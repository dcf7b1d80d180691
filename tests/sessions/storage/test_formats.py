import math
import tomllib
from dataclasses import fields, replace
from datetime import datetime
from pathlib import Path

import pytest

from domain.core.data import CodeCounts, FailureCounts, FailureTimes, Stages, SuiteHistory
from domain.core.memo import same
from domain.core.timescale import Calendar
from sessions import Calculation, DataSet, Session, assess, load
from sessions.document.data_set import unfiltered
from sessions.document.data_warnings import open_doubts
from sessions.document.file_keys import CALCULATION_KEYS, DATA_KEYS, names
from sessions.document.session import SavedValue
from sessions.storage.toml_reader import loads
from sessions.storage.toml_writer import dumps

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_the_frozen_format_2_session_opens_whole():
    """This file stands for what users have saved. It is never regenerated."""
    file = load(FIXTURES / "format-2.toml")
    session = file.session
    assert not file.notices and dumps(session) == file.path.read_text("utf-8")
    bugs, weeks, effort, code = session.data_sets
    assert same(
        unfiltered(bugs),
        FailureTimes(
            [0.5, 1.375, 8.75],
            14,
            Calendar(datetime(2026, 3, 2)),
            [2.5, math.inf, math.inf],
            ["0.10", "0.1", ""],
            ["Bug", 'Task; "small"\n', "Bug"],
            ["High", "Low", ""],
            {"0.1": -1, "0.10": 7},
        ),
    )
    assert bugs.data.times == (0.5, 8.75) and not open_doubts(bugs)
    assert (weeks.data.ends, weeks.data.counts) == ((1, 2, 3), (2, 0, 1))
    months = Calendar(datetime(2026, 1, 1), "months")
    behind = FailureTimes([0.5, 0.5], 2, months, releases=["4.1", "4.2"])
    assert same(
        effort.data,
        FailureCounts([1, 2], [2, 0], months, [1, 1], {"Test hours": [40, 12.5]}, behind),
    )
    assert code.data == CodeCounts(["src/a.py"], [9], [7], [3], [2])
    assert session.calculations[1].linked_revisions == {"growth": 2}
    assert all(found.passes for found in assess(session))


def test_the_frozen_format_3_session_opens_whole():
    file = load(FIXTURES / "format-3.toml")
    assert not file.notices and dumps(file.session) == file.path.read_text("utf-8")
    bugs, runs = file.session.data_sets
    labels = {
        "keys": ["PAY-1", "PAY-2"],
        "components": ["cart", ""],
        "resolutions": ["Duplicate", ""],
        "titles": ["", '[b]Save[/b] fails; "again"'],
    }
    calendar = Calendar(datetime(2026, 3, 2))
    assert same(bugs.data, FailureTimes([0.5, 1.5], 1.5, calendar, [2.5, math.inf], **labels))
    outcomes = {"cart.tax": "pr", "cart.total; net": "f-"}
    history = SuiteHistory(["1.xml", "2.xml"], [datetime(2026, 3, 2, 10), None], outcomes)
    assert same(runs.data, Stages([2, 1], [1, 1], history))
    assert replace(runs, rows=f"{runs.rows}5; 0").data.history is None


@pytest.mark.parametrize(("kind", "keys"), [(DataSet, DATA_KEYS), (Calculation, CALCULATION_KEYS)])
def test_every_field_has_its_key(kind, keys):
    assert {field.name for field in fields(kind)} - {"extra", "folder"} == set(names(keys))


def test_a_users_own_key_does_not_take_the_meaning_that_format_3_gives_it():
    session, _ = loads('format = 2\n[[data]]\nkind = "times"\nrows = "1"\nruns = 12\n')
    assert session.data_sets[0].data.times == (1,) and loads(dumps(session))[0] == session
    later = replace(session, data_sets=(*session.data_sets, DataSet("New", columns=["key"])))
    assert tomllib.loads(dumps(later))["data"][0]["runs_format_2"] == 12


def test_a_format_1_session_loses_nothing_on_the_way_to_format_2():
    old = load(FIXTURES / "format-1.toml").session
    new = replace(old, data_sets=(*old.data_sets, DataSet("Dated", "times", "2026-03-02\n")))
    text = dumps(new)
    assert text.startswith("format = 2\n") and loads(text)[0] == new


OWN_KEYS = """format = 1
[[calculations]]
model = "musa"
revision = "B"
[[data]]
kind = "times"
start = "after the merge"
rows = "1\\n2\\n"
"""


def test_a_users_own_key_does_not_take_the_meaning_that_format_2_gives_it():
    session, _ = loads(OWN_KEYS)
    assert same(session.data_sets[0].data, FailureTimes([1, 2], 2))
    assert loads(dumps(session))[0] == session
    later = replace(session, calculations=(*session.calculations, Calculation("A", "outlook")))
    saved = tomllib.loads(dumps(later))
    assert saved["data"][0]["start_format_1"] == "after the merge"
    assert saved["calculations"][0]["revision_format_1"] == "B"
    assert same(loads(dumps(later))[0].data_sets[0].data, FailureTimes([1, 2], 2))


@pytest.mark.parametrize(
    ("part", "version"),
    [
        (Calculation("A", "musa", {"t": "3 * weeks"}, results={"x": SavedValue(1)}, revision=1), 1),
        (Calculation("A", "musa", results={"x": SavedValue(1)}, revision=2), 2),
        (Calculation("A", "musa", results={"x": SavedValue(1)}, linked_revisions={"growth": 2}), 2),
        (Calculation("A", "musa", {"t": "3 weeks"}), 2),
        (Calculation("A", "musa", requirement="intensity <= 2 a week"), 2),
        (Calculation("A", "musa", doubts="a poor fit"), 2),
        (Calculation("A", "growth", {"release": "4.2"}), 2),
        (DataSet("D", warnings="Harmless.", doubts=""), 1),
        (DataSet("D", warnings="Cut short.", doubts="Cut short."), 2),
        (DataSet("D", columns=["fixed"]), 2),
        (DataSet("D", "times", columns=["closed", "severity"], options={"per": "week"}), 2),
        (DataSet("D", "times", columns=["key"]), 3),
        (DataSet("D", "times", options={"no_titles": "yes"}), 3),
        (DataSet("D", "stages", "1; 0", runs="nightly"), 3),
        (Calculation("A", "outlook", {"development": "stopped"}), 3),
    ],
    ids=range(15),
)
def test_the_earliest_format_that_holds_a_session_is_written(part, version):
    session = Session(**{"data_sets" if isinstance(part, DataSet) else "calculations": [part]})
    assert tomllib.loads(dumps(session))["format"] == version


def test_a_date_may_be_written_as_toml_writes_one():
    text = 'format = 2\n[[data]]\nkind = "times"\nstart = 2026-03-02\nrows = [2026-03-03T06:00:00]'
    assert loads(text)[0].data_sets[0].data.times == (1.25,)
