"""Writes that leave either the old file or the new one, and never a part of one."""

import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from domain.presenting.grammar import uncapitalised
from sessions.errors import SessionError

_ACL = "system.posix_acl_access"
_QUIET_TRIES = 10  # for a lock, before the user is told of the wait
_PAUSE = 0.02  # seconds between them


def expand(typed: str) -> Path:
    """A typed path. `~nobody/x` stays as it is, where `Path.expanduser` would raise."""
    return Path(os.path.expanduser(typed))  # noqa: PTH111


def write_atomically(path: Path, content: bytes, new_mode: int = 0o666) -> None:
    """Follows symbolic links, and keeps the mode, owner and ACL of a file that is there."""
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
    return uncapitalised(getattr(error, "strerror", None) or str(error))


@contextmanager
def folder_lock(path: Path, waiting: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Let one process at a time read, change and write a file. Where locks fail, go on without.

    `waiting` is called if another process holds the lock for more than a moment.
    """
    folder = None
    try:
        with suppress(OSError, ValueError, ImportError):
            folder = os.open(Path(os.path.realpath(path)).parent, os.O_RDONLY)
            _lock(folder, waiting)
        yield
    finally:
        if folder is not None:
            os.close(folder)


def _lock(descriptor: int, waiting: Callable[[], None]) -> None:
    import fcntl  # POSIX only

    for _ in range(_QUIET_TRIES):
        with suppress(BlockingIOError):
            return fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        time.sleep(_PAUSE)
    waiting()
    return fcntl.flock(descriptor, fcntl.LOCK_EX)


def _keep_access(descriptor: int, target: Path, old: os.stat_result) -> None:
    """Give the new file the old one's owner, mode and ACL, so that a save never widens access."""
    if not hasattr(os, "fchown"):
        return
    for owner in (-1, old.st_uid):  # the group can often be kept where the owner cannot
        with suppress(OSError):
            os.fchown(descriptor, owner, old.st_gid)
    mode = stat.S_IMODE(old.st_mode)
    if os.fstat(descriptor).st_gid != old.st_gid:
        mode &= ~0o070 | (mode & 0o007) << 3  # another group gets no more than everyone had
    if hasattr(os, "listxattr"):
        _keep_attributes(descriptor, target)
    os.fchmod(descriptor, mode)


def _keep_attributes(descriptor: int, target: Path) -> None:
    with suppress(OSError):  # one that the new file took from its folder
        os.removexattr(descriptor, _ACL)
    names = []
    with suppress(OSError):
        names = os.listxattr(target)
    for name in names:
        try:
            os.setxattr(descriptor, name, os.getxattr(target, name))
        except OSError:
            if name == _ACL:  # without it, its mask would become the group's own rights
                raise


def _replace(target: Path, content: bytes, old: os.stat_result | None, new_mode: int) -> None:
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    mode = 0o600 if old else new_mode  # private, until it has the old file's access
    descriptor = os.open(draft, flags, mode)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            if old:
                _keep_access(descriptor, target, old)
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
