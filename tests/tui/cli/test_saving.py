import fcntl
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from sessions import Calculation, Session, assess, load, save
from tests.terminal import FAULTCAST, environment
from tui.cli import saving


def test_saves_at_the_same_moment_lose_none(tmp_path):
    def add(n):
        words = [*FAULTCAST, "calc", str(n), "--save", tmp_path / "s.toml"]
        return subprocess.run(words, env=environment(), capture_output=True).returncode

    with ThreadPoolExecutor(5) as pool:
        assert list(pool.map(add, range(5))) == [0] * 5
    saved = load(tmp_path / "s.toml").session.calculations
    assert sorted(c.results["result"].value for c in saved) == [0, 1, 2, 3, 4]


@pytest.fixture
def meanwhile(monkeypatch, tmp_path):
    """Saves `2 * x` while another writer changes the session during the first calculation."""
    path, calls, assess_one = tmp_path / "s.toml", [], saving.assess_one
    save(Session(variables={"x": "1"}), path)

    def run(change):
        def interrupted(*arguments):
            folder = os.open(tmp_path, os.O_RDONLY)
            fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)  # raises if the lock is held
            if not calls:
                save(change(load(path).session), path)
            os.close(folder)
            calls.append(1)
            return assess_one(*arguments)

        monkeypatch.setattr(saving, "assess_one", interrupted)
        new = Calculation("Sum", "calculator", {"expression": "2 * x"})
        saving.calculate(lambda session: (session, new), str(path))
        return load(path).session, len(calls)

    return run


def test_what_was_added_during_a_calculation_is_kept(meanwhile):
    other = Calculation("Sum", "calculator", {"expression": "7"})
    session, calls = meanwhile(lambda session: replace(session, calculations=(other,)))
    assert [c.name for c in session.calculations] == ["Sum", "Sum 2"] and calls == 1


def test_a_result_that_was_outdated_meanwhile_is_calculated_again(meanwhile):
    session, _ = meanwhile(lambda session: replace(session, variables={"x": "5"}))
    assert session.calculations[0].results["result"].value == 10 and assess(session)[0].passes


def test_a_save_that_has_to_wait_says_so(tmp_path):
    folder = os.open(tmp_path, os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)
    words = [*FAULTCAST, "calc", "1", "--save", tmp_path / "s.toml"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(words, env=environment(), text=True, **pipes) as process:
        said = process.stderr.readline()
        os.close(folder)
        assert "waiting" in said and process.wait() == 0
