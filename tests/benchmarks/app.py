"""The app beside an empty Textual app with one input: `python -m tests.benchmarks.app`."""

import compileall
import os
import re
import select
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.terminal import BACKSPACE, DOWN, ENTER, ESC, FAULTCAST, ROOT, TAB, Terminal, environment

SIZE = (120, 40)
STARTS, KEYS = 21, 27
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

# A model, the Tabs to a field, what to type there, and the label of the figure that follows it.
TYPING = (
    ("halstead", 1, "500..11000", "Errors"),
    ("program", 2, "4..50", "Length"),
    ("mills", 1, "20", "Own defects"),
    ("musa", 4, "19..200", "Intensity at t"),
    ("hyperexp", 5, "1.9..20", "Intensity at t"),
    ("laprie", 5, "1.9..20", "Intensity at t"),
    ("s-shaped", 3, "0.8..10", "Intensity at t"),
    ("calculator", 2, "80..1200", "Result  "),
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
    start = time.perf_counter()
    with Terminal(command, size=SIZE) as terminal:
        return time_until(terminal, lambda: word in terminal.text, start)[0]


def keystroke(terminal, digit, label):
    """Replace the last digit, and time the key until the figure after `label` changes."""
    terminal.send(BACKSPACE)
    terminal.settle(0.2)
    before, start = figure_after(terminal, label), time.perf_counter()
    terminal.send(str(digit))
    return time_until(terminal, lambda: figure_after(terminal, label) != before, start)


def figure_after(terminal, label):
    found = re.search(rf"{label} *([\d.]+(?: \.\. [\d.]+)?)", terminal.text)
    return found and found[1]


def status_field(process, name):
    return int(re.search(rf"{name}:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


def cpu_ticks(process):
    return sum(map(int, Path(f"/proc/{process.pid}/stat").read_text().split()[13:15]))


def wall_time(command):
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, env=environment())
    return time.perf_counter() - start


def report(what, ours, theirs):
    print(f"{what:<30}{ours * 1000:7.1f} ms{theirs * 1000:9.1f} ms{ours / theirs:7.2f}x", end="")


def main():
    for package in ("domain", "sessions", "tui"):  # as an installed package is
        compileall.compile_dir(ROOT / package, quiet=1)
    print(f"{'':<30}{'Faultcast':>10}{'reference':>12}{'ratio':>8}")
    runs = [
        (first_screen(FAULTCAST, "Commands"), first_screen(EMPTY, "ready")) for _ in range(STARTS)
    ]
    report("first screen", *map(median, zip(*runs, strict=True)))
    commands = [*FAULTCAST, "calc", "1+1"], [sys.executable, "-c", "import numpy"]
    runs = [tuple(map(wall_time, commands)) for _ in range(2 * STARTS)]
    print()
    report("calc 1+1, import numpy", *map(median, zip(*runs, strict=True)))
    print()

    with Terminal(EMPTY, size=SIZE) as empty, Terminal(FAULTCAST, size=SIZE) as terminal:
        empty.see("ready")
        empty.send("\x05")  # to the end of the line
        terminal.see("Commands")
        terminal.settle(2)
        for model, tabs, typed, label in TYPING:
            terminal.send(f"{ESC}n")
            terminal.settle(0.3)
            terminal.send("d" * ("Unsaved" in terminal.text))
            terminal.send(f"/{model}{ENTER}{TAB * tabs}{typed}")
            terminal.settle(0.5)
            # The two take turns, so that both meet the same load.
            pairs = [
                (*keystroke(terminal, n % 9 + 1, label), keystroke(empty, n % 9 + 1, "ready")[0])
                for n in range(KEYS)
            ]
            ours, sizes, echoes = zip(*pairs, strict=True)
            report(f"key to number: {model}", median(ours), median(echoes))
            print(f"   at most {max(sizes) / 1000:.1f} KB a key")
        terminal.send(ESC)
        for _ in range(14):  # every model, so that all that the app can load is loaded
            terminal.send(DOWN)
            terminal.settle(0.5)
        terminal.settle(3)
        ticks = cpu_ticks(terminal.process)
        sent = len(terminal.read(5))
        print(f"idle for 5 s: {sent} bytes, {cpu_ticks(terminal.process) - ticks} CPU ticks")
        print(f"peak memory: {status_field(terminal.process, 'VmHWM') / 1024:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(XDG_STATE_HOME=home, XDG_CONFIG_HOME=home)
        main()
