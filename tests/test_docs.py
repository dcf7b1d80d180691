"""The manual's examples work, and its tables match the product."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import domain
import sessions
from tests.terminal import ROOT
from tui.cli import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COUNTS = "Week,Defects found\n" + "".join(
    f"{i},{n}\n" for i, n in enumerate((24, 19, 21, 14, 12, 13, 7, 8, 4, 5, 2, 2), 1)
)
TIMES = "FT\n" + "".join(f"{n * n}\n" for n in range(1, 21))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


def write_logs():
    for name in ("defects.csv", "log.csv", "weekly-counts.csv"):
        Path(name).write_text(COUNTS)
    Path("failure-times.csv").write_text(TIMES)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_logs()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_run_and_links_lead_somewhere(page, folder, capsys):
    text = page.read_text("utf-8")
    commands = re.findall(r"^faultcast (.*)", text, re.M)
    for command in commands + re.findall(r"`faultcast ((?:run|fit) [a-z][^`]*)`", text):
        assert main(shlex.split(command)) == 0, command
    for block in blocks(page, "console"):
        command, _, shown = block.partition("\n")
        capsys.readouterr()
        main(shlex.split(command.removeprefix("$ faultcast ")))
        assert capsys.readouterr().out == shown
    for target, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((?!http)([^)]+)\)", text)
    ):
        linked = (page.parent / target if target else page).read_text("utf-8")
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in linked.lower()


def test_the_python_examples(folder):
    outcome = doctest.testfile(
        str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8"
    )
    assert outcome.attempted and not outcome.failed


def test_the_session_example(folder):
    Path("s.toml").write_text(blocks("docs/session-format.md", "toml")[0])
    file = sessions.load("s.toml")
    assert not file.notices and [a.passes for a in sessions.assess(file.session)] == [True, True]


def test_the_new_model_example():
    module = {}
    exec(blocks("docs/architecture.md", "python")[0], module)
    uptime = domain.run(module["MODEL"], module["MODEL"].example())["uptime"]
    assert (uptime.low, uptime.high) == pytest.approx((800 / 806, 1200 / 1202), abs=1e-5)
