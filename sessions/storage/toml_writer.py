"""A session as TOML text, in a stable order."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomli_w

from sessions.document.data_set import DataSet, located
from sessions.document.file_keys import (
    BUGS_KEYS,
    CALCULATION_KEYS,
    DATA_KEYS,
    RESULT_KEYS,
    SESSION_KEYS,
    Key,
    KeyForm,
    names,
)
from sessions.document.session import Calculation, SavedValue, Session
from sessions.storage.format_versions import format_for, is_known, migrated

_NEEDS_ESCAPES = re.compile("[\x00-\x08\x0b-\x1f\x7f]|'''")
_EMPTY: tuple[object, ...] = (None, "", {}, [], ())
_PLACEHOLDER_BYTES = 60  # long enough that tomli-w never puts its table on one line


def dumps(session: Session, folder: str = "") -> str:
    """`folder` is where the file will be: the sources of its data are written relative to it."""
    version = format_for(session)
    literals = _Literals()
    values = vars(session) | {
        "format": version,
        "calculations": [_calculation(c, version) for c in session.calculations],
        "data": [_data_set(d, version, folder, literals) for d in session.data_sets],
    }
    known = _entries(SESSION_KEYS, values)
    plain = {name: value for name, value in known.items() if isinstance(value, str | int)}
    # The user's own keys come before the tables, of which the data can run to many pages.
    document = {**plain, **session.extra, **known}
    # Multi-line strings read and diff well, but tomli-w would turn their CRLF into LF.
    text = literals.put_in(tomli_w.dumps(document, multiline_strings=not _holds_crlf(document)))
    # The name of a file can hold bytes that are not text, and UTF-8 cannot.
    return text.encode("utf-8", "replace").decode("utf-8")


class _Literals:
    """tomli-w and tomllib go through a basic string a character at a time: seconds for a long log.

    Rows seldom need escapes, so a placeholder stands for them, and they go in as literal strings.
    """

    def __init__(self) -> None:
        self._rows: dict[str, str] = {}

    def placeholder(self, rows: str) -> str:
        if not rows or rows.endswith("'") or _NEEDS_ESCAPES.search(rows):
            return rows
        placeholder = os.urandom(_PLACEHOLDER_BYTES).hex()
        self._rows[placeholder] = rows
        return placeholder

    def put_in(self, text: str) -> str:
        for placeholder, rows in self._rows.items():
            text = text.replace(f'"{placeholder}"', f"'''\n{rows}'''")
        return text


def _calculation(calculation: Calculation, version: int) -> dict[str, Any]:
    values = vars(calculation) | {
        "results": {name: _saved(value) for name, value in calculation.results.items()}
    }
    if not calculation.results:
        values |= {"revision": None, "linked_revisions": None}
    known = {"name": calculation.name, "model": calculation.model}
    known |= _entries(CALCULATION_KEYS, values)
    # The keys of an unknown model are all in `extra`, and stay as they are.
    keys = CALCULATION_KEYS if is_known(calculation) else ()
    return known | migrated(calculation.extra, keys, version, known)


def _saved(saved: SavedValue) -> dict[str, Any]:
    return {**_entries(RESULT_KEYS, vars(saved)), **saved.extra}


def _data_set(data_set: DataSet, version: int, folder: str, literals: _Literals) -> dict[str, Any]:
    values = vars(data_set) | {"source": _saved_source(data_set, folder)}
    values |= {name: literals.placeholder(values[name]) for name in names(DATA_KEYS, KeyForm.ROWS)}
    bugs = data_set.bugs
    if bugs:
        own = {"rows": literals.placeholder(bugs.rows), "release_dates": dict(bugs.release_dates)}
        values["bugs"] = {"kind": bugs.kind} | _entries(BUGS_KEYS, vars(bugs) | own)
    known = {"name": data_set.name, "kind": data_set.kind} | _entries(DATA_KEYS, values)
    return known | migrated(data_set.extra, DATA_KEYS, version, known)


def _entries(keys: Sequence[Key], values: Mapping[str, Any]) -> dict[str, Any]:
    """In the order of the keys, without those that are empty."""
    entries = {}
    for key in keys:
        value = values[key.name]
        if value not in _EMPTY or (key.form is KeyForm.OPTIONAL_TEXT and value is not None):
            entries[key.name] = dict(value) if isinstance(value, Mapping) else value
    return entries


def _holds_crlf(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(_holds_crlf, value.values()))
    if isinstance(value, list | tuple):
        return any(map(_holds_crlf, value))
    return isinstance(value, str) and "\r\n" in value


def _saved_source(data_set: DataSet, folder: str) -> str:
    """Where the data came from, relative to the session file, so that both can move.

    With no `folder`, as in a recovery file, the path is absolute.
    """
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
