import json

from pytest import approx

from sessions import load
from tui.cli import main


def test_measure_prints_saves_and_can_be_linked_to(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mean.py").write_text("def mean(xs): return sum(xs) / len(xs)\n")
    (tmp_path / "logo.png").write_bytes(b"\0")
    assert main(["measure", ".", "--json", "--save", "s.toml", "--name", "Size"]) == 0
    record = json.loads(capsys.readouterr().out)
    counts = {"operators": 7, "operands": 6, "distinct_operators": 5, "distinct_operands": 4}
    assert record["files"] == [{"path": "mean.py", "volume": approx(41.209, 1e-5), **counts}]
    assert (record["volume"], record["left_out"]) == (approx(41.209, 1e-5), {"binary": 1})
    assert main(["run", "halstead", "volume=Size.volume", "e_critical=10", "--save", "s.toml"]) == 0
    assert load("s.toml").session.calculations[1].results["errors"].value == approx(4.1209, 1e-5)
    capsys.readouterr()
    assert main(["measure", "."]) == main(["check", "s.toml"]) == 0
    shown = capsys.readouterr().out
    assert "mean.py" in shown and "1 binary" in shown and "rough prior" in shown


def test_a_missing_path_is_one_line(capsys):
    assert main(["measure", "no-such-folder"]) == 2
    assert capsys.readouterr().err.count("\n") == 1
