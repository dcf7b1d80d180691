import subprocess
import sys
from fractions import Fraction

import pytest
from pytest import approx

from domain import get_model
from sessions import load
from tests.terminal import FAULTCAST, ROOT, environment
from tests.tui.cli.samples import LOG, MUSA, strict


def test_run_prints_the_documented_json(cli):
    status, out, _ = cli(*MUSA, "--json")
    record = strict(out)
    intensity = record["values"]["intensity"]
    assert (status, record["model"], record["notes"]) == (0, "musa", [])
    assert [intensity[key] for key in ("value", "low", "high")] == approx(
        [0.03679, 0.02513, 0.04731], abs=2e-5
    )
    assert (
        record["tables"]["methods"][0].items()
        >= {"method": "guaranteed", "low": intensity["low"]}.items()
    )


def test_what_is_unbounded_is_null(cli):
    mttf = strict(cli("run", "--json", "s-shaped", "a=1", "b=1", "t=0..1")[1])["values"]["mttf"]
    assert mttf["high"] is None and mttf["low"] == approx(2.718, abs=0.01)


@pytest.mark.parametrize(
    ("words", "first_line"),
    [
        (["1/3"], "0.3333333 .. 0.3333334"),
        (["0.1+0.2"], "0.3"),
        (["-x^2", "x=-1..2"], "-4 .. 0"),
        (["--", "-2*3"], "-6"),
        (["--2"], "2"),
    ],
)
def test_calc(cli, words, first_line):
    status, out, _ = cli("calc", *words)
    assert (status, out.splitlines()[0]) == (0, first_line)


def test_calc_gives_each_method_as_centre_and_radius(cli):
    # 9..11 times 2..3 is 18..33.
    lines = cli("calc", "a*b", "a=10+-1", "b=2..3")[1].splitlines()
    assert lines[1:] == [
        "  guaranteed     25.5 +- 7.5 (29.5%)",
        "  centre-radius  25.5 +- 7.5 (29.5%)",
    ]


def test_calc_goes_on_after_a_bad_line(cli):
    status, out, _ = cli(
        "calc", "-", "x=2", "--json", stdin=b"\xef\xbb\xbfx+1\r\n1/0\n\xff\n\n2^x\n"
    )
    first, second, third, last = map(strict, out.splitlines())
    assert (first["values"]["result"]["value"], last["values"]["result"]["value"]) == (3, 4)
    assert status == 2 and "line 2" in second["error"] and list(third) == ["error"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (MUSA[:-1], "t: is required"),
        ([*MUSA, "t=1"], "given twice"),
        (["run", "mussa"], 'Did you mean "musa"'),
        (["run", "musa", "10"], "NAME=VALUE"),
        (["run", "growth"], "--data FILE"),
        ([*MUSA, "--data", "log.csv"], "takes no data"),
        ([*MUSA, "--save", "no/such/s.toml"], "cannot write"),
        ([*MUSA, "--save", "log.csv"], "left as it is"),
        ([*MUSA, "--require", "speed < 1"], "no value"),
        ([*MUSA, "--require", ""], "is empty"),
        ([*MUSA, "--require", f"intensity < 1{' ' * 2000}; mttf > 99"], "too long"),
        (["calc", "1", "--save", ""], "is empty"),
        (["calc", "1 +* 2"], "column 4"),
        (["fit", "missing.csv"], "missing.csv"),
        (["check", "missing.toml"], "missing.toml"),
        (["report", "log.csv"], "line 1"),
        (["run", "--bogus"], "--help"),
        (["reprot"], 'Did you mean "report"'),
        (["fti", "log.csv"], 'Did you mean "fit"'),
        (["musa"], 'Did you mean "run musa"'),
        (["fit", "log.csv", "--requier", "x"], 'Did you mean "--require"'),
        (["check", "s.toml", "--output", "out.txt"], "needs --format"),
        (["missing.toml"], "missing.toml"),
        ([], "needs a terminal"),
    ],
)
def test_bad_input_exits_2_with_one_message(cli, words, message):
    status, out, err = cli(*words)
    assert (status, out) == (2, "") and message in err and err.count("faultcast: ") == 1


