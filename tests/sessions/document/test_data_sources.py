import shutil
import tomllib
from dataclasses import replace

import pytest

from sessions import Calculation, DataSet, Session, assess, load, save
from sessions.document.data_sources import add_reading, filled, source_path
from sessions.document.data_units import data_set_in
from sessions.document.data_warnings import open_doubts, shown_warnings
from sessions.importing import ReadOptions, read_file, read_text
from sessions.storage.recovery import RecoveryFile, Unsaved

AS_IS = ReadOptions()
UNITLESS = "T,FC\n1,9\n2,4\n"
MIXED = "Key,Type,Created\nP-1,Bug,2026-03-02\nP-2,Task,2026-03-03\nP-3,Bug,2026-03-11\n"


def imported(path, text, session=None, accept=False):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return add_reading(session or Session(), read_file(path), path, AS_IS, accept)


def saved_source(path):
    return tomllib.loads(path.read_text())["data"][0]["source"]


def test_a_session_and_its_data_move_together(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    session, _ = imported(old / "logs" / "log.csv", UNITLESS)
    save(session, old / "s.toml")
    assert saved_source(old / "s.toml") == "logs/log.csv"
    assert load(old / "s.toml").session == session
    shutil.move(old, new)
    moved = load(new / "s.toml").session
    assert source_path(moved.data_sets[0], new / "s.toml") == new / "logs" / "log.csv"

    save(moved, tmp_path / "copy.toml")
    assert saved_source(tmp_path / "copy.toml") == "new/logs/log.csv"
    assert imported(new / "logs" / "log.csv", UNITLESS, moved)[0] == moved  # not added twice

    (recovery := RecoveryFile()).write(Unsaved(moved, new / "s.toml", ""))
    assert source_path(recovery.read().session.data_sets[0], None) == new / "logs" / "log.csv"
    recovery.remove()


def test_no_other_unit_leaks_in(tmp_path):
    session, data_set = imported(tmp_path / "log.csv", UNITLESS, Session(time_unit="weeks"))
    assert session.time_unit_of(Calculation("A", "growth", data=data_set.name)) == "time units"
    in_hours = replace(data_set, time_unit="hours")
    assert filled(in_hours, read_text(UNITLESS), None, AS_IS).time_unit == ""
    assert filled(in_hours, read_text(UNITLESS), tmp_path / "log.csv", AS_IS).time_unit == "hours"
    session, dated = imported(tmp_path / "bugs.csv", MIXED, session)
    assert (
        session.time_unit_of(Calculation("A", "growth", data=dated.name, time_unit="h")) == "days"
    )


def test_bugs_counted_by_day_can_be_counted_by_week(tmp_path):
    weekly = data_set_in(imported(tmp_path / "bugs.csv", MIXED)[1], "weeks")
    assert (weekly.data.counts, weekly.data.ends) == ((2, 1), (1, 10 / 7))
    assert weekly.lines[0] == "2026-03-02; Bug; P-1"
    assert data_set_in(weekly, "days").data.ends == (7, 10)


def test_a_filter_by_type_settles_the_warning_about_types(tmp_path):
    data_set = imported(tmp_path / "bugs.csv", MIXED)[1]
    assert len(open_doubts(data_set)) == 1
    assert not shown_warnings(replace(data_set, only={"type": ("Bug",)}))


def test_a_warning_that_changes_must_be_accepted_again(tmp_path):
    path = tmp_path / "bugs.csv"
    data_set = imported(path, MIXED, accept=True)[1]
    assert not open_doubts(filled(data_set, read_file(path), path, AS_IS))
    assert open_doubts(filled(data_set, read_text(f"{MIXED}P-4,Task,2026-03-12\n"), path, AS_IS))


@pytest.mark.parametrize(("accepted", "status"), [("", "undecided"), ("Cut short.", "met")])
def test_an_accepted_warning_stays_on_view_and_blocks_nothing(accepted, status):
    texts = {"warnings": "Cut short.", "doubts": "Cut short.", "accepted": accepted}
    calculation = Calculation("A", "staged", data="Runs", requirement="lower_bound >= 0.9")
    session = Session(data_sets=[DataSet("Runs", "stages", "5000; 0", **texts)])
    (found,) = assess(replace(session, calculations=(calculation,)))
    assert found.verdict.status == status
    assert any(warning.endswith("Cut short.") for warning in found.result.warnings)
