import errno
import os
import stat
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from domain import CATALOGUE
from sessions import Calculation, DataSet, Session, SessionError, assess, load, save
from sessions.document.session import SavedValue
from sessions.examples.library import examples
from sessions.storage.toml_reader import loads
from sessions.storage.toml_table import has_comments
from sessions.storage.toml_writer import dumps

FROZEN = Path(__file__).parents[1] / "fixtures" / "format-1.toml"
SMALL = Session(calculations=(Calculation("Sum", "calculator", {"expression": "1 + 1"}),))

texts = st.text(max_size=12) | st.text("a\"'\\#\r\n =[]", max_size=8)
names = texts.filter(bool)
figures = st.none() | st.floats(allow_nan=False)
calculations = st.builds(
    Calculation,
    names,
    st.sampled_from([entry.id for entry in CATALOGUE]),
    st.dictionaries(texts, texts, max_size=3),
    texts,
    texts,
    texts,
    texts,
    texts,
    st.dictionaries(texts, st.builds(SavedValue, figures, figures, figures, texts), max_size=2),
)
options = st.dictionaries(texts, texts | st.lists(texts, max_size=2).map(tuple), max_size=2)
data_sets = st.builds(DataSet, names, texts, texts, texts, texts, texts, options, texts, texts)
sessions = st.builds(
    Session,
    texts,
    texts,
    texts,
    st.dictionaries(texts, texts, max_size=2),
    st.lists(data_sets, max_size=2, unique_by=lambda d: d.name).map(tuple),
    st.lists(calculations, max_size=3, unique_by=lambda c: c.name).map(tuple),
)


@settings(max_examples=200)
@given(sessions)
def test_any_session_survives_save_and_load_unchanged(session):
    text = dumps(session)
    assert loads(text) == (session, ())
    assert dumps(loads(text)[0]) == text
    assert not has_comments(text) and has_comments(text + "# one\n")


def test_the_frozen_format_1_session_opens_whole():
    """This file stands for what users have saved. It is never regenerated."""
    session = load(FROZEN).session
    assert tomllib.loads(dumps(session)) == tomllib.loads(FROZEN.read_text("utf-8"))
    assert len({c.model for c in session.calculations}) == 13  # its release's, and one unknown
    found = {a.calculation.name: a for a in assess(session)}
    assert [name for name, a in found.items() if not a.passes] == ["Half typed", "Later model"]
    assert found["Typed stages"].result["lower_bound"].value == approx(0.891787, abs=1e-6)
    assert found["Fixes"].result["secondary"].value == 39
    assert "A warning of the reader." in found["Fit"].result.warnings


@pytest.mark.parametrize("name", examples())
def test_every_bundled_example_passes_its_check(name):
    assessments = assess(examples()[name])
    assert assessments and all(a.passes and a.calculation.results for a in assessments)


HAND_WRITTEN = """\ufeffformat = 1
titel = "Mine"  # a slip

[[calculations]]
model = "hyperexponential"
inputs = { a = [95, 105], p = [0.7, 0.3], b = [[0.04, 0.06], 0.20], t = 20 }

[[data]]
kind = "counts"
rows = [[1, 5], [2.5, 3]]
""".replace("\n", "\r\n")


def test_a_hand_written_session(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_bytes(HAND_WRITTEN.encode())
    file = load(path)
    (calculation,) = file.session.calculations
    assert calculation.inputs == {
        "a": "[95; 105]",
        "p": "0.7; 0.3",
        "b": "[0.04; 0.06]; 0.20",
        "t": "20",
    }
    assert assess(file.session)[0].passes
    assert file.session.data_sets[0].data.ends == (1, 2.5)
    assert [n.text for n in file.notices] == [
        'line 2: unknown key "titel" is kept, but not used. Did you mean "title"?'
    ]

    save(file.session, path)
    assert (tmp_path / "mine.toml.bak").read_bytes() == HAND_WRITTEN.encode()
    assert load(path).session == file.session and 'titel = "Mine"' in path.read_text()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'format = 1\n\ntitle = "open\n', "line 3"),
        (b"format = 1\ntitle = [", "line 2"),
        (b'title = "x"\nformat = 9\n', "line 2: format 9 is newer"),
        (b'[project]\nname = "x"\n', "not a Faultcast session"),
        (b'format = 1\ntitle = "caf\xe9"\n', "line 2: not UTF-8"),
        (
            b"format = 1\n" + 2 * b'[[calculations]]\nmodel = "musa"\n' + b"inputs = 3\n",
            "line 6",
        ),
        (
            b'format = 1\n[[calculations]]\nname = "x"\nmodle = "musa"\n',
            'line 4: .*"model" for "modle"',
        ),
        (b'format = 1\n[calculations]\nmodel = "musa"\n', r"line 2: .*\[\[calculations\]\]"),
        (b"format = 1\nx = " + b"[" * 5000, "nested too deeply"),
    ],
    ids=range(9),
)
def test_an_unreadable_file_is_refused_with_its_line_and_never_overwritten(
    tmp_path, content, message
):
    path = tmp_path / "bad.toml"
    path.write_bytes(content)
    with pytest.raises(SessionError, match=message):
        load(path)
    with pytest.raises(SessionError):
        save(SMALL, path)
    assert path.read_bytes() == content


def test_saving_keeps_the_mode_and_follows_a_link(tmp_path):
    real, link = tmp_path / "real.toml", tmp_path / "link.toml"
    save(Session(), real)
    real.chmod(0o640)
    link.symlink_to(real.name)
    save(SMALL, link)
    assert link.is_symlink() and load(real).session == SMALL
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


@pytest.mark.parametrize(("call", "code"), [("fsync", errno.ENOSPC), ("open", errno.EROFS)])
def test_a_full_disk_or_a_read_only_folder_keeps_the_old_file(tmp_path, monkeypatch, call, code):
    path = tmp_path / "kept.toml"
    save(SMALL, path)

    def fail(*_):
        raise OSError(code, os.strerror(code))

    with monkeypatch.context() as patch, pytest.raises(SessionError, match="cannot write"):
        patch.setattr(os, call, fail)
        save(replace(SMALL, title="new"), path)
    assert load(path).session == SMALL and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("kind", "rows", "message"),
    [
        ("counts", "1; 4\n2; x\n", 'row 2, failures: "x" is not a number'),
        ("counts", "1; 4\n1; 2\n", "row 2: the time"),
        ("counts", "1; 1.5\n", "row 1: a count must be a whole number"),
        ("cumulative", "0; 0\n1; 4\n2; 3\n", "row 3: the total falls"),
        ("times", "5\n\n7\n", "row 2, failure time: is empty"),
        ("gaps", "5\n-1\n", "row 2.*negative"),
        ("times", "1,500\n", "ambiguous"),
    ],
)
def test_a_bad_row_of_a_data_set_is_named(kind, rows, message):
    with pytest.raises(ValueError, match=message):
        _ = DataSet("d", kind, rows).data