def test_data_come_from_a_file_or_standard_input(cli):
    piped = cli("run", "secondary", "--data", "-", "--json", stdin=LOG.encode())
    assert piped == cli("run", "secondary", "--json", "--data", "log.csv")
    assert strict(piped[1])["values"]["secondary"]["value"] == 39
    assert cli("fit", "log.csv", "--json") == cli("run", "growth", "--data", "log.csv", "--json")


def test_save_adds_to_a_session_and_shares_the_data(cli, tmp_path):
    for words in (
        MUSA,
        MUSA,
        ["calc", "-x", "x=1"],
        ["run", "secondary", "--data", "log.csv"],
        ["run", "dynamics", "--data", "log.csv"],
    ):
        assert cli(*words, "--save", "s.toml")[0] == 0
    (tmp_path / "log.csv").unlink()
    session = load("s.toml").session
    title = get_model("musa").title
    assert [c.name for c in session.calculations][:3] == [title, f"{title} 2", "Calculator"]
    assert session.calculations[0].inputs["t0"] == "10+-2" and len(session.data_sets) == 1
    assert cli("check", "s.toml")[0] == 0


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("", "", 0, "passed"),
        ("<= 0.05", "<= 0.04", 1, "undecided"),
        ("<= 0.05", "<= 0.01", 1, "not met"),
        ("value = 0.0367", "value = 0.0377", 1, "saved as 0.0377"),
        ("200+-5%", "210+-5%", 1, "Differs"),
        ("200+-5%", "200+-", 1, "No result"),
        ("requirement", "requirment", 1, 'Did you mean "requirement"'),
        ("requirement", "req", 1, "unknown key"),
        ("calculations", "calcs", 1, "no calculations"),
        ("results", "result", 1, "unknown key"),
        ('"musa"', '"newer"', 1, "no model"),
        ("format = 1", "format = 1\nsigned_by = 'qa'", 0, "passed"),
    ],
)
def test_check_gates_a_release(cli, tmp_path, old, new, status, message):
    cli(*MUSA, "--save", "s.toml", "--require", "intensity <= 0.05")
    path = tmp_path / "s.toml"
    path.write_text(path.read_text().replace(old, new))
    found, out, _ = cli("check", "s.toml")
    assert found == status and message in out
    assert strict(cli("check", "s.toml", "--json")[1])["passed"] == (status == 0)


def test_diff_shows_inputs_and_results(cli):
    cli(*MUSA, "--save", "old.toml")
    cli(*MUSA[:-1], "t=400", "--save", "new.toml")
    assert cli("diff", "old.toml", "old.toml")[:2] == (0, "No differences.\n")
    status, out, _ = cli("diff", "old.toml", "new.toml")
    assert status == 1 and ": 200+-5% -> 400" in out and ": 0.02513" in out


def test_a_report_takes_its_format_from_its_name_and_never_replaces_a_session(cli, tmp_path):
    cli(*MUSA, "--save", "s.toml")
    assert cli("report", "s.toml", "--output", "r.html")[0] == 0
    assert (tmp_path / "r.html").read_text("utf-8").startswith("<!DOCTYPE html>")
    assert (
        cli("report", "s.toml", "--output", "s.toml")[0] == 2
        and load("s.toml").session.calculations
    )


def test_a_report_never_replaces_the_log_that_it_came_from(cli, tmp_path):
    cli("run", "dynamics", "--data", "log.csv", "--save", "s.toml")
    assert cli("report", "s.toml", "--output", "log.csv")[0] == 2
    assert (tmp_path / "log.csv").read_text() == LOG


@pytest.mark.parametrize("volume", ["9000..11000", "3000001..3000002"])
def test_a_printed_centre_and_radius_hold_the_range(cli, volume):
    out = cli("run", "halstead", f"volume={volume}", "e_critical=3000")[1]
    row = next(line for line in out.splitlines() if line.startswith("► "))
    low, high, centre, radius = map(Fraction, row.split()[-5:-1])
    least, most = (Fraction(end) / 3000 for end in volume.split(".."))
    assert centre - radius <= least and most <= centre + radius
    assert low <= least and most <= high and high - low < 1.01 * (most - least)


