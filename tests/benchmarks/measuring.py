"""`measure` beside bare lexing on one core: `python -m tests.benchmarks.measuring [FOLDER]`."""

import sys
import time
from collections import deque
from importlib.util import find_spec
from pathlib import Path
from statistics import median

from sessions.measuring.measurement import measure
from sessions.measuring.one_file import language_or_reason
from sessions.measuring.tokens import lexer_for
from sessions.measuring.workers import cores


def bare(files):
    for file, language in files:
        deque(lexer_for(language).get_tokens(file.read_text("utf-8", "replace")), 0)


def timed(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(find_spec("textual").origin).parent
    names = measure([folder]).counts.files
    files = [(folder / name, language_or_reason(folder / name)[0]) for name in names]
    pairs = [(timed(measure, [folder]), timed(bare, files)) for _ in range(3)]
    ours, lexing = map(median, zip(*pairs, strict=True))
    size = sum(file.stat().st_size for file, _ in files) / 1e6
    print(f"{len(files)} files, {size:.1f} MB, {cores()} cores")
    print(f"measure {ours:.2f} s, bare lexing {lexing:.2f} s: {ours * cores() / lexing:.2f} times")
    print("(the ratio is to bare lexing divided by the cores)")
