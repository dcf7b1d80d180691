"""Open a session for a command."""

from sessions.storage.session_file import SessionFile, load
from tui.cli.output import complain


def open_session(path: str) -> SessionFile:
    file = load(path)
    for notice in file.notices:
        complain(f"{path}: {notice.text}")
    return file
