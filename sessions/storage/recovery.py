"""Unsaved work, kept in the user's state folder until it is saved or discarded.

Each running copy writes a file of its own and holds a lock on it. The system drops the lock when
the process dies, however it dies, so a file that can be locked is one to offer back.
"""

import fcntl
import os
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from sessions.document.session import Session
from sessions.errors import SessionError
from sessions.storage.safe_writes import reason, write_atomically
from sessions.storage.session_file import load
from sessions.storage.toml_writer import dumps
from sessions.storage.user_folders import recovery_folder

_KEY = "faultcast_recovery"


@dataclass(frozen=True)
class Unsaved:
    session: Session
    path: Path | None  # the file that it was opened from
    digest: str  # of that file, as it was then


class RecoveryFile:
    """One recovery file, locked by this process. Any thread may use it."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or recovery_folder() / f"{os.getpid()}-{os.urandom(4).hex()}.toml"
        self._lock_file: int | None = None
        self._thread_lock = threading.Lock()

    @classmethod
    def abandoned(cls) -> Iterator["RecoveryFile"]:
        """Files whose owners are gone, the newest first. Release or remove each one."""
        found = []
        with suppress(OSError):
            for path in recovery_folder().glob("*.toml"):
                with suppress(OSError):
                    found.append((path.stat().st_mtime, path))
        for _, path in sorted(found, reverse=True):
            file = cls(path)
            with suppress(OSError):
                file._claim()
            if file._lock_file is not None:
                yield file

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def read(self) -> Unsaved:
        session = load(self.path).session
        extra = dict(session.extra)
        origin = extra.pop(_KEY, None)
        if not isinstance(origin, dict):
            origin = {}
        path = Path(str(origin["path"])) if origin.get("path") else None
        return Unsaved(replace(session, extra=extra), path, str(origin.get("digest", "")))

    def write(self, unsaved: Unsaved) -> None:
        path = str(unsaved.path.absolute()) if unsaved.path else ""
        origin = {"path": path, "digest": unsaved.digest}
        text = dumps(replace(unsaved.session, extra={**unsaved.session.extra, _KEY: origin}))
        with self._thread_lock:
            try:
                self.path.parent.parent.mkdir(0o700, parents=True, exist_ok=True)
                self.path.parent.mkdir(0o700, exist_ok=True)
                self._claim()
            except OSError as error:
                raise SessionError(f"cannot write {self.path}: {reason(error)}") from None
            write_atomically(self.path, text.encode("utf-8"), 0o600)

    def remove(self) -> None:
        with self._thread_lock, suppress(OSError):
            if self._lock_file is not None:
                self.path.unlink(missing_ok=True)
                for draft in self.path.parent.glob(f".{self.path.name}.*.tmp"):
                    draft.unlink()
                self.path.with_suffix(".lock").unlink(missing_ok=True)
        self.release()

    def release(self) -> None:
        """Leave the file for a later start to offer."""
        with self._thread_lock:
            if self._lock_file is not None:
                os.close(self._lock_file)
                self._lock_file = None

    def _claim(self) -> None:
        if self._lock_file is not None:
            return
        descriptor = os.open(self.path.with_suffix(".lock"), os.O_RDWR | os.O_CREAT, 0o600)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(descriptor)
            raise
        except OSError:
            pass  # a file system without locks: keeping the work matters more
        self._lock_file = descriptor
