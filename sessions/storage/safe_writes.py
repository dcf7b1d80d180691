"""Writes that leave either the old file or the new one, and never a part of one."""

import fcntl
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sessions.errors import SessionError


def expand(typed: str) -> Path:
    """A typed path. `~nobody/x` stays as it is, where `Path.expanduser` would raise."""
    return Path(os.path.expanduser(typed))  # noqa: PTH111


def write_atomically(path: Path, content: bytes, new_mode: int = 0o666) -> None:
    """Follows symbolic links, and keeps the mode and owner of a file that is there."""
    try:
        old = None
        with suppress(FileNotFoundError):
            old = path.stat()
        if old and not stat.S_ISREG(old.st_mode):
            path.write_bytes(content)  # a device or a pipe must not be replaced
            return
        if old and not os.access(path, os.W_OK):
            raise SessionError(f"cannot write {path}: the file is read-only")
        _replace(Path(os.path.realpath(path)), content, old, new_mode)
    except (OSError, ValueError) as error:
        raise SessionError(f"cannot write {path}: {reason(error)}") from None


def reason(error: Exception) -> str:
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]


@contextmanager
def folder_lock(path: Path) -> Iterator[None]:
    """Let one process at a time read, change and write a file. Where locks fail, go on without."""
    folder = None
    try:
        with suppress(OSError, ValueError):
            folder = os.open(Path(os.path.realpath(path)).parent, os.O_RDONLY)
            fcntl.flock(folder, fcntl.LOCK_EX)
        yield
    finally:
        if folder is not None:
            os.close(folder)


def _replace(target: Path, content: bytes, old: os.stat_result | None, new_mode: int) -> None:
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600 if old else new_mode)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            if old:
                for owner in (-1, old.st_uid):  # the group can often be kept where the owner cannot
                    with suppress(OSError):
                        os.fchown(descriptor, owner, old.st_gid)
                os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
            os.fsync(descriptor)
        draft.replace(target)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
    with suppress(OSError):  # makes the rename last; not every file system can
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
