"""The commits of a repository, as git lists them."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from domain.contract import Progress
from sessions.git import git_blocks

_HALF_WAY = 100_000  # commits. Counting them first would take git as long as listing them


def commits_of(folder: Path, head: str, progress: Progress) -> Iterator[list[str]]:
    """The newest first, each as its hash, seconds since 1970, parents and message."""
    listing = ("--encoding=UTF-8", "--format=%ct%n%P%n%B%x00", head, "--")
    count, reported, rest = 0, -1, b""
    with closing(git_blocks(folder, "rev-list", *listing)) as blocks:
        for block in blocks:
            whole, _, rest = (rest + block).rpartition(b"\0")
            records = whole.decode("utf-8", "replace").split("\0") if whole else []
            for record in records:
                yield record.lstrip("\n").removeprefix("commit ").split("\n", 3)
            count += len(records)
            if count // 2000 > reported:
                reported = count // 2000
                progress(0.9 * count / (count + _HALF_WAY), f"Reading commits: {count:,}")
