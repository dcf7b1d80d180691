"""Keep the recovery file in step with the unsaved work, off the input path."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from sessions.document.session import Session
from sessions.errors import SessionError

if TYPE_CHECKING:
    from sessions.storage.recovery import RecoveryFile

_DELAY = 0.3  # seconds from the first unwritten change, however fast more follow

Work = tuple[Session, Path | None, str]


class Autosaver:
    def __init__(self, on_error: Callable[[str], None]) -> None:
        self._on_error = on_error
        self._wanted: Work | None = None
        self._written: Work | None = None
        self._file: RecoveryFile | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._lock = threading.Lock()
        self._failing = False

    @property
    def holds_work(self) -> bool:
        return self._written is not None

    def keep(self, work: Work | None) -> None:
        """`None`: there is nothing unsaved."""
        if work == self._wanted:
            return
        self._wanted = work
        if self._timer is None:
            writer = threading.Thread(target=self.flush, daemon=True)
            self._timer = asyncio.get_running_loop().call_later(_DELAY, writer.start)

    def flush(self) -> None:
        """Write now. Any thread may call this."""
        self._timer = None
        with self._lock:
            work = self._wanted
            if work is self._written:
                return
            from sessions.storage.recovery import RecoveryFile, Unsaved

            self._file = self._file or RecoveryFile()
            try:
                if work is None:
                    self._file.remove()
                else:
                    self._file.write(Unsaved(*work))
            except SessionError as error:
                if not self._failing:
                    self._on_error(f"No recovery file, so save often: {error}")
                self._failing = True
            else:
                self._written = work
                self._failing = False
