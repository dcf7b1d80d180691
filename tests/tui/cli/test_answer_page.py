import re
from datetime import date, timedelta
from pathlib import Path

import pytest

from domain.core.result import Result
from domain.core.value import Value
from sessions import Assessment, Calculation
from sessions.evaluation.outcome import Outcome
from tests.tui.cli.samples import strict
from tui.cli.answer_page import AnswerPage


@pytest.fixture
def on_terminal(cli, monkeypatch):
    def run(*words):
        monkeypatch.setattr("sys.stdout.isatty", lambda: True)
        for name, text in {
            "COLUMNS": "80",
            "LINES": "24",
            "TERM": "xterm",
            "LC_ALL": "C.UTF-8",
        }.items():
            monkeypatch.setenv(name, text)
        return re.sub(r"\x1b\[[\d;]*m", "", cli(*words)[1]).splitlines()

    return run


@pytest.mark.parametrize("more", [[], ["target_intensity=1", "--require", "forecast <= 3"]])
def test_the_outlook_is_one_screen_with_a_plot(on_terminal, more):
    lines = on_terminal("outlook", "log.csv", *more)
    assert len(lines) <= 22 and max(map(len, lines)) <= 80
    assert any("█" in line for line in lines) and "--details" in lines[-1]


def test_every_requirement_that_is_given_must_be_met(cli):
    loose = ("--require", "intensity <= 1000")
    assert cli("outlook", "log.csv", "--require", "forecast <= 1000", *loose)[0] == 0
    assert cli("outlook", "log.csv", "--require", "forecast < 0", *loose)[0] == 1
    assert cli("outlook", "log.csv", "--require", " ", *loose)[0] == 2


def test_in_a_pipe_the_answer_comes_first_and_plots_and_details_on_request(cli):
    record = strict(cli("outlook", "log.csv", "--json")[1])
    assert record == strict(cli("run", "outlook", "--data", "log.csv", "--json")[1])
    brief = cli("outlook", "log.csv")[1]
    assert " ".join(brief.split()).startswith(record["summary"][0])
    assert len(brief.splitlines()) <= 22 and "\x1b" not in brief and "█" not in brief
    assert re.search("([█▊#] ?){5}", cli("outlook", "log.csv", "--plot")[1])
    full = " ".join(cli("outlook", "log.csv", "--details")[1].split())
    assert all(note in full for note in record["notes"]) and "--details" not in full


def test_a_fit_keeps_its_verdict_on_the_screen(on_terminal):
    lines = on_terminal("fit", "log.csv", "--require", "forecast <= 1000")
    assert len(lines) <= 22 and lines[0].startswith("Requirement ")


def test_warnings_that_find_no_room_are_counted():
    warnings = tuple(f"Number {n}." for n in range(30))
    result = Result((Value("a", "A", 1, headline=True),), ("The answer.",), warnings=warnings)
    assessment = Assessment(Calculation("c", "m"), Outcome(result), None, ())
    lines = [line[0][0] for line in AnswerPage(assessment, result, 80, "").within(12)]
    assert lines[:2] == ["The answer.", "Warning: Number 0."] and len(lines) == 12
    assert "20 more warnings" in lines[-1]


def test_a_time_on_a_dated_log_is_a_date_too(cli):
    days = [date(2026, 1, 1) + timedelta(round(n * n / 60)) for n in range(90)]
    Path("bugs.csv").write_text("Created\n" + "".join(f"{day}\n" for day in days))
    words = "outlook", "bugs.csv", "target_intensity=2 a week", "--json", "--per", "day"
    time = strict(cli(*words)[1])["values"]["time_to_intensity"]
    ahead = date.fromisoformat(time["date"]) - days[-1]
    assert time["unit"] == "days" and abs(ahead.days - time["value"]) <= 1
