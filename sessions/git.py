"""Run the installed git on a repository that may be someone else's.

A repository's config and attributes can name programs for git to run. Only subcommands that read
are allowed here, and each way in which they could start another program is shut.
"""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Generator, Sequence
from pathlib import Path

from domain.core.errors import DataError
from sessions.safe_text import one_line

_BLOCK = 2**20
_SETTINGS = (
    "core.fsmonitor=",
    f"core.hooksPath={os.devnull}",
    "core.quotePath=false",
    "color.ui=false",
    "protocol.allow=never",
)
_SUBCOMMANDS = {
    "cat-file": (),
    "config": ("--name-only", "-z", "--get-regexp"),
    # Looking into a submodule would start another git, under that repository's config.
    "diff": ("--no-ext-diff", "--no-textconv", "--no-color", "--ignore-submodules=all"),
    "diff-tree": ("--no-ext-diff", "--no-textconv", "--no-renames", "--ignore-submodules=all"),
    "for-each-ref": (),
    "ls-files": (),
    "ls-tree": (),
    "rev-list": (),  # not `log`, which config can make check signatures
    "rev-parse": (),
}
_READ_WORK_TREE = ("diff", "ls-files")  # and so pass its files through filters
_ENVIRONMENT = {
    "GIT_ALLOW_PROTOCOL": "",  # a partial clone fetches what it lacks, by a program of its choice
    "GIT_NO_LAZY_FETCH": "1",
    "GIT_OPTIONAL_LOCKS": "0",
    "GIT_TERMINAL_PROMPT": "0",
    "GIT_FLUSH": "0",  # otherwise each commit is a write of its own
    "LC_ALL": "C",
}


class GitError(DataError):
    """git is not installed, or it refused."""


def git_output(folder: Path, subcommand: str, *arguments: str, stdin: bytes = b"") -> bytes:
    """What the subcommand prints. A revision that a user typed goes through `commit_of` first."""
    return b"".join(git_blocks(folder, subcommand, *arguments, stdin=stdin))


def git_blocks(
    folder: Path, subcommand: str, *arguments: str, stdin: bytes = b""
) -> Generator[bytes, None, None]:
    """The output as it comes. Closing the generator stops git."""
    settings = list(_SETTINGS)
    if subcommand in _READ_WORK_TREE:
        settings += _filters_off(folder)
    command = [_program(), "--no-pager", "-C", str(folder)]
    for setting in settings:
        command += ["-c", setting]
    command += [subcommand, *_SUBCOMMANDS[subcommand], *arguments]
    # Files, not pipes: git must never wait on a pipe that nobody is reading.
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as errors:
        given.write(stdin)
        given.seek(0)
        try:
            process = subprocess.Popen(
                command, stdin=given, stdout=subprocess.PIPE, stderr=errors, env=_environment()
            )
        except (OSError, ValueError) as error:
            raise GitError(f"git could not be started: {error}") from None
        with process:
            assert process.stdout is not None
            try:
                while block := os.read(process.stdout.fileno(), _BLOCK):
                    yield block
            except BaseException:
                process.kill()
                raise
        errors.seek(0)
        complaint = errors.read(4000)
        # A query that finds nothing exits with 1, and says nothing.
        if process.returncode and (complaint or process.returncode != 1):
            raise GitError(_reason(complaint, process.returncode))


def commit_of(folder: Path, revision: str) -> str:
    """The full hash of a branch, tag or other revision; empty if there is no such commit."""
    if revision.startswith("-") or "\0" in revision:
        return ""
    found = git_output(folder, "rev-parse", "--verify", "--quiet", f"{revision}^{{commit}}")
    return found.decode("ascii", "replace").strip()


def is_repository(path: Path) -> bool:
    """The top folder of a work tree, or a bare repository. git is not run."""
    is_bare = all(os.path.lexists(path / name) for name in ("HEAD", "objects", "refs"))
    return is_bare or os.path.lexists(path / ".git")


def work_tree_of(path: Path) -> Path | None:
    """The top of the repository that the path is in, if any. git is not run."""
    for folder in (path, *path.resolve().parents):
        if os.path.lexists(folder / ".git"):
            return folder
    return None


def _program() -> str:
    program = shutil.which("git")
    if not program:
        raise GitError("reading a repository needs git, which is not on the PATH: install git")
    return program


def _environment() -> dict[str, str]:
    """The user's own config counts. GIT_DIR and its like would point at another repository."""
    own = ("GIT_CONFIG_", "GIT_EXEC_PATH")
    kept = {k: x for k, x in os.environ.items() if not k.startswith("GIT_") or k.startswith(own)}
    return kept | _ENVIRONMENT


def _filters_off(folder: Path) -> Sequence[str]:
    keys = os.fsdecode(git_output(folder, "config", r"^filter\.")).split("\0")
    names = {key.rpartition(".")[0] for key in keys if key}
    if any("=" in name for name in names):  # `-c` would take the name to end there
        raise GitError('the repository defines a filter with "=" in its name, which is not safe')
    off = ("clean=", "smudge=", "process=", "required=false")
    return [f"{name}.{setting}" for name in sorted(names) for setting in off]


def _reason(complaint: bytes, status: int) -> str:
    lines = [line.strip() for line in complaint.decode("utf-8", "replace").splitlines()]
    told = [line.removeprefix("fatal: ") for line in lines if line and not line.startswith("hint:")]
    if not told:
        return f"git ended with {status}"
    return f"git says: {one_line(' '.join(told))[:400]}"
