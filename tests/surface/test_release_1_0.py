"""What release 1.0 offered still works. The frozen file was made at that release."""

import json
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

import sessions
from tests.surface import describe

FROZEN = json.loads(Path(__file__).with_name("release-1.0.json").read_text("utf-8"))


def assert_callable_as_before(old, new):
    """Old parameters keep their names and places, and none is newly required."""
    by_name = {name: (kind, required) for name, kind, required in new}
    for place, (name, kind, required) in enumerate(old):
        assert name in by_name, name
        assert required or not by_name[name][1], name
        if kind != "KEYWORD_ONLY":
            assert new[place][:2] == [name, kind]
    added = [one for one in new if one[0] not in {name for name, *_ in old}]
    assert not [name for name, kind, required in added if required and "VAR" not in kind]


@pytest.mark.parametrize("path", FROZEN["python"])
def test_python_names(path):
    module, name = path.split(":")
    assert module not in describe.PACKAGES or name in import_module(module).__all__
    old, new = FROZEN["python"][path], describe.python_name(getattr(import_module(module), name))
    assert set(old.get("bases", ())) <= set(new.get("bases", ()))
    assert_callable_as_before(old.get("parameters", []), new.get("parameters", []))
    for member, parameters in old.get("members", {}).items():
        assert_callable_as_before(parameters, new["members"][member])


@pytest.mark.parametrize("command", FROZEN["flags"])
def test_commands_and_flags(command):
    assert not set(FROZEN["flags"][command]) - set(describe.flags(command))


@pytest.mark.parametrize("model", FROZEN["inputs"])
def test_model_inputs(model):
    old, new = FROZEN["inputs"][model], describe.model_inputs()[model]
    for name, (required, choices) in old.items():
        assert set(choices) <= set(new[name][1]) and (required or not new[name][0]), name
    assert not [name for name in new.keys() - old.keys() if new[name][0]]


@pytest.mark.parametrize("line", FROZEN["json"])
def test_json_keys(line):
    assert not set(FROZEN["json"][line]) - set(describe.json_keys(line))


def test_python_dash_m():
    command = [sys.executable, "-m", "tui", "calc", "1+1", "--json"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, check=True)
    assert json.loads(done.stdout)["values"]["result"]["value"] == 2


def test_a_format_1_session_opens_whole():
    raw = tomllib.loads(describe.SESSION.read_text("utf-8"))
    session = sessions.load(describe.SESSION).session
    assert (session.title, session.variables) == (raw["title"], raw["variables"])
    for saved, calculation in zip(raw["calculations"], session.calculations, strict=True):
        for key in ("name", "model", "data", "notes", "requirement", "basis", "time_unit"):
            assert getattr(calculation, key) == saved.get(key, "")
        assert calculation.inputs == saved.get("inputs", {}) or "inputs" in calculation.extra
        for name, figures in saved.get("results", {}).items():
            assert all(getattr(calculation.results[name], key) == x for key, x in figures.items())
    for saved, data_set in zip(raw["data"], session.data_sets, strict=True):
        for key in ("name", "kind", "rows", "end", "time_unit", "notes", "source"):
            assert getattr(data_set, key) == saved.get(key, "")
    without_result = [a.calculation.model for a in sessions.assess(session) if a.result is None]
    assert without_result == ["musa", "from-the-future"]  # a bad input; an unknown model
