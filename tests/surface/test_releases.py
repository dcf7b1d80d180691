"""What each release offered still works. Each frozen file was made at its release."""

import json
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

import sessions
from sessions.storage.toml_writer import dumps
from tests.surface import describe

RELEASES = {
    path.stem: json.loads(path.read_text("utf-8"))
    for path in sorted(Path(__file__).parent.glob("release-*.json"))
}


def frozen(part):
    """Run a test on each entry of that part of each release, as `name` and `old`."""
    entries = [
        pytest.param(name, old, id=f"{release} {name}")
        for release, surface in RELEASES.items()
        for name, old in surface[part].items()
    ]
    return pytest.mark.parametrize(("name", "old"), entries)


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


@frozen("python")
def test_python_names(name, old):
    module, name = name.split(":")
    assert module not in describe.PACKAGES or name in import_module(module).__all__
    new = describe.python_name(getattr(import_module(module), name))
    assert set(old.get("bases", ())) <= set(new.get("bases", ()))
    assert_callable_as_before(old.get("parameters", []), new.get("parameters", []))
    for member, parameters in old.get("members", {}).items():
        assert_callable_as_before(parameters, new["members"][member])


@frozen("flags")
def test_commands_and_flags(name, old):
    assert not set(old) - set(describe.flags(name))


@frozen("inputs")
def test_model_inputs(name, old):
    new = describe.model_inputs()[name]
    for key, (required, choices) in old.items():
        assert set(choices) <= set(new[key][1]) and (required or not new[key][0]), key
    assert not [key for key in new.keys() - old.keys() if new[key][0]]


@frozen("json")
def test_json_keys(name, old):
    assert old and not set(old) - set(describe.json_keys(name))


def test_python_dash_m():
    command = [sys.executable, "-m", "tui", "calc", "1+1", "--json"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, check=True)
    assert json.loads(done.stdout)["values"]["result"]["value"] == 2


def test_a_format_1_session_opens_whole():
    path = describe.FIXTURES / "format-1.toml"
    raw, session = tomllib.loads(path.read_text("utf-8")), sessions.load(path).session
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


def test_a_session_that_release_1_1_saved_opens_whole():
    """Its commands saved a tracker's export, a repository, test reports, effort and code."""
    path = describe.FIXTURES / "release-1.1.toml"
    file = sessions.load(path)
    assert not file.notices and dumps(file.session, str(path.parent)) == path.read_text("utf-8")
    failures = [one.data.failures for one in file.session.data_sets if one.kind != "code"]
    assert failures == [30, 26, 9, 64, 3]
    assert [a.passes for a in sessions.assess(file.session)] == [True] * 8
