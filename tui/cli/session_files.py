"""The session that a command opens, and the file that it writes from one."""

import os
from pathlib import Path

from sessions.document.data_sources import source_path
from sessions.errors import SessionError
from sessions.storage.session_file import SessionFile, is_session, load, write_export
from tui.cli.output import print_error, print_file


def open_session(path: str) -> SessionFile:
    try:
        file = load(path)
    except SessionError as error:
        if is_session(Path(path)) or not os.path.exists(path):  # noqa: PTH110 (never raises)
            raise
        hint = "If it holds data, make a session with `faultcast outlook FILE --save SESSION`"
        raise SessionError(f"{error}. {hint}") from None
    for notice in file.notices:
        print_error(f"{path}: {notice.text}")
    return file


def output_path(flag: str | None) -> Path | None:
    """What `--output` names; `None` for standard output."""
    if not flag or flag == "-":
        return None
    return Path(flag)


def protect_sources(file: SessionFile, output: Path | None) -> None:
    sources = (source_path(d, file.path) for d in file.session.data_sets if d.source)
    if output and os.path.realpath(output) in map(os.path.realpath, sources):
        raise SessionError(f"{output} is where this session's data came from: choose another name")


def write_output(text: str, output: Path | None) -> None:
    if output:
        write_export(output, text)
    else:
        print_file(text)
