"""Tell whether another running copy has the same session open.

Each copy holds a shared lock on the file itself. That writes nothing, works between users, and
ends with the process, however it ends.
"""

import fcntl
import os
from contextlib import suppress
from pathlib import Path


class OpenCopies:
    def __init__(self) -> None:
        self._held: int | None = None

    def join(self, path: Path | None) -> bool:
        """Leave the last file for this one, and say if another copy has it. A save puts a new
        file in the old one's place, so call this again after one."""
        if self._held is not None:
            os.close(self._held)
            self._held = None
        others = False
        with suppress(OSError, ValueError):  # no such file yet, or a file system without locks
            if path is not None:
                self._held = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
                try:
                    fcntl.flock(self._held, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    others = True
                fcntl.flock(self._held, fcntl.LOCK_SH | fcntl.LOCK_NB)
        return others
