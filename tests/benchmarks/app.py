"""The app beside an empty Textual app with one input: `python -m tests.benchmarks.app`.

Name `starts`, `command`, `keys` or `parts` to run only that part.
"""

import compileall
import os
import re
import select
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

from domain import CATALOGUE, Context, get_model, run
from sessions.importing import to_csv
from tests.domain.forecast.made_up import labelled
from tests.terminal import BACKSPACE, ENTER, ESC, FAULTCAST, ROOT, TAB, Terminal, environment

SIZE = (120, 40)
STARTS, KEYS = 21, 18
EMPTY_APP = """
from textual.app import App
from textual.widgets import Input

class Empty(App):
    def compose(self):
        field = Input("ready 10")
        field.cursor_blink = False
        yield field

Empty().run()
"""
EMPTY = [sys.executable, "-c", EMPTY_APP]

LOG = ROOT / "sessions" / "examples" / "simulated-bugs.csv"
ANSWER_ROWS, LIST_ROWS = slice(1, 8), slice(23, 36)

# A model, an input, and what to type there. Its last digit is then replaced again and again.
FORMULAS = (
    ("halstead", "volume", "500..11000"),
    ("program-length", "operands", "4..50"),
    ("mills", "own_found", "20"),
    ("musa", "t", "19..200"),
    ("hyperexponential", "t", "1.9..20"),
    ("laprie", "t", "1.9..20"),
    ("s-shaped", "t", "0.8..10"),
    ("calculator", None, "80..1200"),
)
ON_A_LOG = tuple(
    (model, *typed)
    for model in ("outlook", "growth")
    for typed in (("horizon", "50"), ("target_intensity", "0.10"))
)


def time_until(terminal, is_there, start):
    """Bytes are stamped as they come and parsed afterwards, so the emulator's time is left out."""
    while True:
        chunks = []
        while select.select([terminal.master], [], [], 0.25 if chunks else 30)[0]:
            chunks.append((time.perf_counter(), os.read(terminal.master, 1 << 16)))
        assert chunks, f"no answer:\n{terminal.text}"
        seconds = None
        for stamp, data in chunks:
            terminal.stream.feed(data)
            if seconds is None and is_there():
                seconds = stamp - start
        if seconds is not None:
            return seconds, sum(len(data) for _, data in chunks)


def first_screen(command, word):
    with tempfile.TemporaryDirectory() as state:  # a killed run leaves work to recover
        start = time.perf_counter()
        with Terminal(command, size=SIZE, env={"XDG_STATE_HOME": state}) as terminal:
            return time_until(terminal, lambda: word in terminal.text, start)[0]


def keystroke(terminal, digit, rows=ANSWER_ROWS):
    """Replace the last digit, and time the key until the figures in those rows change."""

    def figures():
        return re.sub(r"[^\d┃━┏┓┗┛┣┫]", "", "".join(terminal.screen.display[rows]))

    terminal.send(BACKSPACE)
    terminal.settle(0.4)
    before, start = figures(), time.perf_counter()
    terminal.send(str(digit))
    return time_until(terminal, lambda: figures() != before, start)


def tabs_to(model, name):
    """`None` stands for the second field."""
    usual = [spec.name for spec in model.inputs if not spec.rare]
    return TAB * (usual.index(name) + 1 + bool(model.data) if name else 2)


def typing(terminal, empty, model_id, name, typed):
    model = get_model(model_id)
    terminal.send(f"{ESC}/{model.title}{ENTER}{tabs_to(model, name)}{typed}")
    terminal.settle(2)
    # The two take turns, so that both meet the same load.
    pairs = [
        (*keystroke(terminal, n % 9 + 1), keystroke(empty, n % 9 + 1, slice(0, 3))[0])
        for n in range(KEYS)
    ]
    ours, sizes, echoes = zip(*pairs, strict=True)
    report(f"key: {model_id} {name or ''}", median(ours), median(echoes))
    print(f"   at most {max(sizes) / 1000:.1f} KB a key", flush=True)
    terminal.send(f"{ESC}x")


