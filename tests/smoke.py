"""Try an installed `faultcast` away from the checkout: `python -m tests.smoke PROGRAM`."""

import sys
import tempfile
from pathlib import Path

from tests.terminal import DOWN, ENTER, Terminal

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        env = {"PYTHONPATH": "", "XDG_STATE_HOME": folder, "XDG_CONFIG_HOME": folder}
        with Terminal([sys.argv[1]], folder, env=env) as terminal:
            terminal.see("How reliable is your software")
            terminal.send(f"E{ENTER}{DOWN * 4}")
            terminal.see("Reliability is growing", "┤")
            terminal.send(f"ssmoke{ENTER}R{ENTER}{ENTER}q")
            assert terminal.exit_status() == 0
        assert "<svg" in Path(folder, "smoke.html").read_text("utf-8")
        with Terminal([sys.argv[1], "check", "smoke.toml"], folder, env=env) as terminal:
            assert terminal.exit_status() == 0
    print("The installed program works.")
