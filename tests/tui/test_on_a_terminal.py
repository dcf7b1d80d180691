"""The real program, on a pseudo-terminal."""

import os
import re
import shlex
import shutil
import signal
import sys

import pytest

from sessions import Session, load, save
from sessions.storage.user_folders import recovery_folder
from tests.terminal import ENTER, ESC, F1, FAULTCAST, TAB, Terminal, ctrl

EDIT = f"/halstead{ENTER}{TAB}51000{TAB}3000"
ANSWER = " 17 "


def kept_for_recovery(text):
    return any(text in path.read_text("utf-8") for path in recovery_folder().glob("*.toml"))


def restores(tmp_path, *texts):
    with Terminal(FAULTCAST, tmp_path) as terminal:
        terminal.see("Recover unsaved work?")
        terminal.send("r")
        terminal.see("Restored", *texts)


def test_open_the_published_series_add_an_estimate_save_quit_and_reopen(tmp_path):
    with Terminal(FAULTCAST, tmp_path) as terminal:
        terminal.see("How reliable is your software")
        terminal.send(f"/dynamics{ENTER}a")
        terminal.see("Added Defect dynamics", "┤")
        terminal.send(f"/musa{ENTER}{TAB * 4}200 +- 5%")
        terminal.see("0.025", "untitled *")
        terminal.send(f"{ctrl('s')}both{ENTER}{ctrl('q')}")
        assert terminal.exit_status() == 0 and terminal.is_restored()
    assert not list(recovery_folder().glob("*"))
    with Terminal([*FAULTCAST, "both.toml"], tmp_path) as terminal:
        terminal.see("2 calculations: 2 with no requirement", "Musa basic", "0.025")


def test_keys_typed_before_the_first_screen_are_kept(tmp_path):
    with Terminal(FAULTCAST, tmp_path) as terminal:
        terminal.send(EDIT)
        terminal.see(ANSWER)


def test_a_data_file_goes_straight_to_an_answer_even_from_a_pipe(tmp_path):
    (tmp_path / "log.csv").write_text("Week,Defects found\n1,30\n2,19\n3,9\n4,5\n5,2\n6,1\n")
    for words in ("log.csv", "- < log.csv"):
        with Terminal(["sh", "-c", f"exec {shlex.join(FAULTCAST)} {words}"], tmp_path) as terminal:
            terminal.see("% sure", "week", "┤")
            terminal.send("qd")
            assert terminal.exit_status() == 0


def test_bytes_that_are_not_utf_8_are_survived(tmp_path):
    with Terminal(FAULTCAST, tmp_path) as terminal:
        terminal.see("Commands")
        terminal.send(b"\x1b[M#\x80!\tcaf\xe9 \xff\xfe ok")
        terminal.see("café", " ok")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT])
def test_a_signal_keeps_the_work_and_restores_the_terminal(tmp_path, number):
    with Terminal(FAULTCAST, tmp_path) as terminal:
        terminal.send(EDIT)
        terminal.see(ANSWER)
        terminal.process.send_signal(number)
        assert terminal.exit_status() == 128 + number and terminal.is_restored()
    assert kept_for_recovery('e_critical = "3000"')


@pytest.mark.parametrize("ignored", [False, True])
def test_a_dropped_line_keeps_the_work_and_ends_the_app(tmp_path, ignored):
    with Terminal(FAULTCAST, tmp_path, ignore_hangup=ignored) as terminal:
        terminal.send(EDIT)
        terminal.see(ANSWER)
        terminal.hang_up()
        terminal.process.wait(60)
    restores(tmp_path, ANSWER)


def test_killed_mid_edit_it_loses_nothing_and_a_second_copy_does_not_clash(tmp_path):
    with Terminal(FAULTCAST, tmp_path) as terminal:
        terminal.send(f"{EDIT} +-")
        terminal.until(lambda: kept_for_recovery('"3000 +-"'))
        with Terminal(FAULTCAST, tmp_path) as second:
            second.send(f"/musa{ENTER}aqd")
            assert second.exit_status() == 0 and b"Recover" not in second.received
        terminal.process.kill()
    restores(tmp_path, "Halstead", 'cannot read "3000')


# The real program, killed at the last moment before its new file would take the old one's place.
DIES_WHILE_SAVING = """
import os, pathlib, signal
from tui.cli import main
replace = pathlib.Path.replace
def dying(draft, target):
    if target.name == "s.toml":
        os.kill(os.getpid(), signal.SIGKILL)
    return replace(draft, target)
pathlib.Path.replace = dying
main()
"""


