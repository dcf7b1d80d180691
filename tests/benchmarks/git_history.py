"""Reading a git history with components, against a `git log` of the same facts.

Run as `python -m tests.benchmarks.git_history [COMMITS]`. The history is made with
`git fast-import`: each commit changes one of 600 files in 30 folders, a fifth of them are fixes,
and there is a tag every 2,000.
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from sessions.importing import read_file
from tests.sessions.repositories import Repository, git

_BODY = "The old code took the lock twice on the way out, which nothing needs.\n" * 3
_REPEATS = 3
_BATCH = 2000
# A fix's message. Only a scope spares looking at the files for the component.
HABITS = {
    "trailers": 'Take the lock once in {n}\n\n{body}\nFixes: {earlier:.12} ("Change")\n',
    "scopes": "fix(part-{n}): take the lock once\n\n{body}\n",
    "plain words": "Fix the lock in {n}\n\n{body}\n",
}


def make_history(folder, commits, habit):
    """In batches, so that a trailer can name a commit of the batch before."""
    chance, earlier = random.Random(1), []
    path = Repository(folder).path
    for first in range(0, commits, _BATCH):
        stream = [f"reset refs/heads/main\nfrom {earlier[0]}\n"] if earlier else []
        for n in range(first, min(first + _BATCH, commits)):
            message = f"Change part {n}\n\n{_BODY}\n"
            if earlier and chance.random() < 0.2:
                message = HABITS[habit].format(n=n % 30, body=_BODY, earlier=chance.choice(earlier))
            message += "Signed-off-by: T <t@example.com>\n"
            stream.append(
                f"commit refs/heads/main\n"
                f"committer T <t@example.com> {1_500_000_000 + 1800 * n} +0000\n"
                f"data {len(message)}\n{message}\n"
                f"M 644 inline part-{chance.randrange(30)}/{chance.randrange(20)}.c\ndata 6\n{n:06}"
            )
        git(path, "fast-import", "--quiet", stdin="\n".join(stream).encode())
        git(path, "tag", f"v1.{first // _BATCH}")
        earlier = git(path, "rev-list", f"-{_BATCH}", "HEAD").split()
    git(path, "repack", "-adq")


def _processor_time():
    uses = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(use.ru_utime + use.ru_stime for use in uses)


def _timed(work):
    wall, processor = time.perf_counter(), _processor_time()
    work()
    return time.perf_counter() - wall, _processor_time() - processor


def measure(folder):
    """The least wall and processor time of each, taken in turns."""
    log = ["git", "-C", str(folder), "log", "--name-only", "--format=%H%n%ct%n%P%n%an%n%B%x00"]
    works = (
        lambda: subprocess.run(log, stdout=subprocess.DEVNULL, check=True),
        lambda: read_file(folder),
    )
    rounds = [[_timed(work) for work in works] for _ in range(_REPEATS)]
    return [tuple(map(min, zip(*times, strict=True))) for times in zip(*rounds, strict=True)]


def main(commits=100_000):
    print("habit         fixes   time       git log  faultcast  ratio")
    for habit in HABITS:
        with tempfile.TemporaryDirectory() as name:
            make_history(Path(name), commits, habit)
            fixes = read_file(Path(name)).data.failures
            for clock, plain, ours in zip(("wall", "processor"), *measure(Path(name)), strict=True):
                times = f"{plain:5.2f} s  {ours:7.2f} s  {ours / plain:5.2f}"
                print(f"{habit:11}  {fixes:6,}  {clock:9}  {times}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