def test_comments_are_announced_and_backed_up(cli, tmp_path):
    (tmp_path / "s.toml").write_text("# mine\nformat = 1\n")
    assert "s.toml.bak" in cli(*MUSA, "--save", "s.toml")[2]
    assert (tmp_path / "s.toml.bak").read_text() == "# mine\nformat = 1\n"


def test_models(cli):
    assert "hyperexponential" in cli("models")[1]
    assert "faultcast run musa b0=" in cli("models", "musa")[1]
    inputs = strict(cli("models", "halstead", "--json")[1])["inputs"]
    assert [spec["name"] for spec in inputs][:2] == ["volume", "e_critical"]
    assert all(spec["label"] in cli("models", "halstead")[1] for spec in inputs)


@pytest.mark.parametrize(
    ("words", "unwanted"),
    [(["calc", "1+1"], "numpy"), (["models"], "textual"), (MUSA, "scipy"), (["--help"], "textual")],
)
def test_commands_load_only_what_they_need(words, unwanted):
    command = [sys.executable, "-X", "importtime", *FAULTCAST[1:], *words]
    done = subprocess.run(
        command,
        env=environment(LC_ALL="C", PYTHONIOENCODING="ascii"),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and done.stdout.isascii()
    assert unwanted not in done.stderr and "textual" not in done.stderr


def test_errors_come_one_a_line(cli):
    status, _, err = cli("run", "musa", "b0=1..", "zz=1")
    assert status == 2
    places = {line.split(": ")[1].split(",")[0] for line in err.splitlines()}
    assert places == {"b0", "zz", "t0", "c", "t"}


def test_an_input_is_taken_by_its_name_on_screen_and_saved_under_its_own(cli):
    alias = get_model("musa").inputs[0].alias
    words = [word.replace("b0=", f"{alias}=") for word in MUSA]
    assert cli(*words, "--json", "--save", "s.toml") == cli(*MUSA, "--json")
    assert load("s.toml").session.calculations[0].inputs["b0"] == "100+-10%"
    assert cli(*MUSA[:2], f"{alias}=-1", *MUSA[3:])[2].startswith(f"faultcast: {alias}: ")


def test_an_unexpected_error_is_one_line_and_a_log(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    monkeypatch.setattr("tui.cli.commands.models.run", lambda args: int("two\nlines"))
    status, _, err = cli("models")
    (log,) = tmp_path.rglob("faults.log")
    assert status == 2 and err.count("\n") == 1 and str(log) in err
    assert "Traceback" in log.read_text() and "Traceback" not in err


def test_only_the_app_needs_a_posix_terminal(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    program = """
import contextlib, sys
sys.modules.update(fcntl=None, termios=None, tty=None, pty=None, resource=None)
from tui.cli import main
with contextlib.suppress(SystemExit):
    main(["--help"])
for line in (
    "outlook log.csv --plot --save s.toml", "calc 1+1", "data log.csv", "models", "check s.toml",
    "report s.toml --format html", "diff s.toml s.toml",
):
    assert main(line.split()) == 0, line
assert "textual" not in sys.modules
sys.exit(main([]))"""
    done = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        env=environment() | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and done.stderr.startswith("faultcast: the app needs a POSIX")


def test_json_says_what_a_value_rests_on_and_what_would_settle_a_verdict(cli):
    cli("outlook", "log.csv", "--save", "s.toml", "--name", "Log")
    words = "calc", "2 * Log.forecast", "--save", "s.toml", "--json"
    result = strict(cli(*words)[1])["values"]["result"]
    assert "Log" in result["rests_on"][0]["text"] and result["published"] is False
    assert {"label", "covers", "doubts", "cross_checks"} <= result.keys()
    verdict = strict(cli(*MUSA, "--require", "intensity < 0.04", "--json")[1])["requirement"]
    assert verdict["status"] == "undecided" and verdict["remedy"][:-1] in verdict["reason"]
    assert verdict["remedy"] and verdict["chance"] is None
