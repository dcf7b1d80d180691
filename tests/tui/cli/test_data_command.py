"""`faultcast data FILE`."""

import argparse
import io
import json
import sys

import pytest

from sessions.importing import Ambiguous, ReadError, ReadOptions, read_text
from tui.cli.commands import data
from tui.cli.data_flags import read_options

WEEKS = "Week,Defects found\n1,5\n2,3\nTotal,9\n"


def parse(*words):
    parser = argparse.ArgumentParser()
    data.declare(parser)
    return parser.parse_args(words)


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "log.csv").write_text(text)
        assert data.run(parse(str(tmp_path / "log.csv"), *flags)) == 0
        return capsys.readouterr().out

    return run


def test_it_says_how_the_file_was_read(run):
    lines = run(WEEKS).splitlines()
    assert lines[0] == "8 failures counted in 2 periods, observed for 2 weeks."
    assert "  Left out row 4: a total." in lines
    assert lines[-1].startswith("Warning: The total in row 4 is 9")


@pytest.mark.parametrize(
    ("text", "kind", "failures", "end"),
    [
        (WEEKS, "counts", 8, 2),
        ("time,fault,indicator\n3,0,1\n4,0,1\n5,0,0\n", "times", 2, 12),
        ("tests,failures\n60,2\n40,1\n", "stages", 3, None),
    ],
)
def test_json_is_one_line_that_reads_back(run, text, kind, failures, end):
    (line,) = run(text, "--json").splitlines()
    answer = json.loads(line)
    assert (answer["kind"], answer["failures"], answer["end"]) == (kind, failures, end)
    assert read_text(line).data == read_text(text).data


def test_a_dash_is_standard_input(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(WEEKS.encode("utf-16"))))
    assert data.run(parse("-", "--json")) == 0
    assert json.loads(capsys.readouterr().out)["counts"] == [5, 3]


def test_an_ambiguous_file_names_a_flag_that_works(run):
    with pytest.raises(Ambiguous, match=r"log\.csv: .*--shape times"):
        run("3\n33\n146\n")
    assert run("3\n33\n146\n", "--shape", "times").startswith("3 failure times, to time 146.")


def test_flags_become_options():
    assert read_options(parse("x")) == ReadOptions()
    args = parse("x", "--where", "a=1", "--where", "b!=2", "--date-order", "DMY", "--sheet", "2")
    assert read_options(args) == ReadOptions(sheet="2", where=("a=1", "b!=2"), date_order="dmy")


BUGS = """Issue key,Issue Type,Created,Resolved,Affects Version/s
P-1,Bug,2026-03-02 06:00,2026-03-04 12:00,0.1
P-2,Bug,2026-03-03 12:00,,0.10
"""


def test_it_says_what_was_kept(run):
    kept = " ".join(run(BUGS).partition("Kept:")[2].split())
    assert kept.startswith("Dates 2 Mar 2026 to 3 Mar 2026 Closing dates 1 closed, 1 open")
    assert kept.endswith("Releases 0.1 (1), 0.10 (1) Types Bug (2)")
    line = run(BUGS, "--json")
    answer = json.loads(line)
    assert (answer["start"], answer["closed"]) == ("2026-03-02T00:00:00", [2.5, None])
    assert read_text(line).data == read_text(BUGS).data


def test_a_session_given_as_data_is_named_as_one(run):
    with pytest.raises(ReadError, match="is a session, not a data file"):
        run('format = 1\ntitle = "Mine"\n')
