"""Which files a path stands for, and what they held at an earlier revision."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from domain.core.contract import Progress
from domain.core.errors import DataError
from sessions.git import GitError, commit_of, git_output, work_tree_of
from sessions.storage.safe_writes import reason

# Where no repository's rules say otherwise, these hold other people's code or none.
_NOT_OWN = {"node_modules", "__pycache__", "site-packages"}


def files_in(
    path: Path, notes: list[str], submodules: list[Path], progress: Progress
) -> Iterator[Path]:
    """A file that is named is taken as it is. Within a folder, links are not followed.

    What was passed over is added to `notes` and `submodules`.
    """
    try:
        path.stat()
    except (OSError, ValueError) as error:
        raise DataError(f"cannot read {path}: {reason(error)}") from None
    if path.is_dir():
        yield from _below(path, notes, submodules, progress)
    elif path.is_file():
        yield path
    else:
        raise DataError(f"{path} is neither a file nor a folder")


def _below(
    folder: Path, notes: list[str], submodules: list[Path], progress: Progress
) -> list[Path]:
    in_repository = work_tree_of(folder) is not None
    found: list[Path] = []
    folders = [folder]
    while folders:
        folder = folders.pop()
        progress(0, f"Listing: {len(found):,} files")
        if in_repository or os.path.lexists(folder / ".git"):
            try:
                found += _not_ignored(folder, submodules)
                continue
            except GitError as error:
                notes.append(f"No ignore rules were applied in {folder}: {error}.")
                in_repository = False
        try:
            with os.scandir(folder) as listing:
                entries = [entry for entry in listing if not entry.name.startswith(".")]
        except OSError as error:
            notes.append(f"Left out {folder}: {reason(error)}.")
            continue
        found += (Path(entry) for entry in entries if entry.is_file(follow_symlinks=False))
        folders += (Path(e) for e in entries if e.is_dir(follow_symlinks=False) and _is_own(e))
    return found


def _is_own(folder: os.DirEntry[str]) -> bool:
    return folder.name not in _NOT_OWN and not os.path.lexists(Path(folder, "pyvenv.cfg"))


def _not_ignored(folder: Path, submodules: list[Path]) -> list[Path]:
    """git lists a submodule, or another repository within this one, as a folder."""
    listed = git_output(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    paths = [folder / name for name in dict.fromkeys(_names(listed))]
    submodules += (path for path in paths if os.path.isdir(path) and not path.is_symlink())  # noqa: PTH112
    return [path for path in paths if os.path.isfile(path) and not path.is_symlink()]  # noqa: PTH113


def contents_at(revision: str, path: Path, files: Sequence[Path]) -> dict[Path, bytes]:
    """What the files of `path` held then, under whatever name. A new file held nothing."""
    folder = path if path.is_dir() else path.parent
    try:
        commit = commit_of(folder, revision)
    except GitError as error:
        raise DataError(f'cannot count since "{revision}" in {folder}: {error}') from None
    if not commit:
        raise DataError(f'there is no branch, tag or commit "{revision}" in {folder}')
    prefix = os.fsdecode(git_output(folder, "rev-parse", "--show-prefix")).removesuffix("\n")
    blobs = {}
    for line in _names(git_output(folder, "ls-tree", "-r", "-z", "--full-tree", commit)):
        facts, _, name = line.partition("\t")
        _, kind, object_id = facts.split()
        if kind == "blob":
            blobs[name] = object_id
    renames = ("--cached", "-z", "-M", "--no-relative", "--name-status", "--diff-filter=R")
    moves = _names(git_output(folder, "diff", *renames, commit))
    blobs |= {new: blobs[old] for old, new in zip(moves[1::3], moves[2::3], strict=True)}
    wanted = {file: blobs.get(prefix + file.relative_to(folder).as_posix()) for file in files}
    held = _blobs(folder, sorted({blob for blob in wanted.values() if blob}))
    return {file: held[blob] if blob else b"" for file, blob in wanted.items()}


def _blobs(folder: Path, names: Sequence[str]) -> dict[str, bytes]:
    asked = "".join(f"{name}\n" for name in names).encode()
    stream = git_output(folder, "cat-file", "--batch", stdin=asked)
    at = 0
    held = {}
    for name in names:
        start = stream.index(b"\n", at) + 1
        size = stream[at:start].split()[-1]
        if not size.isdigit():
            raise DataError(f"the repository at {folder} lacks files of that revision: fetch them")
        end = start + int(size)
        held[name] = stream[start:end]
        at = end + 1
    return held


def _names(output: bytes) -> list[str]:
    return os.fsdecode(output).split("\0")[:-1]
