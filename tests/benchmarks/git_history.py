"""Reading a git history, against a plain `git log` of the same fields.

Run as `python -m tests.benchmarks.git_history [COMMITS]`. The history is made with
`git fast-import`: a fifth of its commits are fixes, and it has a tag every 2,000.
"""

import hashlib
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from sessions.importing import read_file
from tests.sessions.repositories import Repository, git

_EMPTY_TREE = "4b825dc642cb6eb9a060e54bf8d69288fbee4904"
_BODY = "The old code took the lock twice on the way out, which nothing needs.\n" * 3
_REPEATS = 5


def make_history(folder, commits, rule):
    """Hashes are worked out here, so that a trailer can name an earlier commit."""
    chance, hashes, stream = random.Random(1), [], []
    for n in range(commits):
        message = f"Change part {n}\n\n{_BODY}\n"
        if n and chance.random() < 0.2:
            trailer = f'Fixes: {chance.choice(hashes)[:12]} ("Change")\n'
            message = message + trailer if rule == "trailers" else f"fix: {message}"
        message += "Signed-off-by: T <t@example.com>\n"
        person = f"T <t@example.com> {1_500_000_000 + 1800 * n} +0000"
        parent = f"parent {hashes[-1]}\n" if hashes else ""
        text = f"tree {_EMPTY_TREE}\n{parent}author {person}\ncommitter {person}\n\n{message}"
        hashes.append(hashlib.sha1(f"commit {len(text)}\0{text}".encode()).hexdigest())
        stream.append(f"commit refs/heads/main\ncommitter {person}\ndata {len(message)}\n{message}")
        if n % 2000 == 1999:
            stream.append(f"reset refs/tags/v1.{n // 2000}\nfrom refs/heads/main\n")
    git(Repository(folder).path, "fast-import", "--quiet", stdin="\n".join(stream).encode())
    assert git(folder, "rev-parse", "HEAD") == hashes[-1]


def _processor_time():
    uses = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(use.ru_utime + use.ru_stime for use in uses)


def _timed(work):
    wall, processor = time.perf_counter(), _processor_time()
    work()
    return time.perf_counter() - wall, _processor_time() - processor


def measure(folder):
    """The least wall and processor time of each, taken in turns."""
    log = ["git", "-C", str(folder), "log", "--format=%H%n%ct%n%P%n%B%x00"]
    works = (
        lambda: subprocess.run(log, stdout=subprocess.DEVNULL, check=True),
        lambda: read_file(folder),
    )
    rounds = [[_timed(work) for work in works] for _ in range(_REPEATS)]
    return [tuple(map(min, zip(*times, strict=True))) for times in zip(*rounds, strict=True)]


def main(commits=100_000):
    print("rule      fixes   time       git log  faultcast  ratio")
    for rule in ("trailers", "subjects"):
        with tempfile.TemporaryDirectory() as name:
            make_history(Path(name), commits, rule)
            fixes = read_file(Path(name)).data.failures
            for clock, plain, ours in zip(("wall", "processor"), *measure(Path(name)), strict=True):
                times = f"{plain:5.2f} s  {ours:7.2f} s  {ours / plain:5.2f}"
                print(f"{rule}  {fixes:6,}  {clock:9}  {times}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
