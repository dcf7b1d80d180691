"""Try an installed `faultcast` away from the checkout: `python -m tests.smoke PROGRAM`.

`python -m tests.smoke --lowest` prints the lowest declared versions, as constraints for pip.
"""

import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from tests.terminal import DOWN, ENTER, ROOT, Terminal

FILES = {
    "counts.csv": "Week,Hours,Defects\n1,40,24\n2,30,15\n3,40,13\n4,20,4\n5,40,5\n6,35,2\n7,40,1\n",
    "french.csv": "Clé,Création\nA-1,12/févr./24 15:45\nA-2,13/avr./24 09:10\n",
    "mean.py": "def mean(xs): return sum(xs) / len(xs)\n",
}
# Between them they load every dependency.
COMMANDS = (
    "outlook counts.csv --plot",
    "fit counts.csv",
    "run effort --data counts.csv",
    "run staged tests=60 failures=1",
    "run demonstration mttf=500",
    "data french.csv",
    "data weekly.xlsx",
    "measure mean.py",
    "check smoke.toml",
)


def lowest():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return "\n".join(re.sub(r">=([^,]+).*", r"==\1", one) for one in declared["dependencies"])


def smoke(program, folder):
    for name, text in FILES.items():
        (folder / name).write_text(text, "cp1252")
    (folder / "weekly.xlsx").write_bytes(next(ROOT.glob("tests/**/weekly.xlsx")).read_bytes())
    env = {"PYTHONPATH": "", "XDG_STATE_HOME": str(folder), "XDG_CONFIG_HOME": str(folder)}
    with Terminal([program], folder, env=env) as terminal:
        terminal.see("How reliable is your software")
        terminal.send(f"E{ENTER}{DOWN}")
        terminal.see("MET", "% sure", "┤")
        terminal.send(f"ssmoke{ENTER}R{ENTER}{ENTER}q")
        assert terminal.exit_status() == 0
    assert "<svg" in (folder / "smoke.html").read_text("utf-8")
    for command in COMMANDS:
        done = subprocess.run([program, *command.split()], cwd=folder, env=env, capture_output=True)
        assert done.returncode == 0, (command, done.stderr, done.stdout)


if __name__ == "__main__":
    if sys.argv[1] == "--lowest":
        print(lowest())
    else:
        with tempfile.TemporaryDirectory() as scratch:
            smoke(sys.argv[1], Path(scratch))
        print("The installed program works.")