def status_field(process, name):
    return int(re.search(rf"{name}:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


def cpu_ticks(process):
    return sum(map(int, Path(f"/proc/{process.pid}/stat").read_text().split()[13:15]))


def wall_time(command):
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, env=environment())
    return time.perf_counter() - start


def report(what, ours, theirs):
    print(f"{what:<34}{ours * 1000:7.1f} ms{theirs * 1000:9.1f} ms{ours / theirs:7.2f}x", end="")


def starts():
    commands = (FAULTCAST, "Commands"), ([*FAULTCAST, LOG], "% sure"), (EMPTY, "ready")
    runs = [[first_screen(*command) for command in commands] for _ in range(STARTS)]
    plain, answered, empty = map(median, zip(*runs, strict=True))
    for what, ours in (("first screen", plain), ("start to a log's answer", answered)):
        report(what, ours, empty)
        print(flush=True)


def command():
    commands = [*FAULTCAST, "calc", "1+1"], [sys.executable, "-c", "import numpy"]
    runs = [tuple(map(wall_time, commands)) for _ in range(2 * STARTS)]
    report("calc 1+1, import numpy", *map(median, zip(*runs, strict=True)))
    print()


def keys():
    with Terminal(EMPTY, size=SIZE) as empty, Terminal([*FAULTCAST, LOG], size=SIZE) as terminal:
        empty.see("ready")
        empty.send("\x05")  # to the end of the line
        terminal.see("% sure")
        terminal.send("x")  # the data stay, and each model of data previews them
        terminal.settle(2)
        for case in (*FORMULAS, *ON_A_LOG):
            typing(terminal, empty, *case)
        for entry in CATALOGUE:  # so that all that the app can load is loaded
            terminal.send(f"/{entry.title}{ENTER}")
            terminal.settle(0.5)
        terminal.settle(5)
        ticks = cpu_ticks(terminal.process)
        sent = len(terminal.read(5))
        print(f"idle for 5 s: {sent} bytes, {cpu_ticks(terminal.process) - ticks} CPU ticks")
        print(f"peak memory: {status_field(terminal.process, 'VmHWM') / 1024:.0f} MB")


def outlook_time(log, tables, **inputs):
    """From nothing, with no plots."""
    start = time.thread_time()
    context = Context(plots=False, tables=tables)
    run("outlook", {"horizon": "13 weeks", **inputs}, data=log, context=context)
    return time.thread_time() - start


def parts():
    """With 50 components of like size, beside the same log without its labels."""
    components = {f"c{place}": 1 / 50 for place in range(50)}
    log, large = (labelled(np.full(1000, bugs / 1000), components) for bugs in (10_000, 100_000))
    bare = replace(log, components=None, severities=None)
    cases = (bare, False), (log, False), (bare, True), (log, True), (large, True)
    runs = [[outlook_time(*case) for case in cases] for _ in range(STARTS)]
    bare_first, first, whole, split, split_large = map(median, zip(*runs, strict=True))
    for what, ours, theirs in (
        ("first answer, with and without", first, bare_first),
        ("parts and tables, tables alone", split, whole),
        ("the parts alone, the first answer", split - whole, bare_first),
        ("100,000 bugs, 10,000", split_large, split),
    ):
        report(what, ours, theirs)
        print(flush=True)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bugs.csv").write_text(to_csv(log))
        keys_on_parts(Path(folder, "bugs.csv"))


def keys_on_parts(path):
    app = Terminal([*FAULTCAST, path], size=SIZE, env={"XDG_STATE_HOME": str(path.parent)})
    with Terminal(EMPTY, size=SIZE) as empty, app as terminal:
        empty.see("ready")
        empty.send("\x05")
        terminal.see("% sure")
        terminal.send(f"b{ESC}{TAB * 2}50")
        terminal.see("Expected")
        terminal.settle(2)
        for what, rows in (("answer", ANSWER_ROWS), ("parts", LIST_ROWS)):
            pairs = [
                (
                    keystroke(terminal, n % 9 + 1, rows)[0],
                    keystroke(empty, n % 9 + 1, slice(0, 3))[0],
                )
                for n in range(KEYS)
            ]
            report(f"key: horizon, to the {what}", *map(median, zip(*pairs, strict=True)))
            print(flush=True)


def main(names):
    for package in ("domain", "sessions", "tui"):  # as an installed package is
        compileall.compile_dir(ROOT / package, quiet=1)
    print(f"{'':<34}{'Faultcast':>10}{'reference':>12}{'ratio':>8}")
    for part in (starts, command, keys, parts):
        if part.__name__ in names or not names:
            part()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(XDG_STATE_HOME=home, XDG_CONFIG_HOME=home)
        main(sys.argv[1:])
