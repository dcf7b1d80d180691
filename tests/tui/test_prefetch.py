import sys
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.terminal import ESC, FAULTCAST, Terminal

LOG = "Week,Defects found\n1,30\n2,19\n3,9\n4,5\n5,2\n6,1\n"
# The real program. Once the second process is under way, this one can neither read nor calculate.
HANDICAPPED = """
import os, threading
from tui.cli import main
def handicap():
    from sessions import importing
    from sessions.evaluation.evaluator import Evaluator
    importing.read_file = Evaluator.outcome = lambda *_: threading.Event().wait()
os.register_at_fork(after_in_parent=handicap)
main()
"""
FAILING = "import os; os.register_at_fork(after_in_child=lambda: os._exit(1)); import tui.__main__"


@pytest.mark.parametrize("program", [HANDICAPPED, FAILING], ids=["second", "first"])
def test_either_process_alone_brings_a_log_to_its_answer(tmp_path, program):
    Path(tmp_path, "log.csv").write_text(LOG)
    with Terminal([sys.executable, "-c", program, "log.csv"], tmp_path) as terminal:
        terminal.see("66 failures", "% sure")


def test_the_second_process_asks_what_the_app_fills_in(tmp_path):
    rows = (f"{date(2025, 1, 6) + timedelta(day)}\n" for day in range(0, 400, 2))
    Path(tmp_path, "log.csv").write_text("created\n" + "".join(rows))
    with Terminal([sys.executable, "-c", HANDICAPPED, "log.csv"], tmp_path) as terminal:
        terminal.see("13 weeks", "% sure")


def test_a_log_that_needs_a_question_still_asks_it(tmp_path):
    Path(tmp_path, "bare.csv").write_text("2\n5\n9\n20\n")
    with Terminal([*FAULTCAST, "bare.csv"], tmp_path) as terminal:
        terminal.see("Import bare.csv", "Preview")
        terminal.send(ESC)
        terminal.see("How reliable is your software", "Models")
