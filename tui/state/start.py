"""What the app is asked to begin with."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sessions.importing import Reading, ReadOptions
    from sessions.storage.session_file import SessionFile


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