def test_killed_mid_save_it_keeps_the_old_file_and_the_new_work(tmp_path):
    save(Session("Old"), tmp_path / "s.toml")
    with Terminal([sys.executable, "-c", DIES_WHILE_SAVING, "s.toml"], tmp_path) as terminal:
        terminal.see("Commands")
        terminal.send(EDIT + ctrl("s"))
        assert terminal.exit_status() == -signal.SIGKILL
    assert load(tmp_path / "s.toml").session == Session("Old")
    restores(tmp_path, "s.toml *", "Old", ANSWER)


@pytest.mark.parametrize(
    ("flags", "env"),
    [
        (["--ascii"], {}),
        ([], {"LC_ALL": "C"}),
        ([], {"LANG": "POSIX"}),
        ([], {"PYTHONIOENCODING": "latin-1"}),
    ],
)
def test_plain_ascii_where_the_terminal_is_not_utf_8(tmp_path, flags, env):
    with Terminal([*FAULTCAST, *flags], tmp_path, env=env) as terminal:
        terminal.send(f"/laprie{ENTER}")
        terminal.see("+- Models -", "***", "Laprie")
        terminal.send(F1)
        terminal.see("Assumptions")
    assert terminal.received.isascii() and b"\\u" not in terminal.received


@pytest.mark.parametrize(
    ("env", "allowed"),
    [({"NO_COLOR": "1"}, {39, 49}), ({"TERM": "xterm"}, {31, 32, 35, 36, 39, 49})],
)
def test_few_colours_or_none(tmp_path, env, allowed):
    with Terminal(FAULTCAST, tmp_path, env=env) as terminal:
        terminal.send(f"{EDIT}..4000")
        terminal.see("12.75", "░")
    codes = {
        int(n)
        for found in re.findall(rb"\x1b\[([\d;]+)m", terminal.received)
        for n in found.split(b";")
    }
    assert {code for code in codes if code >= 30} <= allowed and 7 in codes


NO_PLOTEXT = "import sys; sys.modules['plotext'] = None; import tui.__main__"


def test_without_plotext_the_numbers_go_on(tmp_path):
    with Terminal([sys.executable, "-c", NO_PLOTEXT], tmp_path) as terminal:
        terminal.send(EDIT)
        terminal.see(ANSWER, "plotext cannot load")
        terminal.send("0")
        terminal.see(" 1.7 ")


def test_any_size_works_live_and_too_small_gets_a_notice(tmp_path):
    with Terminal(FAULTCAST, tmp_path, size=(30, 8)) as terminal:
        terminal.see("too small")
        terminal.resize(60, 16)
        terminal.send(EDIT)
        terminal.see(ANSWER)
        terminal.resize(200, 60)
        terminal.see("Details", "┤", "Calculator")


def test_a_key_sends_under_10_kb_and_idling_sends_nothing(tmp_path):
    with Terminal(FAULTCAST, tmp_path, size=(120, 40), env={"COLORTERM": "truecolor"}) as terminal:
        terminal.send(f"/musa{ENTER}{TAB * 4}20")
        terminal.see("untitled *", " 40")
        terminal.settle()
        before = len(terminal.received)
        terminal.send("0")
        terminal.see(" 400")
        terminal.settle()
        assert len(terminal.received) - before < 10_000
        assert terminal.read(1.2) == b""


@pytest.mark.parametrize("program", ["tmux", "screen"])
def test_inside_a_multiplexer(tmp_path, program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    sockets = tmp_path / "s"
    sockets.mkdir(0o700)
    start = {
        "tmux": ["tmux", "-u", "-f", os.devnull, "-S", "s/t", "new"],
        "screen": ["screen", "-U", "-c", os.devnull],
    }
    with Terminal(
        [*start[program], *FAULTCAST], tmp_path, env={"SCREENDIR": str(sockets)}
    ) as terminal:
        terminal.see("Commands")
        terminal.send(EDIT)
        terminal.see(ANSWER, "┤")
        terminal.send(ESC)
        terminal.see("q Quit")
        terminal.send(f"sinside{ENTER}q")
        terminal.exit_status()
    assert load(tmp_path / "inside.toml").session.calculations[0].inputs["volume"] == "51000"
