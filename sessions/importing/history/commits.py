"""The commits of a repository, as git lists them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from domain.core.contract import Progress
from sessions.git import git_blocks, git_output

_HALF_WAY = 100_000  # commits. Counting them first would take git as long as listing them
_FOLDERS_AT_ONCE = 5000
_TREE_MODE = "040000"  # git's mode of a folder
_BESIDE_THE_CODE = (".", "doc", "test", "spec", "example", "changelog")  # how their names begin


class Commit(NamedTuple):
    hash: str
    seconds: int  # since 1970: the committer's date, which is when it entered this history
    parents: str  # their hashes, with spaces between
    author: str
    message: str

    @property
    def subject(self) -> str:
        return self.message.partition("\n")[0][:100]


def commits_of(folder: Path, revisions: Sequence[str], progress: Progress) -> Iterator[Commit]:
    """The newest first."""
    listing = ("--encoding=UTF-8", "--format=%ct%n%P%n%an%n%B%x00", "--stdin", "--")
    asked = "".join(f"{revision}\n" for revision in revisions).encode()
    count = 0
    reported = -1
    rest = b""
    with closing(git_blocks(folder, "rev-list", *listing, stdin=asked)) as blocks:
        for block in blocks:
            whole, _, rest = (rest + block).rpartition(b"\0")
            records = whole.decode("utf-8", "replace").split("\0") if whole else []
            for record in records:
                name, seconds, parents, author, message = record.lstrip("\n").split("\n", 4)
                yield Commit(name[len("commit ") :], int(seconds or 0), parents, author, message)
            count += len(records)
            if count // 2000 > reported:
                reported = count // 2000
                progress(0.8 * count / (count + _HALF_WAY), f"Reading commits: {count:,}")


def merged_commits(parents: Mapping[str, str]) -> dict[str, list[str]]:
    """For each merge, the commits of the branch that it brought in. `parents` begins at HEAD."""
    brought: dict[str, list[str]] = defaultdict(list)
    seen = {""}
    waiting = [("", next(iter(parents)))]
    while waiting:
        merge, commit = waiting.pop()  # the oldest first
        while commit not in seen:
            seen.add(commit)
            brought[merge].append(commit)
            first, *others = parents.get(commit, "").split(" ")
            waiting += [(commit, other) for other in others]
            commit = first
    return brought


def top_folders(folder: Path, hashes: Sequence[str], progress: Progress) -> dict[str, str]:
    """The first top folder that each commit changes, with tests and docs as a last resort."""
    changed: dict[str, list[str]] = defaultdict(list)
    for done in range(0, len(hashes), _FOLDERS_AT_ONCE):
        progress(0.8 + 0.15 * done / len(hashes), "Finding the components")
        asked = "".join(f"{name}\n" for name in hashes[done : done + _FOLDERS_AT_ONCE])
        # Without -r git compares only the top of each tree, which is quick.
        output = git_output(folder, "diff-tree", "--stdin", "--root", "-z", stdin=asked.encode())
        fields = iter(output.decode("utf-8", "replace").split("\0"))
        commit = ""
        for field in fields:
            if not field.startswith(":"):
                commit = field
                continue
            name = next(fields)
            modes = field[1:].split()[:2]
            if _TREE_MODE in modes:
                changed[commit].append(name)
    return {commit: min(names, key=_is_beside_code) for commit, names in changed.items()}


def _is_beside_code(name: str) -> bool:
    return name.lower().startswith(_BESIDE_THE_CODE)
