"""What the app is asked to begin with."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sessions.importing import Reading, ReadOptions
    from sessions.storage.session_file import SessionFile
    from tui.state.prefetch import Prefetch


@dataclass
class Start:
    file: SessionFile | None = None
    path: Path | None = None  # of a session that is yet to be saved
    data_file: Path | None = None
    options: ReadOptions | None = None
    piped: Reading | None = None
    read_only: bool = False
    ascii: bool = False
    accept_warnings: bool = False  # of the data file
    prefetch: Prefetch | None = None

    def begin_prefetch(self) -> None:
        """Begin on the data file at once. Call this before Textual is loaded."""
        if self.data_file and self.options:
            from tui.state.prefetch import Prefetch, is_worth_prefetching

            with suppress(OSError):  # no process to spare
                if is_worth_prefetching(self.data_file):
                    self.prefetch = Prefetch(self.data_file, self.options, self.accept_warnings)
