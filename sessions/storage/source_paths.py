"""Where a session file says that its data came from: relative to itself, so both can move."""

import os
from pathlib import Path

from sessions.document.data_set import DataSet, located


def folder_of(session_path: Path) -> str:
    """The folder that the file is really in: a link to a session moves none of its data."""
    try:
        return str(session_path.resolve().parent)
    except (OSError, ValueError, RuntimeError):  # reading or writing it will say why
        return ""


def saved_source(data_set: DataSet, folder: str) -> str:
    """With no `folder`, as in a recovery file, the path is absolute."""
    source = Path(located(data_set))
    # A relative path that leads nowhere is left as it is: it may be right on another machine.
    has_moved = data_set.folder not in ("", folder) and data_set.source and os.path.lexists(source)
    if not (has_moved or Path(data_set.source).is_absolute()):
        return data_set.source
    if not folder or source.parts[1:2] == ("dev",):
        return located(data_set)
    try:
        # The file itself may be a link, such as latest.csv, that a refresh should follow anew.
        return Path(os.path.relpath(source.parent.resolve() / source.name, folder)).as_posix()
    except (OSError, ValueError, RuntimeError):  # on another drive
        return str(source)
