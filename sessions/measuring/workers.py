"""A process on each core that counts files. A lexer can hang, and only a process can be killed."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread

from domain.core.contract import Progress
from sessions.measuring.one_file import MAX_SECONDS, Counts, LeftOut

Task = tuple[Path, str, bytes | None]
"""The arguments of `count_file`."""

_ROOT = str(Path(__file__).parents[2])
# -I keeps the code that is being measured from being imported in place of the program's own.
_PROGRAM = """
import pickle, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path = pickle.load(sys.stdin.buffer)
from sessions.measuring.one_file import count_file
while True:
    pickle.dump(count_file(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    sys.stdout.flush()
"""


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Worker(Thread):
    """Feeds one process, and starts another if that one dies."""

    def __init__(
        self, tasks: Iterator[tuple[int, Task]], done: SimpleQueue[tuple[int, Counts | LeftOut]]
    ) -> None:
        super().__init__(daemon=True)
        self._tasks = tasks
        self._done = done
        self._process: subprocess.Popen[bytes] | None = None
        self._began = time.monotonic()
        self._stopping = False

    def run(self) -> None:
        for index, task in self._tasks:
            if self._stopping:
                break
            self._began = time.monotonic()
            try:
                self._done.put((index, self._count(task)))
            except (OSError, EOFError, pickle.PickleError):
                cause = LeftOut.TOO_SLOW if self._late else LeftOut.UNREADABLE
                self._done.put((index, cause))
                self._close()
        self._close()

    def watch(self) -> None:
        if self._late:
            self._kill()

    def stop(self) -> None:
        self._stopping = True
        self._kill()

    @property
    def _late(self) -> bool:
        return time.monotonic() - self._began > MAX_SECONDS

    def _count(self, task: Task) -> Counts | LeftOut:
        message = pickle.dumps(task)
        if self._process is None:
            command = [sys.executable, "-I", "-c", _PROGRAM]
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            )
            own = [folder for folder in sys.path if folder not in ("", str(Path.cwd()))]
            message = pickle.dumps([*own, _ROOT]) + message
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(message)
        self._process.stdin.flush()
        answer: Counts | LeftOut = pickle.load(self._process.stdout)
        return answer

    def _kill(self) -> None:
        process = self._process  # read once, as the worker's own thread may clear it
        if process:
            process.kill()

    def _close(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()


def count_all(
    tasks: Sequence[Task], sizes: Sequence[int], progress: Progress
) -> list[Counts | LeftOut]:
    """In the order given. The largest go first, so that no core is left with one at the end."""
    queue = iter(sorted(enumerate(tasks), key=lambda task: -sizes[task[0]]))
    done: SimpleQueue[tuple[int, Counts | LeftOut]] = SimpleQueue()
    workers = [_Worker(queue, done) for _ in range(min(cores(), len(tasks)))]
    answers: dict[int, Counts | LeftOut] = {}
    bytes_done = 0
    bytes_in_all = sum(sizes) or 1
    try:
        for worker in workers:
            worker.start()
        while len(answers) < len(tasks):
            doing = f"Counting: {len(answers):,} of {len(tasks):,} files"
            progress(bytes_done / bytes_in_all, doing)
            with suppress(Empty):
                index, answer = done.get(timeout=0.1)
                answers[index] = answer
                bytes_done += sizes[index]
            for worker in workers:
                worker.watch()
    finally:
        for worker in workers:
            worker.stop()
    return [answers[index] for index in range(len(tasks))]
