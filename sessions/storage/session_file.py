"""Session files: open one, and know what saving over one would lose."""

import codecs
import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from domain.core.errors import expect
from sessions.document.session import Session
from sessions.errors import SessionError
from sessions.storage.safe_writes import reason, write_atomically
from sessions.storage.session_marks import is_session as is_session
from sessions.storage.toml_reader import loads
from sessions.storage.toml_table import Notice, has_comments
from sessions.storage.toml_writer import dumps

MAX_BYTES = 200_000_000


@dataclass(frozen=True)
class SessionFile:
    """A session as it stands on disk."""

    path: Path
    session: Session
    digest: str  # tells whether the file has changed since
    notices: tuple[Notice, ...] = ()
    has_comments: bool = False  # which a save cannot write back


def load(path: str | os.PathLike[str]) -> SessionFile:
    """Raises `SessionError`, which names the file and the line."""
    path = _as_path(path)
    content = _read(path)
    try:
        text = _decode(content)
        session, notices = loads(text, _folder_of(path))
    except SessionError as error:
        raise SessionError(f"{path}: {error}") from None
    return SessionFile(path, session, _digest(content), notices, has_comments(text))


def existing(path: Path) -> SessionFile | None:
    """What a save to this path would replace. A file that cannot be read is never replaced."""
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name too long)
        return None
    try:
        return load(path)
    except SessionError as error:
        raise SessionError(f"{error}. It is left as it is: save under another name") from None


def save(session: Session, path: str | os.PathLike[str]) -> SessionFile:
    """Write the session as it is. A file with comments is first copied to `backup_path`."""
    expect(session, Session, "session", "a Session")
    path = _as_path(path)
    content = dumps(session, _folder_of(path)).encode("utf-8")
    if len(content) > MAX_BYTES:
        raise SessionError(f"cannot write {path}: the limit is {MAX_BYTES // 10**6} MB")
    old = existing(path)
    if old and old.has_comments:
        write_atomically(backup_path(path), _read(path), path.stat().st_mode & 0o777)
    write_atomically(path, content)
    return SessionFile(path, session, _digest(content))


def write_export(path: Path, text: str) -> None:
    """Write a report or a data file. It never takes the place of a session."""
    if os.path.lexists(path) and is_session(path):
        raise SessionError(f"{path} is a session, and is left as it is: choose another name")
    write_atomically(path, text.encode("utf-8", "replace"))


def backup_path(path: Path) -> Path:
    """The first of NAME.bak, NAME.bak2, ... that is free."""
    backup = path.with_name(f"{path.name}.bak")
    number = 1
    while os.path.lexists(backup):
        number += 1
        backup = path.with_name(f"{path.name}.bak{number}")
    return backup


def _folder_of(path: Path) -> str:
    """The folder that the file is really in: a link to a session moves none of its data."""
    try:
        return str(path.resolve().parent)
    except (OSError, ValueError, RuntimeError):  # reading or writing it will say why
        return ""


def _as_path(path: str | os.PathLike[str]) -> Path:
    expect(path, str | os.PathLike, "path", "a file's name")
    return Path(path)


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise SessionError(f"cannot read {path}: {reason(error)}") from None
    if len(content) > MAX_BYTES:
        raise SessionError(f"{path} is larger than the limit of {MAX_BYTES // 10**6} MB")
    return content


def _decode(content: bytes) -> str:
    is_utf_16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    encoding = "utf-16" if is_utf_16 else "utf-8-sig"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise SessionError(f"line {line}: not UTF-8 text, which a session must be") from None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
